import { INDEX_COLUMN } from '../../../sources/columns.js';
import { trimmed } from '../../../sources/values/text.js';
import { fileList } from '../typing/lineage.js';
import type { Step } from './step.js';

const possibleRepeats: Step = {
  name: 'possible_repeats',
  grain:
    'A row that has the same hash as another. Later steps compare these few in full, so a collision never costs a row.',
  applies: ({ cleaning, files }) => cleaning.duplicate === 'exclude' || files.length > 1,
  sql: () => `
    SELECT row_id, file_number, line, may_repeat OR coalesce(grouped_by = 'row', false) AS may_repeat
    FROM lines
    WHERE is_readable AND sale_hash IN (SELECT sale_hash FROM lines GROUP BY ALL HAVING count(*) > 1)`,
};

const duplicates: Step = {
  name: 'duplicates',
  grain: 'A row that equals an earlier row of its file in every column, mapped or not.',
  applies: ({ cleaning }) => cleaning.duplicate === 'exclude',
  after: ['possible_repeats'],
  updates: ['reason'],
  sql: ({ files, bronze }) => {
    const fields = [...new Set(files.flatMap(({ reading }) => Object.keys(reading.columns.fields)))];
    const rescued = `[
      coalesce(${trimmed('cell.value')}, '') FOR cell IN map_entries(CAST(CAST(_rescued AS JSON) AS MAP(VARCHAR, VARCHAR)))
      IF cell.key <> '${INDEX_COLUMN}'
    ]`;
    return `
      WITH candidates AS (
        SELECT row_id, file_number, file_id, line FROM possible_repeats JOIN ${fileList(files)} USING (file_number) WHERE NOT may_repeat
      ),
      written AS (
        -- DuckDB may build the join's hash table from bronze, so bronze is filtered first. IS TRUE keeps this a filter.
        SELECT _file_id, _line, _rescued, _digest, ${fields.map((field) => `${trimmed(field)} AS ${field}`).join(', ')}
        FROM ${bronze} WHERE (_line IN (SELECT line FROM possible_repeats)) IS TRUE
      ),
      equal_rows AS (
        SELECT list((row_id, line)) AS members, min(line) AS first_line
        FROM written JOIN candidates ON file_id = _file_id AND line = _line
        GROUP BY file_number, _digest, ${fields.map((field) => `coalesce(${field}, '')`).join(', ')}, ${rescued}
        HAVING max(line) > min(line)
      )
      SELECT DISTINCT unnest([member[1] FOR member IN members IF member[2] > first_line]) AS row_id, 'duplicate' AS reason
      FROM equal_rows`;
  },
};

export const DUPLICATE_STEPS: readonly Step[] = [possibleRepeats, duplicates];
