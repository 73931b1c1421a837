import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { Random } from '../../lib/common/random.js';
import { parseSettings } from '../../lib/config/schema.js';
import { openTables } from '../../lib/lake/iceberg/read.js';
import { withLocalLake } from '../../lib/lake/local/local-lake.js';
import { evaluateChurn } from '../../lib/ml/customers/churn.js';
import type { Evaluation } from '../../lib/ml/evaluation.js';
import { evaluateNeighbours, type Hider, orderBookOf } from '../../lib/ml/neighbours/evaluate.js';
import { evaluateOffers } from '../../lib/ml/offers/evaluate.js';
import { evaluatePrices } from '../../lib/ml/prices/evaluate.js';
import type { ScoreRow } from '../../lib/ml/score-summary.js';
import { SalesHistory } from '../../lib/stages/train/history.js';
import { readBuyers } from '../../lib/stages/train/inputs.js';
import { goldFactReturns } from '../../lib/tables/gold/fact-returns.js';
import { silverSales } from '../../lib/tables/silver/tables.js';
import { basketlake, rounded } from '../measure.js';
import type { Workspace } from '../workspace.js';

const SPLIT = Date.UTC(2011, 8, 10) / 86_400_000;

/** Runs the evaluations that `models` runs, but with the peers' holdout periods and hidden products. */
function evaluateLikePeers(folder: string): Promise<Record<string, Evaluation>> {
  return withLocalLake(folder, {}, (lake) =>
    lake.engine.session(async (sql) => {
      await openTables(lake, sql, [silverSales, goldFactReturns]);
      const history = await SalesHistory.open(sql, parseSettings({}), undefined);
      const { until } = history.summary;
      const { lines, table } = await history.productLines();
      const orders = await sql.rows<{ order_id: string }>(
        `SELECT DISTINCT order_number, order_id FROM ${table}_orders JOIN sales USING (order_key) ORDER BY order_number`,
      );
      const skus = await sql.rows<{ sku: string }>('SELECT sku FROM products ORDER BY product');
      const hide: Hider = ({ order, products }) => {
        const digest = (product: number): string =>
          createHash('sha256').update(`${orders[order]?.order_id}:${skus[product]?.sku}`).digest('hex');
        return products.reduce((least, product) => (digest(product) < digest(least) ? product : least));
      };
      const book = orderBookOf(lines);
      return {
        churn: evaluateChurn((await readBuyers(history)).grossBuyers, SPLIT + 90),
        prices: evaluatePrices(lines, SPLIT, until, lines.at.length),
        recommendations: evaluateNeighbours(book, SPLIT, until, hide),
        offers: evaluateOffers(book, SPLIT, until, hide),
      };
    }),
  );
}

/** A year and a half of orders over 50,000 SKUs, in families that sell together. */
function largeCatalogue(path: string): string {
  const random = new Random(1);
  const rows = ['Invoice,StockCode,Description,Quantity,InvoiceDate,Price,Customer ID,Country'];
  for (let order = 0; order < 200_000; order++) {
    const day = new Date(Date.UTC(2024, 0, 1 + Math.floor(order / 370))).toISOString().slice(0, 10);
    const family = Math.floor(5000 * random.next() ** 2);
    const customer = Math.floor(60_000 * random.next() ** 2);
    for (let line = random.between(1, 9); line > 0; line--) {
      const sku = family * 10 + random.between(0, 9);
      rows.push(`${order},S${sku},Item ${sku},${random.between(1, 6)},${day},${1 + (sku % 40)}.50,${customer},France`);
    }
  }
  writeFileSync(path, `${rows.join('\n')}\n`);
  return path;
}

export async function models(work: Workspace): Promise<object> {
  const lake = work.lakeWithModels();
  const large = work.fresh('large-lake');
  const stored = basketlake('query', 'FROM gold_model_scores', '--format', 'json', '--lake', lake);
  const largeRun = basketlake('run', largeCatalogue(work.path('catalogue.csv')), '--lake', large);
  const wide = basketlake('models', '--json', '--lake', large);

  // The last whole week ends on 4 December, so the command's own evaluation of demand uses the peers' weeks.
  const weekly = (JSON.parse(stored.stdout) as (ScoreRow & { cases: number })[]).filter(
    ({ model }) => model === 'demand' || model === 'reorders',
  );
  if (weekly[0]?.scored_from !== '2011-06-20') throw new Error('Demand was scored on other weeks than the peers');
  const scores = [
    ...weekly.map(({ model, metric, value, baseline_value, cases }) => ({
      name: `${model} ${metric}`,
      value,
      baselineValue: baseline_value,
      cases,
    })),
    ...Object.entries(await evaluateLikePeers(lake)).flatMap(([model, { scores, cases }]) =>
      scores
        .filter(({ metric }) => !metric.includes('without'))
        .map((score) => ({ ...score, name: `${model} ${score.metric}`, cases })),
    ),
  ];
  return {
    ...Object.fromEntries(
      scores.map(({ name, value, baselineValue, cases }) => [
        name,
        { ours: rounded(Number(value)), baseline: rounded(Number(baselineValue)), cases },
      ]),
    ),
    '50,000 SKUs': {
      seconds: rounded(wide.seconds),
      'times run': rounded(wide.seconds / largeRun.seconds),
      'peak MiB': Math.round(wide.peakMiB),
    },
  };
}
