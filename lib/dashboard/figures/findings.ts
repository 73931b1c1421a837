import { total } from './aggregate.js';
import { amountOf, isKnown, NOT_AVAILABLE, type Share } from './breakdown.js';
import { WEEKDAYS } from './calendar.js';
import { customersOf } from './customers.js';
import { basisNoun, counted, percent, type SalesFormat, wholePercent } from './format.js';
import { BY_REVENUE, BY_UNITS, bestBy, productSalesOf } from './products.js';
import { ALL, type Selection } from './selection.js';
import type { TrendPoint, Week } from './time.js';
import type { Totals } from './totals.js';

export interface OverviewFigures {
  readonly selection: Selection;
  readonly totals: Totals;
  readonly months: readonly TrendPoint[];
  readonly countries: readonly Share[];
  readonly week: Week;
  readonly format: SalesFormat;
}

const MAX_FINDINGS = 5;

/** Each function returns one sentence, or undefined if there is too little data to support it. */
const FINDERS: readonly ((figures: OverviewFigures) => string | undefined)[] = [
  function bestMonth({ months, format }) {
    const whole = months.filter(({ isPartial }) => !isPartial);
    if (whole.length < 3) return undefined;
    const best = whole.reduce((a, b) => (b.sales > a.sales ? b : a));
    const average = total(whole.map(({ sales }) => sales)) / whole.length;
    if (average <= 0) return undefined;
    return `${best.label} was the best month, at ${format.whole(best.sales)}: ${wholePercent(best.sales / average - 1)} above the average.`;
  },
  function bestSeller({ selection, format }) {
    const { gross, net } = selection.hasPrices ? BY_REVENUE : BY_UNITS;
    const products = productSalesOf(selection);
    const grossLeader = bestBy(products, gross);
    const leader = bestBy(products, net);
    if (!grossLeader || !leader) return undefined;
    const name = leader.name === leader.sku && /\d/.test(leader.sku) ? `Product ${leader.name}` : leader.name;
    const basis = leader === grossLeader && leader[gross] === leader[net] ? '' : ' after returns';
    const sentence = `${name} ${selection.hasPrices ? 'earns' : 'sells'} the most: ${format.whole(leader[net])}${basis}.`;
    if (leader === grossLeader) return sentence;
    if (grossLeader[net] < 0) return `${sentence} ${grossLeader.name} sells more, but its returns exceed its sales.`;
    const returned = wholePercent(1 - grossLeader[net] / grossLeader[gross]);
    return `${sentence} ${grossLeader.name} sells more, but ${returned} of that is returned.`;
  },
  function bestCustomers({ selection }) {
    const sales = selection.hasSummedMonths
      ? []
      : customersOf(selection).map((customer) => Math.max(customer[selection.basis], 0));
    if (sales.length < 20 || total(sales) <= 0) return undefined;
    const best = sales.slice(0, Math.round(sales.length / 10));
    return `The best tenth, ${counted(best.length, 'customer')}, bring ${wholePercent(total(best) / total(sales))} of what known customers ${selection.hasPrices ? 'spend' : 'buy'}.`;
  },
  function mainCountry({ selection, countries: [first, second], totals, format }) {
    if (!first || !second || !isKnown(selection.data, 'country') || selection.filter.country !== ALL) return undefined;
    if (totals[selection.basis] <= 0) return undefined;
    const share = (country: Share): string => percent(amountOf(selection, country) / totals[selection.basis]);
    const noun = basisNoun(selection, format);
    if (first.name === NOT_AVAILABLE) return `Orders that name no country bring ${share(first)} of ${noun}.`;
    if (second.name === NOT_AVAILABLE) return `${first.name} brings ${share(first)} of ${noun}.`;
    return `${first.name} brings ${share(first)} of ${noun}, and ${second.name} comes next with ${share(second)}.`;
  },
  function returns({ totals: { sales, netSales }, format }) {
    if (sales === netSales) return undefined;
    return `Returns take back ${format.whole(sales - netSales)}, which is ${percent(1 - netSales / sales)} of ${format.noun}.`;
  },
  function busiestDay({ selection, week: { days } }) {
    const hasFourWeeks = selection.filter.to - selection.filter.from + 1 >= 28;
    if (total(days) < 100 || selection.hasSummedMonths || !hasFourWeeks) return undefined;
    const most = Math.max(...days);
    return `${WEEKDAYS[days.indexOf(most)]} is the busiest day, with ${wholePercent(most / total(days))} of the orders.`;
  },
];

export function findingsOf(figures: OverviewFigures): string[] {
  return figures.totals.sales > 0 ? FINDERS.flatMap((find) => find(figures) ?? []).slice(0, MAX_FINDINGS) : [];
}
