// The few Thrift structures of a Parquet file that we read or write ourselves. They are defined in parquet.thrift, in
// https://github.com/apache/parquet-format. Thrift knows a field by its number alone, so the comments give the names.

import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { serializeTCompactProtocol } from 'hyparquet-writer/src/thrift.js';

/** A `number` is a 32-bit integer, and a `bigint` one of 64 bits. Fields must be in the order of their numbers. */
export type Struct = { readonly [field: `field_${number}`]: unknown };

export type SchemaElement = Struct & {
  /** name */
  readonly field_4: Uint8Array | string;
};

export type ColumnMetaData = Struct & {
  /** total_uncompressed_size */
  readonly field_6: bigint;
  /** total_compressed_size */
  readonly field_7: bigint;
  /** data_page_offset */
  readonly field_9: bigint;
  /** dictionary_page_offset */
  readonly field_11?: bigint | undefined;
};

export type RowGroup = Struct & {
  /** columns, each with its meta_data */
  readonly field_1: readonly { readonly field_3: ColumnMetaData }[];
  /** num_rows */
  readonly field_3: bigint;
};

export type FileMetaData = Struct & {
  /** schema: the root, followed by the columns */
  readonly field_2: readonly SchemaElement[];
  /** row_groups */
  readonly field_4: readonly RowGroup[];
};

/** One column's pages in one row group. The offsets in its metadata count from the start of `pages`. */
export interface ColumnChunk {
  readonly pages: Uint8Array;
  readonly metadata: ColumnMetaData;
}

/** A file starts and ends with these bytes. */
export const MAGIC: Buffer = Buffer.from('PAR1');

export function encodeStruct(struct: Struct): Uint8Array {
  const writer = new ByteWriter();
  serializeTCompactProtocol(writer, struct);
  return writer.getBytes();
}

/** Bytes that come after their length, as text and definition levels do. */
export function withLength(bytes: Uint8Array): Buffer {
  return Buffer.concat([lengthOf(bytes), bytes]);
}

export function readFooter(file: Buffer): FileMetaData {
  const lengthAt = file.length - MAGIC.length - Uint32Array.BYTES_PER_ELEMENT;
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  return deserializeTCompactProtocol({ view, offset: lengthAt - file.readUInt32LE(lengthAt) }) as FileMetaData;
}

/** All that follows a file's last row group. */
export function encodeFooter(metadata: FileMetaData): Buffer {
  const encoded = encodeStruct(metadata);
  return Buffer.concat([encoded, lengthOf(encoded), MAGIC]);
}

function lengthOf({ length }: Uint8Array): Buffer {
  const bytes = Buffer.alloc(Uint32Array.BYTES_PER_ELEMENT);
  bytes.writeUInt32LE(length);
  return bytes;
}
