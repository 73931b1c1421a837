import type { Notice } from '../../common/notice.js';
import { counted, money } from '../../common/text.js';
import type { Finding } from '../../ledger/accounts.js';

/** A finding's figures, ready to go into a sentence. */
interface Phrases {
  readonly rows: string;
  readonly orders: string;
  readonly refunds: string;
  readonly amount: string;
  readonly subject: string;
  readonly first: string;
}

interface Wording {
  readonly code: string;
  /** A `warning` may need the user to act. A `note` says how the file was read. */
  readonly level: 'note' | 'warning';
  readonly message: (phrases: Phrases) => string;
}

const WORDINGS = [
  {
    code: 'unknown_status',
    level: 'warning',
    message: ({ subject, rows, amount, first }) =>
      `${subject} is not a known status or type, so ${amount} on ${rows} counts as sold (${first}). If that is wrong, map ` +
      'the word under "statuses" in the config to "cancelled", "returned", "refund" or "not_a_sale"; else to "sale".',
  },
  {
    code: 'partly_restated',
    level: 'warning',
    message: ({ orders, amount, first }) =>
      `it lacks lines that an earlier file gives for ${orders} (${first}). Nothing shows that it holds them whole, so those lines, ` +
      `of ${amount}, still count. If each export holds whole orders, set "wholeOrders" to true in the config.`,
  },
  {
    code: 'refund_cut_off',
    level: 'warning',
    message: ({ refunds, amount, first }) =>
      `${refunds} would take back more than was sold, so ${amount} and any extra units do not count (${first}). ` +
      'Check whether a refund was exported twice, or its order was cancelled.',
  },
  {
    code: 'refund_without_order',
    level: 'warning',
    message: ({ refunds, first }) =>
      `the order or the product of ${refunds} is not in the lake (${first}). Each counts once a file brings it.`,
  },
  {
    code: 'refund_of_several_orders',
    level: 'warning',
    message: ({ refunds, first }) =>
      `several orders have the number of ${refunds} (${first}), so each waits and does not count. ` +
      "Export the refunds with the order's date, store or currency.",
  },
  {
    code: 'refund_counted_once',
    level: 'note',
    message: ({ orders, amount, first }) =>
      `what it shows as refunded on ${orders} is taken to include the ${amount} that a file of refunds lists for them, ` +
      `which therefore counts once (${first}).`,
  },
  {
    code: 'refund_includes_tax',
    level: 'note',
    message: ({ refunds, amount, first }) =>
      `${amount} of ${refunds} is taken to be tax, shipping or tips, and does not lower net revenue (${first}).`,
  },
  {
    code: 'tax_inside_prices',
    level: 'note',
    message: ({ orders, amount, first }) =>
      `the totals of ${orders} show that tax is inside the prices, so ${amount} of tax is left out of revenue (${first}).`,
  },
  {
    code: 'total_spread_by_quantity',
    level: 'warning',
    message: ({ rows, amount }) =>
      `its items have no prices, so each order's total is spread over them by quantity: ${amount} on ${rows}. The figures ` +
      'of orders and months are exact, but those of single products are estimates.',
  },
  {
    code: 'orders_by_customer',
    level: 'note',
    message: ({ rows }) =>
      `it has no order numbers. On ${rows}, those of one customer with one date and time are an order.`,
  },
  {
    code: 'orders_by_time',
    level: 'note',
    message: ({ rows }) =>
      `it has no order numbers. On ${rows} with no customer, those with one date and time are an order.`,
  },
  {
    code: 'orders_by_row',
    level: 'note',
    message: ({ rows }) =>
      `it has no order numbers. On ${rows} with no customer and no time of day, each row is an order.`,
  },
] as const satisfies readonly Wording[];

export type FindingCode = (typeof WORDINGS)[number]['code'];

/** A finding as a message about its file. */
export function findingNotice(finding: Finding): Notice & Pick<Wording, 'level'> {
  const { code, count, line, order, subject } = finding;
  const wording: Wording | undefined = WORDINGS.find((known) => known.code === code);
  if (!wording) throw new Error(`There is no wording for the finding "${code}"`);
  const message = wording.message({
    rows: counted(count, 'row'),
    orders: counted(count, 'order'),
    refunds: counted(count, 'refund'),
    amount: money(finding.amount, finding.currency),
    subject: subject === '' ? 'Another word' : JSON.stringify(subject),
    first: `first on line ${line}${order === null ? '' : `, order ${JSON.stringify(order)}`}`,
  });
  return { code, level: wording.level, message };
}
