import type { Readable } from 'node:stream';
import type { Table } from './table.js';

/** One version of an object. Reads name the version, so an overwrite in mid-read cannot mix two files. */
export interface ObjectRef {
  readonly key: string;
  readonly version?: string | undefined;
}

export interface ObjectReader {
  /** The bytes from `start` up to, and not including, `end`. */
  read(object: ObjectRef, start: number, end: number): Promise<Buffer>;
  stream(object: ObjectRef): Promise<Readable>;
}

export interface TaggedObject {
  readonly body: Buffer;
  /** Changes whenever the body does. */
  readonly tag: string;
}

/** Keys use forward slashes. Every write is atomic: a reader sees the whole object or none of it. */
export interface ObjectStore extends ObjectReader {
  /** The absolute address of a key, as other Iceberg readers need it. */
  location(key: string): string;
  get(key: string): Promise<TaggedObject | undefined>;
  put(key: string, body: Buffer | AsyncIterable<Buffer>): Promise<void>;
  /** Writes only if the object still has this tag, or, with no tag, is absent. False where another writer came first. */
  swap(key: string, body: Buffer, tag: string | undefined): Promise<boolean>;
  /** Every key under a folder, whose name ends with a slash. */
  list(folder: string): Promise<string[]>;
  delete(keys: readonly string[]): Promise<void>;
  /** Moves a local file into the store. */
  putFile(key: string, path: string): Promise<void>;
  /** A local path from which the object can be read. A remote store downloads it to `sparePath`. */
  localPath(key: string, sparePath: string): Promise<string>;
}

export interface TablePointer {
  readonly metadataKey: string;
  readonly version: string;
}

/** Says which metadata file is each table's current one. */
export interface Catalog {
  current(table: Table): Promise<TablePointer | undefined>;
  /** The commit point of a table. False where it has moved on from `base`. */
  commit(table: Table, metadata: Buffer, base: TablePointer | undefined): Promise<boolean>;
}

/** A column in memory. A list column holds row `i` at `items[offsets[i]]` up to `items[offsets[i + 1]]`. */
export type MemoryColumn =
  Int32Array | Float64Array | Uint8Array | { readonly offsets: Uint32Array; readonly items: Int32Array };

export interface StatementOptions {
  /** The statement holds a secret, so its text must appear in no log and no error. */
  readonly isSecret?: boolean;
}

/** A private namespace and folder. Statements may run at the same time. */
export interface SqlSession {
  run(sql: string, options?: StatementOptions): Promise<void>;
  /** For small results. Whole numbers come as numbers; decimals and times as strings. */
  rows<Row>(sql: string): Promise<Row[]>;
  /** For large results whose columns are INTEGER or DOUBLE, and never null. Each is a typed array under its name. */
  columns<Columns>(sql: string): Promise<Columns>;
  createTable(name: string, rows: number, columns: Readonly<Record<string, MemoryColumn>>): Promise<void>;
  /** A new path that the engine can read and write, removed with the session. */
  tempPath(): string;
}

export interface SqlEngine {
  session<Result>(work: (sql: SqlSession) => Promise<Result>): Promise<Result>;
  /** Tells the engine that `work` runs several small statements at a time, so that none needs splitting between threads. */
  sideBySide<Result>(work: () => Promise<Result>): Promise<Result>;
}

/** What is needed to read and commit table metadata. */
export interface Warehouse {
  readonly store: ObjectStore;
  readonly catalog: Catalog;
}

/** All that a stage which runs no SQL knows of the world. */
export interface Storage extends Warehouse {
  /** Where uploads are read from: the user's disk, or the bucket's `landing/`. */
  readonly landing: ObjectReader;
  /** The secret with which customer ids are pseudonymized. It lives outside the lake. */
  readonly customerKey?: () => Promise<Buffer | undefined>;
}

export interface Lake extends Storage {
  readonly engine: SqlEngine;
}

/** An engine elsewhere, which reads and writes the catalog's tables by itself. */
export interface RemoteEngine {
  /** Returns the statement's id. */
  start(sql: string): Promise<string>;
  /** Throws the cause of a failure, unless it may pass and `mayRetry` is set. */
  stateOf(id: string, mayRetry: boolean): Promise<'running' | 'done' | 'retry'>;
}

export interface RemoteLake extends Warehouse {
  readonly remote: RemoteEngine;
  /** `forgetAll` takes out the tables whose names start with a prefix and an underscore, and leaves their files. */
  readonly catalog: Catalog & { forgetAll(prefix: string): Promise<void> };
}
