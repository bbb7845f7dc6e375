// Triangular systems and Gram-Schmidt, on typed arrays. On a curve of 2,000 points a general matrix library takes ten times as long.
import { dotProduct } from './numbers';

/** Solves L·x = values. */
export function substituteForward(lower: readonly ArrayLike<number>[], values: ArrayLike<number>): Float64Array {
  const solved = Float64Array.from(values);
  for (let i = 0; i < lower.length; i++) {
    const row = lower[i];
    let rest = solved[i];
    for (let j = 0; j < i; j++) rest -= row[j] * solved[j];
    solved[i] = rest / row[i];
  }
  return solved;
}

/** The rows of L, where L·Lᵀ is the given positive definite matrix. */
export function choleskyFactor(matrix: readonly Float64Array[]): Float64Array[] {
  const lower: Float64Array[] = [];
  matrix.forEach((given, i) => {
    const row = substituteForward(lower, given.subarray(0, i + 1));
    row[i] = Math.sqrt(row[i] - dotProduct(row.subarray(0, i), row));
    lower.push(row);
  });
  return lower;
}

/** Solves L·Lᵀ·x = values. */
export function solveCholesky(lower: readonly ArrayLike<number>[], values: ArrayLike<number>): Float64Array {
  const solved = substituteForward(lower, values);
  for (let i = lower.length - 1; i >= 0; i--) {
    const row = lower[i];
    const value = (solved[i] /= row[i]);
    for (let j = 0; j < i; j++) solved[j] -= row[j] * value;
  }
  return solved;
}

/** Takes from a vector its part along a unit vector, and gives the length of that part. */
export function removeAlong(vector: Float64Array, unit: Float64Array): number {
  const along = dotProduct(unit, vector);
  for (let i = 0; i < vector.length; i++) vector[i] -= along * unit[i];
  return along;
}

/** Gives the length that it had. */
function normalise(vector: Float64Array): number {
  const length = Math.sqrt(dotProduct(vector, vector));
  for (let i = 0; i < vector.length && length > 0; i++) vector[i] /= length;
  return length;
}

/**
 * The rows of R in the columns' QR form, by modified Gram-Schmidt, whose R is as accurate as Householder's (Björck and Paige, 1992).
 * The columns are used up.
 */
export const upperFactor = (columns: readonly Float64Array[]): Float64Array[] =>
  columns.map((unit, i) => {
    const row = new Float64Array(columns.length);
    row[i] = normalise(unit);
    for (let j = i + 1; j < columns.length; j++) row[j] = removeAlong(columns[j], unit);
    return row;
  });

/** Of what the columns span by more than `tolerance` times the longest. The columns are used up. */
export function orthonormalBasis(columns: readonly Float64Array[], tolerance: number): Float64Array[] {
  const rest = [...columns];
  const basis: Float64Array[] = [];
  const least = tolerance ** 2 * Math.max(...rest.map((column) => dotProduct(column, column)));
  while (rest.length > 0 && basis.length < columns[0].length) {
    const squares = rest.map((column) => dotProduct(column, column));
    const longest = Math.max(...squares);
    if (!(longest > least)) break;
    const [unit] = rest.splice(squares.indexOf(longest), 1);
    // A second pass removes what rounding left of the first.
    for (const earlier of basis) removeAlong(unit, earlier);
    normalise(unit);
    for (const column of rest) removeAlong(column, unit);
    basis.push(unit);
  }
  return basis;
}
