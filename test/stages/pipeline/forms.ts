import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect } from 'vitest';
import { jsonLinesOf, parquetOf, workbookOf, zipOf } from '../../support/containers.js';
import { silverLakeOf } from '../../support/lake.js';

/** Product, quantity, price and time. The last sale is the only one that shows which comes first, day or month. */
const SALES = [
  ['Crème brûlée €', 2, 2.5, '2024-03-05 00:05:00'],
  ['Mug; 5" tall, a|b', 1, 1234.56, '2024-03-05 12:30:00'],
  ['Two\nlines', 1200, 0.75, '2024-04-02 16:30:00'],
  ['Bügeleisen', -3, 19.99, '2024-01-02 09:00:00'],
  ['Apron', 1, 7, '2024-02-29 23:59:00'],
] as const;

const HEADERS = {
  english: ['Order ID', 'Product Name', 'Quantity', 'Unit Price', 'Order Date'],
  snake: ['order_id', 'description', 'qty', 'price', 'created_at'],
  padded: [' INVOICE NO ', 'ITEM ', ' UNITS', 'PRICE EACH', 'DATE'],
  german: ['Bestellnummer', 'Bezeichnung', 'Stückzahl', 'Einzelpreis', 'Datum'],
  french: ['N° de commande', 'Désignation', 'Quantité', 'Prix unitaire', 'Date'],
};

const grouped = (value, locale) => value.toLocaleString(locale).replace('\u202f', '\u00a0');

const NUMBERS = {
  plain: String,
  comma: (value) => String(value).replace('.', ','),
  english: (value) => grouped(value, 'en-US'),
  german: (value) => grouped(value, 'de-DE'),
  french: (value) => grouped(value, 'fr-FR'),
  brackets: (value) => (value < 0 ? `(${(-value).toFixed(2)})` : value.toFixed(2)),
  trailing: (value) => (value < 0 ? `${-value}-` : ` ${value} `),
};

const written =
  (locale, options = {}) =>
  (at) =>
    at.toLocaleString(locale, { timeZone: 'UTC', ...options }).replace('\u202f', ' ');

const DATES = {
  iso: (at) => at.toISOString(),
  offset: (at) => at.toISOString().replace('.000Z', '-05:00'),
  named: written('en-US', { dateStyle: 'medium', timeStyle: 'short' }),
  serial: (at) => String(at.getTime() / 86_400_000 + 25_569),
  seconds: (at) => String(at.getTime() / 1000),
  millis: (at) => String(at.getTime()),
  numericBritish: written('en-GB'),
  numericAmerican: written('en-US'),
  numericGerman: written('de-DE', { dateStyle: 'short', timeStyle: 'short' }),
};

const keyOf = (choices) => fc.constantFrom(...Object.keys(choices));

const forms = fc.record({
  container: fc.constantFrom('text', 'text', 'text', 'gzip', 'zip', 'workbook', 'json', 'parquet'),
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
  addBOM: fc.boolean(),
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  lineEnds: fc.constantFrom(['\n'], ['\r\n'], ['\r'], ['\r\n', '\n', '\r']),
  clutter: fc.subarray(['sep', 'title', 'blank', 'header', 'total']),
  quotesAll: fc.boolean(),
  header: keyOf(HEADERS),
  columns: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
  number: keyOf(NUMBERS),
  date: keyOf(DATES),
  sales: fc.constantFrom(5, 5, 4),
});

async function save(form, id) {
  const { container, delimiter, lineEnds, clutter } = form;
  const number = NUMBERS[form.number];
  const arranged = (row) => form.columns.map((at) => row[at]);
  const header = arranged(HEADERS[form.header]);
  const [first, ...rest] = SALES.slice(0, form.sales).map(([name, quantity, price, at]) =>
    arranged([id, name, number(quantity), number(price), DATES[form.date](new Date(`${at}Z`))]),
  );
  if (container === 'json') return jsonLinesOf([header, first, ...rest]);
  if (container === 'parquet') return parquetOf([header, first, ...rest]);

  const extra = (kind, row) => (clutter.includes(kind) ? [row] : []);
  const rows = [
    ...extra('title', ['Sales report, 2024']),
    header,
    first,
    ...extra('blank', []),
    ...extra('header', header),
    ...rest,
    ...extra('total', arranged(['Total', '', number(1201), '', ''])),
  ];
  if (container === 'workbook') return workbookOf({ Orders: rows });

  const quote = (cell) =>
    form.quotesAll || /["\n]/.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const lines = [...extra('sep', `sep=${delimiter}`), ...rows.map((row) => row.map(quote).join(delimiter))];
  const text = lines.map((line, at) => line + lineEnds[at % lineEnds.length]).join('');
  const bytes = iconv.encode(text, form.encoding, { addBOM: form.addBOM });
  if (container === 'zip') return zipOf({ 'orders.txt': bytes, '__MACOSX/._orders.txt': 'x' });
  return container === 'gzip' ? gzipSync(bytes) : bytes;
}

/** Saves the same sales in `count` random forms, and expects each to give the same silver or to wait on a true ambiguity. */
export async function expectSameSilver({ seed, count, chunkMiB = 16 }) {
  const sample = fc.sample(forms, { seed, numRuns: count });
  const files = {};
  for (const [id, form] of sample.entries()) files[id] = await save(form, String(id));
  const lake = await silverLakeOf(files, { chunkMiB });

  const silver = await lake.values(`
      SELECT order_id, sku, quantity, CAST(revenue / quantity AS DECIMAL(18, 2)), ordered_at FROM (
        SELECT order_id, sku, quantity, revenue, ordered_at, line FROM silver_sales
        UNION ALL SELECT order_id, sku, -quantity, -amount, returned_at, line FROM silver_returns
      ) ORDER BY line`);
  const states = await lake.values("SELECT split_part(source_file, '/', 1), status, message FROM ops_files");
  for (const [id, form] of sample.entries()) {
    const own = ([key]) => key === String(id);
    const isAmbiguous = form.sales < SALES.length && form.date.startsWith('numeric');
    const expected = SALES.slice(0, isAmbiguous ? 0 : form.sales);
    const note =
      form.container === 'workbook' && form.clutter.includes('title')
        ? expect.stringContaining('header in row 2')
        : null;
    expect.soft({ state: states.find(own)?.slice(1), rows: silver.filter(own) }, JSON.stringify(form)).toEqual({
      state: isAmbiguous ? ['waiting', expect.stringContaining('--date-order')] : ['loaded', note],
      rows: expected.map(([name, quantity, price, at]) => [String(id), name, quantity, price.toFixed(2), at]),
    });
  }
  expect(await lake.values("FROM silver_rejects WHERE disposition = 'quarantined'")).toEqual([]);
}
