import { distance } from 'fastest-levenshtein';
import { RefusedFile } from '../common/errors.js';
import type { Feed, Layout, Traits } from './feed.js';
import { generic } from './layouts/generic.js';
import { LAYOUTS, layoutNamed } from './layouts/index.js';
import { MONEY_FIELDS } from './required-fields.js';
import type { Sample } from './sample.js';

/** The name under which an unnamed first column, such as a data frame's row number, is kept. */
export const INDEX_COLUMN = '_index';

export interface Columns {
  readonly layout: string;
  /** The header, with every name made distinct and not empty. */
  readonly names: readonly string[];
  /** The position of each field that the file has. */
  readonly fields: Readonly<Record<string, number>>;
  /** What the file's own values showed, beyond what its layout knows. */
  readonly traits?: Traits;
  /** What the discounts look like, where no total proves it. The `discountAs` setting overrides it. */
  readonly likelyDiscountAs?: 'percent' | 'fraction';
}

/** All that is known of a file's rows. */
export function traitsOf({ layout, traits }: Columns): Traits {
  return { ...layoutNamed(layout), ...traits };
}

/** The `columns` setting: for a field, its header, or several to try in turn, or null to leave it unmapped. */
export type HandMapping = Readonly<Record<string, string | readonly string[] | null | undefined>>;

interface Match {
  readonly layout: Layout;
  readonly fields: Record<string, number>;
  /** The groups of the feed's needs that no column meets. */
  readonly missing: readonly (readonly string[])[];
}

const keys = new Map<string, string>();

/** What is left of a header without case, accents, spaces and punctuation. */
export function headerKey(header: string): string {
  return header
    .normalize('NFKD')
    .toLowerCase()
    .replaceAll('%', 'pct')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Equal for files that have the same header. */
export function headerSignature(names: readonly string[]): string {
  return names.map(headerKey).join();
}

/** The layouts' own headers are many, and are compared with every candidate line of every file. */
function knownKey(header: string): string {
  const key = keys.get(header) ?? headerKey(header);
  keys.set(header, key);
  return key;
}

/** The positions of the columns that nothing maps. */
export function unmapped({ names, fields }: Columns): number[] {
  const mapped = new Set(Object.values(fields));
  return [...names.keys()].filter((position) => !mapped.has(position));
}

/** A unit after a header, as in `Price (€)` or `Preis [EUR]`, is no part of its name. */
export const UNIT_SUFFIX = /\s*(?:[([]\s*(?:in\s+)?([A-Z]{3}|\p{Sc}|pcs|UTC)\s*[)\]]|(\p{Sc}))\s*$/u;

/** A field's key in the `columns` setting. */
export function settingKey(feed: Feed, field: string): string {
  return feed.name === 'sales' ? field : `${feed.name}.${field}`;
}

function handHeaders(layout: Layout, hand: HandMapping, field: string): readonly string[] | null {
  const given = hand[settingKey(layout.feed, field)];
  return given === null ? null : [given ?? []].flat();
}

function match(layout: Layout, header: readonly string[], hand: HandMapping): Match {
  const spellings = header.map((name) => [headerKey(name), headerKey(name.replace(UNIT_SUFFIX, ''))]);
  const fields: Record<string, number> = {};
  const take = (field: string, names: readonly string[] = [], taken = Object.values(fields)): void => {
    if (field in fields || handHeaders(layout, hand, field) === null) return;
    for (const key of names.map(knownKey)) {
      const position = spellings.findIndex((own, at) => own.includes(key) && !taken.includes(at));
      if (position < 0) continue;
      fields[field] = position;
      return;
    }
  };
  const all = Object.keys(layout.feed.fields);
  for (const field of all) take(field, handHeaders(layout, hand, field) ?? [], []);
  const byHand = Object.values(fields);
  const isOwn = (field: string): boolean =>
    layout.feed.name === 'sales' && layout.headers[field] !== generic.headers[field];
  for (const field of all.filter(isOwn)) take(field, layout.headers[field], byHand);
  for (const field of all) take(field, layout.headers[field]);
  if (layout.feed.name === 'sales' && !layout.isComplete) {
    const unused = [...header.keys()].filter((at) => layout.unused?.test(header[at] ?? ''));
    for (const field of all.filter((other) => !(other in layout.headers))) {
      take(field, generic.headers[field], [...Object.values(fields), ...unused]);
    }
  }
  for (const [field, { unless, headers }] of Object.entries(layout.lastResorts ?? {})) {
    if (!(unless in fields)) take(field, headers);
  }
  const isPlatform = layout.feed.name === 'sales' && layout.marks && !layout.lastResorts && layout.name !== 'shopify';
  const needs = isPlatform
    ? [
        ['ordered_at', 'order_id'],
        [...MONEY_FIELDS, 'order_total', 'order_subtotal', 'sku', 'description'],
      ]
    : layout.feed.needs;
  return { layout, fields, missing: needs.filter((group) => !group.some((field) => field in fields)) };
}

function matchesOf(header: readonly string[], hand: HandMapping): Match[] {
  const own = new Set(header.map(headerKey));
  const has = (name: string): boolean => own.has(knownKey(name));
  const isHandMapped = ({ feed }: Layout): boolean =>
    feed.name !== 'sales' &&
    Object.keys(feed.fields).some((field) => [hand[settingKey(feed, field)] ?? []].flat().some(has));
  return LAYOUTS.filter(
    (layout) =>
      ((layout.marks ?? []).every((group) => group.some(has)) || isHandMapped(layout)) && !layout.without?.some(has),
  ).map((layout) => match(layout, header, hand));
}

/** The first layout that the header meets in full, or else the one of which it has most. */
function bestMatch(header: readonly string[], hand: HandMapping): Match {
  const matches = matchesOf(header, hand);
  const whole = matches.find(({ missing }) => missing.length === 0);
  return whole ?? matches.reduce((best, next) => (mappedCount(next) > mappedCount(best) ? next : best));
}

const mappedCount = ({ fields }: Match): number => Object.keys(fields).length;

/** How much a line looks like a header: infinitely, where it has every needed column. */
export function headerScore(cells: readonly string[], hand: HandMapping): number {
  const best = bestMatch(cells, hand);
  return best.missing.length === 0 ? Number.POSITIVE_INFINITY : mappedCount(best);
}

export function mapColumns(file: string, header: readonly string[], hand: HandMapping, sample: Sample = []): Columns {
  const best = bestMatch(header, hand);
  if (best.missing.length > 0) throw new RefusedFile(file, 'missing_columns', describeMissing(best, header, hand));
  const isReturns = ({ layout, missing }: Match): boolean => layout.feed.name === 'returns' && missing.length === 0;
  const returnedAt = matchesOf(header, hand).find(isReturns)?.fields.returned_at;
  const isEveryRowReturned = returnedAt !== undefined && sample.every((row) => /\d/.test(row[returnedAt] ?? ''));
  if (best.layout.name === 'generic' && isEveryRowReturned) {
    throw new RefusedFile(
      file,
      'ambiguous_feed',
      'it has both prices and a time of return, so its rows could be sales or returns. In the config, set ' +
        '{"columns":{"returns.returned_at":null}} for sales, or {"columns":{"ordered_at":null}} for returns.',
    );
  }
  for (const [field, position] of Object.entries(best.fields)) {
    const twins = header.filter((name) => headerKey(name) === headerKey(header[position] ?? ''));
    if (twins.length > 1) {
      throw new RefusedFile(
        file,
        'ambiguous_columns',
        `the columns ${quoted(twins)} could each be the ${field}. Rename or remove all but one.`,
      );
    }
  }
  return { layout: best.layout.name, names: distinctNames(header), fields: best.fields };
}

function describeMissing({ layout, fields, missing }: Match, header: readonly string[], hand: HandMapping): string {
  const free = header.filter((name, position) => name.trim() !== '' && !Object.values(fields).includes(position));
  const guesses = missing.map(([field = '']) => {
    const wanted = [...(handHeaders(layout, hand, field) ?? []), ...(layout.headers[field] ?? [])].map(knownKey);
    const gap = (name: string): number => {
      const key = headerKey(name.slice(0, 80));
      return Math.min(...wanted.map((other) => distance(key, other) / Math.max(key.length, other.length)));
    };
    const [closest] = free
      .map((name): [string, number] => [name.trim().slice(0, 80), gap(name)])
      .sort((a, b) => a[1] - b[1]);
    return { field: settingKey(layout.feed, field), closest: closest?.[0] };
  });
  const lacks = guesses.map(({ field, closest }) =>
    closest ? `${field} (closest: ${JSON.stringify(closest)})` : field,
  );
  const example = { columns: { [guesses[0]?.field ?? '']: guesses[0]?.closest ?? 'ITS HEADER' } };
  return (
    `its header lacks the columns ${lacks.join(', ')}. It has ${quoted(header)}. ` +
    `Rename them, or map them in the config, as in ${JSON.stringify(example)}.`
  );
}

function distinctNames(header: readonly string[]): string[] {
  const taken = new Set<string>();
  return header.map((written, position) => {
    const isUnnamed = /^(Unnamed: \d+|__index_level_0__)?$/.test(written.trim());
    let name = isUnnamed
      ? position === 0 || written.startsWith('__')
        ? INDEX_COLUMN
        : `_column_${position + 1}`
      : written.trim();
    while (taken.has(name)) name += `_${position + 1}`;
    taken.add(name);
    return name;
  });
}

export function quoted(names: readonly string[]): string {
  const shown = names.slice(0, 12).map((name) => JSON.stringify(name.slice(0, 80)));
  return shown.join(', ') + (names.length > shown.length ? ` and ${names.length - shown.length} more` : '');
}
