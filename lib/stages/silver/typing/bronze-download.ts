import { inChunksOfSize } from '../../../common/lists.js';
import type { Settings } from '../../../config/schema.js';
import type { DataFile } from '../../../lake/iceberg/data-file.js';
import { fetchFiles, liveFiles } from '../../../lake/iceberg/read.js';
import type { Lake, ObjectStore, SqlSession } from '../../../lake/ports.js';
import { literal, literals, pathLiteral } from '../../../lake/sql.js';
import type { Table } from '../../../lake/table.js';
import { bronzeFilesOf, type SourceFile } from '../../run/sources.js';
import type { Cells } from './cells.js';
import { Macros } from './macros.js';

/** A condition over `bronze` for the rows that the caller needs. */
export type RowFilter = (cells: Cells) => string;

/** Bronze is filtered as it is downloaded where it has more rows than this many steps of silver hold. */
const STEPS_PER_DOWNLOAD = 8;

export interface Context {
  readonly lake: Lake;
  readonly sql: SqlSession;
  readonly settings: Settings;
}

/** Files that are read alike. */
export interface Group {
  readonly files: readonly [SourceFile, ...SourceFile[]];
  readonly cells: Cells;
}

/** Gives a relation with at least the spans of some groups. */
type Scan = (groups: readonly Group[]) => string;

const filesOf = (groups: readonly Group[]): SourceFile[] => groups.flatMap(({ files }) => files);

/** Makes the groups' rows of a bronze table readable in the session. With `isNeeded`, other rows may be left out. */
export async function downloadBronze(
  context: Context,
  table: Table,
  groups: readonly Group[],
  isNeeded: RowFilter | undefined,
): Promise<Scan> {
  const { lake, sql, settings } = context;
  const dataFiles = bronzeFilesOf(table, await liveFiles(lake, table), filesOf(groups));
  const downloads = inChunksOfSize(dataFiles, ({ rows }) => rows, STEPS_PER_DOWNLOAD * settings.silverBatchRows);
  return isNeeded && downloads.length > 1
    ? fetchFiltered(context, table, downloads, groups, isNeeded)
    : fetchWhole(lake.store, sql, table, dataFiles);
}

async function fetchWhole(
  store: ObjectStore,
  folder: Pick<SqlSession, 'tempPath'>,
  table: Table,
  dataFiles: readonly DataFile[],
): Promise<Scan> {
  const scan = await fetchFiles(store, folder, table, dataFiles);
  return (groups) => scan(bronzeFilesOf(table, dataFiles, filesOf(groups)));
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
