import { expect } from 'vitest';

const bytes = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength);

export const differingColumns = ({ count, ...columns }, others) =>
  Object.keys(columns).filter((name) => !bytes(columns[name]).equals(bytes(others[name])));

/** Compares two results of the miner byte for byte, since `toEqual` is slow on long typed arrays. */
export function expectSame({ itemsets, subsets, rules, ...figures }, { subsets: expectedSubsets, ...expected }) {
  expect({ ...figures, itemsets: itemsets.count, rules: rules.count }).toEqual({
    ...expected,
    itemsets: expected.itemsets.count,
    rules: expected.rules.count,
  });
  expect([...differingColumns(itemsets, expected.itemsets), ...differingColumns(rules, expected.rules)]).toEqual([]);
  expect(bytes(subsets).equals(bytes(expectedSubsets))).toBe(true);
}
