import { type Channel, type ChannelOptions, money, someOf, table } from './channel.js';
import {
  amountOf,
  centsOf,
  edit,
  newLines,
  newOrder,
  type Order,
  orderDiscountOf,
  PRODUCT_NAMES,
  type Refund,
  refund,
  share,
} from './orders.js';

interface WebOrder extends Order {
  status: string;
  /** Refunds that the exports list, and do not only imply by the status. */
  readonly listed: Refund[];
}

/**
 * A web shop with two stores, line numbers and statuses. An order's discount is a coupon line with a negative price.
 * Refunds come as a file of their own, or as rows among the sales.
 */
export function webShop({ dice, tag, mayNeedSources }: ChannelOptions): Channel {
  const stores = [
    { store: `${tag}Web East`, currency: 'EUR' },
    { store: `${tag}Web West`, currency: dice.pick(['EUR', 'USD']) },
  ];
  const hasRefundRows = dice.chance(0.35);
  const hasWholeOrders = mayNeedSources && dice.chance(0.5);
  const hasLineTotal = dice.chance(0.5);
  const refundsHaveOrderDate = dice.chance(0.5);
  const refundsHaveValue = dice.chance(0.5);
  // A refund without its store finds its order only where the stores share one series of numbers.
  const refundsHaveStore = hasRefundRows || dice.chance(0.5);
  const refundSign = dice.pick([1, -1]);
  const orders: WebOrder[] = [];

  function sell(at: string): void {
    const place = dice.pick(stores);
    const series = refundsHaveStore ? orders.filter(({ store }) => store === place.store) : orders;
    const number = `W${tag}${500 + series.length}`;
    const customer = dice.chance(0.25) ? dice.pick(['', '0', 'Guest']) : `${tag}K${dice.between(1, 6)}`;
    const lines = newLines(dice, dice.between(1, 3));
    orders.push({
      ...newOrder({ ...place, number, at, customer, lines, discountFifths: dice.pick([0, 0, 0, 1]) }),
      status: dice.pick(['completed', 'completed', 'processing', 'on-hold']),
      listed: [],
    });
  }

  function change(order: WebOrder, at: string): void {
    const isUntouched = order.refunds.length === 0;
    const event = dice.pick(['edit', 'edit', 'cancel', 'status', 'product', 'product', 'product', 'amount', 'whole']);
    order.changedAt = at;
    if (event === 'edit' || event === 'cancel' || event === 'status') {
      if (!isUntouched) return;
      if (event === 'edit') edit(dice, order, { mayRemove: hasWholeOrders });
      if (event === 'cancel') Object.assign(order, { isVoid: true, status: dice.pick(['cancelled', 'failed']) });
      if (event === 'status' && refund(dice, order, 'whole', order.at)) order.status = 'refunded';
      return;
    }
    const kind = hasRefundRows && event === 'amount' ? 'product' : (event as Refund['kind']);
    if (!refund(dice, order, kind, at)) return;
    order.listed.push(order.refunds.at(-1));
    // The status then tells of the same refund again. It has no date, so the books agree only within the order's month.
    if (kind === 'whole' && at.slice(0, 7) === order.at.slice(0, 7)) order.status = 'refunded';
  }

  function rowsOf(order: WebOrder): object[] {
    const row = (cells: object, total: number): object => ({
      'Order ID': order.number,
      'Order Date': order.at,
      Store: order.store,
      'Customer ID': order.customer,
      'Order Status': order.status,
      ...(hasRefundRows && { 'Transaction Type': 'Sale' }),
      Currency: order.currency,
      'Discount Amount': money(0),
      ...cells,
      ...(hasLineTotal && { 'Line Total': money(total) }),
    });
    const item = (lineNumber: number, sku: string, units: number, price: number): object => ({
      'Line Number': lineNumber,
      SKU: sku,
      'Product Name': PRODUCT_NAMES[sku] ?? 'Coupon',
      Quantity: units,
      'Unit Price': money(price),
    });
    const sales = order.lines.map((line, index) => {
      const discount = { 'Discount Amount': money(line.discountPerUnit * line.units) };
      return row({ ...item(index + 1, line.sku, line.units, line.price), ...discount }, amountOf(line));
    });
    const coupon = -orderDiscountOf(order);
    const coupons = coupon < 0 ? [row(item(99, 'COUPON', 1, coupon), coupon)] : [];
    const refunds = (hasRefundRows ? order.listed : []).flatMap(({ at, lines }) =>
      lines
        .filter(({ units }) => units > 0)
        .map(({ line, units, cents }) => {
          const cells = item(order.lines.indexOf(line) + 1, line.sku, refundSign * units, share(cents, 1, units));
          return row({ ...cells, 'Order Date': at, 'Transaction Type': 'Refund' }, refundSign * cents);
        }),
    );
    return [...sales, ...coupons, ...refunds];
  }

  function refundRowOf(order: WebOrder, listed: Refund): object {
    const product = listed.kind === 'product' ? listed.lines[0] : undefined;
    const hasAmount = listed.kind === 'amount' || (listed.kind === 'product' && refundsHaveValue);
    return {
      'Order ID': order.number,
      ...(refundsHaveOrderDate && { 'Order Date': order.at.slice(0, 10) }),
      ...(refundsHaveStore && { Store: order.store }),
      'Refund Date': listed.at,
      SKU: product?.line.sku,
      Quantity: product?.units,
      'Refund Amount': hasAmount ? money(centsOf(listed)) : '',
    };
  }

  return {
    orders,
    sources: hasWholeOrders ? [{ name: `${tag}web-orders-*`, wholeOrders: true }] : [],
    trade(now) {
      for (const order of someOf(dice, orders, 4)) change(order, now());
      for (let count = dice.between(1, 3); count > 0; count--) sell(now());
    },
    exportSince(since) {
      const refunds = orders.flatMap((order) =>
        order.listed.filter(({ at }) => at >= since).map((listed) => refundRowOf(order, listed)),
      );
      return {
        'web-orders': table(orders.filter(({ changedAt }) => changedAt >= since).flatMap(rowsOf)),
        'web-refunds': hasRefundRows ? undefined : table(refunds),
      };
    },
  };
}
