// The likelihood of a curve at one size of each error. All are Gaussian, and so only whiten a discrepancy: a mutation costs no more.
import { sum } from '../maths/numbers';
import { substituteForward } from '../maths/triangular';
import { firstRows, fitScale, rebalanced, type Balance, type Discrepancy } from './discrepancy';
import type { ErrorModel } from './error-model';
import { FAULTS, PRIORS, type Fault } from './priors';
import { applied } from './sample-faults';

/** The size of each error, in the units of `Priors`. A checkpoint of format 2 has only the first two. */
export interface Tolerance {
  readonly error: number;
  readonly constant: number;
  readonly noise?: number;
  /** Their root-mean-square amounts. */
  readonly faults?: Readonly<Record<Fault, number>>;
}

export const LEAST_ERROR = PRIORS.error.values[0];

/** A model of one curve at its knots, in the units of the fast model. */
export interface Prediction {
  readonly intensity: readonly number[];
  /** Independent ways in which the intensity is uncertain, each of one standard deviation. */
  readonly changes: readonly (readonly number[])[];
}

/** The model's error as the noise's rows see it. It is the same for every prediction. */
const spreads = new WeakMap<ErrorModel, Float64Array[]>();

function spreadOf(model: ErrorModel): Float64Array[] {
  if (spreads.has(model)) return spreads.get(model)!;
  const { noise, covariance } = model;
  const spread = noise.matrix.map((row) => applied(noise.matrix, applied(covariance, row)));
  spreads.set(model, spread);
  return spread;
}

/** What a prediction's uncertainties do to the noise's rows, each for an amount of 1. */
export function nuisancesOf(
  { noise, background, faults }: ErrorModel,
  { intensity, changes }: Prediction,
): { changes: Float64Array[]; constant: Float64Array; faults: Float64Array[] } {
  const { scale } = fitScale(noise, intensity);
  const seen = (change: ArrayLike<number>): Float64Array => applied(noise.matrix, change).map((value) => scale * value);
  return {
    changes: changes.map(seen),
    constant: Float64Array.from(noise.matrix, (row) => background * sum(row)),
    faults: FAULTS.map((fault) => seen(applied(faults[fault], intensity))),
  };
}

/** The Cholesky factor of the rows' covariance: the noise times a factor, the model's error, and further independent `changes`. */
export function covarianceFactor(
  model: ErrorModel,
  error: number,
  noise = 1,
  changes: readonly Float64Array[] = [],
): Float64Array[] {
  const spread = spreadOf(model);
  const lower = spread.map((_, i) => new Float64Array(i + 1));
  lower.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      const other = lower[j];
      let rest = (i === j ? noise * noise : 0) + error * error * spread[i][j];
      for (const change of changes) rest += change[i] * change[j];
      for (let k = 0; k < j; k++) rest -= row[k] * other[k];
      // No pivot is less than the noise alone makes it.
      row[j] = j < i ? rest / other[j] : Math.sqrt(Math.max(noise * noise, rest));
    }
  });
  return lower;
}

export const logDeterminantOf = (lower: readonly Float64Array[]): number =>
  sum(lower.map((row, i) => Math.log(row[i])));

/** The discrepancy whose Σ residuals² / 2 + `logDeterminant` is −ln likelihood. `typical` sets the scale of its changes. */
export function whitened(
  model: ErrorModel,
  tolerance: Tolerance,
  typical: Prediction,
): Discrepancy & { logDeterminant: number } {
  const { noise } = model;
  const { changes, constant, faults } = nuisancesOf(model, typical);
  const lower = covarianceFactor(model, tolerance.error, tolerance.noise, [
    ...changes,
    constant.map((value) => tolerance.constant * value),
    ...FAULTS.map((fault, k) => faults[k].map((value) => (tolerance.faults?.[fault] ?? 0) * value)),
  ]);
  // Forward substitution keeps the matrix lower-triangular, so its first rows still bound the rest.
  const columns = noise.matrix.map((_, k) =>
    substituteForward(
      lower,
      noise.matrix.map((row) => row[k]),
    ),
  );
  const matrix = noise.matrix.map((row, i) => row.map((_, k) => columns[k][i]));
  return { ...noise, matrix, data: substituteForward(lower, noise.data), logDeterminant: logDeterminantOf(lower) };
}

/**
 * In kT: how much less probable it is that a part is in some particular excess than that a complex has simply come apart. It
 * follows from even odds, and from shares that data can tell to about a twentieth of their range.
 */
export const EXCESS_COST = 3;

/** For a whitened discrepancy, from the plain one. */
export const likelyBalance = ({ balance }: Discrepancy): Balance | undefined =>
  balance && { ...balance, release: 2 * EXCESS_COST };

/** The degrees of freedom of the Student likelihood by which the kernels stand in for the sum over tolerances. */
const STUDENT = 10;

/** For the kernels, with the first `bands` alone. They take the mean over the `curves`, where likelihoods need the sum. */
export function studentForm(model: ErrorModel, discrepancy: Discrepancy, bands: number, curves: number): Discrepancy {
  const rows = Math.min(discrepancy.data.length, 4 * bands);
  const { matrix, data, offset } = firstRows(discrepancy, rows);
  const shrunk = (values: Float64Array): Float64Array => values.map((value) => value / Math.sqrt(STUDENT));
  return {
    matrix: matrix.map(shrunk),
    data: shrunk(data),
    offset,
    balance: rebalanced(discrepancy.balance, 1 / STUDENT),
    floor: 0,
    points: discrepancy.points,
    tail: (model.weight * curves * (STUDENT + (model.channels * rows) / discrepancy.data.length)) / 2,
  };
}
