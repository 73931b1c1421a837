const CACHE_BITS = 18;
const TABLE_SIZE = 4096;

/** `ln(n!) - (n ln n - n)`, by Stirling's series. From n = 20 on, that is accurate to the last digits of a double. */
function stirlingRemainder(n: number): number {
  const inverseSquare = 1 / (n * n);
  const series = 1 / 12 - (1 / 360 - (1 / 1260 - inverseSquare / 1680) * inverseSquare) * inverseSquare;
  return 0.5 * Math.log(2 * Math.PI * n) + series / n;
}

/** The remainders for small n, computed once. Below 20 they come from the factorial itself. */
const remainders = new Float64Array(TABLE_SIZE);
for (let n = 1, factorial = 1; n < 20; factorial *= ++n) remainders[n] = Math.log(factorial / n ** n) + n;
for (let n = 20; n < TABLE_SIZE; n++) remainders[n] = stirlingRemainder(n);

function remainder(n: number): number {
  return n < TABLE_SIZE ? remainders[n]! : stirlingRemainder(n);
}

/** One cell's contribution to the negative log probability of its table. `excess` is `observed - expected`. */
function cellCost(observed: number, excess: number, expected: number): number {
  return observed === 0 ? 0 : observed * Math.log1p(excess / expected) + remainder(observed);
}

/**
 * The log of the hypergeometric probability of the table [[a, b], [c, d]]. Subtracting the log-factorials of large
 * counts would lose digits. So their leading terms are cancelled algebraically, which leaves only the distances from
 * the expected counts.
 */
function logProbability(a: number, b: number, c: number, d: number): number {
  const total = a + b + c + d;
  const excess = (a * d - b * c) / total;
  const margins = remainder(a + b) + remainder(c + d) + remainder(a + c) + remainder(b + d) - remainder(total);
  return (
    margins -
    cellCost(a, excess, ((a + b) * (a + c)) / total) -
    cellCost(b, -excess, ((a + b) * (b + d)) / total) -
    cellCost(c, -excess, ((c + d) * (a + c)) / total) -
    cellCost(d, excess, ((c + d) * (b + d)) / total)
  );
}

/**
 * The probability of this table or one with a larger `a`. `a` must be above its expected count, so that the terms
 * shrink fast.
 */
function upperTail(a: number, b: number, c: number, d: number): number {
  let sum = 1;
  for (let step = 0, term = 1; term > sum * 1e-16; step++) {
    term *= ((b - step) * (c - step)) / ((a + step + 1) * (d + step + 1));
    sum += term;
  }
  return Math.exp(logProbability(a, b, c, d) + Math.log(sum));
}

/** The chance that independent sets of `left` and `right` baskets, out of `total`, share `both` or more. */
export function fisherPValue(both: number, left: number, right: number, total: number): number {
  const leftOnly = left - both;
  const rightOnly = right - both;
  const neither = total - left - rightOnly;
  if (both === 0 || neither === 0) return 1;
  if (both * neither > leftOnly * rightOnly) return upperTail(both, leftOnly, rightOnly, neither);
  return 1 - upperTail(leftOnly + 1, both - 1, neither - 1, rightOnly + 1);
}

/**
 * Returns `fisherPValue` with a cache of recent results. Where there are many rules, most have the same counts as
 * others.
 *
 * @param tests About how many calls there will be, which limits the size of the cache.
 */
export function fisherTest(
  total: number,
  tests = 1 << CACHE_BITS,
): (both: number, left: number, right: number) => number {
  const bits = Math.min(CACHE_BITS, 32 - Math.clz32(tests | 1));
  const keys = new Int32Array(3 << bits).fill(-1);
  const values = new Float64Array(1 << bits);
  return (both, left, right) => {
    const hash = Math.imul(both, 0x9e3779b1) ^ Math.imul(left, 0x85ebca6b) ^ Math.imul(right, 0xc2b2ae35);
    const slot = hash >>> (32 - bits);
    const key = slot * 3;
    if (keys[key] !== both || keys[key + 1] !== left || keys[key + 2] !== right) {
      keys[key] = both;
      keys[key + 1] = left;
      keys[key + 2] = right;
      values[slot] = fisherPValue(both, left, right, total);
    }
    return values[slot]!;
  };
}
