import type { Settings } from '../../../config/schema.js';
import type { DataFile } from '../../../lake/iceberg/data-file.js';
import { fetchFiles, liveFiles } from '../../../lake/iceberg/read.js';
import type { Lake, ObjectStore, SqlSession } from '../../../lake/ports.js';
import { literal, literals, pathLiteral } from '../../../lake/sql.js';
import type { Table } from '../../../lake/table.js';
import type { Feed } from '../../../sources/feed.js';
import { bronzeTable } from '../../../tables/bronze.js';
import { bronzeFilesOf, type SourceFile } from '../../run/sources.js';
import { Cells } from './cells.js';
import { Macros } from './macros.js';

/** Files that are read alike, with their rows in bronze. */
export interface FileGroup {
  readonly files: readonly [SourceFile, ...SourceFile[]];
  readonly cells: Cells;
  /** A relation with at least the spans of these files. */
  readonly bronze: string;
}

export interface BronzeReader {
  /** A relation with at least the spans of all the files. */
  readonly all: string;
  readonly groups: readonly FileGroup[];
  /** One query over all the groups. It first creates the macros that the query calls. */
  union(queryOf: (group: FileGroup) => string): Promise<string>;
}

function groupByReading(files: readonly SourceFile[]): [SourceFile, ...SourceFile[]][] {
  const groups = new Map<string, [SourceFile, ...SourceFile[]]>();
  for (const file of files) {
    const key = JSON.stringify(file.reading);
    const group = groups.get(key);
    if (group) group.push(file);
    else groups.set(key, [file]);
  }
  return [...groups.values()];
}

/** A condition over `bronze` for the rows that the caller needs. */
export type RowFilter = (cells: Cells) => string;

/** Bronze is filtered as it is downloaded where it has more rows than this many steps of silver hold. */
const STEPS_PER_DOWNLOAD = 8;

interface Context {
  readonly lake: Lake;
  readonly sql: SqlSession;
  readonly settings: Settings;
}

type Group = Omit<FileGroup, 'bronze'>;

/** Gives a relation with at least the spans of some groups. */
type Scan = (groups: readonly Group[]) => string;

/**
 * Fetches the bronze rows of some files of one feed. There must be at least one file.
 *
 * @param isNeeded Allows other rows to be left out, to save disk. The caller still has to filter the result.
 */
export async function readBronze(
  context: Context,
  feed: Feed,
  files: readonly SourceFile[],
  isNeeded?: RowFilter,
): Promise<BronzeReader> {
  const { lake, sql, settings } = context;
  const table = bronzeTable(feed);
  const dataFiles = bronzeFilesOf(table, await liveFiles(lake, table), files);
  const macros = Macros.of(sql);
  const alike = groupByReading(files).map((some) => ({
    files: some,
    cells: new Cells(some[0].reading, settings, macros),
  }));
  const downloads = inDownloads(dataFiles, STEPS_PER_DOWNLOAD * settings.silverBatchRows);
  const scan = await (isNeeded && downloads.length > 1
    ? fetchFiltered(context, table, downloads, alike, isNeeded)
    : fetchWhole(lake.store, sql, table, dataFiles));
  const groups = alike.map((group) => ({ ...group, bronze: scan([group]) }));
  return {
    all: scan(alike),
    groups,
    async union(queryOf) {
      const query = groups.map((group) => `(${queryOf(group)})`).join('\nUNION ALL BY NAME\n');
      await macros.create();
      return query;
    },
  };
}

/** Splits data files into lists that each end with the file that brings them to `rows`. */
function inDownloads(dataFiles: readonly DataFile[], rows: number): DataFile[][] {
  const downloads: DataFile[][] = [];
  let room = 0;
  for (const file of dataFiles) {
    if (room <= 0) {
      downloads.push([]);
      room = rows;
    }
    downloads.at(-1)?.push(file);
    room -= file.rows;
  }
  return downloads;
}

async function fetchWhole(
  store: ObjectStore,
  folder: Pick<SqlSession, 'tempPath'>,
  table: Table,
  dataFiles: readonly DataFile[],
): Promise<Scan> {
  const scan = await fetchFiles(store, folder, table, dataFiles);
  return (groups) =>
    scan(
      bronzeFilesOf(
        table,
        dataFiles,
        groups.flatMap(({ files }) => files),
      ),
    );
}

/**
 * Keeps the needed rows of each download, and deletes it before the next begins. A step needs a few rows from every chunk of
 * an upload that is in no order of time, or that has undated rows throughout, and the whole upload may not fit its disk.
 */
async function fetchFiltered(
  { lake, sql }: Context,
  table: Table,
  downloads: readonly (readonly DataFile[])[],
  groups: readonly Group[],
  isNeeded: RowFilter,
): Promise<Scan> {
  const filters = groups.map(
    ({ files, cells }) => `_file_id IN (${literals(files.map(({ id }) => id))}) AND ${isNeeded(cells)}`,
  );
  await Macros.of(sql).create();
  const paths: string[] = [];
  for (const download of downloads) {
    // The inner session only lends its folder, which is deleted when it ends.
    await lake.engine.session(async (folder) => {
      const scan = await fetchWhole(lake.store, folder, table, download);
      const kept = groups.map((group, at) => `FROM ${scan([group])} AS bronze WHERE ${filters[at]}`);
      const path = sql.tempPath();
      await sql.run(`COPY (${kept.join(' UNION ALL ')}) TO ${literal(path)} (FORMAT parquet)`);
      paths.push(path);
    });
  }
  return () => `(FROM read_parquet([${paths.map(pathLiteral).join(', ')}], hive_partitioning = false))`;
}
