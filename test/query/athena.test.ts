import { describe, expect, it, vi } from 'vitest';
import { AthenaReader } from '../../lib/query/athena/reader.js';
import { readRows } from '../../lib/query/reader.js';
import { type Answer, fakeAws } from './fake-aws.js';

const ONE: Answer = { columns: ['n integer'], rows: [['1']] };

const failing = (StateChangeReason: string, Retryable = false): Answer => ({
  statuses: [{ State: 'FAILED', StateChangeReason, AthenaError: { Retryable } }],
});

async function read(sql: string, answer: Answer) {
  const { athena } = await fakeAws(() => answer);
  return readRows(await AthenaReader.open(athena), sql);
}

describe('the Athena client', () => {
  it.each([0, 999, 1000, 2500])('reads %i rows, and drops only the first page’s header', async (count) => {
    const rows = Array.from({ length: count }, () => ['name']);
    expect(await read('select name from t', { columns: ['name varchar'], rows })).toHaveLength(count);
  });

  it('waits through a return to the queue', async () => {
    const statuses = ['QUEUED', 'RUNNING', 'QUEUED', 'SUCCEEDED'].map((State) => ({ State }));
    expect(await read('select 1', { ...ONE, statuses })).toEqual([{ n: 1 }]);
  });

  it('repeats a throttled request under the same token', async () => {
    const { athena, starts } = await fakeAws(() => ONE, { throttled: 1 });
    await athena.execute('select 1');
    expect(starts).toEqual([starts[0], starts[0]]);
    expect(starts[0]).toMatchObject({
      WorkGroup: 'analysts',
      ClientRequestToken: expect.stringMatching(/^.{32,128}$/),
    });
  });

  it('submits anew after a passing fault, and not for ever', async () => {
    const { athena, starts } = await fakeAws(() => failing('INTERNAL_ERROR_QUERY_ENGINE', true));
    await expect(athena.execute('select 1')).rejects.toThrow('INTERNAL_ERROR_QUERY_ENGINE');
    expect(new Set(starts.map(({ ClientRequestToken }) => ClientRequestToken)).size).toBe(3);
  });

  it('stops a query when its signal aborts', async () => {
    const { athena, stopped, isPolled } = await fakeAws(() => ({ statuses: [{ State: 'RUNNING' }] }));
    const controller = new AbortController();
    const running = athena.execute('select 1', controller.signal);
    await vi.waitUntil(isPolled, 60_000);
    controller.abort();
    await expect(running).rejects.toThrow(/abort/);
    expect(stopped).toEqual(['0']);
  });

  it('measures a statement in bytes', async () => {
    const { athena } = await fakeAws(() => ONE);
    await expect(athena.execute(`select '${'é'.repeat(140_000)}'`)).rejects.toThrow('at most 262144');
  });
});

describe('the Athena reader', () => {
  it.each([
    ['varchar', '', ''],
    ['varchar', null, null],
    ['varchar', '007', '007'],
    ['boolean', 'false', false],
    ['bigint', '-12', -12],
    ['bigint', '9007199254740993', '9007199254740993'],
    ['decimal', '10.5000', '10.5000'],
    ['double', '1.0E-5', 0.00001],
    ['double', 'Infinity', 'Infinity'],
    ['float', '0.1', Math.fround(0.1)],
    ['date', '2011-12-10', '2011-12-10'],
    ['timestamp', '2011-12-09 12:50:00.000000', '2011-12-09 12:50:00'],
    ['timestamp', '2011-12-09 12:50:00.010', '2011-12-09 12:50:00.01'],
    ['timestamp with time zone', '2011-12-09 12:50:00.000 UTC', '2011-12-09 12:50:00+00'],
  ])('gives the %s %j as a laptop does', async (type, text, value) => {
    expect(await read('select v from t', { columns: [`v ${type}`], rows: [[text]] })).toEqual([{ v: value }]);
  });

  it.each([
    ['array(varchar)\n["a, b","]","null",null,"1"]', ['a, b', ']', 'null', null, '1']],
    ['array(decimal(18,4))\n[1.5000]', ['1.5000']],
    ['array(array(bigint))\n[[1,9007199254740993],[]]', [[1, '9007199254740993'], []]],
    ['array(timestamp(6))\n["2011-12-09 12:50:00.000000"]', ['2011-12-09 12:50:00']],
    [null, null],
  ])('takes an array from its JSON, %j, and never from its text', async (json, value) => {
    const { athena } = await fakeAws((sql) =>
      sql.includes('AS JSON')
        ? { columns: ['_col0 varchar'], rows: [[json]] }
        : { columns: ['items array'], rows: [['[a, b]']] },
    );
    expect(await readRows(await AthenaReader.open(athena), 'select items from t')).toEqual([{ items: value }]);
  });

  it('keeps both columns of one name', async () => {
    const answer = { columns: ['n integer', 'n integer'], rows: [['1', '2']] };
    expect(await read('select 1 n, 2 n', answer)).toEqual([{ n: 1, 'n:1': 2 }]);
  });

  it('splits the rows of a SHOW, which has no header', async () => {
    const answer: Answer = { statementType: 'UTILITY', columns: ['key string', 'value string'], rows: [['a   \tb ']] };
    expect(await read('show tblproperties t', answer)).toEqual([{ key: 'a', value: 'b' }]);
  });

  it.each([
    [{ syntaxError: "line 1:8: mismatched input 'from'" }, /line 1:8: mismatched.*\nFix the SQL/],
    [failing("TABLE_NOT_FOUND: line 1:15: Table 'awsdatacatalog.shop.x' does not exist"), /no table x\. Use one of/],
    [failing("TABLE_NOT_FOUND: line 1:15: Table 'awsdatacatalog.shop.ops_files' does not exist"), /basketlake upload/],
    [failing('PERMISSION_DENIED: Access Denied'), /analyst policy/],
    [{ statuses: [{ State: 'CANCELLED', StateChangeReason: 'Bytes scanned limit was exceeded' }] }, /scan limit/],
  ])('gives the fix for %j', async (answer, message) => {
    await expect(read('select 1', answer)).rejects.toThrow(message);
  });
});

describe('the Athena reader at a past run', () => {
  async function sqlFor(sql: string, salesColumns = ['order_id varchar']): Promise<string> {
    const run = ['{"silver_sales":"8940556835085920119"}', '{"highValue":77}'];
    const { athena, starts } = await fakeAws((text) =>
      text.endsWith('LIMIT 0')
        ? { columns: salesColumns }
        : { columns: ['snapshots varchar', 'settings varchar'], rows: [run] },
    );
    await (await AthenaReader.open(athena, 'run')).query(sql);
    return starts.at(-1).QueryString;
  }

  it('reads a view from that run’s snapshot and settings', async () => {
    const sql = await sqlFor('select * from "V_HIGH_VALUE_LINES"');
    expect(sql).toMatch(/silver_sales AS \(SELECT .* FROM "shop".silver_sales FOR VERSION AS OF 8940556835085920119\)/);
    expect(sql).toContain("'77.0000'");
  });

  it.each([
    [['order_id varchar'], ', CAST(order_id AS VARCHAR) AS "order_key"'],
    [['order_id varchar', 'order_key varchar'], 'coalesce("order_key", CAST(order_id AS VARCHAR)) AS "order_key"'],
  ])('fills in the order key where the snapshot is read with the columns %j', async (columns, expected) => {
    expect(await sqlFor('select order_key from silver_sales', columns)).toContain(expected);
  });

  it('shows a table that did not exist as empty, and touches none that a string names', async () => {
    const sql = await sqlFor("select 'bronze_sales' from gold_rules");
    expect(sql).toMatch(/^WITH gold_rules AS \(SELECT CAST\(NULL .* WHERE false\)/);
    expect(sql).not.toContain('"shop".');
  });

  it('refuses a name that would read the present', async () => {
    await expect(sqlFor('select * from shop.gold_rules')).rejects.toThrow('Write gold_rules alone');
  });
});
