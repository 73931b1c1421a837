import { readFileSync } from 'node:fs';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { describe, expect, it } from 'vitest';
import { scanFiles } from '../../../lib/lake/iceberg/read.js';
import { writeMonths, writeRows } from '../../../lib/lake/iceberg/write.js';
import { optional, required } from '../../../lib/lake/table.js';
import { TestLake } from '../../support/lake.js';

const lines = {
  name: 'silver_test',
  grain: 'A test.',
  columns: {
    id: required('long', ''),
    sold_at: required('timestamp', ''),
    text: optional('string', ''),
    origin: optional('string', ''),
    loaded_at: optional('timestamp', ''),
    amount: optional('money', ''),
  },
  // hyparquet reads Snappy without a plug-in.
  compression: 'snappy',
  rowGroupRows: 2048,
};

const ROWS = 5000;
const ORIGIN = "Café 'Ω' \0.csv";
const LOADED_AT = new Date('2024-02-29T23:59:58.007Z');
const MARCH = (2024 - 1970) * 12 + 2;

const QUERY = `
  SELECT
    range AS id, TIMESTAMP '2024-03-30' + to_minutes(range) AS sold_at, CASE WHEN range % 3 > 0 THEN 'text ' || range % 7 END AS text,
    'not this' AS origin, CAST(NULL AS TIMESTAMP) AS loaded_at, CAST(range / 4 AS DECIMAL(18, 4)) AS amount
  FROM range(${ROWS})`;

const textOf = (id) => (id % 3 > 0 ? `text ${id % 7}` : null);

const inSession = (work) => () => new TestLake().open((lake) => lake.engine.session((sql) => work(lake.store, sql)));

const bytesOf = (store, { key }) => new Uint8Array(readFileSync(store.location(key))).buffer;

describe('a data file with constant columns', () => {
  const write = (store, sql, origin = ORIGIN) =>
    writeRows(store, sql, lines, QUERY, { constants: { origin, loaded_at: LOADED_AT } });

  it(
    'gives another reader every value, in every row group',
    inSession(async (store, sql) => {
      const [file] = await write(store, sql);
      const bytes = bytesOf(store, file);
      expect(bytes.byteLength).toBe(file.bytes);
      expect(parquetMetadata(bytes).row_groups.length).toBeGreaterThan(1);
      const rows = await parquetReadObjects({ file: bytes });
      expect(
        rows.map(({ id, text, origin, loaded_at }) => [Number(id), text, origin, loaded_at]).sort(([a], [b]) => a - b),
      ).toEqual(Array.from({ length: ROWS }, (_, id) => [id, textOf(id), ORIGIN, LOADED_AT]));
    }),
  );

  it(
    'has the types, field ids, null counts and bounds of a file that DuckDB wrote whole',
    inSession(async (store, sql) => {
      const [composed] = await write(store, sql, 'a.csv');
      const query = `SELECT * REPLACE ('a.csv' AS origin, TIMESTAMP '2024-02-29 23:59:58.007' AS loaded_at) FROM (${QUERY})`;
      const [whole] = await writeRows(store, sql, lines, query);
      expect({ ...composed, key: '', bytes: 0 }).toEqual({ ...whole, key: '', bytes: 0 });
      expect(parquetMetadata(bytesOf(store, composed)).schema).toEqual(parquetMetadata(bytesOf(store, whole)).schema);
    }),
  );

  it.each(['', 'a.csv'])('is found by a filter on the constant %j, and by no other', (origin) =>
    inSession(async (store, sql) => {
      const scan = await scanFiles(store, sql, lines, await write(store, sql, origin));
      const count = async (condition) => (await sql.rows(`SELECT count(*) AS n FROM ${scan} WHERE ${condition}`))[0].n;
      expect(await count(`origin = '${origin}' AND loaded_at = TIMESTAMP '2024-02-29 23:59:58.007'`)).toBe(ROWS);
      expect(await count(`origin = 'b.csv' OR origin IS NULL`)).toBe(0);
    })(),
  );
});

describe('two tables that are written from one query', () => {
  const monthly = { ...lines, partitionByMonthOf: 'sold_at', sortedBy: ['text'] };
  const facts = {
    name: 'gold_test',
    grain: 'A test.',
    columns: {
      sold_at: required('timestamp', ''),
      text: required('string', ''),
      key: required('long', ''),
      twice: required('long', ''),
    },
    partitionByMonthOf: 'sold_at',
  };
  const write = (store, sql, text) =>
    writeMonths(
      store,
      sql,
      {
        query: QUERY,
        derived: { twice: '2 * id' },
        outputs: [
          { table: monthly, absent: ['loaded_at'] },
          { table: facts, values: { text, key: '"id"' } },
        ],
      },
      [MARCH, MARCH + 1, MARCH + 2],
    );

  it(
    'each get their own columns, although names and field ids differ between them',
    inSession(async (store, sql) => {
      const files = await write(store, sql, `coalesce(text, 'none')`);
      const inMarch = 2 * 24 * 60;
      for (const written of Object.values(files)) {
        expect(written.map(({ month, rows }) => [month, rows])).toEqual([
          [MARCH, inMarch],
          [MARCH + 1, ROWS - inMarch],
        ]);
      }
      const read = async (table, columns) =>
        (
          await sql.rows(`SELECT ${columns} FROM ${await scanFiles(store, sql, table, files[table.name])} ORDER BY 1`)
        ).map(Object.values);
      const ids = [...Array(ROWS).keys()];
      expect(await read(monthly, 'id, text, loaded_at')).toEqual(ids.map((id) => [id, textOf(id), null]));
      expect(await read(facts, 'key, text, twice')).toEqual(ids.map((id) => [id, textOf(id) ?? 'none', 2 * id]));
    }),
  );

  it(
    "are refused if the second one's required column has a null",
    inSession(async (store, sql) => {
      await expect(write(store, sql, 'text')).rejects.toThrow(/gold_test: text is null/);
    }),
  );
});
