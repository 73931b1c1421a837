import { GetObjectCommand, HeadObjectCommand, ListObjectVersionsCommand } from '@aws-sdk/client-s3';
import pMap from 'p-map';
import { expect } from 'vitest';
import { VIEWS } from '../../../lib/tables/catalog.js';
import { MODEL_TABLES } from '../../../lib/tables/gold/ml-tables.js';
import { TABLES } from '../../../lib/tables/index.js';
import { TestLake, uploadOf } from '../../support/lake.js';

/** Everything on which the laptop and AWS must agree after any run. */
export const COMPARED = [...TABLES.filter((table) => !MODEL_TABLES.includes(table)), ...VIEWS]
  .map(({ name }) => name)
  .filter((name) => /^(silver|gold|v)_/.test(name));

/** The tables that show a lost or doubled row in any stage. The other tables are computed from these. */
const CORE = [
  'silver_sales',
  'silver_returns',
  'silver_rejects',
  'gold_fact_sales',
  'gold_monthly_sales',
  'gold_rules',
  'v_all_time_totals',
];

/** Every version of every file in `landing/`, from earlier to later: by upload time, then key, then version. */
async function landed({ s3, bucket: Bucket }) {
  const { Versions = [] } = await s3.send(new ListObjectVersionsCommand({ Bucket, Prefix: 'landing/' }));
  const files = await pMap(Versions, async ({ Key, VersionId }) => {
    const { LastModified } = await s3.send(new HeadObjectCommand({ Bucket, Key, VersionId }));
    const { Body } = await s3.send(new GetObjectCommand({ Bucket, Key, VersionId }));
    const rank = [LastModified.toISOString(), Key, VersionId].join('\0');
    return { rank, name: Key.slice('landing/'.length), body: await Body.transformToByteArray() };
  });
  return files.sort((a, b) => (a.rank < b.rank ? -1 : 1));
}

/** The reference for a stack: a new local lake that loads all of its uploads in one run, with no faults and no chunks. */
export async function laptopTwin(stack, config = {}, request = {}) {
  const { chunkMiB, silverBatchRows, ...settings } = stack.config;
  const lake = new TestLake({ ...settings, ...config });
  const retracted =
    (await stack.values?.("SELECT source_file FROM ops_files WHERE status = 'retracted'"))?.flat() ?? [];
  await lake.run(
    (await landed(stack))
      .filter(({ name }) => !retracted.includes(name))
      .map(({ name, body }) => ({ ...uploadOf(lake.file('export', body)), name })),
    {},
    request,
  );
  return lake;
}

/** Rows as sorted text, with the columns' names and order in it. */
function comparable(rows) {
  const asAthenaPrints = (_, value) => (Array.isArray(value) ? `[${value.join(', ')}]` : value);
  return rows.map((row) => JSON.stringify(row, asAthenaPrints)).sort();
}

/** Checks that Athena gives the same rows as the stack's local twin. Returns the number of rows in each table. */
export async function expectSameAsLaptop(stack, { names = CORE, config, request } = {}) {
  const twin = await laptopTwin(stack, config, request);
  const compare = async (name) => {
    const [theirs, ours] = await Promise.all([stack, twin].map((lake) => lake.query(`SELECT * FROM ${name}`)));
    expect(comparable(theirs), name).toEqual(comparable(ours));
    return [name, ours.length];
  };
  const counts = Object.fromEntries(await pMap(names, compare, { concurrency: 3 }));
  const bronze = 'SELECT count(*) FROM bronze_sales';
  expect(await stack.values(bronze), 'rows in bronze').toEqual(await twin.values(bronze));
  return counts;
}
