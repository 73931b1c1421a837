import { duckdbDialect } from '../../lake/dialect.js';
import { literal } from '../../lake/sql.js';
import { UNIT_SUFFIX } from '../../sources/columns.js';
import { currencyUnder, signIn } from '../../sources/currencies.js';
import { asFinerAmount } from '../../sources/values/numbers.js';
import { asValue } from '../../sources/values/text.js';
import type { Source } from '../run/sources.js';
import { type Cells, MONEY, SHARE } from './cells.js';

const UNITS = 'CAST(quantity AS DECIMAL(12, 0))';

/** Rounded once, on the line: 1,000 units at 0.00125 come to 1.25. Null where the result is too large. */
const lineAmount = (price: string): string => `CASE
  WHEN finer_${price} IS NULL THEN TRY(${UNITS} * ${price})
  ELSE TRY(CAST(${UNITS} * finer_${price} AS ${MONEY}))
END`;

/** The columns that `priced` needs from bronze, beyond each field's own. */
export function pricingCells(cells: Cells, defaultCurrency: string): string {
  const finer = (field: string): string =>
    cells.read(field, 'DECIMAL(26, 12)', (cell) => asFinerAmount(cell, cells.form));
  const isBareShare = cells.source.conventions.discountAs !== 'amount' && !cells.has('discount_rate');
  const isShare = (cell: string): string => `contains(${cell}, '%')${isBareShare ? ` OR ${signIn(cell)} = ''` : ''}`;
  return `
    ${finer('unit_price')} AS finer_unit_price,
    ${finer('unit_cost')} AS finer_unit_cost,
    ${cells.read('discount', SHARE, (cell) => `CASE WHEN ${isShare(cell)} THEN ${cells.rate(cell)} END`)} AS discount_share,
    ${currency(cells, defaultCurrency)} AS line_currency`;
}

/** Adds the money of each line. Its revenue is the total that the file gives, or else quantity times price less discount. */
export function priced(cells: Cells, rows: string): string {
  const priceFromTotal = duckdbDialect.moneyPer('abs(line_total)', 'nullif(abs(quantity), 0)');
  return `
    WITH grossed AS (
      SELECT
        *,
        ${lineAmount('unit_price')} AS gross,
        coalesce(discount_rate, discount_share) AS share,
        CASE WHEN discount_share IS NULL THEN abs(discount) END AS discount_amount
      FROM (${rows})
    ),
    netted AS (
      SELECT *, CASE
        WHEN line_total IS NOT NULL THEN line_total
        WHEN discount_amount > 0 THEN gross - CAST(sign(gross) AS DECIMAL(1, 0)) * discount_amount
        WHEN share > 0 THEN TRY(CAST(${UNITS} * coalesce(finer_unit_price, unit_price) * (1 - share) AS ${MONEY}))
        ELSE gross
      END AS revenue
      FROM grossed
    )
    SELECT
      *,
      ${cells.has('line_total') ? `coalesce(unit_price, ${priceFromTotal})` : 'unit_price'} AS line_price,
      CAST(CASE
        WHEN line_total IS NULL THEN abs(gross) - abs(revenue)
        WHEN discount_amount IS NOT NULL THEN discount_amount
        WHEN gross IS NOT NULL THEN greatest(abs(gross) - abs(line_total), 0)
        WHEN share < 1 THEN TRY_CAST(abs(line_total) * (share / (1 - share)) AS ${MONEY})
        ELSE 0
      END AS ${MONEY}) AS line_discount,
      coalesce(profit, TRY(revenue - coalesce(line_cost, ${lineAmount('unit_cost')}))) AS line_profit
    FROM netted`;
}

const pricesOf = ({ columns }: Source): string[] =>
  ['unit_price', 'line_total'].filter((field) => field in columns.fields);

/** That of the file's one sign, or its header's, or else the setting. */
function usualCurrency(source: Source, fallback: string): string {
  const { columns, signs } = source;
  const inHeaders = pricesOf(source)
    .map((field) => UNIT_SUFFIX.exec(columns.names[columns.fields[field] ?? 0] ?? ''))
    .flatMap((unit) => unit?.[1] ?? unit?.[2] ?? []);
  const [only, rival] = new Set((signs.length > 0 ? signs : inHeaders).map((sign) => currencyUnder(sign, fallback)));
  return only && !rival ? only : fallback;
}

/** The currency of every row of these files, where no row can name its own. */
export function soleCurrency(sources: readonly Source[], fallback: string): string | undefined {
  const [only, ...others] = new Set(sources.map((source) => usualCurrency(source, fallback)));
  return others.length > 0 || sources.some(({ columns, signs }) => 'currency' in columns.fields || signs.length > 1)
    ? undefined
    : only;
}

/** From the row's own column, else the sign on its price, else the file's usual. */
function currency({ source }: Cells, fallback: string): string {
  const ownSign = signIn(
    `concat(${pricesOf(source)
      .map((field) => `bronze.${field}`)
      .join(', ')})`,
  );
  const bySign = source.signs.map((sign) => `WHEN ${literal(sign)} THEN ${literal(currencyUnder(sign, fallback))}`);
  const options = [
    'currency' in source.columns.fields && asValue('upper(bronze.currency)'),
    bySign.length > 1 && `CASE ${ownSign} ${bySign.join(' ')} END`,
    literal(usualCurrency(source, fallback)),
  ];
  return `coalesce(${options.filter(Boolean).join(', ')})`;
}
