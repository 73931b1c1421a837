import type { VNode } from 'preact';
import type { Rule } from '../../data.js';
import { finePercent, times } from '../../figures/format.js';

export interface RuleLimits {
  readonly support: number;
  readonly confidence: number;
  readonly lift: number;
  readonly showsRedundant: boolean;
  readonly showsInsignificant: boolean;
}

export const DEFAULT_LIMITS: RuleLimits = {
  support: 0,
  confidence: 0,
  lift: 0,
  showsRedundant: false,
  showsInsignificant: false,
};

const SLIDERS = [
  ['support', 'Support', 0.001, finePercent],
  ['confidence', 'Confidence', 0.01, finePercent],
  ['lift', 'Lift', 0.5, times],
] as const;

export function within(rules: readonly Rule[], limits: RuleLimits): Rule[] {
  return rules.filter(
    (rule) =>
      SLIDERS.every(([measure]) => rule[measure] >= limits[measure]) &&
      (limits.showsRedundant || !rule.isRedundant) &&
      (limits.showsInsignificant || rule.isSignificant),
  );
}

interface Props {
  readonly rules: readonly Rule[];
  readonly limits: RuleLimits;
  onChange(limits: RuleLimits): void;
}

export function RuleSliders({ rules, limits, onChange }: Props): VNode {
  const box = (key: 'showsRedundant' | 'showsInsignificant', label: string, meaning: string): VNode => (
    <label class="check" title={meaning}>
      <input type="checkbox" checked={limits[key]} onChange={() => onChange({ ...limits, [key]: !limits[key] })} />
      {label}
    </label>
  );
  return (
    <div class="sliders">
      {SLIDERS.map(([measure, label, step, format]) => (
        <label key={measure}>
          <span>
            {label} from <b>{format(limits[measure])}</b>
          </span>
          <input
            type="range"
            name={measure}
            min={0}
            max={Math.max(...rules.map((rule) => rule[measure]))}
            step={step}
            value={limits[measure]}
            onInput={({ currentTarget }) => onChange({ ...limits, [measure]: currentTarget.valueAsNumber })}
          />
        </label>
      ))}
      {box('showsRedundant', 'Redundant rules', 'A shorter rule predicts the same product at least as well.')}
      {box('showsInsignificant', 'Insignificant rules', 'Chance could explain them.')}
    </div>
  );
}
