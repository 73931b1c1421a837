import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../../figures/format.js';
import { BY_REVENUE, BY_UNITS, nameAmong, type Product, rankBy } from '../../figures/products.js';
import { Bars } from '../parts/bars.js';
import { Legend } from '../parts/chart.js';
import { Panel, Switch } from '../parts/panel.js';
import { sheet } from '../parts/sheet.js';
import { useView } from '../view.js';

const MEASURES = {
  revenue: { title: 'Best sellers by revenue', ...BY_REVENUE, kind: 'money', label: 'Revenue' },
  units: { title: 'Best sellers by units', ...BY_UNITS, kind: 'count', label: 'Units' },
} as const;

export function BestSellers({ products, by }: { products: readonly Product[]; by: keyof typeof MEASURES }): VNode {
  const { format, data } = useView();
  const [basis, setBasis] = useState<'net' | 'gross'>('net');
  const measure = MEASURES[by];
  const ranked = rankBy(products, measure[basis]);
  const hasReturns = data.facts.returns.day.length > 0;
  const bars = ranked.slice(0, 10).map((product, _, best) => ({
    name: nameAmong(best, product),
    value: product[measure[basis]],
    kept: product[measure.net],
    label: (by === 'revenue' ? format.whole : count)(product[measure[basis]]),
  }));
  const table = sheet(
    ranked,
    ['SKU', 'code', (product) => product.sku],
    ['Product', 'text', (product) => product.name],
    [measure.label, measure.kind, (product) => product[measure.gross]],
    ['Net of returns', measure.kind, (product) => product[measure.net]],
  );
  const tools = hasReturns && (
    <Switch label="Returns" options={{ net: 'Net', gross: 'Gross' }} value={basis} onChange={setBasis} />
  );
  return (
    <Panel
      title={measure.title}
      span={6}
      sheet={table}
      tools={tools}
      note={hasReturns && (basis === 'net' ? 'After returns.' : 'Before returns.')}
    >
      {basis === 'gross' && (
        <Legend
          keys={[
            ['Kept', 'blue'],
            ['Returned', 'orange'],
          ]}
        />
      )}
      <Bars bars={bars} />
    </Panel>
  );
}
