// How noisy a curve is, whatever its stated errors say: they are often off by a factor.
import { SingularValueDecomposition } from 'ml-matrix';
import { dotProduct, mean } from '../maths/numbers';
import type { Curve } from '../run/inputs';

export interface Noise {
  /** The variance of a point over its stated one, outliers aside. */
  readonly level: number;
  /** The χ² that the true model would have, outliers included. */
  readonly chi2: number;
}

const FEWEST_SPARE_POINTS = 25;
/** Neighbours correlated beyond this, or scatter below that, mark a curve that was smoothed or computed. */
const [SMOOTHED, NOISELESS] = [0.3, 1e-3];
/** In standard deviations, each of which is 1.48 median deviations. */
const OUTLIER = 4 * 1.48;

/** What the best curve that any particle of this size could give leaves unexplained, and how many parameters it has. */
function smoothResiduals(
  { intensity, sigma, constant }: Curve,
  weights: readonly Float64Array[],
): { residuals: Float64Array; rank: number } {
  const rows = weights.map((row, i) => [...row, ...(constant ? [1] : [])].map((value) => value / sigma[i]));
  const { leftSingularVectors, diagonal } = new SingularValueDecomposition(rows, { autoTranspose: true });
  const residuals = intensity.map((value, i) => value / sigma[i]);
  const rank = diagonal.filter((value) => value > 1e-10 * diagonal[0]).length;
  for (let k = 0; k < rank; k++) {
    const column = leftSingularVectors.getColumn(k);
    const along = dotProduct(column, residuals);
    column.forEach((value, i) => (residuals[i] -= along * value));
  }
  return { residuals, rank };
}

/** `weights` interpolate from a particle's shells to the points. */
export function noiseOf(curve: Curve, weights: readonly Float64Array[]): Noise {
  const { residuals, rank } = smoothResiduals(curve, weights);
  const { length } = residuals;
  const most = OUTLIER * residuals.map(Math.abs).sort()[length >> 1];
  const clipped = [...residuals].map((value) => Math.max(-most, Math.min(most, value)));
  const variance = mean(clipped.map((value) => value * value));
  const correlation = dotProduct(clipped.slice(1), clipped) / (length * variance);
  const measured = (variance * length) / Math.max(1, length - rank);
  const telling = length - rank >= FEWEST_SPARE_POINTS && measured > NOISELESS && correlation < SMOOTHED;
  // Otherwise the stated errors are taken at their word.
  const level = telling ? measured : 1;
  return { level, chi2: (dotProduct(residuals, residuals) + level * rank) / (length - 1) };
}
