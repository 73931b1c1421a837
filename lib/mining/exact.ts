/**
 * The shortest decimal that parses to `share`, as a fraction. That is the number that the user typed: 0.07 is 7/100.
 */
function asFraction(share: number): { numerator: bigint; denominator: bigint } {
  const [mantissa, exponent] = share.toExponential().split('e');
  const digits = mantissa!.replace('.', '');
  return { numerator: BigInt(digits), denominator: 10n ** BigInt(digits.length - 1 - Number(exponent)) };
}

/** The smallest count that is at least `share` (0 to 1) of `whole`. */
export function leastCount(share: number, whole: number): number {
  const { numerator, denominator } = asFraction(share);
  return Number((numerator * BigInt(whole) + denominator - 1n) / denominator);
}

/** Returns an exact test of `part / whole >= share`, for 32-bit counts. */
export function reachesShare(share: number): (part: number, whole: number) => boolean {
  const { numerator, denominator } = asFraction(share);
  // Rounding to doubles preserves order, so the comparison is in doubt only when the doubles are equal. If `share` has
  // at most six decimals even that is exact, since no different ratio of 32-bit counts rounds to the same double.
  const tiesAreExact = denominator <= 1_000_000n;
  return (part, whole) => {
    const ratio = part / whole;
    if (ratio !== share) return ratio > share;
    return tiesAreExact || BigInt(part) * denominator >= numerator * BigInt(whole);
  };
}

/** Whether `part / whole > otherPart / otherWhole`, exactly, for 32-bit counts. */
export function exceeds(part: number, whole: number, otherPart: number, otherWhole: number): boolean {
  const left = part * otherWhole;
  const right = otherPart * whole;
  if (left !== right) return left > right;
  // Two products that round to the same double differ by less than 2^10, so their low 32 bits decide which is larger.
  return ((Math.imul(part, otherWhole) - Math.imul(otherPart, whole)) | 0) > 0;
}
