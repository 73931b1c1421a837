import { evaluateForecasts } from '../../ml/forecast/forecast.js';
import { goldForecasts } from '../../tables/gold/forecasts.js';
import type { Model } from './model.js';
import { estimatedMoney, HAS_PRICE } from './sql.js';
import { WeeklySales } from './weekly-sales.js';

const SCORED_PRODUCTS = 100;
// Demand is forecast for the top products of the whole history, and for the top products of the last quarter.
const ALL_TIME_PRODUCTS = 250;
const RECENT_PRODUCTS = 100;
const QUARTER_WEEKS = 13;

export const demand: Model = {
  name: 'demand',
  table: goldForecasts,
  async train(history) {
    history.requireProducts();
    const weeks = await WeeklySales.read(history);
    // The products to score are chosen from the weeks before the holdout, so that the holdout does not choose them.
    const scoredSkus = await weeks.topProducts(SCORED_PRODUCTS, 0, weeks.firstScoredWeek);
    const scored = await weeks.series('sku', scoredSkus, 'quantity');
    const evaluation = evaluateForecasts([...scored.values()], weeks);

    const weekCount = weeks.activity.length;
    const allTime = await weeks.topProducts(ALL_TIME_PRODUCTS, 0, weekCount);
    const recent = await weeks.topProducts(RECENT_PRODUCTS, weekCount - QUARTER_WEEKS, weekCount);
    const units = await weeks.series('sku', [...new Set([...allTime, ...recent])], 'quantity');
    const bands = await weeks.forecastInto('unit_forecasts', units, evaluation.isModelUsed);
    return {
      evaluation,
      rows: `
        SELECT sku, description, week, round(value, 2) AS units, round(low, 2) AS units_low, round(high, 2) AS units_high
        FROM ${bands} JOIN products ON sku = name`,
    };
  },
};

export const revenue: Model = {
  name: 'revenue',
  table: goldForecasts,
  async train(history) {
    history.requirePrices();
    const weeks = await WeeklySales.read(history);
    const scored = await weeks.series('currency', [history.summary.currency], 'revenue');
    const evaluation = evaluateForecasts([...scored.values()], weeks);

    // Each currency is tuned by itself, since errors in different currencies cannot be added.
    const currencies = await history.sql.rows<{ currency: string }>(
      `SELECT DISTINCT currency FROM sales WHERE ${HAS_PRICE} ORDER BY currency`,
    );
    const parts: string[] = [];
    for (const [index, { currency }] of currencies.entries()) {
      const series = await weeks.series('currency', [currency], 'revenue');
      parts.push(await weeks.forecastInto(`revenue_forecasts_${index}`, series, evaluation.isModelUsed));
    }
    return {
      evaluation,
      currency: history.summary.currency,
      rows: `
        SELECT
          name AS currency, week, ${estimatedMoney('value')} AS revenue,
          ${estimatedMoney('low')} AS revenue_low, ${estimatedMoney('high')} AS revenue_high
        FROM (${parts.join(' UNION ALL ')})`,
    };
  },
};
