// Weights that stay as near to equal as a quadratic cost of their mean features allows: the reweighting of Hummer and Köfinger (2015).
// They minimise cost(μ) + θ · Σ w ln(n·w), and so have the form w ∝ exp(−λ · features).
import { Matrix, solve } from 'ml-matrix';
import { dotProduct } from './numbers';

/** `size` values for each member, in a row. */
export interface Features {
  readonly values: Float64Array;
  readonly size: number;
}

/** cost(μ) = ½ μ · precision · μ − pull · μ. */
export interface Quadratic {
  readonly precision: readonly (readonly number[])[];
  readonly pull: readonly number[];
}

export interface Reweighted {
  readonly multipliers: readonly number[];
  readonly weights: Float64Array;
  readonly means: readonly number[];
  /** Σ w ln(n·w). */
  readonly divergence: number;
}

export function reweighted({ values, size }: Features, multipliers: readonly number[]): Reweighted {
  const weights = new Float64Array(values.length / size);
  let [most, total] = [-Infinity, 0];
  for (let i = 0; i < weights.length; i++) {
    for (let k = 0; k < size; k++) weights[i] -= multipliers[k] * values[i * size + k];
    most = Math.max(most, weights[i]);
  }
  for (let i = 0; i < weights.length; i++) total += weights[i] = Math.exp(weights[i] - most);
  const means = new Array<number>(size).fill(0);
  for (let i = 0; i < weights.length; i++) {
    weights[i] /= total;
    for (let k = 0; k < size; k++) means[k] += weights[i] * values[i * size + k];
  }
  return {
    multipliers,
    weights,
    means,
    divergence: Math.log(weights.length / total) - most - dotProduct(multipliers, means),
  };
}

/** A member with less than this share of an equal weight hardly changes the direction of a step. */
const NEGLIGIBLE = 0.003;

function covarianceOf({ values, size }: Features, { weights, means }: Reweighted): number[][] {
  const products = new Float64Array(size * size);
  const [centre, change] = [Float64Array.from(means), new Float64Array(size)];
  for (let i = 0; i < weights.length; i++) {
    const weight = weights[i];
    if (weight * weights.length < NEGLIGIBLE) continue;
    for (let a = 0, row = 0; a < size; a++, row += size) {
      const own = weight * (change[a] = values[i * size + a] - centre[a]);
      for (let b = 0; b <= a; b++) products[row + b] += own * change[b];
    }
  }
  return means.map((_, a) => means.map((__, b) => products[Math.max(a, b) * size + Math.min(a, b)]));
}

export const costOf = ({ precision, pull }: Quadratic, means: readonly number[]): number =>
  dotProduct(
    means,
    precision.map((row, k) => dotProduct(row, means) / 2 - pull[k]),
  );

const [MOST_STEPS, SETTLED] = [40, 0.02];

/** By Newton's method, from `start`. */
export function maximumEntropy(features: Features, cost: Quadratic, theta: number, start: Reweighted): Reweighted {
  const objective = ({ means, divergence }: Reweighted): number => costOf(cost, means) + theta * divergence;
  let best = start;
  for (let step = 0; step < MOST_STEPS; step++) {
    const { multipliers, means } = best;
    const slope = new Matrix(cost.precision as number[][])
      .mmul(new Matrix(covarianceOf(features, best)))
      .add(Matrix.eye(features.size).mul(theta));
    const excess = multipliers.map((value, k) => dotProduct(cost.precision[k], means) - cost.pull[k] - theta * value);
    const change = solve(slope, Matrix.columnVector(excess)).getColumn(0);
    let next: Reweighted;
    let length = 2;
    do
      next = reweighted(
        features,
        multipliers.map((value, k) => value + (length / 2) * change[k]),
      );
    while (!(objective(next) < objective(best)) && (length /= 2) > 1e-3);
    const gain = objective(best) - objective(next);
    if (gain > 0) best = next;
    if (!(gain > SETTLED)) break;
  }
  return best;
}

/** Kish's: how many equal weights would average as well. */
export const effectiveSize = (weights: Float64Array): number => 1 / dotProduct(weights, weights);
