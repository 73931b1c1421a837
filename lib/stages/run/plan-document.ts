import { randomBytes } from 'node:crypto';
import type { Notice } from '../../common/notice.js';
import type { Settings } from '../../config/schema.js';
import { getDocument, SCRATCH } from '../../lake/documents.js';
import type { DataFile } from '../../lake/iceberg/data-file.js';
import type { Month } from '../../lake/months.js';
import type { ObjectStore } from '../../lake/ports.js';
import type { Erasure } from '../../ledger/ledger.js';
import type { Slice } from './batches.js';
import type { ModelsRequest } from './request.js';

/** The data files that a run commits to the order index. */
export interface IndexChange {
  readonly add: readonly DataFile[];
  /** Whether they replace all that the table has. */
  readonly isWhole: boolean;
}

/** Which sources reuse their order numbers, once the run's files are counted. */
export interface Numbering {
  readonly reusedNumbers: readonly string[];
  /** Whether that has changed for files that silver holds. */
  readonly isRekeyed: boolean;
}

/** What one refresh is to do. Its stages share nothing but this, and each is given only the run's id. */
export interface Plan {
  readonly runId: string;
  readonly settings: Settings;
  readonly numbering: Numbering;
  /** The files that are not pending, but whose undated rows are built again. */
  readonly undatedFileIds: readonly string[];
  readonly batches: readonly Slice[];
  /** The months that have an order with rows in another month, or with undated rows. */
  readonly linkedMonths: readonly Month[];
  readonly orderIndex: IndexChange;
  /** Whether the batches replace all of silver. */
  readonly isFull: boolean;
  /** Whether the batches build only the pending files' rows of the dated months, and add them to what silver has there. */
  readonly isAppend: boolean;
  /** The feeds with no months whose tables are replaced whole. */
  readonly masterFeeds: readonly string[];
  readonly isMaintenance: boolean;
  /** Every customer who has ever been forgotten. */
  readonly erasures: readonly Erasure[];
  /** Whether the snapshots from before an erasure have yet to be deleted. */
  readonly isErasureDue: boolean;
  readonly models: ModelsRequest | undefined;
  /** What the user should know of the decisions taken. */
  readonly notes: readonly Notice[];
}

/** Sorts by time, as `20261218-093000-4f2a9c`. */
export function newRunId(time: Date): string {
  const stamp = time.toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
  return `${stamp}-${randomBytes(3).toString('hex')}`;
}

export function runFolder(runId: string): string {
  return `${SCRATCH}refresh/${runId}/`;
}

export function fillsKey(runId: string): string {
  return `${runFolder(runId)}fills.parquet`;
}

export function linksKey(runId: string): string {
  return `${runFolder(runId)}links.parquet`;
}

export function planKey(runId: string): string {
  return `${runFolder(runId)}plan.json`;
}

export function getPlan(store: ObjectStore, runId: string): Promise<Plan> {
  return getDocument(store, planKey(runId));
}
