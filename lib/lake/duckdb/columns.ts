import {
  DOUBLE,
  type DuckDBConnection,
  DuckDBDataChunk,
  type DuckDBType,
  INTEGER,
  LIST,
  UTINYINT,
} from '@duckdb/node-api';
import duckdb from '@duckdb/node-bindings';
import type { MemoryColumn } from '../ports.js';
import { identifier } from '../sql.js';

// Copies typed arrays into and out of DuckDB as blocks of bytes, without creating a JavaScript value for each row.

const VECTOR_ROWS = 2048;

export async function readColumns(
  connection: DuckDBConnection,
  sql: string,
): Promise<Record<string, Int32Array | Float64Array>> {
  const result = await connection.run(sql);
  const columns = result.columnTypes().map(({ typeId }) => {
    if (typeId !== INTEGER.typeId && typeId !== DOUBLE.typeId) throw new Error(`Not all INTEGER or DOUBLE: ${sql}`);
    return typeId === INTEGER.typeId ? new Int32Array(result.rowCount) : new Float64Array(result.rowCount);
  });
  for (let index = 0, row = 0; index < result.chunkCount; index++) {
    const { chunk, rowCount } = result.getChunk(index);
    columns.forEach(({ buffer, BYTES_PER_ELEMENT: size }, position) => {
      const bytes = duckdb.vector_get_data(duckdb.data_chunk_get_vector(chunk, position), rowCount * size);
      new Uint8Array(buffer, row * size, rowCount * size).set(bytes);
    });
    row += rowCount;
  }
  return Object.fromEntries(columns.map((column, position) => [result.columnName(position), column]));
}

export async function createTable(
  connection: DuckDBConnection,
  schema: string,
  name: string,
  rows: number,
  columns: Readonly<Record<string, MemoryColumn>>,
): Promise<void> {
  const definitions = Object.entries(columns).map(([key, column]) => `${identifier(key)} ${typeOf(column)}`);
  await connection.run(`CREATE TABLE ${name} (${definitions.join(', ')})`);
  const appender = await connection.createAppender(name, schema);
  const values = Object.values(columns);
  const chunk = DuckDBDataChunk.create(values.map(typeOf));
  for (let start = 0; start < rows; start += VECTOR_ROWS) {
    const end = Math.min(start + VECTOR_ROWS, rows);
    chunk.reset();
    values.forEach((column, position) => {
      fill(duckdb.data_chunk_get_vector(chunk.chunk, position), column, start, end);
    });
    chunk.rowCount = end - start;
    appender.appendDataChunk(chunk);
  }
  appender.closeSync();
}

function typeOf(column: MemoryColumn): DuckDBType {
  if (column instanceof Int32Array) return INTEGER;
  if (column instanceof Float64Array) return DOUBLE;
  return column instanceof Uint8Array ? UTINYINT : LIST(INTEGER);
}

function fill(vector: duckdb.Vector, column: MemoryColumn, start: number, end: number): void {
  if (!('offsets' in column)) {
    copy(vector, column.subarray(start, end));
    return;
  }
  const offset = (row: number): number => column.offsets[row] ?? 0;
  // A list entry is a 64-bit offset and a 64-bit length, of which only the low halves are set.
  const entries = new Uint32Array((end - start) * 4);
  for (let row = start; row < end; row++) {
    entries[(row - start) * 4] = offset(row) - offset(start);
    entries[(row - start) * 4 + 2] = offset(row + 1) - offset(row);
  }
  const items = column.items.subarray(offset(start), offset(end));
  duckdb.list_vector_reserve(vector, items.length);
  duckdb.list_vector_set_size(vector, items.length);
  copy(vector, entries);
  copy(duckdb.list_vector_get_child(vector), items);
}

function copy(vector: duckdb.Vector, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
  duckdb.copy_data_to_vector(vector, 0, buffer as ArrayBuffer, byteOffset, byteLength);
}
