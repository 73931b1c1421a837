/**
 * For each category: the letters that start its SKUs, its usual cost as a share of the price, and its relative return
 * rate.
 */
export const CATEGORIES = {
  Tableware: { code: 'TW', costShare: 0.42, returnWeight: 3 },
  Kitchen: { code: 'KT', costShare: 0.54, returnWeight: 1.5 },
  Pantry: { code: 'PN', costShare: 0.6, returnWeight: 0.1 },
  Home: { code: 'HM', costShare: 0.46, returnWeight: 4 },
  Candles: { code: 'CN', costShare: 0.32, returnWeight: 1 },
  Bath: { code: 'BT', costShare: 0.38, returnWeight: 0.6 },
  Garden: { code: 'GD', costShare: 0.52, returnWeight: 1 },
  'Outdoor Living': { code: 'OD', costShare: 0.57, returnWeight: 3 },
  'Gifts & Stationery': { code: 'GF', costShare: 0.35, returnWeight: 0.4 },
  Christmas: { code: 'XM', costShare: 0.4, returnWeight: 1.5 },
} as const;

export type Category = keyof typeof CATEGORIES;
