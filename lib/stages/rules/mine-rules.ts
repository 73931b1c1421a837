import { inParallel } from '../../common/parallel.js';
import { openTables } from '../../lake/iceberg/read.js';
import { writeReplacement } from '../../lake/iceberg/write.js';
import type { Lake, SqlSession } from '../../lake/ports.js';
import type { MiningReport } from '../../ledger/ledger.js';
import { recordMining } from '../../ledger/transitions/finish-run.js';
import { type Discovery, discoverRules } from '../../mining/discover.js';
import { discoverInBackground } from '../../mining/threads/background.js';
import { goldDimProduct } from '../../tables/gold/dim-product.js';
import { goldItemsets } from '../../tables/gold/itemsets.js';
import { goldRules } from '../../tables/gold/rules.js';
import { getPlan } from '../run/plan-document.js';
import { type Publication, publish } from '../run/publish.js';
import { readBaskets } from './baskets.js';
import { writeCategoryRules } from './category-rules.js';
import { loadResults } from './result-rows.js';

/**
 * Mines silver's baskets into `gold_itemsets`, `gold_rules` and `gold_category_rules`.
 *
 * @param goldWritten Resolves when the gold tables are written. Mining runs alongside them on a thread of its own, and waits
 * only to look up the products' names and categories.
 */
export async function mineRules(lake: Lake, runId: string, goldWritten?: Promise<void>): Promise<void> {
  const plan = await getPlan(lake.store, runId);
  const { report, written } = await lake.engine.session(async (sql) => {
    const baskets = await readBaskets(lake, sql, plan);
    const found = await (goldWritten ? discoverInBackground : discoverRules)(baskets, plan.settings);
    await goldWritten;
    await openTables(lake, sql, [goldDimProduct]);
    const writers = [() => writeProductRules(lake, sql, found)];
    // A run commits a table only once. If it trains the models, they mine the categories after inferring them.
    if (!plan.models) writers.push(async () => [await writeCategoryRules(lake, sql, baskets, plan.settings)]);
    return { report: reportOn(found), written: (await inParallel(writers, (write) => write())).flat() };
  });
  await publish(lake, runId, written);
  await recordMining(lake.store, report);
}

async function writeProductRules(lake: Lake, sql: SqlSession, found: Discovery): Promise<Publication[]> {
  await sql.run(`
    CREATE TABLE products AS
    SELECT item, sku AS code, coalesce(description, sku) AS name FROM skus JOIN gold_dim_product USING (sku)`);
  const { itemsets, rules } = await loadResults(sql, 'products', found);
  const results = [
    { table: goldItemsets, rows: itemsets },
    { table: goldRules, rows: rules },
  ];
  return inParallel(results, async ({ table, rows }) => ({
    table,
    add: await writeReplacement(lake, sql, table, rows),
  }));
}

function reportOn({ baskets, minCount, itemsets, rules, significantRules, note }: Discovery): MiningReport {
  return { baskets, minCount, itemsets: itemsets.count, rules: rules.count, significantRules, note };
}
