import type { Notice } from '../../common/notice.js';
import type { Settings } from '../../config/schema.js';
import { getDocument } from '../../lake/documents.js';
import type { ObjectStore } from '../../lake/ports.js';
import { heldBackFiles } from '../../ledger/held-back.js';
import type { Ledger } from '../../ledger/ledger.js';
import { type LedgerHead, readPages } from '../../ledger/pages.js';
import { runFolder } from './plan-document.js';

/** What the prepare stage hands to the plan stage. */
export interface Prepared {
  /** The ledger as the run found and marked it. Files that are admitted later are left to the next run. */
  readonly ledger: Ledger & { readonly settings: Settings };
  readonly notes: readonly Notice[];
  /** Whether the earlier runs had finished all the work that they began. */
  readonly wasUpToDate: boolean;
}

/** `prepared.json`. It holds the ledger's head only, so it does not grow with the lake. */
export interface StoredPreparation extends Omit<Prepared, 'ledger'> {
  readonly head: LedgerHead;
  readonly settings: Settings;
}

export function preparedKey(runId: string): string {
  return `${runFolder(runId)}prepared.json`;
}

export async function getPrepared(store: ObjectStore, runId: string): Promise<Prepared> {
  const { head, settings, ...rest } = await getDocument<StoredPreparation>(store, preparedKey(runId));
  const ledger = await readPages(store, head);
  const heldBack = new Set(heldBackFiles(ledger));
  return { ledger: { ...ledger, files: ledger.files.filter((file) => !heldBack.has(file)), settings }, ...rest };
}
