import type { VNode } from 'preact';
import { isKnown } from '../../figures/breakdown.js';
import { finePercent, withOrigin } from '../../figures/format.js';
import { type Product, productsOf } from '../../figures/products.js';
import { BestSellers } from '../panels/best-sellers.js';
import { FeedbackPanel } from '../panels/feedback.js';
import { MonthLeaders } from '../panels/month-leaders.js';
import { BreakdownPanel } from '../parts/breakdown-panel.js';
import { Panel } from '../parts/panel.js';
import { sheet } from '../parts/sheet.js';
import { useView } from '../view.js';

export function ProductsPage(): VNode {
  const { selection } = useView();
  const products = productsOf(selection);
  return (
    <>
      {selection.hasPrices && <BestSellers products={products} by="revenue" />}
      <BestSellers products={products} by="units" />
      <BreakdownPanel
        by="category"
        title="Categories"
        needs="a category column in the orders, a file of products, or basketlake models,"
      />
      <BreakdownPanel by="brand" title="Brands" needs="files of products and brands" />
      <MonthLeaders />
      <AllProducts products={products} />
      <FeedbackPanel products={products} />
    </>
  );
}

function AllProducts({ products }: { products: readonly Product[] }): VNode {
  const { data, selection } = useView();
  const hasEstimates = selection.hasPrices && products.some(({ isEstimated }) => isEstimated);
  const isAllEstimated = hasEstimates && products.every(({ isEstimated, isSold }) => isEstimated || !isSold);
  const { isNet } = selection.filter;
  const inferred = new Set(data.inferred.products);
  const profitOf = (product: Product): number => (isNet ? product.netProfit : product.profit);
  const table = sheet(
    products,
    ['Product', 'text', (product) => product.name, ({ sku }) => ({ sku })],
    ['SKU', 'code', (product) => (product.sku === product.name ? undefined : product.sku)],
    isKnown(data, 'category') && [
      'Category',
      'text',
      ({ category, index }) => withOrigin(category, inferred.has(index) && 'model-labelled'),
    ],
    ['Units', 'count', (product) => product.quantity],
    ['Revenue', 'money', (product) => product.revenue],
    ['Net revenue', 'money', (product) => product.netRevenue],
    [isAllEstimated ? 'Estimated profit' : 'Profit', 'money', profitOf],
    !isAllEstimated && [
      'Margin',
      'share',
      (product) => (product.revenue ? product.profit / product.revenue : undefined),
    ],
    !isAllEstimated &&
      hasEstimates && ['Profit is', 'code', (product) => (product.isEstimated ? 'Estimated' : 'From the files')],
    ['Sales tier', 'code', (product) => product.salesTier],
    ['Profit tier', 'code', (product) => product.profitTier],
  );
  const notes = [
    'A tier is a third of the products under these filters.',
    selection.hasPrices &&
      (isNet ? "Profit is after returns, which are taken at the product's margin." : 'Profit is before returns.'),
    hasEstimates &&
      `Where the files give neither cost nor profit, it is estimated at ${finePercent(data.profitShare)} of revenue.`,
  ];
  return <Panel title="All products" note={notes.filter(Boolean).join(' ')} sheet={table} />;
}
