// Times are days since 1970, with a fraction. A period runs from its first day up to, and not including, its end.

export type Period = readonly [from: number, until: number];

export interface Score {
  readonly metric: string;
  readonly value: number;
  readonly baseline: string;
  readonly baselineValue: number;
}

/** How a model did on a later period than it saw. The first score decides between the model and its baseline. */
export interface Trial {
  readonly scores: readonly Score[];
  readonly isModelUsed: boolean;
  readonly trained: Period;
  readonly scored: Period;
  readonly cases: number;
}

/** The data is too thin for a model. The message says what would be enough. */
export class TooLittle extends Error {
  override name = 'TooLittle';
}

const HELD_OUT_DAYS = 90;

/** Where the scored period starts: 90 days before the end, or for the last quarter of a shorter history. */
export function splitOf(times: Float64Array, until: number): number {
  return until - Math.min(HELD_OUT_DAYS, Math.floor((until - (times[0] ?? until)) / 4));
}
