import type { Notice } from '../../common/notice.js';
import type { Dashboard } from '../data.js';
import { sumsExactly } from './aggregate.js';
import { dayLabel, monthLabel, monthOf, parseDate } from './calendar.js';
import { count, counted } from './format.js';

const NAMED_STRAY_DAYS = 3;

/** A notice if the lake has sales that the models have not seen, and else none. */
export function staleModels({ outlook, sold }: Dashboard): Notice[] {
  const asOf = parseDate(outlook?.scores[0]?.as_of);
  if (asOf === undefined || asOf > sold[1]) return [];
  const message = `The models are older than the data: they know the sales up to ${dayLabel(asOf - 1)}, and the latest is of ${dayLabel(sold[1])}. Run "basketlake models", and write the dashboard again.`;
  return [{ code: 'dashboard_models_stale', message }];
}

/** Says what the file or its charts leave out. Both the command and the page show these notices. */
export function limitsOf(data: Dashboard): Notice[] {
  const { facts, strayDays, unfinished } = data;
  const { dailyFrom, listedProducts } = data.detail;
  return [
    unfinished !== undefined && unfinished,
    ...staleModels(data),
    dailyFrom !== undefined && {
      code: 'dashboard_months_summed',
      message: `To stay small, this file holds the time before ${monthLabel(monthOf(dailyFrom))} as whole months, without single orders or customers. A higher --max-rows keeps more.`,
    },
    listedProducts !== undefined && {
      code: 'dashboard_products_unnamed',
      message: `This file names the best ${counted(listedProducts, 'product')}. The others count in every total, but are in no ranking.`,
    },
    !sumsExactly(facts.orderCategories.revenue) && {
      code: 'dashboard_sums_inexact',
      message: 'Sums above 900 billion are exact to 15 digits, not to the last decimal.',
    },
    strayDays.length > 0 && {
      code: 'dashboard_stray_dates',
      message: `Some sales or returns are dated far from all the others: ${listDays(strayDays)}. With no dates chosen, they count in the totals but are left out of the charts over time. Choose their year to see them.`,
    },
  ].filter((limit) => limit !== false);
}

function listDays(days: readonly number[]): string {
  const named = days.slice(0, NAMED_STRAY_DAYS).map(dayLabel).join(', ');
  return days.length > NAMED_STRAY_DAYS ? `${named} and ${count(days.length - NAMED_STRAY_DAYS)} more` : named;
}
