import { duckdbDialect } from '../../lake/dialect.js';
import { liveFiles, scanFiles } from '../../lake/iceberg/read.js';
import type { Lake, SqlSession } from '../../lake/ports.js';
import { SUMS } from '../../tables/catalog.js';
import { silverSales } from '../../tables/silver/tables.js';
import { type PartialAggregate, typedSelect } from '../../tables/sql/definition.js';
import { Partials } from '../partials/stored.js';
import type { Plan } from '../run/plan-document.js';

/** Creates the tables of `SUMS` in the session, which must have the master data open. */
export async function createSums(lake: Lake, sql: SqlSession, plan: Plan): Promise<void> {
  const partials = await Partials.list(lake, plan.settings);
  const sumSilver = async (): Promise<(sums: PartialAggregate) => string> => {
    const lines = await scanFiles(lake.store, sql, silverSales, await liveFiles(lake, silverSales));
    return (sums) => `(${sums.ofLines(lines, plan.settings)})`;
  };
  const scan = await (partials.isBypassedBy(plan) ? sumSilver() : partials.open(lake, sql, SUMS));
  for (const sums of SUMS) {
    const rows = sums.complete(scan(sums));
    await sql.run(`CREATE TABLE ${sums.name} AS ${typedSelect(sums, duckdbDialect)} FROM (${rows})`);
  }
}
