import { literal } from '../../../lake/sql.js';
import { UNIT_SUFFIX } from '../../../sources/columns.js';
import { codesBySpelling, currencyUnder, signIn } from '../../../sources/currencies.js';
import { MONEY_FIELDS } from '../../../sources/required-fields.js';
import { asValue } from '../../../sources/values/text.js';
import { asClock } from '../../../sources/values/times.js';
import type { Cells } from './cells.js';

// Expressions over `bronze` for what identifies a row's order beside its number: its store, its currency and its time.

export function storeOf(cells: Cells): string {
  const { store } = cells.reading;
  return store === undefined ? cells.typed('store') : `coalesce(${cells.typed('store')}, ${literal(store)})`;
}

export function timeOf(cells: Cells): string {
  const time = cells.typed('ordered_at');
  if (!cells.has('ordered_time')) return time;
  return `coalesce(CAST(${time} AS DATE) + ${cells.read('ordered_time', 'INTERVAL', 'read_clock', asClock)}, ${time})`;
}

function priceFieldsOf(cells: Cells): string[] {
  const fields = MONEY_FIELDS.filter((field) => cells.has(field));
  return fields.length > 0 ? fields : ['order_subtotal', 'order_total'].filter((field) => cells.has(field));
}

/** The currency of rows that name none: that of the file's one sign, or of its header, or else of the settings. */
function usualCurrency(cells: Cells): string {
  const { columns, signs, currency } = cells.reading;
  const inHeaders = priceFieldsOf(cells)
    .map((field) => UNIT_SUFFIX.exec(columns.names[columns.fields[field] ?? 0] ?? ''))
    .flatMap((unit) => unit?.[1] ?? unit?.[2] ?? []);
  const [only, another] = new Set((signs.length > 0 ? signs : inHeaders).map((sign) => currencyUnder(sign, currency)));
  return only && !another ? only : currency;
}

/** The currency of every row, where no row can name its own. */
export function soleCurrency(cells: Cells): string | undefined {
  return cells.has('currency') || cells.reading.signs.length > 1 ? undefined : usualCurrency(cells);
}

/** The currency that a row's own column names, as its code. Null where the column is blank or absent. */
export function namedCurrency(cells: Cells): string {
  if (!cells.has('currency')) return 'CAST(NULL AS VARCHAR)';
  const codes = codesBySpelling(cells.reading.currency);
  const lookUp = `MAP {${codes.map(([spelling, code]) => `${literal(spelling)}: ${literal(code)}`).join(', ')}}`;
  const asCode = (text: string): string => `coalesce(${lookUp}[upper(${text})], ${asValue(`upper(${text})`)})`;
  return cells.call('currency_code', asCode, cells.typed('currency'));
}

/** From the row's own column, else the sign on its price, else the file's usual currency. */
export function currencyOf(cells: Cells): string {
  const { signs, currency } = cells.reading;
  const prices = priceFieldsOf(cells).map((field) => `bronze.${field}`);
  const bySign = signs.map((sign) => `WHEN ${literal(sign)} THEN ${literal(currencyUnder(sign, currency))}`);
  const options = [
    cells.has('currency') && namedCurrency(cells),
    bySign.length > 1 && prices.length > 0 && `CASE ${signIn(`concat(${prices.join(', ')})`)} ${bySign.join(' ')} END`,
    literal(usualCurrency(cells)),
  ];
  return `coalesce(${options.filter(Boolean).join(', ')})`;
}

/** The fields that `storeOf`, `timeOf` and `currencyOf` read. */
export function identityFieldsOf(cells: Cells): string[] {
  const fields = [
    'store',
    'ordered_at',
    'ordered_time',
    'currency',
    ...(cells.reading.signs.length > 1 ? priceFieldsOf(cells) : []),
  ];
  return fields.filter((field) => cells.has(field));
}
