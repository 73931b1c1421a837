import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Rule } from '../../data.js';
import { count, counted, ruleSentence, times } from '../../figures/format.js';
import { variedRules } from '../../figures/rules.js';
import { Cart } from '../panels/cart.js';
import { Network } from '../panels/network.js';
import { DEFAULT_LIMITS, RuleSliders, within } from '../panels/rule-limits.js';
import { RuleScatter } from '../panels/rule-scatter.js';
import { Panel } from '../parts/panel.js';
import { sheet } from '../parts/sheet.js';
import { useView } from '../view.js';

export function BasketsPage(): VNode {
  const { data } = useView();
  const { rules, ruleCount, baskets } = data.baskets;
  const reliable = useMemo(() => within(rules, DEFAULT_LIMITS), [rules]);
  const best = useMemo(() => variedRules(reliable, 6), [reliable]);
  const [limits, setLimits] = useState(DEFAULT_LIMITS);
  const [cart, setCart] = useState(rules[0]?.antecedent ?? []);
  const shown = useMemo(() => within(rules, limits).sort((a, b) => b.lift - a.lift), [rules, limits]);
  if (rules.length === 0) {
    return (
      <p class="notice">
        No products are bought together often enough to make a rule. More orders would fill this page, as may a lower
        threshold: <code>basketlake rebuild --min-support 0.001</code>
      </p>
    );
  }
  const toggle = (product: number): void =>
    setCart(cart.includes(product) ? cart.filter((other) => other !== product) : [...cart, product]);
  const nameOf = (product: number): string => data.productNames[product]!;
  const table = sheet<Rule>(
    shown,
    ['Orders with', 'text', (rule) => rule.antecedent.map(nameOf).join(' + ')],
    ['Also have', 'text', (rule) => nameOf(rule.consequent)],
    ['Orders', 'count', (rule) => rule.baskets],
    ['Support', 'share', (rule) => rule.support],
    ['Confidence', 'share', (rule) => rule.confidence],
    ['Lift', 'ratio', (rule) => rule.lift],
  );
  const truncated = rules.length < ruleCount ? ` This file holds the commonest ${count(rules.length)}.` : '';
  return (
    <>
      <Panel title="Bought together" span={6} note={`The strongest patterns in ${counted(baskets, 'order')}.`}>
        <ol class="offers">
          {best.map((rule) => (
            <li key={rule.consequent}>
              <b class="big">{times(rule.lift)}×</b>
              <span>{ruleSentence(data, rule)}</span>
            </li>
          ))}
          {best.length === 0 && <li class="muted">Chance could explain every rule so far. More orders will tell.</li>}
        </ol>
      </Panel>
      <Cart cart={cart} toggle={toggle} />
      <Network rules={reliable} cart={cart} toggle={toggle} />
      <Panel
        title="All rules"
        note={`${count(shown.length)} of ${counted(ruleCount, 'rule')}.${truncated} Support is the share of all orders; confidence, of those with the first products; lift, how many times the usual rate that is.`}
        controls={<RuleSliders rules={rules} limits={limits} onChange={setLimits} />}
        sheet={table}
      />
      {shown.length > 0 && <RuleScatter rules={shown} />}
    </>
  );
}
