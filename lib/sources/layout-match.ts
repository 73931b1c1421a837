import { type HandMapping, headerKey, isRowNumber, knownKey, settingKey, UNIT_SUFFIX } from './columns.js';
import type { Layout } from './feed.js';
import { generic } from './layouts/generic.js';
import { LAYOUTS } from './layouts/index.js';
import { REVENUE_FIELDS } from './required-fields.js';

/** The fields that a layout and the `columns` setting give to a header's columns, before anything is inferred. */
export interface LayoutMatch {
  readonly layout: Layout;
  readonly fields: Readonly<Record<string, number>>;
  /** The fields that the setting maps. */
  readonly byHand: readonly string[];
  /** The fields that the setting or the layout has decided, with or without a column. */
  readonly closed: readonly string[];
  /** Whether this is the whole mapping of a file of sales, so that nothing is left to infer. */
  readonly isFinal: boolean;
}

/** A header, prepared for comparison with many layouts. */
export class Header {
  private readonly spellings: readonly (readonly string[])[];
  private readonly keys: ReadonlySet<string>;

  /** @param isEmpty Whether the column at a position has no value in the sample. */
  constructor(
    readonly names: readonly string[],
    readonly isEmpty: (position: number) => boolean = () => false,
  ) {
    this.spellings = names.map((name) => [headerKey(name), headerKey(name.replace(UNIT_SUFFIX, ''))]);
    this.keys = new Set(this.spellings.map(([key = '']) => key));
  }

  has(name: string): boolean {
    return this.keys.has(knownKey(name));
  }

  /** The positions of the columns with these names, in the order of the names. A name as written comes before its like. */
  find(wanted: readonly string[]): number[] {
    return wanted.flatMap((name) => {
      const key = knownKey(name);
      const alike = key === '' ? [] : this.spellings.flatMap((keys, position) => (keys.includes(key) ? position : []));
      return this.names.includes(name) ? [this.names.indexOf(name), ...alike] : alike;
    });
  }
}

/** The entries of the `columns` setting that bear on a file: those that name one of its headers, or null. */
export function handMappingFor(names: readonly string[], hand: HandMapping): HandMapping {
  if (Object.keys(hand).length === 0) return hand;
  const header = new Header(names);
  return Object.fromEntries(
    Object.entries(hand).filter(([, given]) => given === null || header.find([given ?? []].flat()).length > 0),
  );
}

export function matchLayout(layout: Layout, header: Header, hand: HandMapping): LayoutMatch {
  const { feed, headers } = layout;
  const fields: Record<string, number> = {};
  const closed = new Set<string>();
  const take = (field: string, positions: readonly number[]): void => {
    const position = positions.find((at) => positions.length === 1 || !header.isEmpty(at)) ?? positions[0];
    if (position !== undefined && !closed.has(field)) fields[field] = position;
    closed.add(field);
  };
  for (const field of Object.keys(feed.fields)) {
    const given = hand[settingKey(feed, field)];
    const positions = header.find([given ?? []].flat()).slice(0, 1);
    if (given === null || positions.length > 0) take(field, positions);
  }
  const byHand = Object.keys(fields);

  // A sales layout that builds on the generic one leaves the generic headers to inference, unless it is complete.
  const listed = Object.keys(feed.fields).filter((field) => field in headers);
  const own = listed.filter((field) => feed.name === 'sales' && headers[field] !== generic.headers[field]);
  const others = feed.name !== 'sales' || layout.isComplete ? listed.filter((field) => !own.includes(field)) : [];
  const positionsOf = (field: string, taken: readonly number[]): number[] =>
    [...new Set(header.find(headers[field] ?? []))].filter((position) => !taken.includes(position));
  const takenByHand = Object.values(fields);
  for (const field of own) take(field, positionsOf(field, takenByHand));
  for (const field of others) take(field, positionsOf(field, Object.values(fields)));
  return { layout, fields, byHand, closed: [...closed], isFinal: layout.isComplete === true };
}

/** A file with exactly the standard columns of a layout, and no discount of unknown form, needs no inference. */
function matchStandardColumns(layout: Layout, header: Header, hand: HandMapping): LayoutMatch | undefined {
  if (layout.isComplete || layout.feed.name !== 'sales') return undefined;
  const match = matchLayout({ ...layout, isComplete: true }, header, hand);
  const { fields, byHand } = match;
  const mapped = Object.values(fields);
  const isCovered = header.names.every(
    (name, at) => mapped.includes(at) || isRowNumber(name) || layout.unused?.test(name),
  );
  const isDiscountKnown = layout.discountAs !== undefined || !('discount' in fields || 'discount_rate' in fields);
  return isCovered && isDiscountKnown && byHand.length === 0 && isWhole(match, hand) ? { ...match, layout } : undefined;
}

/** A file that lacks one of these, where its complete layout lists it, is not in that layout after all. */
const CORE_GROUPS = [['order_id'], ['ordered_at'], REVENUE_FIELDS];

function isWhole({ layout, fields }: LayoutMatch, hand: HandMapping): boolean {
  const isMapped = (group: readonly string[]): boolean => group.some((field) => field in fields);
  if (layout.feed.name !== 'sales') return layout.feed.needs.every(isMapped);
  const isExpected = (group: readonly string[]): boolean =>
    group.some((field) => layout.headers[field]?.length) && !group.some((field) => hand[field] === null);
  return !layout.isComplete || CORE_GROUPS.filter(isExpected).every(isMapped);
}

/** The layouts whose marks and needed columns a header has, in order of precedence. The generic layout has no marks. */
export function* markedLayouts(header: Header, hand: HandMapping): Generator<LayoutMatch> {
  const has = (name: string): boolean => header.has(name);
  const isHandMapped = ({ feed }: Layout): boolean =>
    feed.name !== 'sales' &&
    Object.keys(feed.fields).some((field) => [hand[settingKey(feed, field)] ?? []].flat().some(has));
  for (const layout of LAYOUTS) {
    const isMarked = layout.marks?.every((group) => group.some(has)) || isHandMapped(layout);
    if (!isMarked || layout.without?.some(has)) continue;
    const match = matchStandardColumns(layout, header, hand) ?? matchLayout(layout, header, hand);
    if (isWhole(match, hand)) yield match;
  }
}

/** Whether the setting or the generic layout names an order, a product, a quantity, a price or total, and a date. */
export function hasEverySalesHeader(header: Header, hand: HandMapping): boolean {
  const isNamed = (field: string): boolean => {
    const names = [hand[field] ?? [], generic.headers[field] ?? [], generic.lastResorts?.[field]?.headers ?? []].flat();
    return hand[field] !== null && header.find(names).length > 0;
  };
  return generic.feed.needs.every((group) => group.some(isNamed));
}
