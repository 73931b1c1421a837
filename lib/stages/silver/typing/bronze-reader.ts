import type { Feed } from '../../../sources/feed.js';
import { bronzeTable } from '../../../tables/bronze.js';
import type { SourceFile } from '../../run/sources.js';
import { type Context, downloadBronze, type Group, type RowFilter } from './bronze-download.js';
import { Cells } from './cells.js';
import { Macros } from './macros.js';

/** Files that are read alike, with their rows in bronze. */
export interface FileGroup extends Group {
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
  const { sql, settings } = context;
  const macros = Macros.of(sql);
  const alike = groupByReading(files).map((some) => ({
    files: some,
    cells: new Cells(some[0].reading, settings, macros),
  }));
  const scan = await downloadBronze(context, bronzeTable(feed), alike, isNeeded);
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
