import type { Feed } from '../feed.js';
import { returns, shipments } from './fulfilment.js';
import { brands, calendar, categories, customers, products, rates } from './master-data.js';
import { sales } from './sales.js';

export const FEEDS: readonly Feed[] = [
  sales,
  returns,
  shipments,
  products,
  brands,
  categories,
  customers,
  calendar,
  rates,
];
