import type { Columns } from './columns.js';
import { layoutNamed } from './layouts/index.js';
import type { StatusColumn } from './values/statuses.js';

/** The fields from which a line's revenue can be read. */
export const MONEY_FIELDS: readonly string[] = ['unit_price', 'line_total', 'line_gross', 'line_total_with_tax'];

/** The fields from which a file's revenue can come. An order's amount counts where its lines have none. */
export const REVENUE_FIELDS: readonly string[] = [...MONEY_FIELDS, 'order_total', 'order_subtotal'];

/** The fields that can mark a row as cancelled or as no sale, which then needs no other field, and how each is read. */
export const STATUS_FIELDS: Readonly<Record<string, StatusColumn>> = {
  order_status: 'status',
  line_status: 'status',
  line_type: 'type',
  is_void: 'void',
};

const SALES_GROUPS = [['order_id'], ['sku', 'description'], ['quantity'], MONEY_FIELDS, ['ordered_at']];

/**
 * The groups of fields of which a readable row of this file has at least one each. A sales file may lack a whole group,
 * such as prices, and then none of its rows needs it.
 */
export function requiredGroups(columns: Columns): string[][] {
  const { feed } = layoutNamed(columns.layout);
  return (feed.name === 'sales' ? SALES_GROUPS : feed.needs)
    .map((group) => group.filter((field) => field in columns.fields))
    .filter((group) => group.length > 0);
}
