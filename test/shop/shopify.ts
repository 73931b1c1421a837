import { type Channel, type ChannelOptions, money, someOf, table } from './channel.js';
import {
  centsOf,
  edit,
  newLines,
  newOrder,
  type Order,
  orderDiscountOf,
  PRODUCT_NAMES,
  refund,
  revenueOf,
  share,
  sum,
} from './orders.js';

interface ShopifyOrder extends Order {
  readonly shipping: number;
  readonly tip: number;
  status: string;
  cancelledAt?: string;
}

/**
 * A Shopify store. In dollars, tax is added to the prices; in euros, it is inside them. Both stores use the same order
 * numbers. The export does not date a refund, so the books count it on the day of its order.
 */
export function shopify({ dice, tag, mayNeedSources }: ChannelOptions, currency: 'USD' | 'EUR'): Channel {
  const stem = `shopify-${currency.toLowerCase()}`;
  const store = `${tag}Online ${currency}`;
  const isTaxInside = currency === 'EUR';
  const hasStoreColumn = !mayNeedSources || dice.chance(0.3);
  const orders: ShopifyOrder[] = [];
  const shown = (cents: number): number => (isTaxInside ? share(cents, 5, 4) : cents);

  function sell(at: string): void {
    const lines = newLines(dice, dice.between(1, 3));
    // Shopify repeats a line for each personalized item.
    if (dice.chance(0.15)) lines.push({ ...lines[0] });
    const customer = dice.chance(0.2) ? '' : `${tag}c${dice.between(1, 6)}@example.com`;
    const number = `#${tag}${1001 + orders.length}`;
    orders.push({
      ...newOrder({ store, currency, number, at, customer, lines, discountFifths: dice.pick([0, 0, 1, 2]) }),
      shipping: dice.pick([0, 400, 800]),
      tip: dice.pick([0, 0, 0, 35]),
      status: dice.pick(['paid', 'paid', 'paid', 'pending']),
    });
  }

  function change(order: ShopifyOrder, at: string): void {
    const isUntouched = order.refunds.length === 0;
    const event = dice.pick(['edit', 'edit', 'cancel', 'part', 'part', 'whole']);
    order.changedAt = at;
    if (order.status === 'pending') {
      order.isVoid = dice.chance(0.5);
      order.status = order.isVoid ? 'expired' : 'paid';
    } else if (event === 'edit' && isUntouched) {
      edit(dice, order, { mayRemove: true });
    } else if (event === 'cancel' && isUntouched) {
      refund(dice, order, 'whole', at);
      order.status = 'refunded';
      order.cancelledAt = at;
    } else if (event === 'whole' && refund(dice, order, 'whole', order.at)) {
      order.status = 'refunded';
    } else if (event === 'part' && order.refunds.length < 2 && refund(dice, order, 'amount', order.at)) {
      order.status = 'partially_refunded';
    }
  }

  function orderCells(order: ShopifyOrder): object {
    const goods = sum(order.lines.map((line) => revenueOf(order, line)));
    const tax = share(goods + order.shipping, 1, 4);
    const total = goods + order.shipping + tax + order.tip;
    const lineDiscounts = sum(order.lines.map((line) => line.discountPerUnit * line.units));
    return {
      'Financial Status': order.status,
      Currency: currency,
      Subtotal: money(shown(goods)),
      Shipping: money(shown(order.shipping)),
      Taxes: money(tax),
      Total: money(total),
      'Discount Amount': money(shown(lineDiscounts + orderDiscountOf(order))),
      'Cancelled at': order.cancelledAt && `${order.cancelledAt} -0500`,
      // The customer gets back the same share of the tax, the shipping and the tip as of the goods.
      'Refunded Amount': money(share(total, sum(order.refunds.map(centsOf)), goods)),
      Location: hasStoreColumn ? store : '',
    };
  }

  function rowsOf(order: ShopifyOrder): object[] {
    const item = (name: string, sku: string, units: number, price: number, discount: number): object => ({
      Name: order.number,
      Email: order.customer,
      'Created at': `${order.at} -0500`,
      'Lineitem quantity': units,
      'Lineitem name': name,
      'Lineitem price': money(price),
      'Lineitem sku': sku,
      'Lineitem discount': money(discount),
    });
    const [first, ...others] = order.lines.map(({ sku, units, price, discountPerUnit }) =>
      item(PRODUCT_NAMES[sku], sku, units, shown(price), shown(discountPerUnit * units)),
    );
    const tips = order.tip > 0 ? [item('Tip', '', 1, order.tip, 0)] : [];
    return [{ ...first, ...orderCells(order) }, ...others, ...tips];
  }

  return {
    orders,
    sources: hasStoreColumn ? [] : [{ name: `${tag}${stem}-*`, store }],
    trade(now) {
      for (const order of someOf(dice, orders, 2)) change(order, now());
      for (let count = dice.between(1, 2); count > 0; count--) sell(now());
    },
    exportSince(since) {
      const newestFirst = orders.filter(({ changedAt }) => changedAt >= since).reverse();
      return { [stem]: table(newestFirst.flatMap(rowsOf)) };
    },
  };
}
