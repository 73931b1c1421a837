import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { cli } from '../support/cli.js';
import { zipOf } from '../support/containers.js';
import { csv } from '../support/exports.js';
import { tempFolder } from '../support/folders.js';

const GERMAN = Buffer.from(
  'Umsätze März\nBestellnummer;Artikel;Menge;Preis;Datum;Filiale\n7;Tasse \x1b[2J;2;1.234,50;13.03.2024;Köln\n8;Kanne;x;3,00;01.03.2024;Köln\n',
  'latin1',
);

function shell(files) {
  const cwd = tempFolder();
  const temp = join(cwd, 'temp');
  mkdirSync(temp);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return { cwd, temp, run: (...args) => cli(args, { cwd }) };
}

describe('inspect', () => {
  it('shows what it detected and why, the mapping and the first rows, and leaves nothing behind', async () => {
    const { run, cwd, temp } = shell({ 'a.csv': GERMAN });
    vi.stubEnv('TMPDIR', temp).stubEnv('TEMP', temp);
    const { code, stdout } = await run('inspect', 'a.csv');
    vi.unstubAllEnvs();
    expect(code).toBe(0);
    expect(stdout).toMatch(/encoding +windows-1252.*delimiter +semicolon.*header +line 2/s);
    expect(stdout).toMatch(/dates +day first +going by "13.03.2024" on line 3/);
    expect(stdout).toMatch(/Preis +-> unit_price +by its header.*Filiale +-> store/s);
    expect(stdout).toMatch(/3 +sale +2024-03-13 00:00:00 +7 +Tasse \\u001b\[2J .* 2469\.0000\n +4 +bad_quantity: x/);
    expect([readdirSync(cwd).sort(), readdirSync(temp)]).toEqual([['a.csv', 'temp'], []]);
  });

  it('offers a config with which a waiting file loads', async () => {
    const { run, cwd } = shell({ 'a.csv': csv([{ at: '01/02/2011' }]) });
    const { code, stdout } = await run('inspect', 'a.csv', '--json');
    const [file] = JSON.parse(stdout).files;
    expect({ exit: code, ...file }).toMatchObject({
      exit: 1,
      code: 'ambiguous_convention',
      status: 'waiting',
      reading: { first_rows: [{ ordered_at: '01/02/2011' }] },
    });
    writeFileSync(join(cwd, 'basketlake.config.json'), JSON.stringify(file.reading.config));
    expect(JSON.parse((await run('run', 'a.csv', '--json')).stdout)).toMatchObject({
      sales: 1,
      totals: [{ first_month: '2011-02' }],
    });
  });

  it('goes by the settings and the other files of the lake, and leaves it as it is', async () => {
    const { run, cwd } = shell({
      'a.csv': csv([{ at: '13/02/2011' }]),
      'b.csv': csv([{ at: '01/02/2011' }, { at: '01/02/2011', customer: '' }]),
    });
    await run('run', 'a.csv', '--policy', 'known-customers');
    const state = () => [
      readdirSync(cwd, { recursive: true }),
      readFileSync(join(cwd, 'lake/ledger/ledger.json'), 'utf8'),
    ];
    const before = state();
    const { code, stdout } = await run('inspect', 'b.csv');
    expect(code).toBe(0);
    expect(stdout).toMatch(/dates +day first +from the other files.*1 set aside as no_customer/s);
    expect(state()).toEqual(before);

    // A new config must not undo the policy that the lake remembers.
    await run('inspect', 'b.csv', '--save');
    expect(JSON.parse(readFileSync(join(cwd, 'basketlake.config.json'), 'utf8'))).toMatchObject({
      policy: 'known-customers',
      sources: [{ dateOrder: 'dmy', columns: { order_id: 'Invoice' } }],
    });
  });

  it('does not let a refused file settle the dates of another', async () => {
    const zip = await zipOf({
      'bad.csv': csv([{ at: '13/02/2011' }, { at: 'soon' }, { at: 'later' }]),
      'day.csv': csv([{ at: '01/02/2011' }]),
    });
    const { files } = JSON.parse((await shell({ 'a.zip': zip }).run('inspect', 'a.zip', '--json')).stdout);
    expect(files).toMatchObject([
      { name: 'a.zip/day.csv', status: 'waiting' },
      { name: 'a.zip/bad.csv', status: 'refused', reading: { rows: 3 } },
    ]);
  });

  it("names the layout's marks as the file writes them", async () => {
    const { run } = shell({ 'a.csv': 'Invoice,StockCode,Quantity,InvoiceDate,Price\n1,A,1,2024-01-01,2\n' });
    expect((await run('inspect', 'a.csv')).stdout).toContain('it has Invoice, StockCode, InvoiceDate');
  });

  it("shows the time of a return as that, and not as its order's", async () => {
    const { run } = shell({ 'a.csv': 'return_ts,order_dt,order_id,reason\n2024-03-20 09:00:00,2024-03-15,7,Late\n' });
    const [file] = JSON.parse((await run('inspect', 'a.csv', '--json')).stdout).files;
    expect(file.reading.first_rows).toMatchObject([{ outcome: 'return', returned_at: '2024-03-20 09:00:00' }]);
  });

  it('gives the arithmetic behind a mapping, and reconciles the file with its totals', async () => {
    const text = 'Ticket,Date,Dish,Qty,Price,Takings\n1,2024-03-15,Soup,2,4.50,9.00\n2,2024-03-16,Tea,3,2.00,6.00\n';
    const { stdout } = await shell({ 'a.csv': text }).run('inspect', 'a.csv');
    expect(stdout).toMatch(/Takings +-> line_total +"Takings" = "Qty" x "Price" on 2 of 2 sampled rows/);
    expect(stdout).toMatch(/Reconciliation\n +Agrees with the file's Takings on 2 of 2/);
  });

  it('saves the mapping that a refusal offers, and keeps the rest of the config', async () => {
    const rows = [
      'R1,2024-03-14 09:10,Tea,2,4.50,9.00',
      'R1,2024-03-14 09:10,Pot,1,12.00,12.00',
      'R2,2024-03-15 10:00,Tea,3,4.50,13.50',
    ];
    const before = { policy: 'as-invoiced', sources: [{ name: '*.csv', currency: 'EUR' }] };
    const { run, cwd } = shell({
      'a.csv': csv(rows, 'c1,c2,c3,c4,c5,c6'),
      'basketlake.config.json': JSON.stringify(before),
    });
    const refused = JSON.parse((await run('inspect', 'a.csv', '--json')).stdout);
    expect(refused.files).toMatchObject([
      { status: 'refused', code: 'uncertain_columns', messages: [{ level: 'error' }] },
    ]);

    expect(await run('inspect', 'a.csv', '--save')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('can be loaded'),
    });
    expect(JSON.parse(readFileSync(join(cwd, 'basketlake.config.json'), 'utf8'))).toMatchObject({
      policy: 'as-invoiced',
      sources: [{ name: '*.csv', currency: 'EUR', columns: { quantity: 'c4', unit_price: 'c5' } }, ...before.sources],
    });
  });

  it.each([
    [csv([{ at: 'soon' }]), /would be refused: 1 of its 1 rows cannot be read.*bad_date: soon/s],
    ['Order,Product,Quantity,Price\n1,A,1,1\n', /would be refused: .*no column for the date.*"Quantity", "Price"/],
  ])('shows what it can of a file that would be refused', async (content, shown) => {
    expect(await shell({ 'a.csv': content }).run('inspect', 'a.csv')).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(shown),
    });
  });
});
