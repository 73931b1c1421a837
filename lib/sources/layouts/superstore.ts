import type { Layout } from '../feed.js';
import { generic } from './generic.js';

/** Tableau's Superstore. `Sales` is the line's total, and is already net of `Discount`. */
export const superstore: Layout = {
  ...generic,
  name: 'superstore',
  marks: [['Sales'], ['Ship Mode'], ['Profit'], ['Sub-Category']],
  headers: {
    ...generic.headers,
    line_total: ['Sales'],
    discount: [],
    discount_rate: ['Discount'],
    country: ['Country', 'Country/Region'],
  },
  unused:
    /^(Row.ID|Ship.Date|Customer.Name|Segment|City|State(.Province)?|Postal.Code|Market|Region|Sub.Category|Shipping.Cost)$/i,
  discountAs: 'fraction',
};
