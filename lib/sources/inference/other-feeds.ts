import type { LayoutMatch } from '../layout-match.js';
import { REVENUE_FIELDS } from '../required-fields.js';
import { shareOf } from './column.js';
import type { Draft } from './draft.js';
import { hasNamedOrders, type Problem } from './problems.js';

export interface FeedEvidence {
  /** The file as inference reads it for sales. */
  readonly draft: Draft;
  /** Whether its header names an order, a product, a quantity, a price and a date. */
  readonly hasEverySalesHeader: boolean;
  /** Whether an earlier file with its header was one of sales. */
  readonly wasSales: boolean;
}

/** Decides what a file is whose header also fits a feed other than sales. */
export function chooseFeed(other: LayoutMatch, evidence: FeedEvidence): 'sales' | 'other' | Problem {
  const { draft, hasEverySalesHeader, wasSales } = evidence;
  const feed = other.layout.feed.name;
  if (!draft.has('ordered_at')) return 'other';
  if (feed === 'returns') return other.byHand.includes('returned_at') ? 'other' : salesOrReturns(other, evidence);
  if (hasEverySalesHeader || wasSales) return 'sales';
  if (other.byHand.length > 0) return 'other';
  const hasMoney = REVENUE_FIELDS.some(
    (field) => draft.assignments.has(field) && draft.assignments.get(field)?.basis !== 'guess',
  );
  if (feed === 'shipments') return hasMoney && draft.has('sku', 'description') ? 'sales' : 'other';
  if (hasNamedOrders(draft) || (draft.assignments.get('quantity')?.basis === 'name' && feed !== 'rates'))
    return 'sales';

  // Master data has each key once.
  const key = draft.columns.find(({ position }) => position === other.fields[other.layout.feed.key?.[0] ?? '']);
  const isKeyRepeated = key !== undefined && key.distinct.length < 0.9 * key.filled.length;
  const isRevenue = draft.get('line_total')?.says('sale', 'revenue') ?? false;
  return feed !== 'rates' && hasMoney && (isKeyRepeated || (isRevenue && feed === 'calendar')) ? 'sales' : 'other';
}

/** In a file of sales, the date of return is blank on the rows that did not come back. */
function salesOrReturns(
  returns: LayoutMatch,
  { draft, hasEverySalesHeader, wasSales }: FeedEvidence,
): 'sales' | 'other' | Problem {
  const returnedAt = draft.columns.find(({ position }) => position === returns.fields.returned_at);
  if (!returnedAt || wasSales) return wasSales ? 'sales' : 'other';
  const blank = shareOf(returnedAt.cells, (cell) => !/\d/.test(cell));
  if (hasEverySalesHeader ? blank > 0 : blank >= 0.3 && draft.has(...REVENUE_FIELDS)) return 'sales';
  if (!hasEverySalesHeader) return 'other';
  return {
    code: 'ambiguous_feed',
    cause: 'it has prices, and a time of return on every row, so its rows could be sales or returns',
    proposal: {
      columns: { 'returns.returned_at': returnedAt.name },
      condition: 'they are returns of sales that are in other files',
    },
    advice: 'If they are sales that all came back, set "returns.returned_at" to null under "columns".',
  };
}
