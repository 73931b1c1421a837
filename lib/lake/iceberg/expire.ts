import { untilCommitted } from '../documents.js';
import type { Warehouse } from '../ports.js';
import type { Table } from '../table.js';
import { filesOfSnapshot } from './manifests.js';
import { encodeMetadata, keyOf, loadTable } from './metadata.js';

/**
 * Removes from the metadata the snapshots that had already been replaced at `cutoff`, and returns how many. The table
 * can still be read as it was at any later time. No file is deleted here.
 */
export async function expireSnapshots(lake: Warehouse, table: Table, cutoff: number): Promise<number> {
  let expired = 0;
  await untilCommitted(table.name, async () => {
    const base = await loadTable(lake, table);
    if (!base) return true;
    const { metadata } = base;
    const named = new Set(Object.values(metadata.refs ?? {}).map((ref) => String(ref['snapshot-id'])));
    const snapshots = metadata.snapshots.filter(
      (snapshot, index, all) =>
        named.has(String(snapshot['snapshot-id'])) || (all[index + 1]?.['timestamp-ms'] ?? Infinity) > cutoff,
    );
    expired = metadata.snapshots.length - snapshots.length;
    if (expired === 0) return true;
    const kept = new Set(snapshots.map((snapshot) => String(snapshot['snapshot-id'])));
    const next = {
      ...metadata,
      'last-updated-ms': Math.max(Date.now(), metadata['last-updated-ms'] + 1),
      snapshots,
      'snapshot-log': metadata['snapshot-log']?.filter((entry) => kept.has(String(entry['snapshot-id']))),
      'metadata-log': metadata['metadata-log']?.filter((entry) => entry['timestamp-ms'] > cutoff),
    };
    return lake.catalog.commit(table, encodeMetadata(next), base.pointer);
  });
  return expired;
}

/** The keys of every file that the table's metadata refers to, directly or through a manifest. */
export async function reachableFiles(lake: Warehouse, table: Table): Promise<Set<string>> {
  const loaded = await loadTable(lake, table);
  if (!loaded) return new Set();
  const { pointer, metadata } = loaded;
  const keys = new Set([
    pointer.metadataKey,
    ...(metadata['metadata-log'] ?? []).map((entry) => keyOf(table, entry['metadata-file'])),
  ]);
  for (const snapshot of metadata.snapshots)
    for (const key of await filesOfSnapshot(lake.store, table, snapshot)) keys.add(key);
  return keys;
}
