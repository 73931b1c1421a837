import { describe, expect, it } from 'vitest';
import { readBasketFile } from '../../lib/basket-files/basket-file.js';
import { DEFAULT_ITEMSET_BUDGET } from '../../lib/mining/budget.js';
import { mine, mineItemsets } from '../../lib/mining/mine.js';
import { expectedFigures, noPublicData, publicFile } from '../support/public-data.js';
import { itemsOf, range } from './brute-force.js';

const sixPlaces = (value) => Number(value.toFixed(6));
const byText = (a, b) => (a < b ? -1 : Number(a > b));

function topLift({ itemsets, rules }, names, count) {
  const least = rules.lift.toSorted().at(-count);
  const text = (rule) => [...rule.antecedent, '', rule.consequent].join('\n');
  return range(rules.count)
    .filter((rule) => rules.lift[rule] >= least)
    .map((rule) => ({
      antecedent: itemsOf(itemsets, rules.antecedent[rule]).map((item) => names[item]),
      consequent: names[rules.consequent[rule]],
      baskets: rules.baskets[rule],
      confidence: sixPlaces(rules.confidence[rule]),
      lift: sixPlaces(rules.lift[rule]),
    }))
    .sort((a, b) => b.lift - a.lift || byText(text(a), text(b)))
    .slice(0, count);
}

describe.skipIf(noPublicData)('public basket files', () => {
  const files = ['groceries.csv', 'retail.dat.gz', 'T10I4D100K.dat.gz', 'mushroom.dat.gz', 'chess.dat.gz'];

  it.each(files)('%s gives the expected figures, with no warning', async (file) => {
    const { min_support, min_confidence, ...expected } = expectedFigures().baskets[file];
    const { baskets, names, warnings } = await readBasketFile(publicFile(`baskets/${file}`));
    const mined = await mine(baskets, {
      minSupport: Number(min_support),
      minConfidence: Number(min_confidence),
      itemsetBudget: DEFAULT_ITEMSET_BUDGET,
    });
    expect(warnings).toEqual([]);
    expect({
      baskets: mined.baskets,
      min_count: mined.minCount,
      itemsets: mined.itemsets.count,
      rules: mined.rules.count,
      top_lift: topLift(mined, names, expected.top_lift.length),
    }).toEqual(expected);
  });

  it.each([
    ['retail.dat.gz', 0.0001, 240_852],
    ['mushroom.dat.gz', 0.1, 574_431],
    ['chess.dat.gz', 0.5, 1_272_932],
  ])('%s at %s has the %i itemsets that other miners find', async (file, minSupport, count) => {
    const { baskets } = await readBasketFile(publicFile(`baskets/${file}`));
    const options = { minSupport, minConfidence: 1, itemsetBudget: DEFAULT_ITEMSET_BUDGET };
    expect((await mineItemsets(baskets, options)).count).toBe(count);
  });
});
