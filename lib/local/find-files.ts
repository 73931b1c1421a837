import { constants } from 'node:fs';
import { access, readdir, realpath, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { errorCode, errorMessage } from '../common/errors.js';
import { isClutter } from '../formats/containers/clutter.js';
import { diskVersion } from '../lake/local/disk.js';
import type { Upload } from '../ledger/ledger.js';

export type FoundFile = Omit<Upload, 'uploadedAt'>;

export interface Found {
  readonly files: FoundFile[];
  /** Paths that give nothing to read. */
  readonly faults: { readonly name: string; readonly code: string; readonly reason: string }[];
}

function whyUnreadable(error: unknown): { code: string; reason: string } {
  switch (errorCode(error)) {
    case 'ENOENT':
    case 'ENOTDIR':
      return { code: 'path_not_found', reason: 'there is no such file or folder. Check the path.' };
    case 'EACCES':
      return {
        code: 'permission_denied',
        reason: 'permission to read it is denied. Change its permissions, or copy it.',
      };
    default:
      return { code: 'path_unreadable', reason: errorMessage(error) };
  }
}

/** The files that the arguments name. In a folder, hidden files and the lake itself are skipped. */
export async function findFiles(paths: readonly string[], lakeFolder: string): Promise<Found> {
  const found: Found = { files: [], faults: [] };
  const lake = await realpath(lakeFolder).catch(() => undefined);
  const seen = new Set<string>();

  async function visit(path: string, name: string | undefined): Promise<void> {
    try {
      const stats = await stat(path);
      if (!stats.isFile() && !stats.isDirectory()) {
        found.faults.push({
          name: path,
          code: 'not_a_file',
          reason: 'it is a pipe or a device. Save it as a file first.',
        });
        return;
      }
      const key = await realpath(path);
      if (seen.has(key) || (key === lake && stats.isDirectory())) return;
      seen.add(key);
      await access(key, constants.R_OK);
      if (stats.isFile()) {
        found.files.push({ key, name: name ?? basename(path), bytes: stats.size, version: diskVersion(stats) });
        return;
      }
      const entries = (await readdir(path)).filter((entry) => !isClutter(entry)).sort();
      for (const entry of entries) await visit(join(path, entry), name ? `${name}/${entry}` : entry);
    } catch (error) {
      found.faults.push({ name: path, ...whyUnreadable(error) });
    }
  }

  for (const path of paths) await visit(path, undefined);
  if (found.files.length + found.faults.length === 0) {
    found.faults.push({
      name: paths.join(', '),
      code: 'empty_folder',
      reason: 'there are no files in it. Name an order export, or a folder of them.',
    });
  }
  return found;
}
