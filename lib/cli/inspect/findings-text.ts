import { counted, grouped, printable } from '../../common/text.js';
import { grid, indented } from '../output/grid.js';
import type { Findings } from './findings.js';

const WIDEST_CELL = 36;

const STATUS_WORDS = { readable: 'can be loaded', waiting: 'would wait in bronze', refused: 'would be refused' };

const unnamed = (count: number): { name: string }[] => Array(count).fill({ name: '' });

const section = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? ['', title, ...indented(lines)] : [];

export function findingsText({ name, status, message, reading }: Findings): string {
  const headline = printable(`${name} ${STATUS_WORDS[status]}${message ? `: ${message}` : '.'}`);
  if (!reading) return headline;
  const { detected, columns, reasons, checks, unmapped, withheld, rows, outcomes, first_rows, warnings, config } =
    reading;
  const shown = Object.keys(first_rows[0] ?? {}).filter((column) => first_rows.some((row) => row[column] !== null));
  const clipped = (text: string): string => (text.length > WIDEST_CELL ? `${text.slice(0, WIDEST_CELL - 3)}...` : text);
  const tally = Object.entries(outcomes)
    .sort((a, b) => b[1] - a[1])
    .map(([outcome, count]) => `${grouped(count)} ${outcome.replace(/.*:/, 'set aside as ')}`);
  return [
    headline,
    ...section(
      'Detected',
      grid(
        unnamed(3),
        detected.map(({ what, value, why }) => [what, value, why]),
      ),
    ),
    ...section('Columns', [
      ...grid(
        unnamed(3),
        Object.entries(columns).map(([field, header]) => [header, `-> ${field}`, reasons[field] ?? '']),
      ),
      ...(unmapped.length > 0 ? [printable(`Not used: ${unmapped.join(', ')}`)] : []),
      ...(withheld.length > 0 ? [printable(`Withheld as personal: ${withheld.join(', ')}`)] : []),
    ]),
    ...section(
      `${counted(rows, 'row')}${tally.length > 0 ? `: ${tally.join(', ')}` : ''}. The first:`,
      grid(
        shown.map((column) => ({ name: column })),
        first_rows.map((row) => shown.map((column) => clipped(String(row[column] ?? '')))),
      ),
    ),
    ...section('Reconciliation', checks.map(printable)),
    ...section('To know', warnings.map(printable)),
    ...section(
      'To read it otherwise, put this in basketlake.config.json and edit it, or use --save',
      JSON.stringify(config, null, 2).split('\n').map(printable),
    ),
  ].join('\n');
}
