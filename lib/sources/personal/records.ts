import { personalKind } from './headers.js';

/** A quoted key, as JSON and Python write it. */
const KEY = /[{,]\s*["']([^"']{1,60})["']\s*:/g;

/** A record that is keyed by ids has new keys on every row, so only this many are looked at. */
const MAX_KEYS = 500;

/**
 * Whether some cells hold a record with a personal key, such as `{"customer_phone": "..."}`. An empty value counts too,
 * since rows after the sample may fill it. A bare `name` does not count: products, options and taxes have one.
 */
export function holdPersonalRecords(cells: readonly string[]): boolean {
  const keys = new Set<string>();
  for (const cell of cells.filter((text) => /^\s*[[{]/.test(text))) {
    for (const [, key = ''] of cell.matchAll(KEY)) keys.add(key);
    if (keys.size >= MAX_KEYS) break;
  }
  return [...keys].some((key) => key.toLowerCase() !== 'name' && personalKind(key) !== undefined);
}
