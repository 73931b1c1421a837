import { once } from 'node:events';
import { counted, csvText } from '../../common/text.js';
import type { Cell, QueryResult } from '../../query/reader.js';
import { grid } from './grid.js';

export const FORMATS = ['table', 'csv', 'json'] as const;

export type Format = (typeof FORMATS)[number];

/** Aligning a table needs all its rows in memory. CSV and JSON are streamed, and have no limit. */
const MAX_TABLE_ROWS = 10_000;

export async function printResult(result: QueryResult, format: Format): Promise<void> {
  for await (const text of { table: asTable, csv: asCsv, json: asJson }[format](result)) {
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
  }
}

function shown(cell: Cell): string {
  if (Array.isArray(cell)) return `[${cell.map(shown).join(', ')}]`;
  if (typeof cell === 'number' && !Number.isInteger(cell)) {
    return String(Number(Math.abs(cell) < 1 ? cell.toPrecision(4) : cell.toFixed(4)));
  }
  return cell === null ? 'NULL' : asText(cell);
}

const asText = (cell: Cell): string => (typeof cell === 'object' ? JSON.stringify(cell) : String(cell));

async function* asTable({ columns, pages }: QueryResult): AsyncIterable<string> {
  const rows: string[][] = [];
  for await (const page of pages) {
    rows.push(...page.map((row) => row.map(shown)));
    if (rows.length > MAX_TABLE_ROWS) break;
  }
  yield `${grid(columns, rows.slice(0, MAX_TABLE_ROWS)).join('\n')}\n`;
  console.error(
    rows.length > MAX_TABLE_ROWS
      ? `These are the first ${counted(MAX_TABLE_ROWS, 'row')}. For all, add --format csv or --format json.`
      : counted(rows.length, 'row'),
  );
}

async function* asCsv({ columns, pages }: QueryResult): AsyncIterable<string> {
  const field = (cell: Cell, index: number): string =>
    cell === null ? '' : columns[index]?.isNumeric ? String(cell) : csvText(asText(cell));
  yield `${columns.map(({ name }) => csvText(name)).join(',')}\n`;
  for await (const page of pages) yield page.map((row) => `${row.map(field).join(',')}\n`).join('');
}

async function* asJson({ columns, pages }: QueryResult): AsyncIterable<string> {
  const keys = columns.map(({ name }) => `${JSON.stringify(name)}:`);
  let separator = '[';
  for await (const page of pages) {
    if (page.length === 0) continue;
    yield separator +
      page.map((row) => `{${row.map((cell, index) => keys[index] + JSON.stringify(cell))}}`).join(',\n');
    separator = ',\n';
  }
  yield separator === '[' ? '[]\n' : ']\n';
}
