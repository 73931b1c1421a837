/**
 * Solves `(matrix + ridge * I) x = right` for a symmetric matrix, of which the lower half is read and overwritten. It
 * runs once for each product, where a general library's copies and checks would cost more than the arithmetic.
 */
export function solveRidge(matrix: Float64Array, right: Float64Array, ridge: number): Float64Array {
  const size = right.length;
  const x = right.slice();
  for (let row = 0; row < size; row++) {
    const own = row * size;
    for (let column = 0; column <= row; column++) {
      const other = column * size;
      let rest = matrix[own + column]!;
      for (let at = 0; at < column; at++) rest -= matrix[own + at]! * matrix[other + at]!;
      matrix[own + column] = column === row ? Math.sqrt(rest + ridge) : rest / matrix[other + column]!;
    }
    for (let at = 0; at < row; at++) x[row]! -= matrix[own + at]! * x[at]!;
    x[row]! /= matrix[own + row]!;
  }
  for (let row = size - 1; row >= 0; row--) {
    x[row]! /= matrix[row * size + row]!;
    for (let at = 0; at < row; at++) x[at]! -= matrix[row * size + at]! * x[row]!;
  }
  return x;
}
