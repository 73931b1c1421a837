import type { SqlSession } from '../../../lake/ports.js';
import type { LineRange } from '../../run/sources.js';

/** Lines are reported in blocks of this many, so that the result stays small however many orders there are. */
const BLOCK_LINES = 16_384;

/** Ranges that cover the lines of a relation with `file_id`, `first_line` and `last_line`. */
export function lineRangesOf(sql: SqlSession, rows: string): Promise<LineRange[]> {
  return sql.rows(`
    SELECT file_id AS fileId, min(first_line) AS firstLine, max(last_line) AS lastLine
    FROM ${rows} GROUP BY file_id, first_line // ${BLOCK_LINES}`);
}
