// How noisy a curve is, whatever its stated errors say: they are often off by a factor. The estimator is our own.
import { clamp, dotProduct, sum } from '../maths/numbers';
import type { Curve } from '../model/dataset';
import { discounting, outliersOf, smoothFit, type Outlier } from './smooth-fit';

export interface Noise {
  /** The variance of a point over its stated one. */
  readonly level: number;
  /** The χ² that the true model would have with the outliers discounted, and its standard deviation. */
  readonly chi2: number;
  readonly spread: number;
  /** How many neighbouring points count as one: more than 1 for a smoothed curve. */
  readonly correlationLength: number;
  readonly outliers: readonly Outlier[];
}

/** From this many spare points on, the measured variance is good to 20%, and is used as it is. */
const ENOUGH_SPARE_POINTS = 50;
/** Variances of a computed curve, and of errors overstated twentyfold. Between them the stated errors give way. */
const [COMPUTED, MEASURED] = [2.5e-4, 2.5e-3];

/** Of neighbours, beyond what the fit itself causes. It fades to 0 at two standard errors. */
function correlationOf(residuals: Float64Array, rank: number): number {
  const { length } = residuals;
  const raw = dotProduct(residuals.subarray(1), residuals) / (dotProduct(residuals, residuals) || 1);
  const [excess, chance] = [raw + ((1 - raw) * rank) / length, 2 / Math.sqrt(length)];
  return excess > chance ? Math.min(0.99, excess - chance ** 2 / excess) : 0;
}

/**
 * The residuals about the smooth fit allow a range of levels, and the one nearest the stated errors is taken. Correlated
 * residuals widen the range: they may be smoothed noise, which misleads a fit more than its variance shows, or a feature
 * of the curve, which is no noise at all. So do few points. `weights` interpolate from a particle's knots to the points.
 */
export function noiseOf(curve: Curve, weights: readonly Float64Array[]): Noise {
  const plain = smoothFit(curve, weights);
  const outliers = outliersOf(plain);
  const { residuals, basis } = outliers.length > 0 ? smoothFit(discounting(curve, outliers), weights) : plain;
  const [{ length }, rank, squares] = [residuals, basis.length, dotProduct(residuals, residuals)];
  const spare = length - rank;
  const variance = spare > 0 ? squares / spare : 0;
  const correlation = correlationOf(residuals, rank);
  const correlationLength = (1 + correlation) / (1 - correlation);
  const doubt = Math.exp(2 * Math.sqrt(2 / Math.max(1, spare)) * Math.max(0, 1 - spare / ENOUGH_SPARE_POINTS));
  const nearest = clamp(1, (variance * (1 - correlation)) / doubt, variance * correlationLength * doubt);
  const level = nearest ** clamp(Math.log(variance / COMPUTED) / Math.log(MEASURED / COMPUTED), 0, 1);
  return {
    level,
    chi2: (squares + level * rank) / (length - 1),
    spread: (level * Math.sqrt(2 * rank)) / (length - 1),
    correlationLength,
    outliers,
  };
}

/** The scatter about each point is taken over a Gaussian window: a twelfth of the points, and at least this many. */
const LEAST_WINDOW = 15;
/** The level of the whole curve counts there for this many points. */
const PRIOR_POINTS = 10;

/** The curve with the errors that its scatter shows: outliers discounted, and a factor that varies slowly with q. */
export function withMeasuredErrors(
  curve: Curve,
  weights: readonly Float64Array[],
  { level, outliers } = noiseOf(curve, weights),
): Curve {
  const robust = discounting(curve, outliers);
  const squares = smoothFit(robust, weights).residuals.map((value) => value * value);
  const [overall, window] = [sum(squares) / squares.length, Math.max(LEAST_WINDOW, squares.length / 12)];
  const stride = Math.ceil(window / LEAST_WINDOW);
  let factor = 1;
  const sigma = robust.sigma.map((error, i) => {
    if (i % stride === 0 && overall > COMPUTED) {
      const near = squares.map((_, j) => Math.exp(-(((i - j) / window) ** 2) / 2));
      factor = (dotProduct(near, squares) / overall + PRIOR_POINTS) / (sum(near) + PRIOR_POINTS);
    }
    return error * Math.sqrt(level * factor);
  });
  return { ...curve, sigma };
}
