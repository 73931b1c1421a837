import { type DataFile, mayHold } from '../../lake/iceberg/data-file.js';
import { type Month, monthLabel } from '../../lake/months.js';
import { constantText, literal } from '../../lake/sql.js';
import type { Table } from '../../lake/table.js';
import type { LedgerFile, Span } from '../../ledger/ledger.js';
import { type Conventions, conventionsOf } from '../../sources/conventions.js';
import type { Feed } from '../../sources/feed.js';
import { layoutNamed } from '../../sources/layouts/index.js';
import { mayHoldIngestion } from '../bronze/sync.js';

/** A file whose conventions are settled, as a refresh sees it. */
export interface Source extends Pick<LedgerFile, 'id' | 'ingestedAt' | 'upload' | 'columns' | 'spans'> {
  /** Its place among the uploads: a later one has a higher number. */
  readonly number: number;
  readonly conventions: Conventions;
  /** The currency signs on its prices. */
  readonly signs: readonly string[];
  /** Whether the quick readers are enough for all its times, and for all its numbers. */
  readonly isUsual: { readonly time: boolean; readonly number: boolean };
  /** Whether this refresh is the one that brings it in. */
  readonly isPending: boolean;
}

/** Undefined for a file that still waits. */
export function sourceOf(file: LedgerFile, number: number, isPending: boolean): Source | undefined {
  const { id, ingestedAt, upload, columns, spans, clues } = file;
  const conventions = conventionsOf(file.decisions);
  const signs = Object.keys(clues).flatMap((kind) => /^sign:(.+)/.exec(kind)?.[1] ?? []);
  const isUsual = { time: !clues['unusual:time'], number: !clues['unusual:number'] };
  return conventions && { id, ingestedAt, upload, columns, spans, number, conventions, signs, isUsual, isPending };
}

export function feedOf({ columns }: Pick<Source, 'columns'>): Feed {
  return layoutNamed(columns.layout).feed;
}

export function monthLabelsOf({ spans, conventions }: Source): string[] {
  return [...new Set(spans.flatMap(({ months }) => Object.keys(months[conventions.dateOrder])))];
}

export function rowsIn({ spans, conventions }: Source, label: string): number {
  return spans.reduce((sum, { months }) => sum + (months[conventions.dateOrder][label] ?? 0), 0);
}

/** Whether two stretches of rows may hold the same order. */
export function mayShareOrders(a: Span, b: Span): boolean {
  // DuckDB took the bounds, in the order of UTF-8 bytes.
  const isAtMost = (low: string | null, high: string | null): boolean =>
    low !== null && high !== null && Buffer.compare(Buffer.from(low), Buffer.from(high)) <= 0;
  return isAtMost(a.firstOrder, b.lastOrder) && isAtMost(b.firstOrder, a.lastOrder);
}

/**
 * The files from which some months are built, each with only the spans that they need. An undated row is compared with
 * nothing, so the undated rows of files already loaded stay as they are.
 */
export function sourcesOf(sources: readonly Source[], months: readonly Month[]): Source[] {
  return sources.flatMap((source) => {
    const labels = months.filter((month) => month !== null || source.isPending).map(monthLabel);
    const own = source.spans.filter((span) =>
      labels.some((label) => label in span.months[source.conventions.dateOrder]),
    );
    // Where only an order's first row has its fields, the rest of the order may be in another chunk.
    const spans = layoutNamed(source.columns.layout).orderFields
      ? source.spans.filter((span) => own.some((other) => span === other || mayShareOrders(span, other)))
      : own;
    return spans.length > 0 ? [{ ...source, spans }] : [];
  });
}

/** The files of a bronze table that may hold the spans of these sources. */
export function bronzeFilesOf(table: Table, files: readonly DataFile[], sources: readonly Source[]): DataFile[] {
  const mayHoldFile = mayHoldIngestion(table);
  const mayHoldLines = mayHold<number>(table, '_line');
  return files.filter((file) =>
    sources.some(
      (source) =>
        mayHoldFile(file, source) && source.spans.some((span) => mayHoldLines(file, span.firstLine, span.lastLine)),
    ),
  );
}

/** A relation of `file_number`, `file_id` and `source_file`. */
export function sourceList(sources: readonly Source[]): string {
  const rows = sources.map(({ number, id, upload }) => `(${number}, ${literal(id)}, ${literal(upload.name)})`);
  return `(VALUES ${rows.join(', ')}) AS sources (file_number, file_id, source_file)`;
}

/** `file_id` and `source_file` from `file_number`, with no join, which would undo a sort. */
export function lineageOf(sources: readonly Source[]): Record<'file_id' | 'source_file', string> {
  const first = Math.min(...sources.map(({ number }) => number));
  const pick = (text: (source: Source) => string): string => {
    const texts: string[] = [];
    for (const source of sources)
      texts[source.number - first] = (sources.length === 1 ? constantText : literal)(text(source));
    return sources.length === 1
      ? texts.join()
      : `[${Array.from(texts, (own) => own ?? 'NULL').join(', ')}][file_number - ${first} + 1]`;
  };
  return { file_id: pick(({ id }) => id), source_file: pick(({ upload }) => upload.name) };
}

/** The rows of these sources, each with its `file_number`. For one source a filter does, which skips whole files. */
export function numbered(rows: string, [first, ...others]: readonly [Source, ...Source[]]): string {
  return others.length === 0
    ? `(SELECT *, ${first.number} AS file_number FROM (${rows}) WHERE _file_id = ${literal(first.id)})`
    : `(FROM (${rows}) JOIN ${sourceList([first, ...others])} ON file_id = _file_id)`;
}

/** Files that the same SQL can type. */
export function byReading(sources: readonly Source[]): [Source, ...Source[]][] {
  const groups = new Map<string, [Source, ...Source[]]>();
  for (const source of sources) {
    const key = JSON.stringify([source.columns, source.conventions, source.signs, source.isUsual]);
    const group = groups.get(key);
    if (group) group.push(source);
    else groups.set(key, [source]);
  }
  return [...groups.values()];
}
