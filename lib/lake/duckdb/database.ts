import { availableParallelism, totalmem } from 'node:os';
import { DuckDBInstance, type DuckDBValueConverter, type Json, JsonDuckDBValueConverter } from '@duckdb/node-api';

export interface DatabaseOptions {
  /** Where DuckDB spills what does not fit in memory. */
  readonly spillFolder: string;
  /** @default half of the machine's memory */
  readonly memoryMiB?: number | undefined;
}

/** An in-memory database that never downloads an extension and never looks at the machine's time zone. */
export async function openDatabase({ spillFolder, memoryMiB }: DatabaseOptions): Promise<DuckDBInstance> {
  const machineBytes = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  const database = await DuckDBInstance.create(':memory:', {
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    preserve_insertion_order: 'false',
    // Even in memory, a checkpoint would rewrite the working tables, which are about to be dropped.
    checkpoint_threshold: '1TB',
    temp_directory: spillFolder,
    memory_limit: `${memoryMiB ?? Math.floor(machineBytes / 2 / 2 ** 20)}MiB`,
    threads: String(availableParallelism()),
  });
  const connection = await database.connect();
  await connection.run("SET GLOBAL TimeZone = 'UTC'");
  connection.closeSync();
  return database;
}

/** Converts a value for JSON. A whole number becomes a number if that is exact. Decimals and times become strings. */
export const toJson: DuckDBValueConverter<Json> = (value, type, converter) => {
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value))
    ? Number(value)
    : JsonDuckDBValueConverter(value, type, converter);
};
