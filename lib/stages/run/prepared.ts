import type { Notice } from '../../common/notice.js';
import type { Settings } from '../../config/schema.js';
import { getDocument } from '../../lake/documents.js';
import type { ObjectStore } from '../../lake/ports.js';
import type { Ledger } from '../../ledger/ledger.js';
import { runFolder } from './plan-document.js';

/** What the prepare stage hands to the plan stage. */
export interface Prepared {
  /** The ledger as the run found and marked it. Files that are admitted later are left to the next run. */
  readonly ledger: Ledger & { readonly settings: Settings };
  readonly notes: readonly Notice[];
}

export function preparedKey(runId: string): string {
  return `${runFolder(runId)}prepared.json`;
}

export function getPrepared(store: ObjectStore, runId: string): Promise<Prepared> {
  return getDocument(store, preparedKey(runId));
}
