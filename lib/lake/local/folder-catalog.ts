import type { Catalog, ObjectStore, TablePointer } from '../ports.js';
import { type Table, tableFolder } from '../table.js';

const metadataFolder = (table: Table): string => `${tableFolder(table)}metadata/`;

const metadataKey = (table: Table, version: number): string => `${metadataFolder(table)}v${version}.metadata.json`;

/**
 * A catalog with the layout of Iceberg's Hadoop catalog. The `vN.metadata.json` with the highest number is current, and
 * a commit is the creation of the next one.
 */
export class FolderCatalog implements Catalog {
  constructor(private readonly store: ObjectStore) {}

  async current(table: Table): Promise<TablePointer | undefined> {
    const keys = await this.store.list(metadataFolder(table));
    const version = keys.reduce(
      (most, key) => Math.max(most, Number(/\/v(\d+)\.metadata\.json$/.exec(key)?.[1] ?? 0)),
      0,
    );
    return version === 0 ? undefined : { metadataKey: metadataKey(table, version), version: String(version) };
  }

  async commit(table: Table, metadata: Buffer, base: TablePointer | undefined): Promise<boolean> {
    const version = Number(base?.version ?? 0) + 1;
    if (!(await this.store.swap(metadataKey(table, version), metadata, undefined))) return false;
    // Other engines need this hint to open a table by its folder. We never read it, since a crash can leave it out of
    // date.
    await this.store.put(`${metadataFolder(table)}version-hint.text`, Buffer.from(String(version)));
    return true;
  }
}
