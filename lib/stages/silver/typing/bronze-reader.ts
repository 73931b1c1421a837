import type { Settings } from '../../../config/schema.js';
import { fetchFiles, liveFiles } from '../../../lake/iceberg/read.js';
import type { Lake, SqlSession } from '../../../lake/ports.js';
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

/** Fetches the bronze rows of some files of one feed. There must be at least one file. */
export async function readBronze(
  { lake, sql, settings }: { readonly lake: Lake; readonly sql: SqlSession; readonly settings: Settings },
  feed: Feed,
  files: readonly SourceFile[],
): Promise<BronzeReader> {
  const table = bronzeTable(feed);
  const dataFiles = bronzeFilesOf(table, await liveFiles(lake, table), files);
  const scan = await fetchFiles(lake.store, sql, table, dataFiles);
  const macros = Macros.of(sql);
  const groups = groupByReading(files).map((alike) => ({
    files: alike,
    cells: new Cells(alike[0].reading, settings, macros),
    bronze: scan(bronzeFilesOf(table, dataFiles, alike)),
  }));
  return {
    all: scan(dataFiles),
    groups,
    async union(queryOf) {
      const query = groups.map((group) => `(${queryOf(group)})`).join('\nUNION ALL BY NAME\n');
      await macros.create();
      return query;
    },
  };
}
