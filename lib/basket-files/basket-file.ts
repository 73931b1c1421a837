import { RefusedFile } from '../common/errors.js';
import { type Baskets, basketsFromPairs } from '../mining/mine.js';
import { BasketLines, type Pairs } from './basket-lines.js';
import { readText } from './file-text.js';
import { ItemDictionary } from './item-dictionary.js';
import { detectSeparator, SEPARATOR_BYTE, SEPARATORS, type Separator } from './separator.js';

const COLUMN_NAME = /^(item|product|sku|basket|order|invoice|transaction|member)s?[ _-]?(id|no|number|name|\d+)?$/i;

export interface BasketFile {
  readonly baskets: Baskets;
  /** By item id. Sorted, so that the order of the lines changes no result. */
  readonly names: readonly string[];
  /** What was assumed, and how to settle it. */
  readonly warnings: readonly string[];
}

export async function readBasketFile(file: string, chosen?: Separator): Promise<BasketFile> {
  const { bytes, decode, isWindows1252 } = await readText(file);
  const declared = declaredSeparator(bytes);
  const known = chosen ?? declared;
  const { separator, isObvious } = known ? { separator: known, isObvious: true } : detectSeparator(bytes);

  const dictionary = new ItemDictionary(bytes, decode);
  const pairs = new BasketLines(file, bytes, separator).read(declared ? 'sep=,'.length : 0, dictionary);
  if (pairs.itemIds.length === 0) {
    throw new RefusedFile(
      file,
      'empty_file',
      'it is empty. Write one basket a line, with commas or spaces between the items.',
    );
  }

  const warnings: string[] = [];
  if (isWindows1252) warnings.push('it is not UTF-8, so it was read as Latin-1 (Windows-1252).');
  if (!isObvious) warnings.push(`items were split at each ${separator}. If that is wrong, pass --separator.`);
  if (startsWithHeader(pairs, dictionary.names)) {
    warnings.push(
      'the first line looks like a header, but counts as a basket. Remove it, or for an order export use "basketlake run".',
    );
  }
  const twins = caseTwins(dictionary.names);
  if (twins) warnings.push(`${twins} differ only in case, and count as two items. Spell them alike if they are one.`);
  const names = renumberByName(pairs.itemIds, dictionary.names);
  return { baskets: basketsFromPairs(pairs.basketIds, pairs.itemIds, names.length), names, warnings };
}

/** Excel's first line, `sep=;`. */
function declaredSeparator(bytes: Buffer): Separator | undefined {
  const byte = /^sep=(.)[\r\n]/.exec(bytes.toString('latin1', 0, 6))?.[1]?.charCodeAt(0);
  return SEPARATORS.find((separator) => SEPARATOR_BYTE[separator] === byte);
}

/** A header names a column, and none of its words comes again. Ids are still in order of first appearance. */
function startsWithHeader({ basketIds, itemIds }: Pairs, names: readonly string[]): boolean {
  const secondLine = basketIds.indexOf(1);
  if (secondLine < 0) return false;
  const words = new Set(itemIds.subarray(0, secondLine)).size;
  return (
    names.slice(0, words).some((name) => COLUMN_NAME.test(name)) &&
    itemIds.subarray(secondLine).every((id) => id >= words)
  );
}

/** The first two names that differ only in case. They are not merged, since SKUs can differ in just that. */
function caseTwins(names: readonly string[]): string | undefined {
  const byLowerCase = new Map<string, string>();
  for (const name of names) {
    const twin = byLowerCase.get(name.toLowerCase());
    if (twin) return `"${twin}" and "${name}"`;
    byLowerCase.set(name.toLowerCase(), name);
  }
  return undefined;
}

/** Rewrites `itemIds` in place, and returns the sorted names. */
function renumberByName(itemIds: Int32Array, names: readonly string[]): string[] {
  const sorted = names.toSorted();
  const idOfName = new Map(sorted.map((name, id) => [name, id]));
  const newIds = Int32Array.from(names, (name) => idOfName.get(name) ?? 0);
  for (let at = 0; at < itemIds.length; at++) itemIds[at] = newIds[itemIds[at] ?? 0] ?? 0;
  return sorted;
}
