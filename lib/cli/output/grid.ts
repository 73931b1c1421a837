import { printable } from '../../common/text.js';

export interface GridColumn {
  readonly name: string;
  readonly isNumeric?: boolean;
}

/** Aligned columns for a terminal, with numbers aligned to the right. The heading is left out where no column has a name. */
export function grid(columns: readonly GridColumn[], rows: readonly (readonly string[])[]): string[] {
  const hasHeading = columns.some(({ name }) => name !== '');
  const cells = [...(hasHeading ? [columns.map(({ name }) => name)] : []), ...rows].map((row) => row.map(printable));
  const widths = columns.map((_, index) => cells.reduce((widest, row) => Math.max(widest, row[index]?.length ?? 0), 0));
  const underline = widths.map((width) => '-'.repeat(width));
  if (hasHeading) cells.splice(1, 0, underline);
  return cells.map((row) =>
    row
      .map((cell, index) =>
        columns[index]?.isNumeric ? cell.padStart(widths[index] ?? 0) : cell.padEnd(widths[index] ?? 0),
      )
      .join('  ')
      .trimEnd(),
  );
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** Joins groups of lines with a blank line between them, and leaves out the empty groups. */
export function paragraphs(groups: readonly (readonly string[])[]): string {
  return groups
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
