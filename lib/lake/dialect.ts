import { type ColumnType, SQL_TYPES } from './table.js';

/** Gold's SQL must run on both DuckDB and Athena. This lists every place where the two differ. */
export interface Dialect {
  /** Divides an amount by a positive count, without floating point. It rounds to four decimals, half away from zero. */
  moneyPer(amount: string, count: string): string;
  monthName(time: string): string;
  dayName(time: string): string;
  isoYear(time: string): string;
  joinList(list: string, separator: string): string;
  listLength(list: string): string;
  isSubset(list: string, of: string): string;
  /** Casts a timestamp to a type that a view may return. Athena views allow only milliseconds. */
  viewTime(time: string): string;
  readonly types: Readonly<Record<ColumnType, string>>;
}

export const duckdbDialect: Dialect = {
  // DuckDB divides decimals as doubles, so this uses integer division on ten-thousandths.
  moneyPer: (amount, count) =>
    `CAST(CAST(sign(${amount}) * ((2 * CAST(abs(${amount}) * 10000 AS HUGEINT) + ${count}) // (2 * ${count})) AS DECIMAL(30, 0)) * 0.0001 AS DECIMAL(18, 4))`,
  monthName: (time) => `monthname(${time})`,
  dayName: (time) => `dayname(${time})`,
  isoYear: (time) => `isoyear(${time})`,
  joinList: (list, separator) => `array_to_string(${list}, ${separator})`,
  listLength: (list) => `len(${list})`,
  isSubset: (list, of) => `list_has_all(${of}, ${list})`,
  viewTime: (time) => time,
  types: SQL_TYPES,
};

export const athenaDialect: Dialect = {
  moneyPer: (amount, count) => `CAST(CAST(${amount} AS DECIMAL(18, 4)) / ${count} AS DECIMAL(18, 4))`,
  monthName: (time) => `date_format(${time}, '%M')`,
  dayName: (time) => `date_format(${time}, '%W')`,
  isoYear: (time) => `year_of_week(${time})`,
  joinList: (list, separator) => `array_join(${list}, ${separator})`,
  listLength: (list) => `cardinality(${list})`,
  isSubset: (list, of) => `cardinality(array_except(${list}, ${of})) = 0`,
  viewTime: (time) => `CAST(${time} AS TIMESTAMP(3))`,
  types: { ...SQL_TYPES, strings: 'ARRAY(VARCHAR)', timestamp: 'TIMESTAMP(6)' },
};
