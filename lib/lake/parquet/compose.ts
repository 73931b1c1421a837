// Parquet stores each column by itself. So a file can be put together from another file's columns without decoding them,
// which costs next to nothing beside encoding them again.

import { type Constant, constantChunk, constantSchema } from './constant-column.js';
import {
  type ColumnChunk,
  type ColumnMetaData,
  encodeFooter,
  MAGIC,
  type RowGroup,
  readFooter,
  type SchemaElement,
} from './format.js';

/** A column with its field id. It is a constant, or a copy of the source's column at a position. */
export type ComposedColumn = { readonly name: string; readonly id: number } & (
  | { readonly constant: Constant }
  | { readonly position: number }
);

/**
 * Makes a Parquet file with the rows of another.
 *
 * @param source A file with field ids, and with no nested column, Bloom filter or page index, since those are not copied.
 */
export function composeParquet(source: Buffer, columns: readonly ComposedColumn[]): Buffer {
  const footer = readFooter(source);
  const [root, ...elements] = footer.field_2 as [SchemaElement, ...SchemaElement[]];
  const schema = columns.map(({ name, id, ...origin }) =>
    'constant' in origin
      ? constantSchema(name, id, origin.constant)
      : { ...elements[origin.position], field_4: name, field_9: id },
  );

  const parts: Uint8Array[] = [MAGIC];
  let offset = BigInt(MAGIC.length);
  const rowGroups = footer.field_4.map((group): RowGroup => {
    const start = offset;
    const chunks = columns.map((column) => {
      const { pages, metadata } = chunkOf(source, group, column);
      const placed = { field_2: 0n, field_3: movedBy(offset, metadata) };
      parts.push(pages);
      offset += BigInt(pages.length);
      return placed;
    });
    const uncompressedBytes = chunks.reduce((sum, chunk) => sum + chunk.field_3.field_6, 0n);
    return {
      field_1: chunks,
      field_2: uncompressedBytes,
      field_3: group.field_3,
      field_5: start,
      field_6: offset - start,
    };
  });

  // Without an order for each column, readers ignore its bounds.
  const naturalOrders = columns.map(() => ({ field_1: {} }));
  const withChildCount = { ...root, field_5: columns.length };
  parts.push(
    encodeFooter({ ...footer, field_2: [withChildCount, ...schema], field_4: rowGroups, field_7: naturalOrders }),
  );
  return Buffer.concat(parts);
}

function chunkOf(source: Buffer, group: RowGroup, column: ComposedColumn): ColumnChunk {
  if ('constant' in column) return constantChunk(column.name, column.constant, Number(group.field_3));
  const metadata = group.field_1[column.position]?.field_3;
  if (!metadata) throw new Error(`The source of ${column.name} has no column ${column.position}`);
  const start = metadata.field_11 ?? metadata.field_9;
  return {
    pages: source.subarray(Number(start), Number(start + metadata.field_7)),
    metadata: { ...movedBy(-start, metadata), field_3: [column.name] },
  };
}

function movedBy(bytes: bigint, metadata: ColumnMetaData): ColumnMetaData {
  const { field_9: dataPage, field_11: dictionaryPage } = metadata;
  return {
    ...metadata,
    field_9: dataPage + bytes,
    field_11: dictionaryPage === undefined ? undefined : dictionaryPage + bytes,
  };
}
