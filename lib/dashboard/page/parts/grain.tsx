import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Grain, Period } from '../../figures/calendar.js';
import { usualGrain } from '../../figures/time.js';
import { useView } from '../view.js';
import { Switch } from './panel.js';

const MAX_BARS = 400;

/** The grain of a chart over time, and the switch that sets it. */
export function useGrain(): [Grain, VNode | false] {
  const { selection } = useView();
  const [chosen, choose] = useState<Grain>();
  const days = selection.filter.to - selection.filter.from + 1;
  const options = {
    ...(days <= MAX_BARS && { day: 'Day' }),
    ...(days <= MAX_BARS * 7 && { week: 'Week' }),
    month: 'Month',
  };
  if (selection.hasSummedMonths) return ['month', false];
  const grain = chosen && chosen in options ? chosen : usualGrain(selection);
  return [grain, <Switch key="grain" label="Period" options={options} value={grain} onChange={choose} />];
}

export function periodName(grain: Grain, { label, isPartial }: Period & { isPartial: boolean }): string {
  return `${grain === 'week' ? 'Week of ' : ''}${label}${isPartial ? ' (partial)' : ''}`;
}
