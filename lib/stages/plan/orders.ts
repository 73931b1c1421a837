import type { Notice } from '../../common/notice.js';
import { counted, grouped } from '../../common/text.js';
import type { Settings } from '../../config/schema.js';
import type { Lake } from '../../lake/ports.js';
import { recordNumbering } from '../../ledger/transitions/record-numbering.js';
import type { IndexChange, Numbering } from '../run/plan-document.js';
import { type RunFiles, withNumbering } from '../run/run-files.js';
import { isIndexed, openIndex, writeEntries } from '../silver/order-index/entries.js';
import { type Links, NO_LINKS, writeLinks } from '../silver/order-index/links.js';
import { findReusedNumbers, type ReusedNumbers } from '../silver/order-index/numbering.js';
import { findRepeatedNumbers, sharesNumbers } from '../silver/order-index/repeated.js';

export interface OrderPlan {
  readonly numbering: Numbering;
  readonly orderIndex: IndexChange;
  readonly links: Links;
  /** Whether a changed file has an order number that one of the other files has too. */
  readonly hasKnownNumbers: boolean;
  readonly notes: readonly Notice[];
}

function numberingNotes(
  found: readonly ReusedNumbers[],
  { files, reusedNumbers }: RunFiles,
  isRekeyed: boolean,
): Notice[] {
  const latestOf = (key: string): string | undefined =>
    files.findLast(({ sourceKey }) => sourceKey === key)?.upload.name;
  const rekeyed = isRekeyed ? ' The orders of earlier files are keyed again.' : '';
  const started = found
    .filter(({ sourceKey }) => !reusedNumbers.includes(sourceKey))
    .map(({ sourceKey, numbers, reused, example }) => ({
      code: 'order_numbers_reused',
      file: latestOf(sourceKey),
      message:
        `its source reuses order numbers: ${grouped(reused)} of ${counted(numbers, 'number')}, such as ${JSON.stringify(example)}, ` +
        `stand for different orders on different days. So the day is part of an order's identity.${rekeyed} If that is ` +
        'wrong, set "orderNumbers" to "unique" in the config.',
    }));
  const ended = reusedNumbers
    .filter(
      (key) =>
        files.some(({ sourceKey, orderNumbers }) => sourceKey === key && !orderNumbers) &&
        !found.some(({ sourceKey }) => sourceKey === key),
    )
    .map((key) => ({
      code: 'order_numbers_unique',
      file: latestOf(key),
      message:
        `the files of its source no longer show that order numbers are reused, so a number is one order.${rekeyed} If that ` +
        'is wrong, set "orderNumbers" to "reused" in the config.',
    }));
  return [...started, ...ended];
}

/** Indexes the changed files' order numbers, decides which sources reuse theirs, and finds the orders that span months. */
export async function planOrders(lake: Lake, runId: string, settings: Settings, run: RunFiles): Promise<OrderPlan> {
  const indexed = run.files.filter(isIndexed);
  const pending = indexed.filter(({ isPending }) => isPending);
  const settled = indexed.filter(({ isPending }) => !isPending);
  const retracting = run.retracting.filter(isIndexed);
  const changed = [...pending, ...retracting];
  // Another feed's file makes its months be built again, and those need their links all the same.
  if (!run.files.some(({ isPending }) => isPending) && run.retracting.length === 0) {
    const numbering = { reusedNumbers: run.reusedNumbers, isRekeyed: false };
    return { numbering, orderIndex: { add: [], isWhole: false }, links: NO_LINKS, hasKnownNumbers: false, notes: [] };
  }
  const added = await writeEntries(lake, settings, pending);
  const removed = await writeEntries(lake, settings, retracting);

  return lake.engine.session(async (sql) => {
    const orderIndex = await openIndex(lake, sql, { settled, added, removed });
    await findRepeatedNumbers(sql);
    const found = changed.length > 0 ? await findReusedNumbers(lake, sql, settings, indexed) : undefined;
    const reusedNumbers = found?.map(({ sourceKey }) => sourceKey) ?? run.reusedNumbers;
    const isRekeyed = settled.some(
      (file) =>
        withNumbering(file, { reusedNumbers, isRekeyed: false }).reading.hasReusedNumbers !==
        file.reading.hasReusedNumbers,
    );
    if (reusedNumbers.join() !== run.reusedNumbers.join())
      await recordNumbering(lake.store, runId, reusedNumbers, isRekeyed);

    const numbering = { reusedNumbers, isRekeyed };
    const files = run.files.map((file) => withNumbering(file, numbering));
    const links = await writeLinks(lake, sql, runId, [...files, ...retracting], changed);
    const hasKnownNumbers = settled.length > 0 && (await sharesNumbers(sql, changed));
    return { numbering, orderIndex, links, hasKnownNumbers, notes: found ? numberingNotes(found, run, isRekeyed) : [] };
  });
}
