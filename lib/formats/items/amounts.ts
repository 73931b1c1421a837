const SCALE = 10_000;

/** Parses a decimal amount into whole ten-thousandths, which add exactly. Anything else counts as 0. */
export function scaled(amount: string | undefined): number {
  return Math.round(Number(amount) * SCALE) || 0;
}

export function sumScaled(amounts: readonly (string | undefined)[]): number {
  return amounts.reduce((sum, amount) => sum + scaled(amount), 0);
}

/** Always has four decimal places, so that the point cannot be mistaken for a thousands separator. */
export function amountText(tenThousandths: number): string {
  return (tenThousandths / SCALE).toFixed(4);
}
