import { itemAt } from '../common/lists.js';

/** Relative demand on the first of each month, from January. */
const SEASONS = {
  shop: [0.85, 0.74, 0.84, 0.94, 1.04, 1, 0.92, 0.86, 0.94, 1.05, 1.35, 1.95],
  steady: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1],
  spring: [0.4, 1.1, 2.2, 2.6, 2.2, 1.4, 0.9, 0.7, 0.7, 0.6, 0.3, 0.2],
  summer: [0.1, 0.2, 0.4, 0.9, 1.9, 2.7, 2.9, 2.3, 1, 0.3, 0.1, 0.1],
  harvest: [0.5, 0.6, 0.4, 0.4, 0.5, 0.8, 1.4, 2.2, 2.6, 1.8, 0.8, 0.4],
  winter: [1.6, 1.4, 1, 0.6, 0.4, 0.3, 0.3, 0.4, 0.8, 1.4, 1.7, 1.6],
  gifting: [0.6, 1, 1.2, 0.8, 0.8, 0.9, 0.7, 0.7, 0.8, 0.9, 1.3, 1.7],
  christmas: [0.1, 0.02, 0.01, 0.01, 0.01, 0.01, 0.02, 0.05, 0.2, 1, 3, 4.2],
} as const;

export type Season = keyof typeof SEASONS;

/** `timeOfYear` is in months: 0 on 1 January, 11.5 in the middle of December. */
export function demand(season: Season, timeOfYear: number): number {
  const month = Math.floor(timeOfYear);
  // Interpolates between the first of this month and the first of the next.
  const from = itemAt(SEASONS[season], month);
  const to = itemAt(SEASONS[season], (month + 1) % 12);
  return from + (to - from) * (timeOfYear - month);
}
