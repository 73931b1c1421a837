import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { type ColumnChunk, encodeStruct, type SchemaElement, type Struct, withLength } from './format.js';

/** A value that a column has in every row. A date is stored as a timestamp with no time zone. */
export type Constant = string | Date;

const TYPE = { int64: 2, byteArray: 6 };
const CONVERTED_TYPE = { utf8: 0, timestampMicros: 10 };
const ENCODING = { plain: 0, runLength: 3, dictionary: 8 };
const PAGE_TYPE = { data: 0, dictionary: 2 };
const OPTIONAL = 1;
const UNCOMPRESSED = 0;

/** The logical type TIMESTAMP, not adjusted to UTC, in microseconds. */
const LOCAL_TIMESTAMP: Struct = { field_8: { field_1: false, field_2: { field_2: {} } } };

const typeOf = (value: Constant): number => (typeof value === 'string' ? TYPE.byteArray : TYPE.int64);

function encodeConstant(value: Constant): Buffer {
  if (typeof value === 'string') return Buffer.from(value);
  const micros = Buffer.alloc(BigInt64Array.BYTES_PER_ELEMENT);
  micros.writeBigInt64LE(BigInt(value.getTime()) * 1000n);
  return micros;
}

export function constantSchema(name: string, id: number, value: Constant): SchemaElement {
  const isText = typeof value === 'string';
  return {
    field_1: typeOf(value),
    field_3: OPTIONAL,
    field_4: name,
    field_6: isText ? CONVERTED_TYPE.utf8 : CONVERTED_TYPE.timestampMicros,
    field_9: id,
    field_10: isText ? undefined : LOCAL_TIMESTAMP,
  };
}

/** A dictionary with one entry, and a data page that says in two runs that every row has a value, and has that entry. */
export function constantChunk(name: string, value: Constant, rows: number): ColumnChunk {
  const bytes = encodeConstant(value);
  const entry = typeof value === 'string' ? withLength(bytes) : bytes;
  const dictionaryPage = page(PAGE_TYPE.dictionary, { field_7: { field_1: 1, field_2: ENCODING.plain } }, entry);

  const isPresent = withLength(runOf(1, rows));
  const bitsPerIndex = Buffer.of(1);
  const encodings = { field_2: ENCODING.dictionary, field_3: ENCODING.runLength, field_4: ENCODING.runLength };
  const dataPage = page(
    PAGE_TYPE.data,
    { field_5: { field_1: rows, ...encodings } },
    Buffer.concat([isPresent, bitsPerIndex, runOf(0, rows)]),
  );

  const pages = Buffer.concat([dictionaryPage, dataPage]);
  const nullCountAndBounds = { field_3: 0n, field_5: bytes, field_6: bytes };
  return {
    pages,
    metadata: {
      field_1: typeOf(value),
      field_2: Object.values(ENCODING),
      field_3: [name],
      field_4: UNCOMPRESSED,
      field_5: BigInt(rows),
      field_6: BigInt(pages.length),
      field_7: BigInt(pages.length),
      field_9: BigInt(dictionaryPage.length),
      field_11: 0n,
      field_12: nullCountAndBounds,
    },
  };
}

/** A page's header gives its type, its size before and after compression, and the details for its type. */
function page(type: number, details: Struct, body: Buffer): Buffer {
  return Buffer.concat([encodeStruct({ field_1: type, field_2: body.length, field_3: body.length, ...details }), body]);
}

/** A run of one bit in Parquet's run-length encoding, where an even header holds twice the run's length. */
function runOf(bit: 0 | 1, length: number): Uint8Array {
  const writer = new ByteWriter();
  writer.appendVarInt(2 * length);
  writer.appendUint8(bit);
  return writer.getBytes();
}
