import type { Notice } from '../../common/notice.js';
import { counted, grouped, money } from '../../common/text.js';
import { totalAmounts } from '../../ledger/accounts.js';
import { toTenThousandths } from '../../ledger/decimals.js';
import { isInLake, type Ledger, type LedgerFile, totalOutcomes } from '../../ledger/ledger.js';
import type { Migration } from '../../ledger/migration.js';
import { haveSameCleaning } from '../../ledger/stale-settings.js';
import { meaningOf, settingThatKeeps } from '../../tables/silver/reasons.js';

// Why a migration changed a lake's totals, as far as the ledger shows it.

const FILES_NAMED = 3;

const REFUND_RULES =
  'Returns are now worked out for each order. A refund counts once, however many exports hold it; partial refunds add up; they never ' +
  'exceed the order; and a row whose status is returned or refunded is a sale and a return.';

/** The reasons for a change in the totals: first the new rules, and then whatever else this run did. */
export function explainChanges(ledger: Ledger, migration: Migration, haveReturnsChanged: boolean): Notice[] {
  const reasons = [
    ...changedOutcomes(migratedFiles(ledger, migration), migration),
    ...(haveReturnsChanged ? [REFUND_RULES] : []),
    ...(ledger.reusedNumbers?.length
      ? [
          'A source starts its order numbers again, so orders with one number on different days are now separate orders.',
        ]
      : []),
    ...otherChanges(ledger, migration),
  ];
  return reasons.map((reason) => ({ code: 'migration_reason', message: reason }));
}

/** One note for each set of files whose mappings changed in the same way. */
export function remappedFields(ledger: Ledger, migration: Migration): Notice[] {
  const filesByChange = new Map<string, LedgerFile[]>();
  for (const file of migratedFiles(ledger, migration)) {
    const { names, fields } = file.columns;
    const earlier = migration.files[file.id]?.fields ?? {};
    const changes = Object.keys({ ...fields, ...earlier })
      .filter((field) => fields[field] !== earlier[field])
      .map((field) => {
        const position = fields[field];
        return position === undefined ? `no ${field}` : `${field} from ${JSON.stringify(names[position])}`;
      })
      .join(', ');
    if (changes !== '') filesByChange.set(changes, [...(filesByChange.get(changes) ?? []), file]);
  }
  return [...filesByChange].map(([changes, files]) => ({
    code: 'migration_fields',
    message: `Now read in ${listFiles(files)}: ${changes}.`,
  }));
}

function migratedFiles({ files }: Ledger, migration: Migration): LedgerFile[] {
  return files.filter((file) => isInLake(file) && migration.files[file.id]);
}

/** A sentence for each outcome that now has more or fewer rows. The rows that are sales are the rest, so they get none. */
function changedOutcomes(files: readonly LedgerFile[], { outcomes: before }: Migration): string[] {
  const after = totalOutcomes(files);
  const amounts = totalAmounts(files).filter(({ amount }) => toTenThousandths(amount) !== 0n);
  const changed = Object.keys({ ...before, ...after })
    .filter((outcome) => before[outcome] !== after[outcome] && outcome !== 'sale' && outcome !== 'kept')
    .sort();
  return changed.map((outcome) => {
    const was = before[outcome] ?? 0;
    const is = after[outcome] ?? 0;
    const sums = amounts
      .filter((entry) => entry.outcome === outcome)
      .map((entry) => money(entry.amount, entry.currency));
    const rows = `${grouped(was)} before and ${grouped(is)} now`;
    if (outcome === 'return') return `Rows that are returns: ${rows}.`;
    const worth = sums.length > 0 ? `, worth ${sums.join(' and ')}` : '';
    const reason = outcome.slice(outcome.indexOf(':') + 1);
    const setting = is > was ? settingThatKeeps(reason) : undefined;
    const sentence = `Rows set aside because they ${meaningOf(reason)}: ${rows}${worth}.`;
    return setting === undefined ? sentence : `${sentence} To keep them, ${setting}.`;
  });
}

/** What changed the totals in the same run, apart from the new rules. */
function otherChanges(ledger: Ledger, migration: Migration): string[] {
  const filesThat = (wasLoaded: boolean, isLoaded: boolean): LedgerFile[] =>
    ledger.files.filter(
      ({ id, status }) => migration.files[id]?.wasLoaded === wasLoaded && (status === 'loaded') === isLoaded,
    );
  const added = filesThat(false, true);
  const removed = filesThat(true, false);
  const haveSettingsChanged =
    migration.settings && ledger.settings && !haveSameCleaning(migration.settings, ledger.settings);
  return [
    added.length > 0 && `The earlier version had not loaded ${listFiles(added)}, which this run did.`,
    removed.length > 0 && `The totals no longer hold ${listFiles(removed)}: see the status in ops_files.`,
    haveSettingsChanged && 'The settings for cleaning differ from those of the last run.',
    migration.wasInterrupted &&
      "The earlier version's last run did not finish, so its totals may have been out of date.",
  ].filter((reason) => typeof reason === 'string');
}

function listFiles(files: readonly LedgerFile[]): string {
  const names = files.slice(0, FILES_NAMED).map(({ upload }) => upload.name);
  const others = files.length - names.length;
  return others === 0 ? names.join(', ') : `${names.join(', ')} and ${counted(others, 'more file')}`;
}
