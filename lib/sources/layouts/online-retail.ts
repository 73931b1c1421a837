import type { Layout } from '../feed.js';
import { generic } from './generic.js';

/** Both editions of UCI's Online Retail, and exports with the same headers. */
export const onlineRetail: Layout = {
  ...generic,
  name: 'online-retail',
  marks: [['InvoiceNo', 'Invoice'], ['StockCode'], ['InvoiceDate']],
  headers: { ...generic.headers, order_id: ['InvoiceNo', 'Invoice'], sku: ['StockCode'], ordered_at: ['InvoiceDate'] },
  returnPrefix: 'C',
};
