import { describe, expect, it } from 'vitest';
import { abridged } from '../../lib/cli/output/messages.js';
import { summaryText } from '../../lib/cli/output/summary.js';
import { summarize } from '../../lib/query/summary.js';
import { checkRecords } from '../../lib/tables/ops/checks.js';
import { fileRecords } from '../../lib/tables/ops/files.js';
import { check, ledgerFile, ledgerOf } from '../query/ledgers.js';

// The summary is made from the ledger before and after a run, so these tests write the two ledgers and run no pipeline.

const TOTALS = {
  currency: 'GBP',
  revenue: '0.0000',
  returned: '0.0000',
  net_revenue: '0.0000',
  first_month: '2025-03',
  last_month: '2025-03',
};

const reader = {
  async query(sql) {
    const rows = sql.includes('first_month') ? [Object.values(TOTALS)] : [];
    return { columns: Object.keys(TOTALS).map((name) => ({ name })), pages: [rows] };
  },
};

/** A run in which each file that is only in `after` is a new upload. */
async function runOf(before, after) {
  const admissions = after
    .filter(({ id }) => !before.some((file) => file.id === id))
    .map(({ id }) => ({ name: id, id, status: 'new' }));
  const facts = { runId: 'run', before: ledgerOf(before), after: ledgerOf(after), admissions, notes: [] };
  const summary = await summarize(reader, facts);
  const codes = summary.messages.map(({ level, code, file }) => [level, code, file ?? []].flat().join(' '));
  return { summary, codes, text: summaryText(summary, { lake: './lake' }) };
}

describe('what was set aside', () => {
  it('has the exact amount in each currency, and the setting that keeps the rows', async () => {
    // 2^53 ten-thousandths is about 900 billion, so a float would lose the last digit of this sum.
    const { summary, text } = await runOf(
      [],
      [
        ledgerFile('a.csv', { sale: [1, '5'], 'excluded:duplicate': [2, { GBP: '9000000000000.0001', EUR: '1.2' }] }),
        ledgerFile('b.csv', { 'excluded:duplicate': [1, '0.1'], 'quarantined:bad_date': [4] }),
      ],
    );
    expect(summary).toMatchObject({ excluded: { duplicate: 3 }, quarantined: { bad_date: 4 } });
    expect(summary.set_aside[0].amounts).toEqual([
      { currency: 'EUR', amount: '1.2000' },
      { currency: 'GBP', amount: '9000000000000.1001' },
    ]);
    expect(text).toMatch(
      /3 +set aside as duplicate, worth 1\.20 EUR and 9,000,000,000,000\.1001 GBP.*\n.*cleaning\.duplicate.*\n +4 +set aside as bad_date: /,
    );
  });

  it('is listed after the money that was kept, with refunds that have no row of their own', async () => {
    const { text } = await runOf([], [ledgerFile('a.csv', { sale: [2, '90'], return: [0, '-80'] })]);
    expect(text).toMatch(/2 +kept as sales, worth 90\.00 GBP\n +0 +kept as returns, .* 80\.00 GBP came back/);
  });

  it('warns of rows that wait for their order on every run, and counts them in ops_files', async () => {
    const items = ledgerFile('items.csv', { sale: [1, '5'], 'waiting:no_order': [3, '50'], 'excluded:free_item': [1] });
    const { codes, summary } = await runOf([items], [items]);
    expect(codes).toEqual(['warning rows_wait_for_order items.csv']);
    expect(summary.warnings[0]).toContain('3 of its rows, worth 50.00 GBP');
    expect(fileRecords(ledgerOf([items]))).toMatchObject([
      { bronze_rows: 5, sales_rows: 1, rejected_rows: 4, waiting_rows: 3, message: expect.stringContaining('wait') },
    ]);
  });
});

describe('what a run changed in earlier files', () => {
  const monday = ledgerFile('mon.csv', { sale: [3, '600'] });

  it('says that 600 became 6', async () => {
    const { summary, text, codes } = await runOf(
      [monday],
      [ledgerFile('mon.csv', { 'excluded:superseded': [3, '600'] }), ledgerFile('tue.csv', { sale: [3, '6'] })],
    );
    expect(summary.taken_away).toMatchObject([
      { reason: 'superseded', rows: 3, files: ['mon.csv'], amounts: [{ amount: '600.0000' }] },
    ]);
    expect(summary.revenue_changes).toEqual([
      { currency: 'GBP', earlier_files: '-600.0000', new_files: '6.0000', lake: '-594.0000' },
    ]);
    expect(codes).toEqual(['warning revenue_fell']);
    expect(text).toContain("fell by 600.00 GBP and new files add 6.00 GBP, so the lake's revenue fell by 594.00 GBP");
  });

  it('shows a loss that new sales outweigh, and only the part that this run caused', async () => {
    const { summary, codes } = await runOf(
      [ledgerFile('mon.csv', { sale: [2, '500'], 'excluded:superseded': [1, '100'] })],
      [
        ledgerFile('mon.csv', { sale: [1, '300'], 'excluded:superseded': [2, '300'] }),
        ledgerFile('tue.csv', { sale: [9, '900'] }),
      ],
    );
    expect(summary.taken_away).toMatchObject([{ rows: 1, amounts: [{ amount: '200.0000' }] }]);
    expect([summary.revenue_changes[0].lake, codes]).toEqual(['700.0000', []]);
  });

  it('says that rows which merely moved to the later file change no total', async () => {
    const { text, codes } = await runOf(
      [monday],
      [
        ledgerFile('mon.csv', { sale: [1, '100'], 'excluded:overlap': [2, '500'] }),
        ledgerFile('tue.csv', { sale: [3, '507'] }),
      ],
    );
    expect(text).toMatch(/2 +rows of mon\.csv, worth 500\.00 GBP: .* changes no total/);
    expect([text.includes('fell'), codes]).toEqual([false, []]);
  });

  it('explains what the second file of a pair of orders and items changes in the first', async () => {
    const items = ledgerFile('items.csv', { sale: [5, '600'] });
    const afterItems = await runOf([monday], [ledgerFile('mon.csv', { kept: [3] }), items]);
    expect(afterItems.text).toMatch(/3 +rows of mon\.csv, worth 600\.00 GBP: .* by their items\n.* is unchanged/);
    const afterOrders = await runOf([ledgerFile('items.csv', { 'waiting:no_order': [5, '600'] })], [items]);
    expect(afterOrders.text).toMatch(/5 +of the rows that waited now have their order\n.* rose by 600\.00 GBP/);
  });

  it('gives the amount of a retracted file', async () => {
    const { text } = await runOf([monday], [{ ...monday, status: 'retracted' }]);
    expect(text).toMatch(
      /3 +rows of mon\.csv, worth 600\.00 GBP: retracted\n +Revenue from earlier files fell by 600\.00 GBP\./,
    );
  });

  it('leaves the corrections of a migration to the migration, but not what a new file took', async () => {
    const { summary } = await runOf(
      [{ ...monday, accounts: undefined }],
      [
        ledgerFile('mon.csv', {
          sale: [1, '100'],
          'excluded:cancelled': [1, '200'],
          'excluded:superseded': [1, '300'],
        }),
        ledgerFile('tue.csv', { sale: [1, '3'] }),
      ],
    );
    expect(summary.taken_away).toMatchObject([{ reason: 'superseded', amounts: [{ amount: '300.0000' }] }]);
    expect(summary.revenue_changes).toEqual([]);
  });

  it('reports a finding of an earlier file once, when it appears', async () => {
    const finding = {
      code: 'partly_restated',
      subject: '',
      currency: 'GBP',
      count: 1,
      amount: '90',
      line: 3,
      order: '1',
    };
    const flagged = ledgerFile('mon.csv', { sale: [3, '600'] }, { findings: [finding] });
    expect((await runOf([monday], [flagged])).codes).toEqual(['warning partly_restated mon.csv']);
    expect((await runOf([flagged], [flagged])).codes).toEqual([]);
  });
});

describe("the checks against a file's totals", () => {
  const checked = (name, ...checks) => ledgerFile(name, { sale: [1, '10'] }, { checks });

  it('agree in one line, over currencies and over files', async () => {
    const first = checked(
      'a.csv',
      check('order_subtotal', 3000, 3000),
      check('order_subtotal', 885, 885, { currency: 'EUR' }),
    );
    expect((await runOf([], [first])).text).toContain("Agrees with the file's Subtotal on 3,885 of 3,885 orders.");
    const { text } = await runOf([], [first, checked('b.csv', check('order_subtotal', 15, 15))]);
    expect(text.match(/Agrees.*/g)).toEqual(["Agrees with 2 files' Subtotal on 3,900 of 3,900 orders."]);
  });

  it('warn of a difference with its header, its amount and its first lines', async () => {
    const file = checked(
      'a.csv',
      check('line_total', 3, 1, { fileAmount: '2012.5000', lakeAmount: '1402.5000', lines: [2, 4] }),
    );
    const { summary, text, codes } = await runOf([], [file]);
    expect(codes).toEqual(['warning totals_disagree a.csv']);
    expect(summary.warnings[0]).toMatch(
      /SALES on 2 of 3 lines.*2,012\.50 GBP.*1,402\.50 GBP.* 610\.00 GBP.*lines 2, 4\.$/,
    );
    expect(text).not.toContain('Agrees');
    expect(checkRecords(ledgerOf([file, { ...file, status: 'retracted' }]))).toMatchObject([
      {
        file_id: 'a.csv',
        check_name: 'line_total',
        total_header: 'SALES',
        compared: 3,
        agreed: 1,
        first_lines: '2, 4',
      },
    ]);
  });
});

it('leaves money out where no file has prices', async () => {
  const baskets = ledgerFile(
    'a.csv',
    { sale: [4, '0'] },
    { columns: { layout: 'generic', names: ['Item'], fields: { sku: 0 } } },
  );
  const { summary, text } = await runOf([], [baskets]);
  expect([summary.has_prices, /revenue|0\.00/.test(text)]).toEqual([false, false]);
  expect((await runOf([baskets], [baskets, ledgerFile('b.csv', { sale: [1, '5'] })])).text).toContain('net revenue');
});

it('shortens a warning that many files have, and never an error', () => {
  const forEachFile = (level, code) => [...'abcdefg'].map((file) => ({ level, code, file, message: 'text' }));
  const shown = abridged([...forEachFile('warning', 'unmapped_columns'), ...forEachFile('error', 'empty_file')]);
  expect(shown.map(({ file, message }) => file ?? message.slice(0, 12))).toEqual([
    ...'abc',
    '4 more files',
    ...'abcdefg',
  ]);
});
