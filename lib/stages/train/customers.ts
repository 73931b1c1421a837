import { literals } from '../../lake/sql.js';
import { outlooks, REASONS, tryChurn } from '../../ml/customers/churn.js';
import type { Habits } from '../../ml/customers/habits.js';
import { grader } from '../../ml/customers/rfm.js';
import { SEGMENTS, segmentsOf } from '../../ml/customers/segments.js';
import { goldCustomerOutlook } from '../../tables/gold/customer-outlook.js';
import { goldCustomerSegments } from '../../tables/gold/customer-segments.js';
import { estimated, loadRecords, type Model } from './trainer.js';

const named = (names: readonly string[], index: string): string =>
  `[${literals(names)}][CAST(${index} AS INTEGER) + 1]`;

/** By the start of their columns' names: how each is measured, and the type of its cut points. */
const MEASURES = {
  recency: [({ recency }: Habits): number => Math.floor(recency), 'INTEGER'],
  frequency: [({ orders }: Habits): number => orders, 'BIGINT'],
  // Sums of doubles differ in their last bits, and equal customers must stay equal.
  monetary: [({ spend }: Habits): number => Math.round(spend * 1e4) / 1e4, 'DECIMAL(18, 4)'],
} as const;

export const segments: Model = {
  name: 'segments',
  table: goldCustomerSegments,
  async train(past) {
    const [buyers, { until }] = [await past.buyers(), past.outline];
    const all = buyers.habitsAt(until);
    const { segments, trial } = segmentsOf(all, until);
    const { currencyOf } = buyers.orders;
    const columns: Record<string, Float64Array> = {
      buyer: Float64Array.from(all, ({ buyer }) => buyer),
      segment: Float64Array.from(segments),
      days: Float64Array.from(all, MEASURES.recency[0]),
    };
    const graded = Object.entries(MEASURES).flatMap(([name, [of, type]]) => {
      const graders = [...new Set(currencyOf)]
        .sort((a, b) => a - b)
        .map((currency) =>
          grader(all.filter(({ buyer }) => currencyOf[buyer] === currency).map(of), name === 'recency'),
        );
      const grades = all.map((habits) => graders[currencyOf[habits.buyer] ?? 0]?.(of(habits)));
      return (
        [
          ['score', 'score', 'INTEGER'],
          ['from', 'least', type],
          ['to', 'most', type],
        ] as const
      ).map(([ending, part, cast]) => {
        columns[`${name}_${ending}`] = Float64Array.from(grades, (grade) => grade?.[part] ?? Number.NaN);
        return `CAST(${name}_${ending} AS ${cast}) AS ${name}_${ending}`;
      });
    });
    await past.sql.createTable('segmented', all.length, columns);
    return {
      trial,
      rows: `
        SELECT customer_id, currency, ${named(SEGMENTS, 'segment')} AS segment, CAST(days AS INTEGER) AS recency_days, orders, revenue, ${graded.join(', ')}
        FROM segmented JOIN buyers USING (buyer)`,
    };
  },
};

export const churn: Model = {
  name: 'churn',
  table: goldCustomerOutlook,
  async train(past) {
    const [buyers, { until }] = [await past.buyers(), past.outline];
    const trial = tryChurn(buyers, until);
    await loadRecords(past.sql, 'outlooks', outlooks(buyers, until, trial.isModelUsed), [
      'buyer',
      'churnProbability',
      'expectedOrders',
      'expectedSpend',
      'reason',
    ]);
    return {
      trial,
      rows: `
        SELECT
          customer_id, currency, round(churnProbability, 6) AS churn_probability, round(expectedOrders, 3) AS expected_orders,
          ${estimated('expectedSpend')} AS expected_spend, ${named(REASONS, 'reason')} AS reason, last_order_at, orders, revenue
        FROM outlooks JOIN buyers USING (buyer)`,
    };
  },
};
