import type { Table } from '../../lake/table.js';
import { goldCustomerOutlook } from './customer-outlook.js';
import { goldCustomerSegments } from './customer-segments.js';
import { goldForecasts } from './forecasts.js';
import { goldModelScores } from './model-scores.js';
import { goldPriceChecks } from './price-checks.js';
import { goldRecommendations } from './recommendations.js';

/** What `models` writes. They are listed apart from the models, so that a query does not load those. */
export const MODEL_TABLES: readonly Table[] = [
  goldForecasts,
  goldCustomerSegments,
  goldCustomerOutlook,
  goldPriceChecks,
  goldRecommendations,
  goldModelScores,
];
