import { randomUUID } from 'node:crypto';
import { isSafeNumber, parse, stringify } from 'lossless-json';
import { UserError } from '../../common/errors.js';
import { getBytes } from '../documents.js';
import { decodedOnce } from '../immutable.js';
import type { ObjectStore, TablePointer, Warehouse } from '../ports.js';
import { type Table, tableFolder } from '../table.js';
import {
  type IcebergField,
  icebergFields,
  lastFieldId,
  PARTITION_FIELD_ID,
  partitionFields,
  sortOrder,
} from './schema.js';

/**
 * The ids that we create fit a JavaScript number, so that any JSON reader keeps them exact. Other engines' ids may not.
 */
export type SnapshotId = number | bigint;

export interface Snapshot {
  readonly 'snapshot-id': SnapshotId;
  readonly 'parent-snapshot-id'?: SnapshotId;
  readonly 'sequence-number': number;
  readonly 'timestamp-ms': number;
  readonly 'manifest-list': string;
  readonly 'schema-id': number;
  readonly summary: Readonly<Record<string, string>>;
}

interface Schema {
  readonly type: 'struct';
  readonly 'schema-id': number;
  readonly fields: readonly IcebergField[];
}

/** Statistics that another engine has computed for one snapshot. */
export interface StatisticsFile {
  readonly 'snapshot-id': SnapshotId;
  readonly 'statistics-path': string;
}

/** The keys that we use. Any others, such as those another engine added, pass through a commit untouched. */
export interface TableMetadata {
  readonly [key: string]: unknown;
  readonly 'format-version': number;
  readonly 'table-uuid': string;
  readonly location?: string;
  readonly properties?: Readonly<Record<string, string>>;
  readonly 'last-sequence-number': number;
  readonly 'last-updated-ms': number;
  readonly 'current-schema-id': number;
  readonly 'current-snapshot-id'?: SnapshotId;
  readonly schemas: readonly Schema[];
  readonly snapshots: readonly Snapshot[];
  readonly refs?: Readonly<Record<string, { readonly 'snapshot-id': SnapshotId; readonly type: string }>>;
  readonly 'snapshot-log'?: readonly { readonly 'timestamp-ms': number; readonly 'snapshot-id': SnapshotId }[];
  readonly statistics?: readonly StatisticsFile[];
  readonly 'partition-statistics'?: readonly StatisticsFile[];
  readonly 'metadata-log'?: readonly { readonly 'timestamp-ms': number; readonly 'metadata-file': string }[];
}

export interface LoadedTable {
  readonly pointer: TablePointer;
  readonly metadata: TableMetadata;
}

const ICEBERG_VERSION = 2;

/** How many earlier metadata files are kept, for readers that have looked up the table just before a commit. */
const METADATA_LOG_LENGTH = 4;

const decodeMetadata = decodedOnce((body): TableMetadata => {
  const stored = parse(body.toString(), null, (digits) => (isSafeNumber(digits) ? Number(digits) : BigInt(digits)));
  // Other engines leave the list out where it is empty.
  return { snapshots: [], ...(stored as object) } as unknown as TableMetadata;
});

export async function loadTable({ store, catalog }: Warehouse, table: Table): Promise<LoadedTable | undefined> {
  const pointer = await catalog.current(table);
  if (!pointer) return undefined;
  const metadata = decodeMetadata(await getBytes(store, pointer.metadataKey));
  if (metadata['format-version'] !== ICEBERG_VERSION) {
    throw new UserError(
      'unknown_iceberg_version',
      `${table.name} has Iceberg format version ${metadata['format-version']}, and Basketlake reads only version ` +
        `${ICEBERG_VERSION}. Another tool has upgraded the table. Make the metadata file before ` +
        `${store.location(pointer.metadataKey)} the current one again, or load the exports into a new lake.`,
    );
  }
  return { pointer, metadata };
}

/** The time for a change to a table. Readers reject a history that goes backwards, and clocks differ between machines. */
export function nextTime(metadata: TableMetadata): number {
  return Math.max(Date.now(), metadata['last-updated-ms'] + 1);
}

export function tableLocation(store: ObjectStore, table: Table): string {
  return store.location(tableFolder(table).slice(0, -1));
}

/**
 * Makes `next` the table's metadata, and deletes the metadata files that thereby leave the log. Each of those lists every
 * snapshot, so together they would grow with the square of the commits. Returns false if another writer came first.
 */
export async function commitMetadata(
  { store, catalog }: Warehouse,
  table: Table,
  base: LoadedTable | undefined,
  next: TableMetadata,
  time: number = nextTime(next),
): Promise<boolean> {
  const earlier = [
    ...(next['metadata-log'] ?? []).flatMap((entry) => {
      const key = findKey(table, entry['metadata-file']);
      return key === undefined ? [] : [{ time: entry['timestamp-ms'], key }];
    }),
    ...(base ? [{ time: base.metadata['last-updated-ms'], key: base.pointer.metadataKey }] : []),
  ];
  const metadata: TableMetadata = {
    ...next,
    location: tableLocation(store, table),
    'last-updated-ms': time,
    'metadata-log': earlier
      .slice(-METADATA_LOG_LENGTH)
      .map((entry) => ({ 'timestamp-ms': entry.time, 'metadata-file': store.location(entry.key) })),
  };
  if (!(await catalog.commit(table, Buffer.from(stringify(metadata) ?? ''), base?.pointer))) return false;
  await store.delete(earlier.slice(0, -METADATA_LOG_LENGTH).map(({ key }) => key));
  return true;
}

export function findSnapshot(metadata: TableMetadata, id: SnapshotId | string | undefined): Snapshot | undefined {
  return metadata.snapshots.find((snapshot) => String(snapshot['snapshot-id']) === String(id));
}

export function currentSnapshot(metadata: TableMetadata): Snapshot | undefined {
  return findSnapshot(metadata, metadata['current-snapshot-id']);
}

export function emptyTable(table: Table): TableMetadata {
  const order = sortOrder(table);
  const partition = partitionFields(table);
  return {
    'format-version': ICEBERG_VERSION,
    'table-uuid': randomUUID(),
    'last-sequence-number': 0,
    'last-updated-ms': 0,
    'last-column-id': lastFieldId(table),
    'current-schema-id': 0,
    schemas: [{ type: 'struct', 'schema-id': 0, fields: icebergFields(table) }],
    'default-spec-id': 0,
    'partition-specs': [{ 'spec-id': 0, fields: partition }],
    'last-partition-id': PARTITION_FIELD_ID - 1 + partition.length,
    'default-sort-order-id': order['order-id'],
    'sort-orders': [order],
    properties: {
      comment: table.grain,
      'write.parquet.compression-codec': table.compression ?? 'zstd',
      // Spark's vectorized reader does not know delta encodings.
      ...(table.isDeltaEncoded && { 'read.parquet.vectorization.enabled': 'false' }),
    },
    snapshots: [],
  };
}

/**
 * Adds the columns that the table's definition has gained. Any other difference is refused, since we would misread the
 * files.
 */
export function withSchemaOf(table: Table, metadata: TableMetadata): TableMetadata {
  const stored = metadata.schemas.find((schema) => schema['schema-id'] === metadata['current-schema-id'])?.fields ?? [];
  const wanted = icebergFields(table);
  const shape = (field?: IcebergField): string =>
    JSON.stringify([field?.id, field?.name, field?.type]).replaceAll(' ', '');
  const unknownField = stored.find((field, index) => shape(field) !== shape(wanted[index]));
  if (unknownField || metadata['default-spec-id'] !== 0) {
    throw new UserError(
      'foreign_schema',
      `${table.name} has ${unknownField ? `a column "${unknownField.name}"` : 'partitions'} that this version of Basketlake did not ` +
        'write. Upgrade Basketlake, or undo the change that another tool made to the table.',
    );
  }
  if (stored.length === wanted.length) return metadata;
  const id = Math.max(...metadata.schemas.map((schema) => schema['schema-id'])) + 1;
  return {
    ...metadata,
    'last-column-id': lastFieldId(table),
    'current-schema-id': id,
    schemas: [...metadata.schemas, { type: 'struct', 'schema-id': id, fields: wanted }],
  };
}

/** Makes one of the table's snapshots the current one. */
export function withCurrent(metadata: TableMetadata, id: SnapshotId, time: number): TableMetadata {
  return {
    ...metadata,
    'current-snapshot-id': id,
    refs: { ...metadata.refs, main: { ...metadata.refs?.main, 'snapshot-id': id, type: 'branch' } },
    'snapshot-log': [...(metadata['snapshot-log'] ?? []), { 'timestamp-ms': time, 'snapshot-id': id }],
  };
}

/** Applies an edit to both of the table's lists of statistics files, where it has them. */
export function withStatistics(
  metadata: TableMetadata,
  edit: (files: readonly StatisticsFile[]) => StatisticsFile[],
): TableMetadata {
  const { statistics, 'partition-statistics': partitions } = metadata;
  return {
    ...metadata,
    ...(statistics && { statistics: edit(statistics) }),
    ...(partitions && { 'partition-statistics': edit(partitions) }),
  };
}

/**
 * Turns an absolute path from the metadata into a key under the lake's current root. That way a copied lake reads its
 * own files, and can never change the original's. Returns undefined for a path outside the table's folder.
 */
export function findKey(table: Table, location: string): string | undefined {
  const start = location.lastIndexOf(`/${tableFolder(table)}`);
  const key = location.slice(start + 1);
  return start < 0 || key.split(/[/\\]/).includes('..') ? undefined : key;
}

export function keyOf(table: Table, location: string): string {
  const key = findKey(table, location);
  if (key !== undefined) return key;
  throw new UserError(
    'foreign_file',
    `${table.name} lists ${location}, outside its own folder. Run "basketlake maintain", which undoes another tool's changes.`,
  );
}
