import type { Table } from '../../lake/table.js';
import { goldCustomerOutlook } from './customer-outlook.js';
import { goldCustomerSegments } from './customer-segments.js';
import { goldForecasts } from './forecasts.js';
import { goldModelScores } from './model-scores.js';
import { goldPriceChecks } from './price-checks.js';
import { goldRecommendations } from './recommendations.js';

/** The tables that `basketlake models` writes. They are listed here so that a query need not load the models' code. */
export const MODEL_TABLES: readonly Table[] = [
  goldForecasts,
  goldCustomerSegments,
  goldCustomerOutlook,
  goldPriceChecks,
  goldRecommendations,
  goldModelScores,
];
