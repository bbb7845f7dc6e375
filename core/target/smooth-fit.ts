// The best curve that any particle of a given size could give, and the points that stand out from it.
import { clamp, median } from '../maths/numbers';
import { orthonormalBasis, removeAlong } from '../maths/triangular';
import type { Curve } from '../model/dataset';
import { designOf } from './discrepancy';

export interface SmoothFit {
  /** In units of each point's error. */
  readonly residuals: Float64Array;
  /** Orthonormal: one vector for each parameter of the fit. */
  readonly basis: readonly Float64Array[];
}

export interface Outlier {
  /** Counted from 0 among the fitted points. */
  readonly point: number;
  /** From the fit to the other points, in standard deviations of their scatter. */
  readonly deviation: number;
  /** What it still counts for: from 1 at the limit, falling as the eighth power of the deviation. */
  readonly weight: number;
}

/** A Gaussian's standard deviation over its median absolute deviation. */
const SIGMA_PER_MEDIAN = 1.4826;
/** Errors are often misjudged more at one end, so a point is also measured against this many neighbours. */
const NEIGHBOURS = 40;
/** Scatter below this share of the stated errors is the rounding of a computed curve. */
const LEAST_SCATTER = 0.05;
/** Beyond this share of the points, it is the curve that is at fault and not its points. */
const MOST_OUTLIERS = 0.03;

function without(vector: Float64Array, basis: readonly Float64Array[]): Float64Array {
  const rest = vector.slice();
  for (const column of basis) removeAlong(rest, column);
  return rest;
}

/** `weights` interpolate from a particle's knots to the points. */
export function smoothFit({ intensity, sigma, constant }: Curve, weights: readonly Float64Array[]): SmoothFit {
  const basis = orthonormalBasis(designOf(weights, sigma, constant), 1e-10);
  const data = intensity.map((value, i) => value / sigma[i]);
  return { residuals: without(data, basis), basis };
}

/** Each residual over its own standard deviation, which is smaller where the fit follows the point closely. */
function studentised({ residuals, basis }: SmoothFit): Float64Array {
  return residuals.map((value, i) => {
    const free = basis.reduce((rest, column) => rest - column[i] ** 2, 1);
    return free > 1e-6 ? Math.abs(value) / Math.sqrt(free) : 0;
  });
}

/** Leaving a point out is giving it a parameter of its own. */
function leavingOut({ residuals, basis }: SmoothFit, point: number): SmoothFit {
  const own = without(new Float64Array(residuals.length).with(point, 1), basis);
  const column = own.map((value) => value / Math.sqrt(own[point]));
  return { residuals: without(residuals, [column]), basis: [...basis, column] };
}

function scatterAround(sizes: Float64Array, point: number): number {
  const first = clamp(point - NEIGHBOURS / 2, 0, Math.max(0, sizes.length - NEIGHBOURS));
  const typical = (some: Float64Array): number => median(some.filter((size) => size > 0)) || 0;
  const local = typical(sizes.subarray(first, first + NEIGHBOURS));
  return Math.max(LEAST_SCATTER, SIGMA_PER_MEDIAN * Math.max(local, typical(sizes)));
}

/**
 * The worst point is left out of the fit and judged against the rest, then the next worst, and so on. Among n Gaussian
 * deviates the largest is about √(2 ln n); the limit lies 1.5 above that, and higher where few points measure the scatter.
 */
export function outliersOf(whole: SmoothFit): Outlier[] {
  const { length } = whole.residuals;
  const outliers: Outlier[] = [];
  let [fit, sizes] = [whole, studentised(whole)];
  for (let tried = 0; tried < Math.max(2, MOST_OUTLIERS * length) && length - fit.basis.length > 2; tried++) {
    const point = sizes.reduce((worst, size, i) => (size > sizes[worst] ? i : worst), 0);
    const size = sizes[point];
    if (size === 0) break;
    fit = leavingOut(fit, point);
    sizes = studentised(fit);
    const limit = (Math.sqrt(2 * Math.log(length)) + 1.5) * (1 + 10 / (length - fit.basis.length));
    const deviation = size / scatterAround(sizes, point);
    if (deviation > limit) outliers.push({ point, deviation, weight: (limit / deviation) ** 8 });
    // One outlier can hide another, so the search ends only at a point that is plainly ordinary.
    else if (size < 0.7 * limit * SIGMA_PER_MEDIAN * median(sizes)) break;
  }
  return outliers.sort((a, b) => a.point - b.point);
}

/** The curve with its outliers' errors widened, so that they steer no fit. */
export function discounting(curve: Curve, outliers: readonly Outlier[]): Curve {
  const sigma = curve.sigma.slice();
  for (const { point, weight } of outliers) sigma[point] /= Math.sqrt(weight);
  return { ...curve, sigma };
}
