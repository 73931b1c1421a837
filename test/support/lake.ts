import { cpSync, mkdtempSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { noticeText } from '../../lib/common/notice.js';
import { parseSettings } from '../../lib/config/schema.js';
import { putDocument } from '../../lib/lake/documents.js';
import { localWarehouse, withLocalLake } from '../../lib/lake/local/local-lake.js';
import { finishRun } from '../../lib/ledger/transitions/finish-run.js';
import { withLocalReader } from '../../lib/query/local-reader.js';
import { readRows } from '../../lib/query/reader.js';
import { finishRefresh } from '../../lib/stages/finish/finish.js';
import { ingest, refresh, refreshSilver } from '../../lib/stages/pipeline.js';
import { getPlan, planKey } from '../../lib/stages/run/plan-document.js';
import { RunTracker } from '../../lib/stages/run-tracker.js';
import { TABLES } from '../../lib/tables/index.js';
import { tempFolder } from './folders.js';
import { withSharedReader } from './shared-reader.js';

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

  /** `wrap` may replace the lake's ports, to inject faults. The other options are the refresh's request. */
  run(uploads, config = {}, { wrap = (lake) => lake, ...request } = {}) {
    const settings = parseSettings({ ...this.config, ...config });
    return this.open(async (real) => {
      const lake = wrap(real);
      const run = new RunTracker();
      const admissions = await ingest(lake, settings, uploads, run);
      const notices = await this.refresh(lake, settings, run, request);
      return { admissions, runId: run.runId, notices, notes: notices.map(noticeText) };
    });
  }

  refresh(lake, settings, run, request) {
    return refresh(lake, settings, run, request);
  }

  /** A new lake in the same state, so that several tests can start from one load. */
  copy() {
    const copy = Object.assign(new this.constructor(), this, { home: tempFolder() });
    copy.folder = join(copy.home, 'lake');
    cpSync(this.folder, copy.folder, { recursive: true, filter: (path) => !/[\\/](scratch|\.lock)$/.test(path) });
    return copy;
  }

  rebuild(config = {}) {
    return this.run([], config, { rebuild: true });
  }

  read(use, runId) {
    return withLocalReader(localWarehouse(this.folder), runId, use);
  }

  query(sql, runId) {
    const rowsFrom = (reader) => readRows(reader, sql);
    if (runId !== undefined) return this.read(rowsFrom, runId);
    const withReader = (use) => withLocalReader(localWarehouse(this.folder), undefined, use);
    return withSharedReader(this.folder, withReader, rowsFrom);
  }

  /** The rows as arrays. */
  async values(sql, runId) {
    return (await this.query(sql, runId)).map(Object.values);
  }

  /** Every row of silver and gold, to compare two lakes by. */
  async contents(tables = /^(silver|gold)_/) {
    const contents = {};
    for (const { name } of TABLES) {
      if (tables.test(name)) contents[name] = await this.query(`FROM ${name} ORDER BY ALL`);
    }
    return contents;
  }
}

/**
 * A lake whose runs stop at silver, at a third of the cost. It has bronze, silver and `gold_fact_sales`, but no other gold
 * table, and it never tidies. The ops tables are written for the last run when a query first names one.
 */
export class SilverLake extends TestLake {
  async refresh(lake, settings, run, request) {
    await refreshSilver(lake, settings, run, request);
    await finishRun(lake.store, run.runId, undefined);
    const plan = await getPlan(lake.store, run.runId);
    this.unrecordedRun = { result: run.result(), plan };
    return plan.notes;
  }

  async recordRun() {
    const run = this.unrecordedRun;
    this.unrecordedRun = undefined;
    if (run) {
      this.recording = this.open(async (lake) => {
        // The plan was a scratch file, which went when its run ended.
        await putDocument(lake.store, planKey(run.result.runId), run.plan);
        await finishRefresh(lake, run.result);
      });
    }
    await this.recording;
  }

  async read(use, runId) {
    await this.recordRun();
    return super.read(use, runId);
  }

  async query(sql, runId) {
    if (/\bops_/.test(sql)) await this.recordRun();
    return super.query(sql, runId);
  }

  contents(tables = /^(silver_|gold_fact_sales$)/) {
    return super.contents(tables);
  }
}

async function loaded(lake, files) {
  await lake.load(files);
  return lake;
}

/** A new lake with these exports loaded. */
export const lakeOf = (files, config = {}) => loaded(new TestLake(config), files);

/** A new lake with these exports loaded as far as silver. */
export const silverLakeOf = (files, config = {}) => loaded(new SilverLake(config), files);
