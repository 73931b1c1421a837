import { csvText } from '../common/text.js';
import type { Itemsets, Mined } from '../mining/mine.js';
import { MeasureText } from './measure-text.js';
import type { TextBuffer } from './text-buffer.js';
import { TextCache } from './text-cache.js';

/** A CSV file's content. */
export interface Rows {
  readonly header: string;
  readonly count: number;
  writeTo(target: TextBuffer, row: number): void;
}

export function itemsetRows({ baskets: total, itemsets }: Mined, names: readonly string[]): Rows {
  const lists = new ItemLists(itemsets, names);
  const figures = new TextCache(total + 1, (baskets) => `${baskets},${baskets / total}\n`);
  return {
    header: 'items,baskets,support',
    count: itemsets.count,
    writeTo(target, itemset) {
      lists.writeTo(target, itemset);
      figures.writeTo(target, itemsets.baskets[itemset] ?? 0);
    },
  };
}

export function ruleRows(mined: Mined, names: readonly string[]): Rows {
  const { itemsets, rules } = mined;
  const lists = new ItemLists(itemsets, names);
  const consequents = new TextCache(names.length, (item) => `${csvText(names[item] ?? '')},`);
  const measures = new MeasureText(mined);
  const endings = new TextCache(2, (isRedundant) => `,${isRedundant === 1}\n`);
  return {
    header: 'antecedent,consequent,baskets,support,confidence,lift,leverage,conviction,p_value,is_redundant',
    count: rules.count,
    writeTo(target, rule) {
      lists.writeTo(target, rules.antecedent[rule] ?? 0);
      consequents.writeTo(target, rules.consequent[rule] ?? 0);
      measures.writeTo(target, rule);
      endings.writeTo(target, rules.isRedundant[rule] ?? 0);
    },
  };
}

// An item's text depends on whether it is first in its list, last, both or neither. These two bits say which.
const FIRST = 1;
const LAST = 2;
const POSITIONS = 4;

/** Writes an itemset as a JSON array in one CSV field. No name can make that ambiguous or turn it into a formula. */
class ItemLists {
  /** Each item's name with its brackets and comma, once for each of the four positions. */
  private readonly itemTexts: TextCache;

  constructor(
    private readonly itemsets: Itemsets,
    names: readonly string[],
  ) {
    this.itemTexts = new TextCache(names.length * POSITIONS, (entry) => {
      const name = JSON.stringify(names[Math.floor(entry / POSITIONS)]).replaceAll('"', '""');
      return `${entry & FIRST ? '"[' : ''}${name}${entry & LAST ? ']"' : ''},`;
    });
  }

  writeTo(target: TextBuffer, itemset: number): void {
    const { offsets, items } = this.itemsets;
    const first = offsets[itemset] ?? 0;
    const last = (offsets[itemset + 1] ?? 0) - 1;
    for (let at = first; at <= last; at++) {
      const position = (at === first ? FIRST : 0) | (at === last ? LAST : 0);
      this.itemTexts.writeTo(target, (items[at] ?? 0) * POSITIONS + position);
    }
  }
}
