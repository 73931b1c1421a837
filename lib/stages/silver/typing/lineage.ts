import { literal } from '../../../lake/sql.js';
import { isRecordBatch } from '../../bronze/record-batches.js';
import type { SourceFile } from '../../run/sources.js';

// Working tables know a row's file by its `file_number` alone, which also says which of two uploads is the later.

/** A relation of `file_number`, `file_id` and `source_file`. */
export function fileList(files: readonly SourceFile[]): string {
  const rows = files.map(({ number, id, upload }) => `(${number}, ${literal(id)}, ${literal(upload.name)})`);
  return `(VALUES ${rows.join(', ') || `(-1, '', '')`}) AS files (file_number, file_id, source_file)`;
}

/** A condition for the rows of some files. */
export function isOfFiles(files: readonly SourceFile[]): string {
  return files.length === 0 ? 'false' : `file_number IN (${files.map(({ number }) => number).join(', ')})`;
}

/** A `file_number` by which all Kafka batches are one file. A record is in only one batch, so no batch restates another. */
export function asOneFileIfRecords(files: readonly SourceFile[]): string {
  return `CASE WHEN ${isOfFiles(files.filter(({ upload }) => isRecordBatch(upload)))} THEN -1 ELSE file_number END`;
}

/** Expressions for `file_id` and `source_file`. They look `file_number` up in a list, since a join would undo a sort. */
export function lineageOf(files: readonly SourceFile[]): Record<'file_id' | 'source_file', string> {
  const first = Math.min(...files.map(({ number }) => number));
  const last = Math.max(...files.map(({ number }) => number));
  const lookUp = (textOf: (file: SourceFile) => string): string => {
    const texts = Array<string>(last - first + 1).fill('NULL');
    for (const file of files) texts[file.number - first] = literal(textOf(file));
    return `[${texts.join(', ')}][file_number - ${first} + 1]`;
  };
  return { file_id: lookUp(({ id }) => id), source_file: lookUp(({ upload }) => upload.name) };
}

/** The values of `file_id` and `source_file`, where there is only one file. */
export function constantLineage([only, another]: readonly SourceFile[]): Record<string, string> {
  return only && !another ? { file_id: only.id, source_file: only.upload.name } : {};
}

/** The rows of these files, each with its `file_number`. One file needs only a filter, which lets DuckDB skip data files. */
export function numbered(rows: string, [first, ...others]: readonly [SourceFile, ...SourceFile[]]): string {
  return others.length === 0
    ? `(SELECT *, ${first.number} AS file_number FROM ${rows} WHERE _file_id = ${literal(first.id)})`
    : `(FROM ${rows} JOIN ${fileList([first, ...others])} ON file_id = _file_id)`;
}
