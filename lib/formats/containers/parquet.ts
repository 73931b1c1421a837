import { literal } from '../../lake/sql.js';
import { CELL_CR, CELL_LF } from './table-text.js';

/** SQL that converts a value of a DuckDB type to text. */
export function textSql(value: string, type: string): string {
  if (isNested(type)) return `CAST(to_json(${value}) AS VARCHAR)`;
  if (type === 'DOUBLE') return realSql(value, 2 ** 53);
  // Convert through text, since a direct cast from FLOAT to DOUBLE would turn 2.55 into 2.549999952.
  if (type === 'FLOAT') return realSql(`CAST(CAST(${value} AS VARCHAR) AS DOUBLE)`, 2 ** 24);
  if (type === 'TIMESTAMP WITH TIME ZONE') return `CAST(make_timestamp(epoch_us(${value})) AS VARCHAR) || '+00:00'`;
  // Older Parquet writers store strings as binary, without the UTF-8 annotation.
  if (type === 'BLOB') return `coalesce(try(decode(${value})), CAST(${value} AS VARCHAR))`;
  return `CAST(${value} AS VARCHAR)`;
}

/** SQL that converts a value to a CSV field, quoted and escaped as `lineOf` does it. */
export function fieldSql(value: string, type: string): string {
  const text = textSql(value, type);
  if (!isFreeText(type)) return `coalesce(${text}, '')`;
  const marks = `${CELL_LF}${CELL_CR}`;
  const escaped = `translate(${text}, ${literal(`${marks}\n\r`)}, ${literal(`\uFFFD\uFFFD${marks}`)})`;
  return `CASE WHEN regexp_matches(${text}, ${literal(`[",\n\r${marks}]`)})
    THEN '"' || replace(${escaped}, '"', '""') || '"' ELSE coalesce(${text}, '') END`;
}

/** Whether values of the type can have any length, and any character. */
export function isFreeText(type: string): boolean {
  return isNested(type) || !/^(BOOLEAN|U?[A-Z]*INT(EGER)?$|FLOAT|DOUBLE|DECIMAL|DATE|TIME|UUID)/.test(type);
}

function isNested(type: string): boolean {
  return /^(STRUCT|MAP|UNION|VARIANT)|\]$/.test(type);
}

/** An integer above `exactUpTo` has lost digits. It is written with an exponent, so that silver rejects it as an id. */
function realSql(value: string, exactUpTo: number): string {
  return `CASE
    WHEN isnan(${value}) THEN NULL
    WHEN abs(${value}) >= ${exactUpTo} THEN printf('%.14E', ${value})
    WHEN ${value} = trunc(${value}) OR abs(${value}) >= 1e14 THEN CAST(CAST(${value} AS BIGINT) AS VARCHAR)
    WHEN abs(${value}) < 1e-4 THEN rtrim(rtrim(printf('%.18f', ${value}), '0'), '.')
    ELSE printf('%.15g', ${value}) END`;
}
