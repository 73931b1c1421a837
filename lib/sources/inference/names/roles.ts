import { knownKey } from '../../columns.js';
import { named } from '../../feed.js';
import { generic } from '../../layouts/generic.js';
import type { HeaderWords } from './header-words.js';
import type { Concept } from './vocabulary.js';

/**
 * The headers that propose a column for a role. A pattern is a list of concepts that the header has. The header may also
 * have those under `allows`; any other concept rules it out, so "Order Status" is never an order number.
 */
interface RoleNames {
  /** Best first. With an unknown word beside it, such a pattern counts as weak. */
  readonly plain: string;
  /** Patterns that need support from the column's values. */
  readonly weak?: string;
  readonly allows?: string;
}

const SCOPE = 'order invoice transaction sale line product';
const BASIS = 'net gross discounted withTax withoutTax';

/** A role is a field of the sales feed, or a kind of amount whose field the file's arithmetic decides. */
const ROLES = {
  order_id: {
    plain: `order id, order code, invoice id, invoice code, transaction id, transaction code, sale id, sale code, order, invoice,
      transaction`,
    weak: 'order name, id',
    allows: 'order invoice transaction sale id code',
  },
  line_number: { plain: 'line id, order product id, order line, invoice line', weak: 'line', allows: `${SCOPE} id` },
  sku: { plain: 'sku, product code, product id', allows: 'line product id code sale' },
  description: {
    plain: 'product name, product',
    weak: 'sku name, product line, line name, name',
    allows: 'line name sale order',
  },
  ordered_at: {
    plain: `order date, sale date, invoice date, transaction date, created date, date, order time, sale time, invoice time,
      transaction time, created time`,
    weak: 'time, created, order created, payment date, payment time',
    allows: 'order invoice transaction sale created date time id',
  },
  ordered_time: { plain: 'time', allows: 'order invoice transaction sale created' },
  customer_id: {
    plain: 'customer id, customer code, customer, customer email, email, customer name',
    allows: 'order id code name',
  },
  quantity: { plain: 'quantity', weak: 'unit sale, unit', allows: `${SCOPE} total net id` },
  price: {
    plain: 'unit price, unit amount, unit sale, unit revenue, price',
    weak: 'average price, list price, rate, unit rate, product rate',
    allows: `${SCOPE} ${BASIS} unit amount`,
  },
  total: {
    plain: 'revenue, sale, total, subtotal, amount, line price',
    weak: 'net, gross, withTax, withoutTax, payment, discounted',
    allows: `${SCOPE} ${BASIS} revenue total subtotal amount price whole payment`,
  },
  discount: { plain: 'discount', weak: 'coupon amount', allows: `${SCOPE} amount total percent rate coupon unit` },
  tax: { plain: 'tax', allows: `${SCOPE} amount total percent rate` },
  shipping: { plain: 'shipping', allows: `${SCOPE} amount total price cost fee` },
  fee: { plain: 'fee', allows: `${SCOPE} amount total payment channel` },
  cost: { plain: 'cost', allows: `${SCOPE} amount total price unit list net` },
  profit: { plain: 'profit', allows: `${SCOPE} amount total net gross` },
  refund: { plain: 'return amount, return total, return', allows: `${SCOPE} amount total` },
  returned_quantity: { plain: 'return quantity', allows: SCOPE },
  returned_at: { plain: 'return date, return time', allows: `${SCOPE} date time` },
  is_returned: { plain: 'return, return status', allows: SCOPE },
  is_void: { plain: 'void, void status', allows: SCOPE },
  order_status: { plain: 'order status, invoice status, payment status, transaction status', allows: 'order name' },
  line_status: { plain: 'line status, product status, status', weak: 'shipping status', allows: `${SCOPE} name` },
  line_type: { plain: 'transaction type, invoice type, line type, sale type', weak: 'type, order type' },
  currency: { plain: 'currency', allows: `${SCOPE} code id price unit payment` },
  country: { plain: 'country', allows: 'order customer shipping store name code' },
  category: {
    plain: 'category, product type, product line',
    weak: 'sub category',
    allows: 'product line name id code',
  },
  store: { plain: 'store name, store, store location', weak: 'location', allows: 'sale order name id code' },
  channel: { plain: 'channel', allows: 'sale order name type' },
  coupon: { plain: 'coupon code, discount code, coupon', allows: 'order name id' },
  priority: { plain: 'priority', allows: 'order' },
  ship_method: { plain: 'shipping method, shipping type', allows: 'order name' },
} as const satisfies Record<string, RoleNames>;

export type Role = keyof typeof ROLES;

export const ROLE_NAMES = Object.keys(ROLES) as Role[];

/** The fields of the generic layout whose whole headers propose a role that has another name. */
const FIELDS_OF_ROLE: Partial<Record<Role, readonly string[]>> = {
  price: ['unit_price'],
  total: ['line_total'],
  discount: ['discount', 'discount_rate'],
  cost: ['unit_cost', 'line_cost'],
};

/** `exact`: the generic layout lists the whole header. `plain` and `weak`: its words match a pattern. */
export type Strength = 'exact' | 'plain' | 'weak';

export interface NameMatch {
  readonly strength: Strength;
  /** Lower is better. */
  readonly rank: number;
}

interface CompiledRole {
  readonly exact: readonly string[];
  readonly plain: readonly Concept[][];
  readonly weak: readonly Concept[][];
  readonly allows: readonly string[];
}

const compiled = new Map<Role, CompiledRole>();

function compile(role: Role): CompiledRole {
  const { plain, weak, allows = '' }: RoleNames = ROLES[role];
  const patterns = (list: string | undefined): Concept[][] =>
    list ? named(list).map((pattern) => pattern.split(' ') as Concept[]) : [];
  const headers = (FIELDS_OF_ROLE[role] ?? [role]).flatMap((field) => [
    ...(generic.headers[field] ?? []),
    ...(generic.lastResorts?.[field]?.headers ?? []),
  ]);
  return { exact: headers.map(knownKey), plain: patterns(plain), weak: patterns(weak), allows: allows.split(' ') };
}

const RANK_OF_STRENGTH = { exact: 0, plain: 1000, weak: 2000 };

/** How well a header names a role. Undefined where it does not. */
export function nameMatch(role: Role, words: HeaderWords): NameMatch | undefined {
  const names = compiled.get(role) ?? compile(role);
  compiled.set(role, names);
  const match = (strength: Strength, place: number): NameMatch => ({
    strength,
    rank: RANK_OF_STRENGTH[strength] + place,
  });
  const exact = names.exact.findIndex((key) => words.keys.includes(key));
  if (exact >= 0) return match('exact', exact);

  const { concepts, hasUnknownWord } = words;
  const fits = (pattern: readonly Concept[]): boolean =>
    pattern.every((concept) => concepts.has(concept)) &&
    [...concepts].every((concept) => pattern.includes(concept) || names.allows.includes(concept));
  const plain = names.plain.findIndex(fits);
  if (plain >= 0) return match(hasUnknownWord ? 'weak' : 'plain', plain);
  const weak = hasUnknownWord ? -1 : names.weak.findIndex(fits);
  return weak >= 0 ? match('weak', names.plain.length + weak) : undefined;
}
