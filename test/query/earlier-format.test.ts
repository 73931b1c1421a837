import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readNotes } from '../../lib/aws/client/summary.js';
import { AthenaReader } from '../../lib/query/athena/reader.js';
import { readRows } from '../../lib/query/reader.js';
import { readStatus } from '../../lib/query/status.js';
import { VIEWS } from '../../lib/tables/catalog.js';
import { TestLake } from '../support/lake.js';
import { duckdbAthena } from './duckdb-athena.js';
import { ledgerFile, ledgerOf } from './ledgers.js';

describe('a lake of format 1 in a folder', () => {
  it('can be read through every view and by status, now and at its run', async () => {
    const lake = new TestLake();
    const files = JSON.parse(brotliDecompressSync(readFileSync('test/fixtures/lake-v1.json.br')));
    for (const [key, base64] of Object.entries(files)) {
      mkdirSync(dirname(join(lake.folder, key)), { recursive: true });
      writeFileSync(join(lake.folder, key), base64, 'base64');
    }
    const status = await lake.read(readStatus);
    expect(status.messages.map(({ code }) => code)).toContain('migration_due');
    expect(status.checks).toEqual([]);

    for (const runId of [undefined, status.runs[0].run_id]) {
      await lake.read(async (reader) => {
        for (const { name } of VIEWS) await readRows(reader, `FROM ${name}`);
        const [sales] = await readRows(
          reader,
          'SELECT count(*) AS lines, count(*) FILTER (order_key = order_id AND store IS NULL) AS filled FROM silver_sales',
        );
        expect(sales.lines).toBeGreaterThan(0);
        expect(sales.filled).toBe(sales.lines);
      }, runId);
    }
  });
});

describe('a stack that no run has migrated yet', () => {
  const FORMAT_1 = `
    CREATE TABLE ops_files AS SELECT
      'bad.csv' AS source_file, 'refused' AS status, 'it is empty.' AS message, TIMESTAMP '2026-01-01' AS uploaded_at,
      0 AS bronze_rows, 0 AS sales_rows, 0 AS return_rows, 0 AS other_rows, 0 AS rejected_rows;
    CREATE TABLE ops_runs AS SELECT
      'first' AS run_id, 'succeeded' AS status, NULL::VARCHAR AS error, TIMESTAMP '2026-01-01' AS finished_at, 1 AS seconds,
      1 AS files_loaded, 0 AS rules, 'A decision.' || chr(10) || 'No rules.' AS notes,
      '{"policy":"impute","highValue":5}' AS settings, '{}' AS snapshots;
    CREATE TABLE gold_monthly_sales AS SELECT 2025 AS year, 3 AS month, 2 AS orders;
    CREATE TABLE silver_sales AS FROM (VALUES ('7', 4.0), ('7', 2.0), ('8', 1.0)) AS lines (order_id, revenue)`;

  it('answers status, though it has no ops_checks', async () => {
    const status = await readStatus(await AthenaReader.open(await duckdbAthena(FORMAT_1)));
    expect(status).toMatchObject({
      policy: 'impute',
      files: [{ source_file: 'bad.csv', code: 'file_refused', waiting_rows: null }],
      messages: [{ level: 'error', message: 'it is empty.' }, { code: 'migration_due' }],
      checks: [],
    });
  });

  it('has the order key, and the views with the settings of its last run', async () => {
    const reader = await AthenaReader.open(await duckdbAthena(FORMAT_1));
    expect(await readRows(reader, 'SELECT count(DISTINCT order_key) AS orders FROM silver_sales')).toEqual([
      { orders: 2 },
    ]);
    expect(await readRows(reader, 'SELECT order_id FROM v_high_value_orders')).toEqual([{ order_id: '7' }]);
  });

  it('runs a query that needs nothing new just once, and still reports a misspelt column', async () => {
    const athena = await duckdbAthena(FORMAT_1);
    const reader = await AthenaReader.open(athena);
    await readRows(reader, 'SELECT order_id FROM silver_sales');
    expect(athena.statements).toHaveLength(1);
    await expect(reader.query('SELECT revenu FROM silver_sales')).rejects.toThrow("Column 'revenu'");
  });

  it("gives a run's notes from their text, and from their codes once it has them", async () => {
    const after = { ...ledgerOf([ledgerFile('a.csv', {})]), mining: { note: 'No rules.' } };
    const notesOf = async (setup) =>
      readNotes(await AthenaReader.open(await duckdbAthena(setup)), { runId: 'last', before: ledgerOf([]), after });
    expect(await notesOf(FORMAT_1)).toEqual([{ code: 'run_note', message: 'A decision.' }]);
    const coded = `ALTER TABLE ops_runs ADD notices VARCHAR DEFAULT '[{"code":"cleaning_changed","message":"A decision."}]'`;
    expect(await notesOf(`${FORMAT_1}; ${coded}`)).toEqual([{ code: 'cleaning_changed', message: 'A decision.' }]);
  });
});
