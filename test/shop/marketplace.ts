import { type Channel, type ChannelOptions, money, someOf, table } from './channel.js';
import { newLines, newOrder, type Order } from './orders.js';

/** A marketplace that exports orders and their items as two files. Each unit is a row, with neither a quantity nor a date. */
export function marketplace({ dice, tag, mayNeedSources }: ChannelOptions): Channel {
  const place = { store: `${tag}Market`, currency: 'USD' };
  const hasSource = mayNeedSources && dice.chance(0.5);
  const orders: Order[] = [];

  const orderRowOf = (order: Order): object => ({
    order_id: order.number,
    customer_id: order.customer,
    order_status: order.isVoid ? 'canceled' : 'delivered',
    order_purchase_timestamp: order.at,
    ...(hasSource ? {} : place),
  });

  function itemRowsOf(order: Order): object[] {
    const units = order.lines.flatMap((line) => Array.from({ length: line.units }, () => line));
    return units.map(({ sku, price }, index) => ({
      order_id: order.number,
      order_item_id: index + 1,
      product_id: sku,
      price: money(price),
    }));
  }

  return {
    orders,
    sources: hasSource ? [{ name: `${tag}market-*`, ...place }] : [],
    trade(now) {
      for (const order of someOf(dice, orders, dice.chance(0.25) ? 1 : 0)) {
        Object.assign(order, { isVoid: true, changedAt: now() });
      }
      const lines = newLines(dice, dice.between(1, 2), { mayDiscount: false });
      const customer = `${tag}B${dice.between(1, 5)}`;
      orders.push(newOrder({ ...place, number: `M${tag}${orders.length}`, at: now(), customer, lines }));
    },
    exportSince: (since) => ({
      'market-orders': table(orders.filter(({ changedAt }) => changedAt >= since).map(orderRowOf)),
      'market-items': table(orders.filter(({ at }) => at >= since).flatMap(itemRowsOf)),
    }),
  };
}
