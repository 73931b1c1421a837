import { goldCountrySales } from './gold/country-sales.js';
import { goldCustomers } from './gold/customers.js';
import { goldDimCustomer } from './gold/dim-customer.js';
import { goldDimDate } from './gold/dim-date.js';
import { goldDimProduct } from './gold/dim-product.js';
import { goldFactReturns } from './gold/fact-returns.js';
import { goldFactShipments } from './gold/fact-shipments.js';
import { goldMonthlySales } from './gold/monthly-sales.js';
import { goldMonthlyTopProducts } from './gold/monthly-top-products.js';
import { goldProductPerformance } from './gold/product-performance.js';
import { goldStoreSales } from './gold/store-sales.js';
import { goldTopProducts } from './gold/top-products.js';
import type { KpiTable, View } from './sql/definition.js';
import { orderSums, productSums, type Sums } from './sql/sums.js';
import { allTimeTotals } from './views/all-time-totals.js';
import { annualRevenue } from './views/annual-revenue.js';
import { movements, productProfit, returnLines } from './views/bi.js';
import { cohortRetention } from './views/cohort-retention.js';
import { highValueLines } from './views/high-value-lines.js';
import { highValueOrders } from './views/high-value-orders.js';
import { reportingTotals } from './views/reporting-totals.js';
import { revenueChange } from './views/revenue-change.js';
import { salesLines } from './views/sales-lines.js';
import { STAR_VIEWS } from './views/star.js';
import { strongRules } from './views/strong-rules.js';
import { topProductsByCountry } from './views/top-products-by-country.js';
import { topProductsByDescription } from './views/top-products-by-description.js';

export const SUMS: readonly Sums[] = [orderSums, productSums];

/** The tables of one wave are built in parallel. A table may read silver, `SUMS`, and the tables of earlier waves. */
export const KPI_WAVES: readonly (readonly KpiTable[])[] = [
  [goldFactReturns, goldFactShipments, goldDimDate],
  [goldDimProduct, goldDimCustomer],
  [
    goldTopProducts,
    goldCountrySales,
    goldMonthlySales,
    goldStoreSales,
    goldCustomers,
    goldMonthlyTopProducts,
    goldProductPerformance,
  ],
];

export const KPI_TABLES: readonly KpiTable[] = KPI_WAVES.flat();

/** A view reads tables, never another view. */
export const VIEWS: readonly View[] = [
  annualRevenue,
  allTimeTotals,
  topProductsByDescription,
  topProductsByCountry,
  highValueOrders,
  highValueLines,
  strongRules,
  salesLines,
  movements,
  returnLines,
  productProfit,
  ...STAR_VIEWS,
  cohortRetention,
  reportingTotals,
  revenueChange,
];
