import { isUtf8 } from 'node:buffer';
import { MAX_COLUMNS, MAX_PARSED_BYTES } from '../limits.js';
import { MAX_RECORD_BYTES } from '../records.js';
import { type Blocks, type Bytes, sizeText, Unreadable } from './bytes.js';
import { fieldsOf } from './json-fields.js';
import { isOneRecordALine, type Records, recordsByBracket, recordsByLine } from './json-records.js';
import { blocksOfLines, lineOf, quotedField, tooLong, tooWide } from './table-text.js';

export interface JsonTable {
  readonly format: 'jsonl' | 'json';
  /** A header, then one line a record. */
  readonly text: Blocks;
}

/** Reads the file twice: the last record may bring a key that the header needs. */
export async function readJson(file: Bytes): Promise<JsonTable> {
  if (file.size > MAX_PARSED_BYTES) {
    throw new Unreadable(
      'file_too_large',
      `it is more than ${sizeText(MAX_PARSED_BYTES)} of JSON. Split it, or export it as CSV.`,
    );
  }
  const isByLine = isOneRecordALine(await file.read(0, Math.min(file.size, MAX_RECORD_BYTES)));
  const split = isByLine ? recordsByLine : recordsByBracket;
  const header = await headerOf(split(file.blocks()));

  function* linesOf(records: readonly Buffer[]): Iterable<string> {
    for (const record of records) {
      const fields = read(record);
      if (fields) {
        const cells = header.map((path) => fields.get(path));
        yield lineOf(cells, header.length);
      } else {
        // One field where the header has several is a malformed row, and keeps the text for the user to see.
        const text = record.toString();
        yield text.trim() && quotedField(text);
      }
    }
  }
  async function* batches(): AsyncIterable<Iterable<string>> {
    yield [lineOf(header, header.length)];
    for await (const records of split(file.blocks())) yield linesOf(records);
  }
  return { format: isByLine ? 'jsonl' : 'json', text: blocksOfLines(batches()) };
}

function read(record: Buffer): Map<string, string> | undefined {
  return isUtf8(record) ? fieldsOf(record.toString().trim()) : undefined;
}

async function headerOf(batches: Records): Promise<string[]> {
  const hasValue = new Map<string, boolean>();
  let length = 0;
  for await (const records of batches) {
    for (const record of records) {
      for (const [path, value] of read(record) ?? []) {
        if (!hasValue.has(path)) length += path.length;
        if (length > MAX_RECORD_BYTES) throw tooLong('the list of its keys');
        if (!hasValue.get(path)) hasValue.set(path, value !== '');
        if (hasValue.size > MAX_COLUMNS) throw tooWide('it');
      }
    }
  }
  const paths = [...hasValue.keys()];
  if (paths.length === 0)
    throw new Unreadable('empty_file', 'it holds no JSON object with any field. Export the orders again.');
  // `"customer": null` stands for an absent object, and is no column beside `customer.id`.
  return paths.filter((path) => hasValue.get(path) || !paths.some((other) => other.startsWith(`${path}.`)));
}
