import { basename, dirname, join } from 'node:path';
import { build, type Plugin } from 'esbuild';

/** By the file that is replaced: the constant that it exports, and the worker whose code that is. */
const SCRIPTS: Readonly<Record<string, { readonly constant: string; readonly worker: string }>> = {
  'worker-script.ts': { constant: 'WORKER_SCRIPT', worker: 'worker.ts' },
  'discovery-script.ts': { constant: 'DISCOVERY_SCRIPT', worker: 'discovery-worker.ts' },
};

/** Puts the miner's workers into a bundle as text, since the Fargate task is one file. */
export const inlineWorker: Plugin = {
  name: 'inline-worker',
  setup(bundle) {
    bundle.onLoad({ filter: /mining[\\/]threads[\\/].*-script\.ts$/ }, async ({ path }) => {
      const script = SCRIPTS[basename(path)];
      if (!script) return undefined;
      const { outputFiles } = await build({
        entryPoints: [join(dirname(path), script.worker)],
        bundle: true,
        write: false,
        platform: 'node',
        format: 'cjs',
        target: 'node20',
        plugins: [inlineWorker],
      });
      return { contents: `export const ${script.constant} = ${JSON.stringify(outputFiles[0]?.text)};` };
    });
  },
};
