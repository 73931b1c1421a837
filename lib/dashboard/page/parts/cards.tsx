import type { VNode } from 'preact';
import { percent } from '../../figures/format.js';

export interface Card {
  readonly name: string;
  readonly text: string;
  /** The figure without rounding. */
  readonly exact?: string | undefined;
  /** The change since the period before, as a share of that period's figure. */
  readonly change?: number | undefined;
  readonly note?: string | undefined;
}

export function Cards({ cards }: { cards: readonly Card[] }): VNode {
  const longest = Math.max(...cards.map(({ text }) => text.length));
  return (
    <dl class="cards" style={{ '--letters': Math.max(longest, 11) }}>
      {cards.map(({ name, text, exact, change, note }) => (
        <div key={name} class="card">
          <dt>{name}</dt>
          <dd class="value">
            <data value={exact ?? text} title={exact}>
              {text}
            </data>
          </dd>
          <dd class="note">
            {change !== undefined && (
              <b class={change > 0 ? 'up' : change < 0 ? 'down' : undefined}>
                {change > 0 ? '▲ ' : change < 0 ? '▼ ' : ''}
                {percent(Math.abs(change))}
              </b>
            )}{' '}
            {note}
          </dd>
        </div>
      ))}
    </dl>
  );
}
