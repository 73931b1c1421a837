import { mkdtempSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { noticeText } from '../../lib/common/notice.js';
import { parseSettings } from '../../lib/config/schema.js';
import { localWarehouse, withLocalLake } from '../../lib/lake/local/local-lake.js';
import { withLocalReader } from '../../lib/query/local-reader.js';
import { readRows } from '../../lib/query/reader.js';
import { ingest, refresh } from '../../lib/stages/pipeline.js';
import { RunTracker } from '../../lib/stages/run-tracker.js';
import { TABLES } from '../../lib/tables/index.js';
import { tempFolder } from './folders.js';

let clock = Date.UTC(2026, 0, 1);

export function uploadOf(path) {
  return { key: path, name: basename(path), bytes: statSync(path).size, uploadedAt: new Date(++clock).toISOString() };
}

/** A lake in a temporary folder, driven in this process. */
export class TestLake {
  constructor(config = {}) {
    this.config = config;
    this.home = tempFolder();
    this.folder = join(this.home, 'lake');
  }

  /** Saves an export outside the lake, and returns its path. */
  file(name, content) {
    const path = join(mkdtempSync(join(this.home, 'in-')), name);
    writeFileSync(path, content);
    return path;
  }

  open(work) {
    return withLocalLake(this.folder, {}, work);
  }

  /** Loads exports given as `{ name: content }`, each a later upload than the one before. */
  load(files, config = {}) {
    return this.run(
      Object.entries(files).map(([name, content]) => uploadOf(this.file(name, content))),
      config,
    );
  }

  run(uploads, config = {}, { wrap = (lake) => lake, ...request } = {}) {
    const settings = parseSettings({ ...this.config, ...config });
    return this.open(async (real) => {
      const [lake, run] = [wrap(real), new RunTracker()];
      const admissions = await ingest(lake, settings, uploads, run);
      return { admissions, runId: run.runId, notes: (await refresh(lake, settings, run, request)).map(noticeText) };
    });
  }

  rebuild(config = {}) {
    return this.run([], config, { rebuild: true });
  }

  read(use, runId) {
    return withLocalReader(localWarehouse(this.folder), runId, use);
  }

  query(sql, runId) {
    return this.read((reader) => readRows(reader, sql), runId);
  }

  /** The rows as arrays. */
  async values(sql, runId) {
    return (await this.query(sql, runId)).map(Object.values);
  }

  /** Every row of silver and gold, to compare two lakes by. */
  contents() {
    return this.read(async (reader) => {
      const contents = {};
      for (const { name } of TABLES) {
        if (/^(silver|gold)_/.test(name)) contents[name] = await readRows(reader, `FROM ${name} ORDER BY ALL`);
      }
      return contents;
    });
  }
}

/** A new lake with these exports loaded. */
export async function lakeOf(files, config = {}) {
  const lake = new TestLake(config);
  await lake.load(files);
  return lake;
}
