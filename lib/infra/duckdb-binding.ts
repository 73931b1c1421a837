import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { UserError } from '../common/errors.js';

export type Cpu = 'x64' | 'arm64';

/** Where `require` finds the binding, from a layer's `nodejs/` or from a task's working directory. */
export const BINDING_FOLDER = 'node_modules/@duckdb/node-bindings';

/**
 * The files of the binding: the name in the layer, and the name in the platform's npm package. `@duckdb/node-bindings`
 * only picks a platform, so the native addon replaces it as `index.node`. The addon loads the library from its own folder.
 */
export const BINDING_FILES: Readonly<Record<string, string>> = {
  'index.node': 'duckdb.node',
  'libduckdb.so': 'libduckdb.so',
};

const loaderManifest = (): string => createRequire(import.meta.url).resolve('@duckdb/node-bindings/package.json');
const versionIn = (manifest: string): string => JSON.parse(readFileSync(manifest, 'utf8')).version;

/** A folder laid out as a Lambda layer, with DuckDB for Linux and glibc. It is made once for each version and CPU. */
export function duckDbLayerFolder(cpu: Cpu): string {
  const version = versionIn(loaderManifest());
  const cache = process.env.BASKETLAKE_CACHE ?? join(homedir(), '.cache', 'basketlake');
  const layer = join(cache, `duckdb-${version}-linux-${cpu}`);
  if (existsSync(layer)) return layer;

  mkdirSync(cache, { recursive: true });
  const work = mkdtempSync(`${layer}-`);
  try {
    const name = `@duckdb/node-bindings-linux-${cpu}`;
    const source = installedPackage(name, version) ?? fetchPackage(name, version, cpu, work);
    const binding = join(work, 'layer', 'nodejs', BINDING_FOLDER);
    mkdirSync(binding, { recursive: true });
    for (const [file, original] of Object.entries({ ...BINDING_FILES, LICENSE: 'LICENSE' })) {
      copyFileSync(join(source, original), join(binding, file));
    }
    renameSync(join(work, 'layer'), layer);
  } catch (error) {
    // Another synth may have finished first.
    if (!existsSync(layer)) throw error;
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
  return layer;
}

function installedPackage(name: string, version: string): string | undefined {
  const manifest = (createRequire(loaderManifest()).resolve.paths(name) ?? [])
    .map((folder) => join(folder, name, 'package.json'))
    .find((path) => existsSync(path) && versionIn(path) === version);
  return manifest && dirname(manifest);
}

function fetchPackage(name: string, version: string, cpu: Cpu, folder: string): string {
  console.error(`Fetching ${name}@${version}, once...`);
  // npm honours the platform flags for an optional dependency. It would refuse a required one for another platform.
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ optionalDependencies: { [name]: version } }));
  const flags = `--prefix=. --os=linux --cpu=${cpu} --libc=glibc --include=optional --ignore-scripts --no-audit --no-fund`;
  // On Windows npm is a batch file, which only a shell starts.
  const { stderr } = spawnSync(`npm install ${flags}`, { cwd: folder, shell: true, encoding: 'utf8' });
  const fetched = join(folder, 'node_modules', name);
  if (!existsSync(fetched)) {
    throw new UserError(
      'download_failed',
      `npm could not fetch ${name}@${version}, which the functions need. Check that "npm view ${name}" works.\n${stderr}`,
    );
  }
  return fetched;
}
