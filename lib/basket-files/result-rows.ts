import { csvText } from '../common/text.js';
import type { Itemsets, Mined } from '../mining/mine.js';
import { MeasureText } from './measure-text.js';
import { Phrases } from './phrases.js';
import type { TextBuffer } from './text-buffer.js';

/** A CSV file's content. */
export interface Rows {
  readonly header: string;
  readonly count: number;
  writeTo(target: TextBuffer, row: number): void;
}

export function itemsetRows({ baskets: total, itemsets }: Mined, names: readonly string[]): Rows {
  const lists = new ItemLists(itemsets, names);
  const figures = new Phrases(total + 1, (baskets) => `${baskets},${baskets / total}\n`);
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
  const consequents = new Phrases(names.length, (item) => `${csvText(names[item] ?? '')},`);
  const measures = new MeasureText(mined);
  const endings = new Phrases(2, (isRedundant) => `,${isRedundant === 1}\n`);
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

const FIRST = 1;
const LAST = 2;
const POSITIONS = 4;

/** An itemset as a field that holds a JSON array, which no name can make ambiguous or turn into a formula. */
class ItemLists {
  /** Each item with the punctuation of each position in a list. */
  private readonly members: Phrases;

  constructor(
    private readonly itemsets: Itemsets,
    names: readonly string[],
  ) {
    this.members = new Phrases(names.length * POSITIONS, (phrase) => {
      const name = JSON.stringify(names[Math.floor(phrase / POSITIONS)]).replaceAll('"', '""');
      return `${phrase & FIRST ? '"[' : ''}${name}${phrase & LAST ? ']"' : ''},`;
    });
  }

  writeTo(target: TextBuffer, itemset: number): void {
    const { offsets, items } = this.itemsets;
    const first = offsets[itemset] ?? 0;
    const last = (offsets[itemset + 1] ?? 0) - 1;
    for (let at = first; at <= last; at++) {
      const position = (at === first ? FIRST : 0) | (at === last ? LAST : 0);
      this.members.writeTo(target, (items[at] ?? 0) * POSITIONS + position);
    }
  }
}
