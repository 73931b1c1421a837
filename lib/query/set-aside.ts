import type { Amount, OutcomeTotal } from '../tables/ops/outcomes.js';
import { settingThatKeeps } from '../tables/silver/reasons.js';

/** The rows that are in `silver_rejects` for one reason. */
export interface SetAside {
  /** `excluded`, `quarantined` or `waiting`. */
  readonly disposition: string;
  readonly reason: string;
  readonly rows: number;
  /** The money on those rows, for each currency in which it is not 0. Returned lines count as negative. */
  readonly amounts: readonly Amount[];
  /** The change to the config that would keep the rows, if there is one. */
  readonly to_keep?: string;
}

/** The outcomes that set rows aside. Unreadable rows come last. */
export function setAsideOf(totals: readonly OutcomeTotal[]): SetAside[] {
  return totals
    .flatMap(({ outcome, rows, amounts }) => {
      const [disposition = '', reason] = outcome.split(':');
      if (reason === undefined || rows <= 0) return [];
      return [{ disposition, reason, rows, amounts, to_keep: settingThatKeeps(reason) }];
    })
    .sort((a, b) => Number(a.disposition === 'quarantined') - Number(b.disposition === 'quarantined'));
}
