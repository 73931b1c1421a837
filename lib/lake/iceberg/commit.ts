import { randomBytes } from 'node:crypto';
import { untilCommitted } from '../documents.js';
import type { Warehouse } from '../ports.js';
import { type Table, tableFolder } from '../table.js';
import type { DataFile } from './data-file.js';
import { type Entries, type Entry, readEntries, totalRows, writeManifests } from './manifests.js';
import { currentSnapshot, emptyTable, encodeMetadata, loadTable, withSchemaOf, withSnapshot } from './metadata.js';

export interface Change {
  /** Identifies the change, which makes the commit idempotent: a retry with the same batch id changes nothing. */
  readonly batch: string;
  /** A file that the table holds already is not added again. */
  readonly add: readonly DataFile[];
  /** Chooses the files that the change removes. @default none */
  readonly replaces?: (file: DataFile) => boolean;
}

export const BATCH_PROPERTY = 'basketlake.batch';

/**
 * Applies a change as one snapshot, and creates the table if necessary. Data files and manifests are written first, and
 * readers do not see them until the catalog's atomic swap. A writer that loses that swap to another starts again from
 * the other's snapshot.
 */
export function commit(lake: Warehouse, table: Table, change: Change): Promise<void> {
  const { store, catalog } = lake;
  return untilCommitted(table.name, async () => {
    const base = await loadTable(lake, table);
    if (base?.metadata.snapshots.some(({ summary }) => summary[BATCH_PROPERTY] === change.batch)) return true;

    const metadata = withSchemaOf(table, base?.metadata ?? emptyTable(table));
    const parent = currentSnapshot(metadata);
    const head = {
      // 53 random bits, which a JavaScript number holds exactly.
      'snapshot-id': Number(randomBytes(8).readBigUInt64LE() >> 11n),
      ...(parent && { 'parent-snapshot-id': parent['snapshot-id'] }),
      'sequence-number': metadata['last-sequence-number'] + 1,
      // Readers reject a history whose times go backwards, and clocks differ between machines.
      'timestamp-ms': Math.max(Date.now(), metadata['last-updated-ms'] + 1),
      'schema-id': metadata['current-schema-id'],
    };
    const live = parent ? await readEntries(store, table, parent) : [];
    const entries = apply(change, live, head['snapshot-id'], head['sequence-number']);
    if (metadata === base?.metadata && entries.added.length + entries.deleted.length === 0) return true;

    const snapshot = {
      ...head,
      'manifest-list': await writeManifests(store, table, head, entries),
      summary: { ...summarize(entries), [BATCH_PROPERTY]: change.batch },
    };
    const next = withSnapshot(metadata, snapshot, {
      table: store.location(tableFolder(table).slice(0, -1)),
      previousMetadata: base && store.location(base.pointer.metadataKey),
    });
    return catalog.commit(table, encodeMetadata(next), base?.pointer);
  });
}

function apply({ add, replaces }: Change, live: readonly Entry[], snapshotId: number, sequence: number): Entries {
  const liveKeys = new Set(live.map(({ file }) => file.key));
  const addedKeys = new Set(add.map(({ key }) => key));
  const isReplaced = ({ file }: Entry): boolean => !addedKeys.has(file.key) && (replaces?.(file) ?? false);
  return {
    existing: live.filter((entry) => !isReplaced(entry)),
    deleted: live.filter(isReplaced).map((entry) => ({ ...entry, snapshotId })),
    added: add
      .filter(({ key }) => !liveKeys.has(key))
      .map((file) => ({ file, snapshotId, sequence, fileSequence: sequence })),
  };
}

function summarize({ existing, added, deleted }: Entries): Record<string, string> {
  const live = [...existing, ...added];
  const counts = {
    'added-data-files': added.length,
    'added-records': totalRows(added),
    'deleted-data-files': deleted.length,
    'deleted-records': totalRows(deleted),
    'total-data-files': live.length,
    'total-records': totalRows(live),
    'total-files-size': live.reduce((sum, { file }) => sum + file.bytes, 0),
    'total-delete-files': 0,
    'total-position-deletes': 0,
    'total-equality-deletes': 0,
  };
  const removal = added.length === 0 ? 'delete' : 'overwrite';
  return {
    operation: deleted.length === 0 ? 'append' : removal,
    ...Object.fromEntries(Object.entries(counts).map(([key, count]) => [key, String(count)])),
  };
}
