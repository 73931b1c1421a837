import { describe, expect, it } from 'vitest';
import { readBasketFile } from '../../lib/basket-files/basket-file.js';
import { MeasureText } from '../../lib/basket-files/measure-text.js';
import { writeResults } from '../../lib/basket-files/result-files.js';
import { TextBuffer } from '../../lib/basket-files/text-buffer.js';
import { mine } from '../../lib/mining/mine.js';
import { range } from '../mining/brute-force.js';
import { tempFolder } from '../support/folders.js';
import { fileOf, resultsIn } from './files.js';

async function results(content, minSupport) {
  const { baskets, names } = await readBasketFile(fileOf(content));
  const folder = tempFolder();
  await writeResults(folder, await mine(baskets, { minSupport, minConfidence: 0, itemsetBudget: 10_000 }), names);
  return resultsIn(folder);
}

describe('writeResults', () => {
  it('writes names that stay unambiguous and never run as formulas', async () => {
    const { rules } = await results('"a, ""b""",=1+1\n', 1);
    expect(rules.map((rule) => [JSON.parse(rule.antecedent), rule.consequent])).toEqual([
      [['a, "b"'], "'=1+1"],
      [['=1+1'], 'a, "b"'],
    ]);
  });

  it('writes megabytes of rules, each with its own figures', async () => {
    const lists = range(12, 1).map((size) => range(size));
    const { rules } = await results(lists.join('\n'), 0.01);
    const holding = (items) => 12 - Math.max(...items);
    const wrong = rules.filter(({ antecedent, consequent, confidence }) => {
      const items = JSON.parse(antecedent);
      return Number(confidence) !== holding([...items, consequent]) / holding(items);
    });
    expect([rules.length, wrong]).toEqual([12 * (2 ** 11 - 1), []]);
  });

  it('keeps the figures right past the number of different ones that it remembers', () => {
    const baskets = Int32Array.from(range(140_000, 1));
    const zeros = new Int32Array(baskets.length);
    const same = { antecedent: zeros, consequent: zeros, support: zeros, confidence: zeros, lift: zeros };
    const rules = { ...same, baskets, leverage: zeros, conviction: zeros, pValue: baskets };
    const measures = new MeasureText({ rules, itemsets: { baskets } });
    const text = new TextBuffer();
    const isWrong = (rule) => {
      measures.writeTo(text, rule);
      return String(text.take()) !== `${rule + 1},0,0,0,0,0,${rule + 1}`;
    };
    expect([...range(baskets.length), 0, 139_999].filter(isWrong)).toEqual([]);
  });
});
