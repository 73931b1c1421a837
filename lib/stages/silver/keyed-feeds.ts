import type { Feed } from '../../sources/feed.js';
import { numbered, type Source, sourceList } from '../run/sources.js';
import { account, type Batch, IS_QUARANTINED, isInBucket, isInMonths, type Tally } from './batch.js';
import { readBronze } from './bronze-reader.js';
import { Cells, type Fault } from './cells.js';

export interface KeptRows {
  /** A relation of the feed's fields and the lineage, with one row for each key. */
  readonly rows: string;
  readonly tallies: readonly Tally[];
}

function faultsOf(cells: Cells): Fault[] {
  const { fields, needs } = cells.layout.feed;
  const ofKind = (...kinds: string[]): string[] =>
    Object.keys(fields).filter((field) => kinds.includes(fields[field]?.kind ?? ''));
  return [
    ...ofKind('id').map((field) => cells.mangled(`bad_${field}`, field)),
    ...ofKind('time').map((field) => cells.unreadable('bad_date', field)),
    ...ofKind('quantity', 'amount', 'factor').map((field) => cells.unreadable(`bad_${field}`, field)),
    // One of several attributes shows what a file is, but a row may well lack them all.
    ...needs.flatMap(([field, other]) => (other ? [] : { reason: `missing_${field}`, when: `${field} IS NULL` })),
  ];
}

/** Types a feed's rows and keeps, for each key, the last of the latest upload. The others go to `rejects`. */
export async function keepLatest(batch: Batch, feed: Feed, sources: readonly Source[]): Promise<KeptRows> {
  const { lake, sql, plan } = batch;
  const fields = Object.keys(feed.fields);
  const typed = (await readBronze(lake, sql, feed, sources)).typed((bronze, alike) => {
    const cells = new Cells(alike[0], plan.settings);
    const judged = cells.verdict(`SELECT ${cells.selectList()} FROM ${bronze} AS bronze`, faultsOf(cells));
    return `SELECT file_number, _line AS line, fault, value, ${fields.join(', ')} FROM ${numbered(judged, alike)}`;
  });
  const key = (feed.key ?? []).map((field) => (field === feed.datedBy ? `CAST(${field} AS DATE)` : field)).join(', ');
  const content = `{file: file_number, ${fields.map((field) => `${field}: ${field}`).join(', ')}}`;
  const name = `judged_${feed.name}`;
  await sql.run(`
    CREATE TABLE ${name} AS
    SELECT
      *,
      ${IS_QUARANTINED} AS is_quarantined,
      CASE
        WHEN fault IS NOT NULL THEN fault
        WHEN ${content} IS DISTINCT FROM first_value(${content}) OVER latest_first THEN 'superseded'
        WHEN line > min(line) OVER (PARTITION BY fault, ${content}) THEN 'duplicate'
      END AS rejected_as
    FROM (${typed})
    WHERE ${feed.datedBy ? isInMonths(batch, feed.datedBy) : 'true'} AND ${isInBucket(batch, 'order_id' in feed.fields ? 'order_id' : undefined)}
    WINDOW latest_first AS (PARTITION BY fault IS NULL, ${key} ORDER BY file_number DESC, line DESC)`);

  const own = (field: string, type: string): string =>
    `${fields.includes(field) ? field : `CAST(NULL AS ${type})`} AS ${field}`;
  const judged = `(
    SELECT file_number, line, rejected_as AS reason, is_quarantined, value,
      ${own('order_id', 'VARCHAR')}, ${own('sku', 'VARCHAR')}, ${own('ordered_at', 'TIMESTAMP')}
    FROM ${name})`;
  return {
    tallies: await account(batch, judged, sources, feed.name === 'returns' ? `'return'` : `'kept'`),
    rows: `(
      SELECT source_file, file_id, line, file_number, ${fields.join(', ')}
      FROM ${name} JOIN ${sourceList(sources)} USING (file_number) WHERE rejected_as IS NULL)`,
  };
}
