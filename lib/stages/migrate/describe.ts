import type { Notice } from '../../common/notice.js';
import { grouped, money, printable } from '../../common/text.js';
import { FORMAT_VERSION, type Ledger } from '../../ledger/ledger.js';
import type { CurrencyTotals, Migration } from '../../ledger/migration.js';
import { explainChanges, remappedFields } from './reasons.js';

interface Totals {
  readonly before: readonly CurrencyTotals[];
  readonly after: readonly CurrencyTotals[];
}

const FIGURES = ['revenue', 'returns', 'net', 'orders'] as const;

const NO_SALES = { revenue: '0.0000', returns: '0.0000', net: '0.0000', orders: 0 };

/** Says which totals a migration changed, and why. `ledger` is the ledger after gold was rebuilt. */
export function describeMigration(ledger: Ledger, migration: Migration, { before, after }: Totals): Notice[] {
  const currencies = [...new Set([...before, ...after].map(({ currency }) => currency))].sort();
  const totalsIn = (totals: readonly CurrencyTotals[], currency: string): CurrencyTotals =>
    totals.find((found) => found.currency === currency) ?? { currency, ...NO_SALES };
  const changes = currencies
    .map((currency) => ({ was: totalsIn(before, currency), is: totalsIn(after, currency) }))
    .filter(({ was, is }) => FIGURES.some((figure) => was[figure] !== is[figure]));
  const haveReturnsChanged = changes.some(({ was, is }) => was.returns !== is.returns);

  const upgraded =
    `The lake was upgraded from format ${migration.fromFormat} to format ${FORMAT_VERSION}: the columns of its files ` +
    'were mapped again, and silver and gold were rebuilt.';
  const result =
    changes.length === 0
      ? 'No total changed.'
      : 'These totals changed, for the reasons that follow them. They are the sums of gold_monthly_sales, without any new files.';
  return [
    { code: 'migration_done', message: `${upgraded} ${result}` },
    ...changes.map(({ was, is }) => describeChange(was, is)),
    ...(changes.length > 0 ? explainChanges(ledger, migration, haveReturnsChanged) : []),
    ...remappedFields(ledger, migration),
  ];
}

function describeChange(was: CurrencyTotals, is: CurrencyTotals): Notice {
  const text = (value: string | number): string => (typeof value === 'number' ? grouped(value) : money(value, 'XXX'));
  const figures = FIGURES.map((figure) =>
    was[figure] === is[figure]
      ? `${figure} unchanged at ${text(is[figure])}`
      : `${figure} from ${text(was[figure])} to ${text(is[figure])}`,
  );
  const subject = is.currency === 'XXX' ? 'Totals' : `Totals in ${printable(is.currency)}`;
  return { code: 'migration_totals_changed', message: `${subject}: ${figures.join('; ')}.` };
}
