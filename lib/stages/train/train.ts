import { openTables, scanPaths } from '../../lake/iceberg/read.js';
import { writeRecords, writeRows } from '../../lake/iceberg/write.js';
import type { Lake } from '../../lake/ports.js';
import { TooLittle } from '../../ml/score.js';
import { goldModelScores } from '../../tables/gold/model-scores.js';
import { silverSales } from '../../tables/silver/tables.js';
import { getPlan } from '../run/plan-document.js';
import { type Publication, publish } from '../run/publish.js';
import { churn, segments } from './customers.js';
import { demand, revenue } from './forecasts.js';
import { Past } from './past.js';
import { prices } from './prices.js';
import { recommendations } from './recommendations.js';
import type { Model, Trained } from './trainer.js';

const MODELS: readonly Model[] = [demand, revenue, segments, churn, prices, recommendations];

/** Trains every model on silver. The table of one that is skipped is left empty, never out of date. */
export async function trainModels(lake: Lake, runId: string): Promise<void> {
  const { settings, models, sources } = await getPlan(lake.store, runId);
  const scores: object[] = [];
  const written: Publication[] = [];
  await lake.engine.session(async (sql) => {
    await openTables(lake, sql, [silverSales]);
    // A new stack's schedule comes before its first file, and that is no failure.
    if (sources.length === 0) return;
    const past = await Past.open(sql, settings, models?.asOf);
    const { until, country, countryShare } = past.outline;
    const common = { as_of: dateOf(until), top_country: country, top_country_share: countryShare };
    for (const table of new Set(MODELS.map((model) => model.table))) {
      const parts = [scanPaths(table, [])];
      for (const model of MODELS.filter((own) => own.table === table)) {
        try {
          const trained = await model.train(past);
          parts.push(`(${trained.rows})`);
          scores.push(...scoreRecords(trained).map((score) => ({ ...common, model: model.name, ...score })));
        } catch (error) {
          if (!(error instanceof TooLittle)) throw error;
          scores.push({ ...common, model: model.name, used: 'none', note: error.message });
        }
      }
      written.push({ table, add: await writeRows(lake.store, sql, table, parts.join(' UNION ALL BY NAME ')) });
    }
  });
  await publish(lake, runId, [
    ...written,
    { table: goldModelScores, add: await writeRecords(lake, goldModelScores, scores) },
  ]);
}

const dateOf = (day: number): string => new Date(day * 86_400_000).toISOString().slice(0, 10);

function scoreRecords({ trial: { scores, isModelUsed, trained, scored, cases }, currency }: Trained): object[] {
  return scores.map(({ metric, value, baseline, baselineValue }) => ({
    metric,
    value,
    baseline,
    baseline_value: baselineValue,
    used: isModelUsed ? 'model' : 'baseline',
    currency,
    cases,
    trained_from: dateOf(trained[0]),
    trained_to: dateOf(trained[1] - 1),
    scored_from: dateOf(scored[0]),
    scored_to: dateOf(scored[1] - 1),
  }));
}
