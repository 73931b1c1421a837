import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { type Dashboard, hasSeveralValues } from '../data.js';
import { rangeLabel } from '../figures/calendar.js';
import { revenueFormat, UNITS_FORMAT } from '../figures/format.js';
import { limitsOf } from '../figures/limits.js';
import { filterOf, Selection } from '../figures/selection.js';
import { hashOf, useAddress } from './address.js';
import { CurrencyChoice, Filters } from './filters.js';
import { BasketsPage } from './pages/baskets.js';
import { CustomersPage } from './pages/customers.js';
import { FulfilmentPage } from './pages/fulfilment.js';
import { OutlookPage } from './pages/outlook.js';
import { OverviewPage } from './pages/overview.js';
import { ProductsPage } from './pages/products.js';
import { QualityPage } from './pages/quality.js';
import { type View, ViewContext } from './view.js';

interface Page {
  readonly id: string;
  readonly name: string;
  readonly Body: () => VNode;
  /** Why the filters do not apply, if they do not. */
  readonly unfiltered?: string;
  /** Whether the currency filter still applies to a page that ignores the others. */
  readonly hasMoney?: boolean;
}

const PAGES: readonly Page[] = [
  { id: 'overview', name: 'Overview', Body: OverviewPage },
  { id: 'products', name: 'Products', Body: ProductsPage },
  { id: 'baskets', name: 'Baskets', Body: BasketsPage, unfiltered: 'the rules are mined from all orders' },
  { id: 'customers', name: 'Customers', Body: CustomersPage },
  { id: 'fulfilment', name: 'Fulfilment', Body: FulfilmentPage },
  {
    id: 'outlook',
    name: 'Outlook',
    Body: OutlookPage,
    unfiltered: 'the models are trained on all sales',
    hasMoney: true,
  },
  { id: 'quality', name: 'Data quality', Body: QualityPage, unfiltered: 'it is about all files' },
];

/** The theme follows the system's until the reader chooses one. */
function useDark(): [boolean, (isDark: boolean) => void] {
  const system = useMemo(() => matchMedia('(prefers-color-scheme: dark)'), []);
  const [isDark, setDark] = useState(system.matches);
  useEffect(() => system.addEventListener('change', () => setDark(system.matches)), [system]);
  // Charts read the colours as they render, so the theme is set before them.
  document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
  return [isDark, setDark];
}

export function App({ data }: { readonly data: Dashboard }): VNode {
  const [address, go] = useAddress();
  const [isDark, setDark] = useDark();
  const limits = useMemo(() => limitsOf(data).map(({ message }) => message), [data]);
  const selection = useMemo(() => new Selection(data, filterOf(data, address)), [data, address]);
  const currency = data.names.currency[selection.filter.currency]!;
  const format = useMemo(() => (selection.hasPrices ? revenueFormat(currency) : UNITS_FORMAT), [currency]);
  const view: View = useMemo(
    () => ({ data, selection, address, go, currency, format, isDark }),
    [data, selection, format, isDark],
  );
  const page = PAGES.find(({ id }) => id === address.page) ?? PAGES[0]!;
  const isEmpty = !page.unfiltered && selection.rows('orders').length + selection.rows('returns').length === 0;
  return (
    <ViewContext.Provider value={view}>
      <header class="top">
        <div class="brand">
          <h1>{data.title}</h1>
          <p>
            Sales from {rangeLabel(...data.sold)}
            {!selection.hasPrices && ', in units: the files have no prices'}
          </p>
        </div>
        <nav aria-label="Pages">
          {PAGES.map(({ id, name }) => (
            <a key={id} href={hashOf({ ...address, page: id })} aria-current={id === page.id ? 'page' : undefined}>
              {name}
            </a>
          ))}
        </nav>
        <button type="button" class="theme" onClick={() => setDark(!isDark)}>
          {isDark ? 'Light' : 'Dark'}
        </button>
      </header>
      {page.unfiltered ? (
        <div class="filters">
          {page.hasMoney && <CurrencyChoice />}
          <p class="muted">
            The {page.hasMoney && hasSeveralValues(data.names, 'currency') && 'other '}filters do not apply to this
            page: {page.unfiltered}.
          </p>
        </div>
      ) : (
        <Filters />
      )}
      <main aria-label={page.name} data-page={page.id}>
        {limits.length > 0 && !page.unfiltered && <p class="notice">{limits.join(' ')}</p>}
        {isEmpty ? <p class="notice">Nothing was sold or returned under these filters.</p> : <page.Body />}
      </main>
      <footer>Written by Basketlake on {data.writtenAt.slice(0, 16).replace('T', ' at ')} UTC</footer>
    </ViewContext.Provider>
  );
}
