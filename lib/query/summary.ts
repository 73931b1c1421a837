import { type Notice, noticeText } from '../common/notice.js';
import { type Ledger, type LedgerFile, totalOutcomes } from '../ledger/ledger.js';
import type { Admission } from '../ledger/transitions/admit.js';
import { describeDoubt } from '../sources/conventions.js';
import type { LakeReader } from './reader.js';
import { bestRules, type Rule } from './rules.js';
import { readTotals, type Totals } from './totals.js';

export interface FileSummary {
  readonly name: string;
  /** `unchanged`: the lake had these bytes already. */
  readonly status: 'loaded' | 'unchanged' | 'waiting' | 'refused';
  readonly message?: string;
}

/** What `run --json` prints. Row counts are of the files that the run loaded; money and rules are of the whole lake. */
export interface Summary {
  readonly run_id: string;
  readonly policy: string | undefined;
  readonly files: readonly FileSummary[];
  readonly rows: number;
  readonly sales: number;
  readonly returns: number;
  /** Shipments and master data. */
  readonly other_rows: number;
  /** By reason. */
  readonly excluded: Readonly<Record<string, number>>;
  readonly quarantined: Readonly<Record<string, number>>;
  readonly totals: readonly Totals[];
  readonly baskets: number;
  readonly min_count: number;
  readonly itemsets: number;
  readonly rules: number;
  readonly rules_note: string | undefined;
  readonly best_rules: readonly Rule[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export interface Facts {
  readonly runId: string;
  readonly before: Ledger;
  readonly after: Ledger;
  /** None for a rebuild, which concerns every file. */
  readonly admissions: readonly Admission[];
  readonly notes: readonly Notice[];
}

/** The files that were built between two readings of the ledger. On a stack, several runs may have shared them. */
export function builtFiles(before: Ledger, after: Ledger): LedgerFile[] {
  const earlier = new Map(before.files.map(({ id, loadedBy }) => [id, loadedBy]));
  return after.files.filter(({ id, loadedBy }) => loadedBy !== undefined && loadedBy !== earlier.get(id));
}

/** @param rebuild How to tell the user to rebuild, where that takes more than the plain command. */
export async function summarize(
  reader: LakeReader,
  { runId, before, after, admissions, notes }: Facts,
  rebuild?: string,
): Promise<Summary> {
  const byId = new Map(after.files.map((file) => [file.id, file]));
  const built = builtFiles(before, after);
  const named = new Set(admissions.flatMap((admission) => (admission.status === 'refused' ? [] : admission.id)));
  const wasLoaded = new Set(before.files.filter(({ status }) => status === 'loaded').map(({ id }) => id));

  const files = admissions.map((admission): FileSummary => {
    const { name } = admission;
    if (admission.status === 'refused') return { name, status: 'refused', message: admission.reason };
    const file = byId.get(admission.id);
    if (file?.status === 'waiting') return { name, status: 'waiting', message: describeDoubt(file, rebuild) };
    const isNews =
      file && built.includes(file) && (admission.status === 'new' || before.files.some(({ id }) => id === file.id));
    return { name, status: isNews ? 'loaded' : 'unchanged' };
  });
  const others = built
    .filter(({ id }) => !named.has(id))
    .map(({ upload }): FileSummary => ({ name: upload.name, status: 'loaded' }));
  const about = (file: LedgerFile, messages: readonly string[]): string[] =>
    messages.map((text) => `${file.upload.name}: ${text}`);
  const warnings = [
    ...built.filter(({ id }) => !wasLoaded.has(id)).flatMap((file) => about(file, file.warnings.map(noticeText))),
    ...after.files
      .filter(({ id, status }) => status === 'waiting' && !named.has(id))
      .flatMap((file) => about(file, [`it still waits in bronze, as ${describeDoubt(file, rebuild)}`])),
  ];

  const outcomes = totalOutcomes(built);
  for (const file of built.filter(({ id }) => !wasLoaded.has(id))) {
    const faults = Object.entries(totalOutcomes([file])).filter(([outcome]) => outcome.startsWith('quarantined:'));
    const rows = faults.reduce((sum, [, count]) => sum + count, 0);
    if (rows > 0)
      warnings.push(
        `${file.upload.name}: ${rows} of its rows cannot be read. silver_rejects has each one's line and value.`,
      );
  }
  const byReason = (disposition: string): Record<string, number> =>
    Object.fromEntries(
      Object.entries(outcomes)
        .filter(([outcome]) => outcome.startsWith(disposition))
        .sort((a, b) => b[1] - a[1])
        .map(([outcome, rows]) => [outcome.slice(disposition.length), rows]),
    );
  return {
    run_id: runId,
    policy: after.settings?.policy,
    files: [...files, ...others],
    rows: built.reduce((sum, { rows }) => sum + rows, 0),
    sales: outcomes.sale ?? 0,
    returns: outcomes.return ?? 0,
    other_rows: outcomes.kept ?? 0,
    excluded: byReason('excluded:'),
    quarantined: byReason('quarantined:'),
    totals: await readTotals(reader),
    baskets: after.mining?.baskets ?? 0,
    min_count: after.mining?.minCount ?? 0,
    itemsets: after.mining?.itemsets ?? 0,
    rules: after.mining?.rules ?? 0,
    rules_note: after.mining?.note,
    best_rules: await bestRules(reader, 5),
    notes: notes.map(noticeText),
    warnings,
  };
}
