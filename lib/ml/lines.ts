/** Sold lines by time, an order's together. Each text is a number from 0; a guest or no country is -1. */
export interface Lines {
  readonly order: Int32Array;
  readonly at: Float64Array;
  readonly product: Int32Array;
  /** A product in one currency. */
  readonly offer: Int32Array;
  /** 0 is the one with the most lines. */
  readonly currency: Int32Array;
  readonly customer: Int32Array;
  readonly country: Int32Array;
  readonly quantity: Float64Array;
  readonly revenue: Float64Array;
}

export function countOf(ids: Int32Array): number {
  return ids.reduce((most, id) => Math.max(most, id + 1), 0);
}
