// A lake keeps partial aggregates of the sold lines for each period, so that a run reads only the silver that it changed.
//
// A file is named by a digest of its query and of the period's data files, which never change. So a file that exists is
// always right, and any of them may be deleted: the next run aggregates that period again.

import { inParallel } from '../../common/parallel.js';
import type { Settings } from '../../config/schema.js';
import { liveFiles, scanFiles } from '../../lake/iceberg/read.js';
import { digestOf } from '../../lake/immutable.js';
import { type Month, monthLabel } from '../../lake/months.js';
import type { Lake, SqlSession, Warehouse } from '../../lake/ports.js';
import { literal, pathLiteral } from '../../lake/sql.js';
import { SUMS } from '../../tables/catalog.js';
import { silverSales } from '../../tables/silver/tables.js';
import { BASKET_PARTIALS } from '../../tables/sql/baskets.js';
import type { PartialAggregate } from '../../tables/sql/definition.js';
import type { Plan } from '../run/plan-document.js';
import { PARTIALS_FOLDER } from './folder.js';
import { type Period, periodsOf, rowsOf } from './periods.js';

const ALL_PARTIALS: readonly PartialAggregate[] = [...SUMS, ...BASKET_PARTIALS];

/** A key is `NAME/MONTH-DIGEST.ROWS.parquet`, so a listing tells how large each result is. */
const KEY_PARTS = /^(.+)\.(\d+)\.parquet$/;

/** Sorting makes a file smaller. For a period with more lines than this, that is not worth its time. */
const MAX_SORTED_LINES = 100_000;

interface StoredFile {
  readonly key: string;
  readonly rows: number;
}

/** The partial aggregates of the current silver under some settings, whether they are stored yet or not. */
export class Partials {
  private constructor(
    private readonly settings: Settings,
    private readonly periods: readonly Period[],
    private readonly keys: readonly string[],
    private readonly byStem: Map<string, StoredFile>,
  ) {}

  static async list(lake: Warehouse, settings: Settings): Promise<Partials> {
    const [files, keys] = await Promise.all([liveFiles(lake, silverSales), lake.store.list(PARTIALS_FOLDER)]);
    const stored = keys.flatMap((key): [string, StoredFile][] => {
      const [, stem, rows] = KEY_PARTS.exec(key) ?? [];
      return stem ? [[stem, { key, rows: Number(rows) }]] : [];
    });
    return new Partials(settings, periodsOf(files, settings.silverBatchRows), keys, new Map(stored));
  }

  /**
   * Whether a run is faster if it reads silver itself. That holds for a small lake that has one period, or that the run reads
   * whole anyway, to build it or to train the models. Such a lake may never get another load.
   */
  isBypassedBy({ isFull, models }: Plan): boolean {
    const isReadWhole = isFull || models !== undefined;
    return this.lines <= this.settings.silverBatchRows && (isReadWhole || this.periods.length <= 1);
  }

  /** Stores what is missing, and returns a function that gives a subquery over one aggregate's results of all periods. */
  async open(
    lake: Lake,
    sql: SqlSession,
    partials: readonly PartialAggregate[],
  ): Promise<(partial: PartialAggregate) => string> {
    await lake.engine.sideBySide(() => inParallel(this.periods, (period) => this.store(lake, period, partials)));
    const scans = new Map<PartialAggregate, string>();
    for (const partial of partials) {
      const files = this.periods.flatMap((period) => this.find(partial, period) ?? []);
      const paths = await inParallel(files, ({ key }) => lake.store.localPath(key, sql.tempPath()));
      scans.set(partial, `read_parquet([${paths.map(pathLiteral).join(', ')}], hive_partitioning = false)`);
    }
    return (partial) => scans.get(partial) ?? '';
  }

  /** Stores what the runs in Athena left missing, a period at a time, so that a later run may do without Athena. */
  async catchUp(lake: Lake, deadline: number): Promise<void> {
    if (this.lines <= this.settings.athenaAboveRows) return;
    for (const period of this.periods) {
      if (Date.now() >= deadline) return;
      if (rowsOf(period.files) <= this.settings.athenaAboveRows) await this.store(lake, period, ALL_PARTIALS);
    }
  }

  /** What gold would read after these months have changed: the rows of silver as it is now, and the rows of stored sums. */
  rowsToRead(changed: readonly Month[]): { readonly lines: number; readonly sums: number } {
    const read = { lines: 0, sums: 0 };
    for (const period of this.periods) {
      const stored = SUMS.flatMap((sums) => this.find(sums, period) ?? []);
      const isKept = stored.length === SUMS.length && !period.months.some((month) => changed.includes(month));
      if (isKept) read.sums += rowsOf(stored);
      else read.lines += rowsOf(period.files);
    }
    return read;
  }

  /** The keys of the files that no longer match silver or the settings. They may hold a customer who has been erased. */
  outdatedKeys(): string[] {
    const current = this.periods.flatMap((period) => ALL_PARTIALS.map((partial) => this.find(partial, period)?.key));
    return this.keys.filter((key) => !current.includes(key));
  }

  private get lines(): number {
    return rowsOf(this.periods.flatMap(({ files }) => files));
  }

  /** Each period has a session of its own, which frees the disk from its silver as soon as it is done. */
  private async store({ store, engine }: Lake, period: Period, partials: readonly PartialAggregate[]): Promise<void> {
    const missing = partials.filter((partial) => !this.find(partial, period));
    if (missing.length === 0) return;
    const isSorted = rowsOf(period.files) <= MAX_SORTED_LINES;
    await engine.session(async (sql) => {
      const lines = await scanFiles(store, sql, silverSales, period.files);
      await inParallel(missing, async (partial) => {
        const path = sql.tempPath();
        // Only DuckDB reads these files, so they may use the newer encodings, which store a rising number in a few bits.
        const [written] = await sql.rows<{ Count: number }>(`
          COPY (FROM (${partial.ofLines(lines, this.settings)}) ${isSorted ? `ORDER BY ${partial.storedBy}` : ''})
          TO ${literal(path)} (FORMAT parquet, PARQUET_VERSION v2, COMPRESSION zstd, WRITE_BLOOM_FILTER false)`);
        const stem = this.stemOf(partial, period);
        const rows = written?.Count ?? 0;
        const key = `${stem}.${rows}.parquet`;
        await store.putFile(key, path);
        this.byStem.set(stem, { key, rows });
      });
    });
  }

  private find(partial: PartialAggregate, period: Period): StoredFile | undefined {
    return this.byStem.get(this.stemOf(partial, period));
  }

  private stemOf(partial: PartialAggregate, { months, files }: Period): string {
    const query = partial.ofLines(silverSales.name, this.settings);
    const digest = digestOf([query, ...files.map(({ key }) => key).sort()].join('\n'));
    return `${PARTIALS_FOLDER}${partial.name}/${monthLabel(months[0] ?? null)}-${digest}`;
  }
}
