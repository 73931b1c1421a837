import { createHash } from 'node:crypto';
import type { Notice } from '../common/notice.js';
import type { Settings } from '../config/schema.js';
import type { DataFile } from '../lake/iceberg/data-file.js';
import type { ObjectRef } from '../lake/ports.js';
import type { Columns } from '../sources/columns.js';
import type { Decisions } from '../sources/conventions.js';
import { layoutNamed } from '../sources/layouts/index.js';
import type { Observations } from '../sources/observations.js';
import type { DateOrder } from '../sources/values/times.js';
import type { Account } from './accounts.js';
import type { Migration } from './migration.js';

export const FORMAT_VERSION = 2;

/** One arrival of a file. */
export interface Upload extends ObjectRef {
  /** Set where the same upload can be announced again, as on S3. */
  readonly id?: string;
  /** The name that tables and messages show. */
  readonly name: string;
  readonly bytes: number;
  /** ISO 8601 in UTC, to the millisecond. */
  readonly uploadedAt: string;
}

/** Rows by month label. A month with 0 may get some under another time zone. */
export type RowsByMonth = Readonly<Record<string, number>>;

/** Where in a file each month's rows are, so that a month is built without reading the rest. */
export interface Span {
  readonly firstLine: number;
  readonly lastLine: number;
  /** The least and the greatest order id, as text. Null in a file whose orders are never looked up. */
  readonly firstOrder: string | null;
  readonly lastOrder: string | null;
  /** Under each reading of the dates. */
  readonly months: Readonly<Record<DateOrder, RowsByMonth>>;
}

/** Rows by what became of them: `sale`, `return`, `kept` in another feed, `excluded:<reason>` or `quarantined:<reason>`. */
export type Outcomes = Record<string, number>;

export interface LedgerFile {
  /** A hash of the content. */
  readonly id: string;
  /** The earliest upload of this content. */
  upload: Upload;
  /** `waiting`: in bronze, with a convention still open. `pending`: the next refresh builds its months. */
  status: 'waiting' | 'pending' | 'loaded' | 'retracting' | 'retracted';
  /** The ingestion that admitted it. */
  readonly job: string;
  readonly ingestedAt: string;
  readonly ingestSeconds: number;
  /** Outermost first. */
  readonly containers: readonly string[];
  readonly encoding: string;
  readonly delimiter: string;
  readonly headerLine: number;
  readonly columns: Columns;
  /** The `columns` setting under which they were mapped. */
  readonly mappedBy: Settings['columns'];
  /** By field, why it was given its column. Absent for a file that was mapped in lake format 1. */
  readonly reasons?: Readonly<Record<string, string>>;
  /** The positions of its personal columns, which bronze does not have. */
  readonly withheld: readonly number[];
  readonly rows: number;
  readonly spans: readonly Span[];
  readonly clues: Observations;
  readonly decisions: Decisions;
  /** The last run that built all of its months. */
  loadedBy?: string;
  warnings: Notice[];
  /** Its bronze files, until a refresh has seen them in the table. */
  staged?: readonly DataFile[];
  /** By month label, as silver holds them. */
  outcomes: Record<string, Outcomes>;
  /** By month label, the money on those rows. Absent until silver has been built from the file. */
  accounts?: Record<string, Account>;
}

/** The bronze rows of one ingestion, which are to be taken out. */
export interface Discarded extends Pick<LedgerFile, 'id' | 'ingestedAt'> {
  readonly feed: string;
}

export interface Refusal {
  /** A hash of the size and the first bytes: a refused file may be unreadable further on. */
  readonly fingerprint: string;
  readonly upload: Upload;
  /** The stable name of the reason, as in a `RefusedFile`. */
  readonly code: string;
  readonly reason: string;
  /** Whether the fault was ours and not the file's. */
  readonly isFault?: boolean;
}

/** A file of an upload with an id that has been dealt with, so that neither a repeated event nor the sweep loads it again. */
export interface Arrival {
  readonly upload: string;
  /** Absent where it was refused. */
  readonly file?: string;
}

export interface RunMark {
  readonly runId: string;
  /** How many of the ledger's arrivals the run took. */
  readonly arrivals: number;
  readonly error?: string | undefined;
}

export interface MiningReport {
  readonly baskets: number;
  readonly minCount: number;
  readonly itemsets: number;
  readonly rules: number;
  /** Why the rules are cut short, or why there are none. */
  readonly note?: string | undefined;
}

/** What the lake knows of its files. A file is in the lake from the moment that it is recorded here. */
export interface Ledger {
  readonly formatVersion: number;
  files: LedgerFile[];
  refusals: Refusal[];
  discarded: Discarded[];
  /** Tells the key with which the customer ids were pseudonymized, or that they were not. */
  keyCheck?: string;
  /** Set where no month of silver can be kept, until a refresh has marked every file pending. */
  isSilverStale?: boolean;
  readonly arrivals: Arrival[];
  /** The last run to have planned. No earlier one may commit. */
  currentRun?: RunMark;
  /** The last run to have finished. */
  lastRun?: RunMark;
  /** The settings that the tables are built with, or are being built with. */
  settings?: Settings;
  /** Set from the start of a refresh until it has delivered everything, so that the next finishes what a crash left. */
  isGoldStale: boolean;
  mining?: MiningReport;
  /** Set from the time that a ledger of an earlier format is read until a run has migrated the lake and said so. */
  migration?: Migration;
  /** The sources whose order numbers silver treats as reused, by the key that `sourceKeyOf` gives. */
  reusedNumbers?: readonly string[];
}

export function isInLake({ status }: LedgerFile): boolean {
  return status !== 'retracting' && status !== 'retracted';
}

export function discard(ledger: Ledger, { id, ingestedAt, columns }: LedgerFile): void {
  ledger.discarded.push({ id, ingestedAt, feed: layoutNamed(columns.layout).feed.name });
}

export function uploadId(key: string, version: string): string {
  return createHash('sha256').update(`${version}\n${key}`).digest('base64url').slice(0, 16);
}

/** Orders uploads from earlier to later: by time, then name, then key and version. */
export function compareUploads(a: Upload, b: Upload): number {
  for (const field of ['uploadedAt', 'name', 'key', 'version'] as const) {
    const [left = '', right = ''] = [a[field], b[field]];
    if (left !== right) return left < right ? -1 : 1;
  }
  return 0;
}

export function totalOutcomes(files: readonly LedgerFile[]): Outcomes {
  const totals: Outcomes = {};
  for (const outcomes of files.flatMap((file) => Object.values(file.outcomes))) {
    for (const [outcome, rows] of Object.entries(outcomes)) totals[outcome] = (totals[outcome] ?? 0) + rows;
  }
  return totals;
}
