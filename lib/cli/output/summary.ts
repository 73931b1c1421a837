import { counted, grouped, money, printable, shellWord } from '../../common/text.js';
import type { Summary } from '../../query/summary.js';
import { meaningOf } from '../../tables/silver/reasons.js';
import { DEFAULT_LAKE, type LakeFlags } from '../flags.js';
import { grid, indented } from './grid.js';
import { ruleSentence } from './rules.js';

const FIGURE = { name: '', isNumeric: true };
const WORDS = { name: '' };

export function summaryText(summary: Summary, flags: LakeFlags): string {
  const sections = [fileLines(summary), moneyLines(summary), ruleLines(summary), nextSteps(summary, flags)];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

function fileLines({ files, policy, rows, sales, returns, other_rows, excluded, quarantined }: Summary): string[] {
  const named = (status: string): string | undefined => {
    const names = files.filter((file) => file.status === status).map(({ name }) => printable(name));
    return names.length > 3 ? counted(names.length, 'file') : names.join(', ') || undefined;
  };
  const [loaded, unchanged] = [named('loaded'), named('unchanged')];
  const known = unchanged ? [`Already in the lake, so left as it is: ${unchanged}.`] : [];
  if (!loaded) return known;
  const setAside = Object.entries({ ...excluded, ...quarantined }).map(([reason, count]) => [
    grouped(count),
    `set aside as ${reason}: they ${meaningOf(reason)}`,
  ]);
  const counts = [
    [grouped(rows), 'rows read'],
    [grouped(sales), 'kept as sales'],
    [grouped(returns), 'kept as returns'],
    ...(other_rows > 0 ? [[grouped(other_rows), 'kept as shipments or master data']] : []),
    ...setAside,
  ];
  return [...known, `Loaded ${loaded} under the ${policy} policy`, ...indented(grid([FIGURE, WORDS], counts))];
}

function moneyLines({ totals }: Summary): string[] {
  if (totals.length === 0) return ['The lake holds no sales yet.'];
  const months = totals.flatMap(({ first_month, last_month }) => [first_month, last_month]).sort();
  const rows = totals.map(({ currency, revenue, returned, net_revenue }) =>
    [revenue, returned, net_revenue].map((amount) => money(amount, currency)),
  );
  const columns = ['revenue', 'returned', 'net revenue'].map((name) => ({ name, isNumeric: true }));
  return [`The whole lake, ${months[0]} to ${months.at(-1)}`, ...indented(grid(columns, rows))];
}

function ruleLines({ rules, baskets, min_count, best_rules, rules_note }: Summary): string[] {
  if (baskets === 0) return [];
  if (rules === 0) return [`No basket rules. ${rules_note}`];
  return [
    `Bought together: the best of ${counted(rules, 'rule')}, each seen in at least ${grouped(min_count)} of ${counted(baskets, 'order')}`,
    ...indented([...best_rules.map(ruleSentence), ...(rules_note ? [rules_note] : [])]),
  ];
}

function nextSteps(
  { best_rules, rows, sales, returns, other_rows, totals }: Summary,
  { lake, stack }: LakeFlags,
): string[] {
  const cart = best_rules[0]?.antecedent.map(shellWord);
  const steps = [
    totals.length > 0 && 'dashboard',
    totals.length > 0 && 'query "select * from gold_top_products where rank <= 10"',
    cart && `recommend ${cart.some((sku) => sku.startsWith('-')) ? '-- ' : ''}${cart.join(' ')}`,
    rows > sales + returns + other_rows && 'query "select * from silver_rejects limit 20"',
    'status',
  ];
  const onLaptop = lake === DEFAULT_LAKE ? 'npx basketlake' : `npx basketlake --lake ${shellWord(lake)}`;
  const command = stack === undefined ? onLaptop : `npx basketlake --stack ${shellWord(stack)}`;
  return ['What to do next', ...indented(steps.filter(Boolean).map((step) => printable(`${command} ${step}`)))];
}
