import { fetchFiles, liveFiles } from '../../lake/iceberg/read.js';
import type { Lake, SqlSession } from '../../lake/ports.js';
import type { Feed } from '../../sources/feed.js';
import { bronzeTable } from '../../tables/bronze.js';
import { bronzeFilesOf, byReading, type Source } from '../run/sources.js';

export interface BronzeReader {
  /** A relation with at least the spans of all the sources. */
  readonly all: string;
  /** Applies a query to each group of files that are read alike, and joins the results. */
  typed(query: (bronze: string, alike: readonly [Source, ...Source[]]) => string): string;
}

/** Fetches the bronze files of some sources of one feed. There must be at least one. */
export async function readBronze(
  lake: Lake,
  sql: SqlSession,
  feed: Feed,
  sources: readonly Source[],
): Promise<BronzeReader> {
  const table = bronzeTable(feed);
  const files = bronzeFilesOf(table, await liveFiles(lake, table), sources);
  const scan = await fetchFiles(lake.store, sql, table, files);
  return {
    all: scan(files),
    typed: (query) =>
      byReading(sources)
        .map((alike) => `(${query(scan(bronzeFilesOf(table, files, alike)), alike)})`)
        .join(' UNION ALL BY NAME '),
  };
}
