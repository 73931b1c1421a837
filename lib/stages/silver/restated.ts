import type { Notice } from '../../common/notice.js';
import type { SqlSession } from '../../lake/ports.js';
import { type Source, sourceList } from '../run/sources.js';
import { hasLineKeys } from './line-keys.js';

export interface Restatement {
  readonly fileId: string;
  readonly orders: number;
  readonly example: string;
}

/**
 * Orders of which a new file with no line key and an earlier file each still have a sale of their own. The new one may
 * be a correction, which without a key cannot replace anything: both versions count.
 */
export async function findRestatements(sql: SqlSession, sources: readonly Source[]): Promise<Restatement[]> {
  const fresh = sources.filter((source) => source.isPending && !hasLineKeys(source));
  if (fresh.length === 0 || sources.length < 2) return [];
  return sql.rows<Restatement>(`
    WITH kept AS (SELECT DISTINCT file_number, order_id FROM lines WHERE reason IS NULL AND NOT is_return)
    SELECT file_id AS fileId, count(*) AS orders, min(order_id) AS example
    FROM (FROM kept QUALIFY file_number > min(file_number) OVER (PARTITION BY order_id))
    JOIN ${sourceList(fresh)} USING (file_number)
    GROUP BY file_id`);
}

const OPENING = 'it gives other lines than an earlier file for';

/** A file's warnings, with the one on restated orders brought up to date. */
export function withRestatements(warnings: readonly Notice[], found: readonly Restatement[]): Notice[] {
  const others = warnings.filter(({ code }) => code !== 'partly_restated');
  const orders = found.reduce((sum, restatement) => sum + restatement.orders, 0);
  if (orders === 0) return others;
  return [
    ...others,
    {
      code: 'partly_restated',
      message:
        `${OPENING} ${orders} of its orders, such as ${JSON.stringify(found[0]?.example)}. With no line number, both versions ` +
        'count. If it is a correction, retract the earlier file, or export a line number.',
    },
  ];
}
