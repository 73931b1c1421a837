import { randomUUID } from 'node:crypto';
import { isSafeNumber, parse, stringify } from 'lossless-json';
import { UserError } from '../../common/errors.js';
import { getBytes } from '../documents.js';
import type { TablePointer, Warehouse } from '../ports.js';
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

/** The keys that we use. Any others, such as those another engine added, pass through a commit untouched. */
export interface TableMetadata {
  readonly [key: string]: unknown;
  readonly 'last-sequence-number': number;
  readonly 'last-updated-ms': number;
  readonly 'current-schema-id': number;
  readonly 'current-snapshot-id'?: SnapshotId;
  readonly schemas: readonly Schema[];
  readonly snapshots: readonly Snapshot[];
  readonly refs?: Readonly<Record<string, { readonly 'snapshot-id': SnapshotId; readonly type: string }>>;
  readonly 'snapshot-log'?: readonly { readonly 'timestamp-ms': number; readonly 'snapshot-id': SnapshotId }[];
  readonly 'metadata-log'?: readonly { readonly 'timestamp-ms': number; readonly 'metadata-file': string }[];
}

export interface LoadedTable {
  readonly pointer: TablePointer;
  readonly metadata: TableMetadata;
}

const METADATA_LOG_LENGTH = 100;

export async function loadTable({ store, catalog }: Warehouse, table: Table): Promise<LoadedTable | undefined> {
  const pointer = await catalog.current(table);
  if (!pointer) return undefined;
  const text = (await getBytes(store, pointer.metadataKey)).toString();
  const metadata = parse(text, null, (digits) => (isSafeNumber(digits) ? Number(digits) : BigInt(digits)));
  return { pointer, metadata: metadata as TableMetadata };
}

export function encodeMetadata(metadata: TableMetadata): Buffer {
  return Buffer.from(stringify(metadata) ?? '');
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
    'format-version': 2,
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
    properties: { comment: table.grain, 'write.parquet.compression-codec': table.compression ?? 'zstd' },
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

export function withSnapshot(
  metadata: TableMetadata,
  snapshot: Snapshot,
  locations: { readonly table: string; readonly previousMetadata: string | undefined },
): TableMetadata {
  const { 'snapshot-id': id, 'timestamp-ms': time } = snapshot;
  const previous = locations.previousMetadata
    ? [{ 'timestamp-ms': metadata['last-updated-ms'], 'metadata-file': locations.previousMetadata }]
    : [];
  return {
    ...metadata,
    location: locations.table,
    'last-sequence-number': snapshot['sequence-number'],
    'last-updated-ms': time,
    'current-snapshot-id': id,
    snapshots: [...metadata.snapshots, snapshot],
    refs: { ...metadata.refs, main: { 'snapshot-id': id, type: 'branch' } },
    'snapshot-log': [...(metadata['snapshot-log'] ?? []), { 'timestamp-ms': time, 'snapshot-id': id }],
    'metadata-log': [...(metadata['metadata-log'] ?? []), ...previous].slice(-METADATA_LOG_LENGTH),
  };
}

/**
 * Turns an absolute path from the metadata into a key under the lake's current root. That way a copied lake reads its
 * own files, and can never change the original's.
 */
export function keyOf(table: Table, location: string): string {
  const start = location.lastIndexOf(`/${tableFolder(table)}`);
  const key = location.slice(start + 1);
  if (start < 0 || key.split(/[/\\]/).includes('..')) {
    throw new UserError(
      'foreign_file',
      `${table.name} lists ${location}, outside its own folder. Roll back the tool that added it.`,
    );
  }
  return key;
}
