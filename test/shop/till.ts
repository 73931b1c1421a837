import { type Channel, type ChannelOptions, money, someOf, table } from './channel.js';
import { amountOf, type Line, newLines, newOrder, type Order, PRODUCT_NAMES, refund, weighedLine } from './orders.js';

const LANGUAGES = {
  english: {
    headers: 'Receipt No,Date,Time,Type,Customer,SKU,Item,Qty,Unit Price,Line Total,Store,Currency'.split(','),
    words: { sale: 'Sale', refund: 'Refund', void: 'Void', tip: 'Tip', guest: 'Walk-in' },
    delimiter: ',',
    date: (day: string): string => day,
    number: (text: string): string => text,
  },
  german: {
    headers: [
      ...'Belegnummer,Datum,Uhrzeit,Belegart,Kunde,Artikelnummer,Bezeichnung,Menge'.split(','),
      ...'Einzelpreis,Positionssumme,Filiale,Währung'.split(','),
    ],
    words: { sale: 'Verkauf', refund: 'Gutschrift', void: 'Storniert', tip: 'Trinkgeld', guest: 'Laufkunde' },
    delimiter: ';',
    date: (day: string): string => day.split('-').reverse().join('.'),
    number: (text: string): string => text.replace('.', ','),
  },
};

interface Receipt {
  readonly number: number;
  readonly at: string;
  /** The sale that it rings up or refunds. */
  readonly order: Order;
  readonly refunded?: Line;
  readonly tip: number;
}

/**
 * A till, whose receipt numbers start again each day. It has no line numbers, sells cheese by weight, and prints a refund
 * as a receipt of its own. A sale can be voided after it was exported.
 */
export function till({ dice, tag, mayNeedSources }: ChannelOptions, name: string, isGerman: boolean): Channel {
  const { headers, words, delimiter, date, number } = isGerman ? LANGUAGES.german : LANGUAGES.english;
  const stem = `till-${name.toLowerCase()}`;
  const store = `${tag}${name}`;
  const currency = 'EUR';
  const hasSource = mayNeedSources && dice.chance(0.7);
  const isReuseStated = hasSource && dice.chance(0.5);
  const refundSign = dice.pick([1, -1]);
  const orders: Order[] = [];
  const receipts: Receipt[] = [];

  function nextNumber(at: string): number {
    return receipts.filter((receipt) => receipt.at.slice(0, 10) === at.slice(0, 10)).length + 1;
  }

  function sell(at: string): void {
    const receiptNumber = nextNumber(at);
    // Each day opens with a new customer, which shows that the numbers are reused where no setting says so.
    const isEvidence = receiptNumber === 1 && !isReuseStated;
    const customer = isEvidence ? `${tag}T${orders.length}` : dice.pick(['', words.guest, `${tag}T0`]);
    const lines = newLines(dice, dice.between(1, 2), { mayDiscount: false });
    if (dice.chance(0.4)) lines.push(weighedLine(dice));
    const order = newOrder({ store, currency, number: String(receiptNumber), at, customer, lines });
    orders.push(order);
    receipts.push({ number: receiptNumber, at, order, tip: dice.pick([0, 0, 0, 150]) });
  }

  function change(order: Order, at: string): void {
    if (dice.chance(0.3) && order.refunds.length === 0 && order.number !== '1') {
      Object.assign(order, { isVoid: true, changedAt: at });
    } else if (refund(dice, order, 'product', at)) {
      const [{ line, units }] = order.refunds.at(-1).lines;
      receipts.push({ number: nextNumber(at), at, order, refunded: { ...line, units }, tip: 0 });
    }
  }

  function rowsOf(receipt: Receipt): object[] {
    const { at, order, refunded, tip } = receipt;
    const row = (type: string, line: Line, sign = 1): object => {
      const cells = [
        ...[receipt.number, date(at.slice(0, 10)), at.slice(11), type, order.customer],
        ...[line.sku, PRODUCT_NAMES[line.sku] ?? type, number(String(sign * (line.kilos ?? line.units)))],
        ...[number(money(line.price)), number(money(sign * amountOf(line))), ...(hasSource ? [] : [store, currency])],
      ];
      return Object.fromEntries(cells.map((cell, position) => [headers[position], cell]));
    };
    if (refunded) return [row(words.refund, refunded, refundSign)];
    const tips = tip > 0 ? [row(words.tip, { sku: '', price: tip, units: 1, discountPerUnit: 0 })] : [];
    return [...order.lines.map((line) => row(order.isVoid ? words.void : words.sale, line)), ...tips];
  }

  return {
    orders,
    sources: hasSource
      ? [{ name: `${tag}${stem}-*`, store, currency, ...(isReuseStated && { orderNumbers: 'reused' }) }]
      : [],
    trade(now) {
      for (let count = dice.between(1, 3); count > 0; count--) sell(now());
      for (const order of someOf(dice, orders, 1)) change(order, now());
    },
    exportSince(since) {
      const recent = receipts.filter(({ at, order }) => at >= since || order.changedAt >= since);
      return { [stem]: table(recent.flatMap(rowsOf), delimiter) };
    },
  };
}
