import type { VNode } from 'preact';
import { FILTER_DIMENSIONS } from '../../data.js';
import { total } from '../../figures/aggregate.js';
import { type BreakdownDimension, breakdown, isKnown, type Share } from '../../figures/breakdown.js';
import { counted, humanize, percent } from '../../figures/format.js';
import { useView } from '../view.js';
import { Bars } from './bars.js';
import { LeftOut, Panel } from './panel.js';
import { salesFields, sheet } from './sheet.js';

interface BreakdownProps {
  readonly by: BreakdownDimension;
  readonly title: string;
  /** @default 6 */
  readonly span?: number;
  readonly note?: string;
  /** The count to print beside each amount. Without one, the amount's share of the total is printed. */
  readonly counting?: 'orders' | 'customers';
  /** What the lake needs for this panel, shown if it lacks the dimension. Without it, the panel is then hidden. */
  readonly needs?: string;
  /** The breakdown, if the page has computed it already. */
  readonly shares?: readonly Share[];
}

const MAX_BARS = 10;

/** Sales by one dimension. If the dimension has a filter, a click on a bar sets it. */
export function BreakdownPanel(props: BreakdownProps): VNode | null {
  const { by, title, span = 6, note, counting, needs } = props;
  const { data, selection, format, address, go } = useView();
  if (!isKnown(data, by)) return needs ? <LeftOut title={title}>{needs} would fill it.</LeftOut> : null;

  // The panel ignores its own filter, so that the other values stay one click away.
  const filter = FILTER_DIMENSIONS.find((dimension) => dimension === by);
  const shares = props.shares ?? breakdown(filter ? selection.withAll(filter) : selection, by);
  const chosen = filter && address[filter];
  const allSales = total(shares.map((share) => share.sales));
  const asideOf = (share: Share): string | false => {
    const count = counting && share[counting];
    if (count !== undefined) return counted(count, counting === 'orders' ? 'order' : 'customer');
    return allSales > 0 && percent(share.sales / allSales);
  };
  const bars = shares
    .filter(({ name }, index) => index < MAX_BARS || name === chosen)
    .map((share) => ({
      name: share.name,
      value: share.sales,
      label: format.whole(share.sales),
      aside: asideOf(share),
    }));
  const table = sheet<Share>(
    shares,
    [humanize(by), 'text', (share) => share.name],
    ...salesFields(format),
    ['Orders', 'count', (share) => share.orders],
    ['Customers', 'count', (share) => share.customers],
  );
  return (
    <Panel title={title} span={span} note={note ?? (filter && 'Click one to filter by it.')} sheet={table}>
      <Bars
        bars={bars}
        more={shares.length - bars.length}
        chosen={chosen}
        onPick={filter && ((name) => go({ [filter]: name === chosen ? '' : name }))}
      />
    </Panel>
  );
}
