// From a conformer's coarse curves to its column of a linear problem. It is plain data, so that a worker can be given it.
import { dotProduct } from '../../maths/numbers';

/** For one curve: what multiplies the knots of each of its channels, which begin at `at` among the coarse curves. */
export type Factors = readonly { readonly at: number; readonly values: Float64Array }[];

/** For each curve. Its knots are multiplied by a lower triangular matrix, whose rows lie one after another. */
export type Projection = readonly { readonly factors: Factors; readonly triangle: Float64Array }[];

/** The true curve at its knots. */
export function knotsBy(
  factors: Factors,
  coarse: ArrayLike<number>,
  into = new Float64Array(factors[0].values.length),
): Float64Array {
  for (const { at, values } of factors) for (let k = 0; k < into.length; k++) into[k] += values[k] * coarse[at + k];
  return into;
}

export function columnBy(projection: Projection, coarse: ArrayLike<number>): Float64Array {
  const { length } = projection[0].factors[0].values;
  const column = new Float64Array(projection.length * length);
  projection.forEach(({ factors, triangle }, curve) => {
    const own = knotsBy(
      factors,
      coarse,
      projection.length > 1 ? column.subarray(curve * length, (curve + 1) * length) : column,
    );
    // From the last row on, so that each reads only knots that no row has replaced.
    for (let k = length - 1; k >= 0; k--) {
      let total = 0;
      for (let j = 0, row = (k * (k + 1)) / 2; j <= k; j++) total += triangle[row + j] * own[j];
      own[k] = total;
    }
  });
  return column;
}

/** What a column takes off Σ target². */
export const gainOf = (column: Float64Array, target: Float64Array): number =>
  Math.max(0, dotProduct(column, target)) ** 2 / (dotProduct(column, column) || 1);
