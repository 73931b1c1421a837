import type { Layout } from '../feed.js';
import { generic } from './generic.js';
import { onlineRetail } from './online-retail.js';
import { orderItems } from './order-items.js';
import { OTHER_FEEDS } from './other-feeds.js';
import { shopify } from './shopify.js';
import { superstore } from './superstore.js';

/** A file has the first of these that fits it. */
export const LAYOUTS: readonly Layout[] = [onlineRetail, superstore, shopify, orderItems, generic, ...OTHER_FEEDS];

export function layoutNamed(name: string): Layout {
  const layout = LAYOUTS.find((known) => known.name === name);
  if (!layout) throw new Error(`There is no layout "${name}"`);
  return layout;
}
