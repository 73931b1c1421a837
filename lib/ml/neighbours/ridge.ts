/**
 * Solves `(matrix + ridge * I) x = right` by Cholesky decomposition. The matrix is symmetric and stored by rows, and its
 * lower triangle is read and then overwritten. This runs once for each product, and at that size a general library's
 * copies and checks would cost more than the arithmetic.
 */
export function solveRidge(matrix: Float64Array, right: Float64Array, ridge: number): Float64Array {
  const size = right.length;
  const x = right.slice();
  // Decompose, and substitute forwards in the same pass.
  for (let row = 0; row < size; row++) {
    const rowStart = row * size;
    for (let column = 0; column <= row; column++) {
      const columnStart = column * size;
      let rest = matrix[rowStart + column]!;
      for (let at = 0; at < column; at++) rest -= matrix[rowStart + at]! * matrix[columnStart + at]!;
      matrix[rowStart + column] = column === row ? Math.sqrt(rest + ridge) : rest / matrix[columnStart + column]!;
    }
    for (let at = 0; at < row; at++) x[row]! -= matrix[rowStart + at]! * x[at]!;
    x[row]! /= matrix[rowStart + row]!;
  }
  // Substitute backwards.
  for (let row = size - 1; row >= 0; row--) {
    x[row]! /= matrix[row * size + row]!;
    for (let at = 0; at < row; at++) x[at]! -= matrix[row * size + at]! * x[row]!;
  }
  return x;
}
