import type { VNode } from 'preact';
import type { Rule } from '../../data.js';
import { counted, times } from '../../figures/format.js';
import { type Family, familiesOf } from '../../figures/rules.js';
import { Panel } from '../parts/panel.js';
import { useView } from '../view.js';
import type { CartProps } from './cart.js';

const MAX_FAMILIES = 9;
const MAX_FAMILY_SIZE = 7;

// Sizes in pixels. A row must be as high as a button of `.family` in figures.css.
const ROW = 30;
const WIDTH = 92;
const DOT_X = 84;

/** Draws the network as arcs beside a list, because long product names would overlap in a free layout. */
export function Network({ rules, cart, toggle }: CartProps & { rules: readonly Rule[] }): VNode | null {
  const { data } = useView();
  const all = familiesOf(rules, MAX_FAMILY_SIZE);
  const families = all.slice(0, MAX_FAMILIES).sort((a, b) => b.products.length - a.products.length);
  if (families.length === 0) return null;
  const most = Math.max(...families.flatMap(({ links }) => links.map(({ baskets }) => baskets)));
  const arcs = ({ products, links }: Family): VNode[] =>
    links.map(({ ends, baskets, lift }) => {
      const heights = ends.map((end) => (products.indexOf(end) + 0.5) * ROW);
      const top = Math.min(...heights);
      const bottom = Math.max(...heights);
      const bulge = 8 + ((bottom - top) / ROW) * 12;
      return (
        <path
          key={ends.join()}
          d={`M${DOT_X} ${top}A${bulge} ${(bottom - top) / 2} 0 0 0 ${DOT_X} ${bottom}`}
          stroke-width={0.75 + (4.25 * baskets) / most}
        >
          <title>{`${ends.map((end) => data.productNames[end]).join(' and ')}: ${counted(baskets, 'order')}, ${times(lift)} times the usual rate`}</title>
        </path>
      );
    });
  const rest = all.length > MAX_FAMILIES ? ` These are the ${MAX_FAMILIES} commonest of ${all.length} groups.` : '';
  return (
    <Panel
      title="Network of products"
      note={`An arc joins two products that sell together: the thicker, the more orders. Click a product to put it in the cart.${rest}`}
    >
      <div class="families">
        {families.map((family) => (
          <div key={family.products[0]} class="family">
            <svg
              width={WIDTH}
              height={family.products.length * ROW}
              role="img"
              aria-label={counted(family.links.length, 'link')}
            >
              {arcs(family)}
              {family.products.map((product, row) => (
                <circle
                  key={product}
                  cx={DOT_X}
                  cy={(row + 0.5) * ROW}
                  r={5.5}
                  class={cart.includes(product) ? 'chosen' : undefined}
                />
              ))}
            </svg>
            <div>
              {family.products.map((product) => (
                <button
                  key={product}
                  type="button"
                  title={data.productNames[product]}
                  aria-pressed={cart.includes(product)}
                  onClick={() => toggle(product)}
                >
                  {data.productNames[product]}
                </button>
              ))}
            </div>
          </div>
        ))}
      </div>
    </Panel>
  );
}
