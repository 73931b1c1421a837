import { join } from 'node:path';
import type { BasketFile } from '../../basket-files/basket-file.js';
import { counted, grouped, percent, printable } from '../../common/text.js';
import type { Mined, Rules } from '../../mining/mine.js';

const SHOWN_RULES = 10;
const HEADINGS = ['lift', 'confidence', 'baskets'];

export function miningReport(
  mined: Mined,
  { names, columns }: Pick<BasketFile, 'names' | 'columns'>,
  { minConfidence, out }: { readonly minConfidence: number; readonly out?: string },
): string {
  const { baskets, minCount, itemsets, rules } = mined;
  const lines = [
    `${counted(baskets, 'basket')} of ${counted(names.length, 'distinct item')}`,
    `${counted(itemsets.count, 'itemset')} in at least ${counted(minCount, 'basket')}`,
    `${counted(rules.count, 'rule')} with a confidence of at least ${minConfidence}`,
  ];
  if (columns) lines.unshift(printable(`Read as a table: orders in "${columns.order}", items in "${columns.item}".`));
  if (rules.count > 0) lines.push('', 'Best rules by lift, without the redundant ones:', ...ruleTable(mined, names));
  if (out !== undefined) {
    lines.push('', printable(`Wrote ${join(out, 'itemsets.csv')} and ${join(out, 'rules.csv')}.`));
  } else if (itemsets.count > 0) {
    lines.push('', 'To save every itemset and rule as CSV, add --out DIR.');
  }
  return lines.join('\n');
}

function ruleTable({ itemsets, rules }: Mined, names: readonly string[]): string[] {
  const nameOf = (item = 0): string => printable(names[item] ?? '');
  const rows = bestRules(rules).map((rule) => {
    const itemset = rules.antecedent[rule] ?? 0;
    const antecedent = itemsets.items.subarray(itemsets.offsets[itemset], itemsets.offsets[itemset + 1]);
    return {
      figures: [
        (rules.lift[rule] ?? 0).toFixed(2),
        percent(rules.confidence[rule] ?? 0),
        grouped(rules.baskets[rule] ?? 0),
      ],
      text: `${Array.from(antecedent, nameOf).join(' + ')} -> ${nameOf(rules.consequent[rule])}`,
    };
  });
  return [{ figures: HEADINGS, text: 'rule' }, ...rows].map(
    ({ figures, text }) => `${figures.map((figure) => figure.padStart(10)).join('  ')}  ${text}`,
  );
}

/** The top rules by lift and then by baskets. There may be millions of rules, so they are not all sorted. */
function bestRules({ count, lift, baskets, isRedundant }: Rules): number[] {
  const order = (a: number, b: number): number =>
    (lift[b] ?? 0) - (lift[a] ?? 0) || (baskets[b] ?? 0) - (baskets[a] ?? 0);
  const best: number[] = [];
  for (let rule = 0; rule < count; rule++) {
    const last = best[SHOWN_RULES - 1];
    if (isRedundant[rule] || (last !== undefined && order(rule, last) >= 0)) continue;
    best.push(rule);
    best.sort(order).splice(SHOWN_RULES);
  }
  return best;
}
