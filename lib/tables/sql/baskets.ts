// The baskets of a period, with a number in place of each order's key, since numbers are joined much faster than text.

import { monthOf } from '../../lake/months.js';
import type { PartialAggregate } from './definition.js';
import { isProduct, KNOWN_CUSTOMER } from './fragments.js';

/** What the miner needs to know of an order, from its lines. */
export const TIME_AND_CUSTOMER = `min(ordered_at) AS ordered_at, min(${KNOWN_CUSTOMER}) AS customer_id`;

/**
 * A row for each order that has a product in the period. No two periods share a month, so the month in the upper half of
 * `part` makes that number unique in the lake. An order with lines in two periods has two parts.
 */
export const basketParts: PartialAggregate = {
  name: 'basket_parts',
  storedBy: 'part',
  ofLines: (lines, settings) => `
    SELECT CAST(${monthOf('ordered_at')} AS BIGINT) * ${2 ** 32} + row_number() OVER (ORDER BY ordered_at, order_key) AS part, *
    FROM (SELECT order_key, ${TIME_AND_CUSTOMER} FROM ${lines} WHERE ${isProduct(settings)} GROUP BY order_key)`,
};

/** A row for each line of those orders that is a product. */
export const basketLines: PartialAggregate = {
  name: 'basket_lines',
  storedBy: 'part, sku',
  ofLines: (lines, settings) => `
    SELECT part, sku FROM ${lines} JOIN (${basketParts.ofLines(lines, settings)}) USING (order_key)
    WHERE ${isProduct(settings)}`,
};

export const BASKET_PARTIALS: readonly PartialAggregate[] = [basketParts, basketLines];
