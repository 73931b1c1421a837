import { inParallel } from '../../common/parallel.js';
import { duckdbDialect } from '../../lake/dialect.js';
import { openTables, scanFiles } from '../../lake/iceberg/read.js';
import { writeReplacement } from '../../lake/iceberg/write.js';
import type { Lake } from '../../lake/ports.js';
import { KPI_WAVES } from '../../tables/catalog.js';
import { KEYED_FEEDS, keyedTable } from '../../tables/silver/feed-tables.js';
import { silverReturnShares, silverReturns } from '../../tables/silver/tables.js';
import type { KpiTable } from '../../tables/sql/definition.js';
import { getPlan } from '../run/plan-document.js';
import { type Publication, publish } from '../run/publish.js';
import { createSums } from './sums.js';

/** Computes the star and the KPI tables from silver. No table is committed until all are written. */
export async function buildGold(lake: Lake, runId: string): Promise<void> {
  const plan = await getPlan(lake.store, runId);
  const written: Publication[] = [];
  await lake.engine.session(async (sql) => {
    await openTables(lake, sql, [silverReturns, silverReturnShares, ...KEYED_FEEDS.map(keyedTable)]);
    await createSums(lake, sql, plan);
    const write = async (table: KpiTable): Promise<void> => {
      const add = await writeReplacement(lake, sql, table, table.sql(duckdbDialect, plan.settings));
      await sql.run(`CREATE VIEW ${table.name} AS FROM ${await scanFiles(lake.store, sql, table, add)}`);
      written.push({ table, add });
    };
    await lake.engine.sideBySide(async () => {
      // The slowest tables are listed last. Started first, they leave no core idle at the end.
      for (const wave of KPI_WAVES) await inParallel(wave.toReversed(), write);
    });
  });
  await publish(lake, runId, written);
}
