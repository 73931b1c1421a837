import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { readBasketFile } from '../../lib/basket-files/basket-file.js';
import { itemsOf, range } from '../mining/brute-force.js';
import { tempFolder } from '../support/folders.js';

export const SHOP = 'whole milk,café\nwhole milk\nbread,café,whole milk\nbread\n';
export const BASKETS = [['café', 'whole milk'], ['whole milk'], ['bread', 'café', 'whole milk'], ['bread']];

export function fileOf(content) {
  const file = join(tempFolder(), 'baskets.txt');
  writeFileSync(file, content);
  return file;
}

/** Each basket as a sorted list of names, and each warning's message. */
export async function read(content, options) {
  const { baskets, names, warnings, columns } = await readBasketFile(fileOf(content), options);
  const lists = range(baskets.offsets.length - 1).map((basket) => itemsOf(baskets, basket).map((item) => names[item]));
  return { lists: lists.map((list) => list.sort()), warnings: warnings.map(({ message }) => message), columns };
}

export function resultsIn(folder) {
  const rows = (name) => parse(readFileSync(join(folder, name)), { columns: true, bom: true });
  return { itemsets: rows('itemsets.csv'), rules: rows('rules.csv') };
}
