import { optional, required, type Table } from '../../lake/table.js';

export const goldForecasts: Table = {
  name: 'gold_forecasts',
  grain: "One of the next 12 weeks, for a top product's units or for the shop's revenue in a currency.",
  columns: {
    sku: optional('string', "The product. Null in the rows of the shop's revenue."),
    description: optional('string', 'Its name.'),
    week: required('date', 'The Monday on which the week starts.'),
    units: optional('double', 'The units that are as likely to be passed as missed.'),
    units_low: optional('double', 'The lower end of the band that should hold 80% of weeks.'),
    units_high: optional('double', 'Its upper end.'),
    currency: optional('string', 'The currency of the revenue. Null for a product.'),
    revenue: optional('money', 'The same forecast for revenue, before returns.'),
    revenue_low: optional('money', 'The lower end of its band.'),
    revenue_high: optional('money', 'The upper end.'),
  },
  sortedBy: ['sku', 'currency', 'week'],
  isMadeOnDemand: true,
};
