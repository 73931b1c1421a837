import { type HandMapping, headerKey, settingKey, UNIT_SUFFIX } from '../../../sources/columns.js';
import type { Layout } from '../../../sources/feed.js';
import { LAYOUTS } from '../../../sources/layouts/index.js';

/**
 * Whether each row under this header is already an order line, or a record of another feed such as a return. Such rows
 * are loaded as they are, even if they also have a list that looks like items.
 */
export function isFlatTable(header: readonly string[], hand: HandMapping): boolean {
  const keys = new Set(header.map((name) => headerKey(name.replace(UNIT_SUFFIX, ''))));
  const has = (name: string): boolean => keys.has(headerKey(name));
  const fits = ({ feed, headers, marks = [], without = [] }: Layout): boolean => {
    const byHand = (field: string): boolean => [hand[settingKey(feed, field)] ?? []].flat().some(has);
    const maps = (field: string): boolean => byHand(field) || (headers[field] ?? []).some(has);
    const isMarked = marks.every((group) => group.some(has)) && !without.some(has);
    if (feed.name === 'sales') return isMarked && maps('quantity') && (maps('sku') || maps('description'));
    // An order has a customer id and a country too, but it also has an id of its own.
    if (feed.name === 'customers' && has('id') && !byHand('customer_id')) return false;
    return (isMarked || Object.keys(feed.fields).some(byHand)) && feed.needs.every((group) => group.some(maps));
  };
  return LAYOUTS.some(fits);
}
