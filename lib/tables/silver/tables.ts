import { type Column, optional, required, type Table } from '../../lake/table.js';

export const LINEAGE = {
  source_file: required('string', 'The name of the file that the row came from.'),
  file_id: required('string', "That file's id in ops_files and bronze_sales."),
  line: required('long', 'The line of that file.'),
};

const buyer = {
  customer_id: optional('string', 'The customer. Null for a guest.'),
  country: optional('string', 'The country, as the file writes it.'),
  category: optional('string', 'The product category.'),
  channel: optional('string', 'The sales channel.'),
};

const fills = {
  is_customer_imputed: required('boolean', 'Whether the customer was filled in.'),
  is_customer_guessed: required(
    'boolean',
    'Whether it was filled in from the whole file. Such a line counts for no customer.',
  ),
  is_description_imputed: required('boolean', 'Whether the description was filled in.'),
};

/** Lake format 1 knew an order by its number alone. */
export const ORDER_KEY: Column = {
  ...required(
    'string',
    'Identifies the order: its number, with its store, currency and day where they are needed. Count and join orders by this.',
  ),
  formerly: 'order_id',
};

export const STORE: Column = optional('string', "The store, from the file or from its source's settings.");

export const MEASURE: Column = optional(
  'factor',
  'The exact weight or length, on a line that is not sold in whole units. Its quantity is 1.',
);

const currency = required('string', 'The currency of the amounts. XXX where nothing names one.');

export const silverSales: Table = {
  name: 'silver_sales',
  grain: 'A sold line.',
  columns: {
    order_id: required('string', 'The order.'),
    line_number: optional('string', "The line's number within the order, where the file has one."),
    sku: required('string', 'The product code, or the description where the row has none.'),
    description: optional('string', 'The product name on this line.'),
    description_key: optional('string', 'That name in lower case, without punctuation.'),
    quantity: required('long', 'Units sold.'),
    unit_price: optional(
      'money',
      'The price of one unit: the line total over the quantity, where the file has no price.',
    ),
    revenue: required('money', "Quantity times price less discount, or the file's own line total."),
    discount: required('money', "The line's discount, with its share of the order's. Revenue is net of it."),
    tax: optional('money', 'The tax on the line, where the file has it. It is no part of revenue.'),
    profit: optional('money', "From the file's profit or cost. Null where it has neither."),
    currency,
    ordered_at: required('timestamp', "The time of the order, on the shop's clock."),
    ...buyer,
    coupon: optional('string', 'The coupon code.'),
    priority: optional('string', 'The order priority.'),
    ship_method: optional('string', 'The shipping method.'),
    ...fills,
    ...LINEAGE,
    order_key: ORDER_KEY,
    store: STORE,
    measure: MEASURE,
  },
  partitionByMonthOf: 'ordered_at',
  sortedBy: ['customer_id'],
};

export const silverReturns: Table = {
  name: 'silver_returns',
  grain: 'A returned line, or a whole returned order.',
  columns: {
    order_id: required('string', 'The order or credit note.'),
    ordered_at: optional(
      'timestamp',
      'The date of that order or note. Null for a refund that gives none, until its order is in the lake.',
    ),
    sku: optional('string', 'The product code. Null for a whole order.'),
    description: optional('string', 'The product name on this line.'),
    quantity: optional('long', 'Units returned, as a positive number.'),
    amount: optional(
      'money',
      'The value returned, as a positive number. Null for a repeat, and until the order is in the lake.',
    ),
    currency,
    returned_at: required('timestamp', "The time of the return, on the shop's clock."),
    reason: optional('string', 'Why it came back, where the source says.'),
    is_derived: required('boolean', 'Whether its source row is counted elsewhere, as that of a refunded sale is.'),
    is_repeat: required('boolean', 'Whether another return has taken the whole order back already.'),
    ...buyer,
    ...fills,
    ...LINEAGE,
    order_key: ORDER_KEY,
    store: STORE,
    measure: MEASURE,
    refund_number: optional(
      'int',
      'For a refund of an order that names no product, its number among such refunds on its line. With file_id and line, it leads to its rows in silver_return_shares.',
    ),
  },
  partitionByMonthOf: 'ordered_at',
};

export const silverOrders: Table = {
  name: 'silver_orders',
  grain: 'A row of a file of orders that does not count as a line, since its items have come or it has no total.',
  columns: {
    ...LINEAGE,
    order_id: required('string', 'The order number.'),
    order_key: required('string', 'Identifies the order, as in silver_sales.'),
    ordered_at: required('timestamp', "The time of the order, on the shop's clock."),
    store: STORE,
    customer_id: buyer.customer_id,
    currency,
    total: optional('money', 'What the customer paid, with tax and shipping, where the file says.'),
  },
  partitionByMonthOf: 'ordered_at',
  isMadeOnDemand: true,
};

export const silverReturnShares: Table = {
  name: 'silver_return_shares',
  grain: "A product's share of a row of silver_returns that names no product. The shares add up to that row.",
  columns: {
    ...LINEAGE,
    refund_number: required('int', 'That of its row in silver_returns.'),
    ordered_at: required('timestamp', 'The time of the order.'),
    sku: required('string', 'The product code.'),
    description: optional('string', 'The product name in the order.'),
    quantity: required('long', 'Units returned. A refund of an amount returns none.'),
    amount: required('money', 'The value returned, as a positive number.'),
  },
  partitionByMonthOf: 'ordered_at',
};

export const silverRejects: Table = {
  name: 'silver_rejects',
  grain: 'A row that was kept out.',
  columns: {
    ...LINEAGE,
    disposition: required(
      'string',
      'quarantined: it could not be read. excluded: a rule applies. waiting: it is an item whose order has not come.',
    ),
    reason: required('string', 'The fault or the rule.'),
    value: optional('string', 'The text that could not be read.'),
    order_id: optional('string', 'The order, where readable.'),
    sku: optional('string', 'The product code, where readable.'),
    ordered_at: optional('timestamp', 'The time of the order, where readable.'),
  },
  partitionByMonthOf: 'ordered_at',
};
