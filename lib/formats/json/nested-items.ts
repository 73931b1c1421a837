import { amountText, sumScaled } from '../items/amounts.js';
import { LINE_NUMBER, REFUNDED_TOTAL, SOURCE_LINE } from '../items/columns.js';
import { type Fields, isListOfObjects, objectsOf } from './fields.js';

/** The names that APIs give to an order's list of items. GraphQL adds `edges` or `nodes`. */
export const ITEM_LIST = /(items?|lines?|products?|articles|positions|positionen|cart|basket)(\.(edges|nodes))?$/i;

/** Lists that an order has beside its items. Some have a quantity, a name and a price too. */
const OTHER_LIST = /tax|ship|fee|coupon|discount|refund|return|fulfil|payment|tender|meta|address|attribute|variant/i;

const ITEM_KEY = /quantit|qty|^sku$|^product|^menge$|^anzahl$|^cantidad$|^quantidade$|^aantal$/i;

/** The path of the list that holds the items of these orders. Undefined if there is none, or it is not clear which. */
export function findItemList(orders: readonly Fields[]): string | undefined {
  const withItemKeys = new Set<string>();
  const lists = new Set<string>();
  for (const order of orders) {
    for (const [path, value] of order) {
      if (!isListOfObjects(value) || OTHER_LIST.test(path) || withItemKeys.has(path)) continue;
      lists.add(path);
      const keys = objectsOf(value).flatMap((item) => [...item.keys()].flatMap((key) => key.split('.')));
      if (keys.some((key) => ITEM_KEY.test(key))) withItemKeys.add(path);
    }
  }
  const named = [...lists].filter((path) => ITEM_LIST.test(path));
  const both = named.filter((path) => withItemKeys.has(path));
  return [both, named, [...withItemKeys]].find((candidates) => candidates.length === 1)?.[0];
}

/** Lets a platform add columns that it computes from the lists of an order, or of an item. */
export interface Derivations {
  order?(order: Fields): void;
  item?(item: Fields): void;
}

/** With these, anyone can open the page of an order or trace its buyer. No header or value marks them as personal. */
const ACCESS_FIELD = /token$|_url$|^order_key$|^(payment|client)_details\.|^(landing|referring)_site|user_agent$/;

export function dropAccessFields(order: Fields): void {
  for (const path of order.keys()) if (ACCESS_FIELD.test(path)) order.delete(path);
}

/** WooCommerce lists each refund of an order with a negative `total`, and with no date or product. */
export const WOOCOMMERCE: Derivations = {
  order(order) {
    dropAccessFields(order);
    const refunds = objectsOf(order.get('refunds')).map((refund) => refund.get('total'));
    order.set(REFUNDED_TOTAL, amountText(Math.abs(sumScaled(refunds))));
  },
};

/**
 * One row for each item of an order. An order with no items gives one row without them, so that it is accounted for.
 * Other lists of objects are left out: they hold addresses and free text, which no header would mark as personal.
 *
 * @param skipped Collects the paths of the lists that were left out.
 */
export function itemRows(
  order: Fields,
  list: string,
  sourceLine: number,
  derive: Derivations,
  skipped: Set<string>,
): Fields[] {
  derive.order?.(order);
  const items = objectsOf(order.get(list));
  order.delete(list);
  const copyScalars = (from: Fields, to: Fields, prefix: string): Fields => {
    for (const [path, value] of from) {
      if (isListOfObjects(value)) skipped.add(prefix + path);
      else if (value !== '[]') to.set(prefix + path, value);
    }
    return to;
  };
  const shared = copyScalars(order, new Map(), '').set(SOURCE_LINE, String(sourceLine));
  if (items.length === 0) return [shared];
  return items.map((item, at) => {
    derive.item?.(item);
    return copyScalars(item, new Map(shared), `${list}.`).set(LINE_NUMBER, String(at + 1));
  });
}
