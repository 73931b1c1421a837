import { optional, required, type Table } from '../lake/table.js';
import type { Feed } from '../sources/feed.js';
import { sales } from '../sources/feeds/sales.js';

export function bronzeTable(feed: Feed): Table {
  return {
    name: `bronze_${feed.name}`,
    grain: `A row of a file of ${feed.name}, all text, as written. An empty cell is null.`,
    columns: {
      _source_file: required('string', 'The name under which the file came.'),
      _file_id: required('string', "A hash of the file's content."),
      _line: required('long', 'The line on which the row starts. The first line of the file is 1.'),
      _ingested_at: required('timestamp', 'When the file was read, in UTC.'),
      _rescued: optional('string', 'The columns that nothing maps, as a JSON object by header.'),
      _fault: optional('string', "Why the row could not be split into the header's columns."),
      _raw: optional('string', 'The whole text of such a row, unless its file has personal columns.'),
      _digest: optional('string', 'Stands in for personal values that were taken out, to tell rows of one file apart.'),
      ...Object.fromEntries(Object.entries(feed.fields).map(([name, { doc }]) => [name, optional('string', doc)])),
    },
    isSparse: true,
    // A whole chunk: silver reads each distinct text once a row group.
    rowGroupRows: 500_000,
    // The one codec that every Parquet reader has.
    compression: 'snappy',
  };
}

export const bronzeSales: Table = bronzeTable(sales);
