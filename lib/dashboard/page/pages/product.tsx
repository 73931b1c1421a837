import type { VNode } from 'preact';
import { isKnown, NOT_AVAILABLE } from '../../figures/breakdown.js';
import { count, counted, percent, withOrigin } from '../../figures/format.js';
import { type Product, productSalesOf, productTrendOf, returnRate } from '../../figures/products.js';
import { offersFor } from '../../figures/rules.js';
import type { Reorder, Substitute } from '../../outlook.js';
import { OfferList, offerSheet } from '../panels/cart.js';
import { FeedbackPanel } from '../panels/feedback.js';
import { ForecastPanel } from '../panels/forecast.js';
import { PriceTrend } from '../panels/price-trend.js';
import { Returns } from '../panels/returns.js';
import { Trend } from '../panels/trend.js';
import { asCount, asSales, type Card, Cards } from '../parts/cards.js';
import { LeftOut, Panel } from '../parts/panel.js';
import { productFields, sheet } from '../parts/sheet.js';
import { useView } from '../view.js';

export function ProductPage(): VNode {
  const { data, selection: all, address } = useView();
  const index = data.names.product.indexOf(address.sku ?? '');
  if (index <= 0) return <p class="notice">This file has no product with the SKU "{address.sku}".</p>;
  const selection = all.withOnly('product', index);
  const [product] = productSalesOf(selection);
  const forecast = data.outlook?.forecasts.find((row) => row.product === index);
  const reorder = data.outlook?.reorders.find((row) => row.product === index);
  const name = data.productNames[index]!;
  const category =
    product &&
    product.category !== NOT_AVAILABLE &&
    withOrigin(product.category, data.inferred.products.includes(index) && 'model-labelled');
  const isUnlisted = data.detail.listedProducts !== undefined && !data.facts.products.product.includes(index);
  return (
    <>
      <div class="heading">
        <h2>{name}</h2>
        <p class="muted">{[name !== address.sku && `SKU ${address.sku}`, category].filter(Boolean).join(' · ')}</p>
      </div>
      {product ? (
        <>
          <Figures product={product} reorder={reorder} />
          <Trend pointsAt={(grain) => productTrendOf(selection, grain)} span={6} />
          {selection.hasPrices && <PriceTrend selection={selection} />}
        </>
      ) : (
        <p class="notice">
          {isUnlisted
            ? 'This file does not hold its sales apart from those of other products.'
            : 'It was not sold or returned under these filters.'}
        </p>
      )}
      {forecast ? (
        <ForecastPanel forecast={forecast} span={6} />
      ) : (
        <LeftOut title="The next 12 weeks">basketlake models forecasts the products that have sold lately.</LeftOut>
      )}
      <Companions product={index} />
      <Substitutes substitutes={data.outlook?.substitutes.filter((row) => row.product === index) ?? []} />
      {isKnown(data, 'reason') && selection.rows('returns').length > 0 && <Returns by="reason" selection={selection} />}
      {product && <FeedbackPanel products={[product]} />}
    </>
  );
}

function stockCard({ stock, cover, units, point, lead }: Reorder): Card {
  if (stock === null)
    return { name: 'Reorder point', ...asCount(point), note: `Units, for a lead time of ${counted(lead, 'day')}` };
  const notes = [
    cover !== null && `${counted(Math.round(cover), 'day')} of cover.`,
    units ? `Order ${count(units)}.` : `Reorder at ${count(point)}.`,
  ];
  return { name: 'In stock', ...asCount(stock), note: notes.filter(Boolean).join(' ') };
}

function Figures({ product, reorder }: { product: Product; reorder: Reorder | undefined }): VNode {
  const { selection, format } = useView();
  const { hasPrices, filter } = selection;
  const { revenue, netRevenue, quantity, netQuantity } = product;
  const rate = returnRate(product);
  const money = asSales(format);
  const cards = [
    hasPrices &&
      (filter.isNet
        ? { name: format.netName, ...money(netRevenue), note: `${format.whole(revenue)} before returns` }
        : { name: format.name, ...money(revenue), note: `${format.whole(netRevenue)} after returns` }),
    { name: filter.isNet ? 'Net units' : 'Units', ...asCount(filter.isNet ? netQuantity : quantity) },
    hasPrices && {
      name: product.isEstimated ? 'Estimated profit' : 'Profit',
      ...money(filter.isNet ? product.netProfit : product.profit),
      note: filter.isNet ? 'After returns' : 'Before returns',
    },
    selection.data.facts.returns.day.length > 0 && {
      name: 'Return rate',
      text: rate === undefined ? '–' : percent(rate),
      note: `${count(quantity - netQuantity)} of ${counted(quantity, 'unit')}`,
    },
    reorder !== undefined && stockCard(reorder),
  ];
  return <Cards cards={cards} />;
}

function Companions({ product }: { product: number }): VNode {
  const { data } = useView();
  const offers = offersFor(data, [product]);
  if (offers.length === 0) return <LeftOut title="What to offer with it">the orders show no companion yet.</LeftOut>;
  return (
    <Panel
      title="What to offer with it"
      span={6}
      note="The likeliest other products in a cart with this one. Where its orders show too few, best sellers fill the list."
      sheet={offerSheet(data, offers)}
    >
      <OfferList offers={offers} />
    </Panel>
  );
}

function Substitutes({ substitutes }: { substitutes: readonly Substitute[] }): VNode {
  const { data } = useView();
  if (substitutes.length === 0)
    return <LeftOut title="Bought in its place">basketlake models has found no substitute.</LeftOut>;
  const table = sheet(
    substitutes,
    ...productFields<Substitute>(data, (row) => row.substitute),
    ['Score', 'ratio', (row) => row.score],
    ['Customers of both', 'count', (row) => row.customers],
  );
  return (
    <Panel
      title="Bought in its place"
      span={6}
      note="The same customers buy these, but seldom in the same order."
      sheet={table}
    />
  );
}
