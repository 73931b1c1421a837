import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { counted, times, wholePercent } from '../../figures/format.js';
import { offersFor } from '../../figures/rules.js';
import { Panel } from '../parts/panel.js';
import { sheet } from '../parts/sheet.js';
import { useView } from '../view.js';

export interface CartProps {
  readonly cart: readonly number[];
  /** Adds a product to the cart, or removes it if it is there. */
  toggle(product: number): void;
}

export function Cart({ cart, toggle }: CartProps): VNode {
  const { data } = useView();
  const [search, setSearch] = useState('');
  const nameOf = (product: number): string => data.productNames[product]!;
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = (product: number): boolean =>
    words.every((word) => `${nameOf(product)} ${data.names.product[product]}`.toLowerCase().includes(word));
  const choices = [...new Set(data.baskets.rules.flatMap(({ antecedent }) => antecedent))].filter(
    (product) => !cart.includes(product) && matches(product),
  );
  const pick = (product: number): void => {
    toggle(product);
    setSearch('');
  };
  const offers = offersFor(data, cart);
  const table = sheet(
    offers,
    ['SKU', 'code', (rule) => data.names.product[rule.consequent]],
    ['Product', 'text', (rule) => nameOf(rule.consequent)],
    ['Because of', 'text', (rule) => rule.antecedent.map(nameOf).join(' + ')],
    ['Confidence', 'share', (rule) => rule.confidence],
    ['Lift', 'ratio', (rule) => rule.lift],
  );
  const controls = (
    <div class="cart">
      <input
        type="search"
        placeholder="Find a product"
        aria-label="Find a product"
        value={search}
        onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        onKeyDown={({ key }) => key === 'Enter' && search && choices[0] && pick(choices[0])}
      />
      <div class="chips">
        {cart.map((product) => (
          <button
            key={product}
            type="button"
            class="chosen"
            aria-label={`Take out ${nameOf(product)}`}
            onClick={() => toggle(product)}
          >
            {nameOf(product)} ×
          </button>
        ))}
        {(cart.length === 0 || search) &&
          choices.slice(0, 6).map((product) => (
            <button key={product} type="button" aria-label={`Add ${nameOf(product)}`} onClick={() => pick(product)}>
              + {nameOf(product)}
            </button>
          ))}
        {search && choices.length === 0 && <p class="muted">No rule starts from a product of that name.</p>}
      </div>
    </div>
  );
  return (
    <Panel
      title="What to offer next"
      span={6}
      note="Fill a cart, and see what such orders also hold."
      controls={controls}
      {...(offers.length > 0 && { sheet: table })}
    >
      <ol class="offers" aria-live="polite">
        {offers.slice(0, 5).map((rule) => (
          <li key={rule.consequent}>
            <b class="big">{wholePercent(rule.confidence)}</b>
            <span>
              <b class="name">{nameOf(rule.consequent)}</b>
              <small>
                {times(rule.lift)} times the usual rate, in {counted(rule.baskets, 'order')} with{' '}
                {rule.antecedent.map(nameOf).join(' and ')}
              </small>
            </span>
            <button type="button" aria-label={`Add ${nameOf(rule.consequent)}`} onClick={() => toggle(rule.consequent)}>
              Add
            </button>
          </li>
        ))}
        {cart.length > 0 && offers.length === 0 && <li class="muted">No rule leads on from this cart.</li>}
      </ol>
    </Panel>
  );
}
