// χ² of a curve as a function of the model's intensities at the knots.
//
// Interpolation, smearing and 1/σ make one matrix. Its QR form, with the constant projected out, is a small triangle:
//   χ² = floor + min over scale ≥ 0 of |scale · matrix · (I + offset) − data|².
// The cost does not depend on the number of points. Row k uses only knots up to k, so the first rows bound χ² from below.
//
// A mixture's intensity has a value for each component at each knot, the components running fastest. Each has a scale of its own.
import { CholeskyDecomposition, inverse } from 'ml-matrix';
import { nonNegativeFit } from '../maths/non-negative';
import { dotProduct, sum } from '../maths/numbers';
import { upperFactor } from '../maths/triangular';
import { stoichiometryOf } from '../model/assembly';
import type { Curve, Dataset } from '../model/dataset';
import { interpolationWeights, type QGrid } from '../scattering/q-grid';

export interface Discrepancy {
  /** Lower-triangular, by rows. */
  readonly matrix: readonly Float64Array[];
  readonly data: Float64Array;
  readonly floor: number;
  /** How many data points it stands for. */
  readonly points: number;
  /** A known error of the intensities, to be made good. Its length tells how many components there are. */
  readonly offset: Float64Array;
  /** If set, the curve's term is floor + tail × ln(1 + Σ residuals²), as in a Student likelihood, in place of χ². */
  readonly tail?: number;
  readonly balance?: Balance;
}

/** A complex that comes apart leaves its parts in its own ratio. Other shares add `release` to Σ residuals². */
export interface Balance {
  /** For each component, its amount when one complex has come apart: 0 for the complex itself. */
  readonly ratios: readonly number[];
  readonly release: number;
}

/** Only for a complex with two or more different parts. `units` are what one particle of each component is divided by. */
export function balanceOf(
  { assembly, components }: Pick<Dataset, 'assembly' | 'components'>,
  units: readonly number[],
  release: number,
): Balance | undefined {
  const counts = components && components.length > 2 ? stoichiometryOf(assembly, components) : undefined;
  return counts && { ratios: counts.map((count, c) => (count * units[c]) / Math.max(...units)), release };
}

/** In the units of a Σ residuals² that is `factor` times as large. */
export const rebalanced = (balance: Balance | undefined, factor: number): Balance | undefined =>
  balance && { ...balance, release: factor * balance.release };

type Measured = Pick<Curve, 'q' | 'smearing' | 'resolution'>;

/** In standard deviations: how far a Gaussian resolution is followed, and how far the knots must reach. They overhang that. */
const [GAUSSIAN_END, GAUSSIAN_REACH] = [4, 2.5];

/** The largest s at which the model is needed: smearing reaches beyond the data. */
export function reachOf({ q, smearing, resolution }: Measured): number {
  const most = (offsets?: Float64Array): number => Math.max(0, ...(offsets ?? []).map(Math.abs));
  const last = q.reduce((end, at, i) => Math.max(end, at + GAUSSIAN_REACH * (resolution?.[i] ?? 0)), 0);
  return Math.hypot(last + most(smearing?.width.offsets), most(smearing?.height.offsets));
}

/**
 * A Gaussian by the trapezoid rule. I(q) holds no wave faster than cos(q·D), so at a step of h deviations the rule errs by
 * exp(−(2π/h − σD)² / 2), which is 4e-5 here.
 */
function gaussianAbout(q: number, deviation: number, diameter: number): [number, number][] {
  if (deviation === 0) return [[q, 1]];
  const step = (2 * Math.PI) / (deviation * diameter + 4.5);
  const half = Math.ceil(GAUSSIAN_END / step - 0.5);
  const offsets = Array.from({ length: 2 * half + 1 }, (_, k) => (k - half) * step);
  const total = sum(offsets.map((x) => Math.exp((-x * x) / 2)));
  return offsets.map((x) => [q + deviation * x, Math.exp((-x * x) / 2) / total]);
}

/** For each data point, the weights on the knots that give the model there. */
export function pointWeights({ q, smearing, resolution }: Measured, qGrid: QGrid): Float64Array[] {
  const throughSlit = ([at, weight]: [number, number]): [number, number][] => {
    if (!smearing) return [[at, weight]];
    const { width, height } = smearing;
    return [...width.offsets].flatMap((u, i) =>
      Array.from(height.offsets, (t, j): [number, number] => [
        Math.hypot(at - u, t),
        weight * width.weights[i] * height.weights[j],
      ]),
    );
  };
  const mixtures = Array.from(q, (at, i) =>
    gaussianAbout(at, resolution?.[i] ?? 0, qGrid.diameter).flatMap(throughSlit),
  );
  return interpolationWeights(qGrid, mixtures);
}

/** The columns of a fit, in units of the errors: the constant if there is one, and then the knots from the last to the first. */
export function designOf(weights: readonly Float64Array[], sigma: Float64Array, constant: boolean): Float64Array[] {
  const columns = Array.from(weights[0], () => new Float64Array(sigma.length));
  for (let i = 0; i < sigma.length; i++)
    for (let k = 0; k < columns.length; k++) columns[k][i] = weights[i][k] / sigma[i];
  return [...(constant ? [sigma.map((error) => 1 / error)] : []), ...columns.reverse()];
}

export function discrepancyOf({ intensity, sigma, constant }: Curve, weights: readonly Float64Array[]): Discrepancy {
  const errors = sigma.map((error) => error * Math.sqrt(sigma.length - 1));
  const r = upperFactor([...designOf(weights, errors, constant), intensity.map((value, i) => value / errors[i])]);
  const last = r.length - 1;
  const at = (knot: number): number => last - 1 - knot;
  const byKnot = (value: (knot: number) => number): Float64Array => weights[0].map((_, k) => value(k));
  // In units where the model's I(0) is 1, the scale is then near 1 too, whatever the data's unit: f32 is safe.
  const unit = intensity.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  return {
    matrix: Array.from(weights[0], (_, row) => byKnot((k) => unit * r[at(row)][at(k)])),
    data: byKnot((row) => r[at(row)][last]),
    floor: r[last][last] ** 2,
    points: sigma.length,
    offset: byKnot(() => 0),
  };
}

/** The discrepancy whose χ² is `weight` times as large. The kernels thus need no weights of their own. */
export function withWeight(discrepancy: Discrepancy, weight: number): Discrepancy {
  const scaled = (values: Float64Array): Float64Array => values.map((value) => value * Math.sqrt(weight));
  const { matrix, data, floor, balance } = discrepancy;
  return {
    ...discrepancy,
    matrix: matrix.map(scaled),
    data: scaled(data),
    floor: weight * floor,
    balance: rebalanced(balance, weight),
  };
}

/** By the best scale that is not negative. */
export function scaledTo(model: Float64Array, data: Float64Array): { scale: number; residuals: Float64Array } {
  const scale = Math.max(0, dotProduct(model, data) / (dotProduct(model, model) || 1));
  return { scale, residuals: model.map((value, row) => scale * value - data[row]) };
}

export const componentCount = ({ offset, data }: Discrepancy): number => offset.length / data.length;

/** The same data, to be fitted by so many components. */
export const forComponents = (discrepancy: Discrepancy, count: number, balance?: Balance): Discrepancy => ({
  ...discrepancy,
  balance,
  offset: new Float64Array(count * discrepancy.data.length),
});

/** The components' values as those of one mixture, and back. */
export const interleaved = (components: readonly ArrayLike<number>[]): Float64Array =>
  new Float64Array(components.length * components[0].length).map(
    (_, i) => components[i % components.length][Math.floor(i / components.length)],
  );
export const separated = (values: ArrayLike<number>, count: number): Float64Array[] =>
  Array.from({ length: count }, (_, c) =>
    new Float64Array(values.length / count).map((__, k) => values[k * count + c]),
  );

/** Σ share × component. */
export const mixedBy = (shares: readonly number[], values: ArrayLike<number>): Float64Array =>
  new Float64Array(values.length / shares.length).map((_, k) =>
    shares.reduce((total, share, c) => total + share * values[k * shares.length + c], 0),
  );

interface ScaleFit {
  /** Of all the components together, and each one's share of it. */
  readonly scale: number;
  readonly shares: readonly number[];
  readonly residuals: Float64Array;
  /** Where there is a balance: whether the shares leave it. */
  readonly released?: boolean;
}

/** The components' shares in the complex alone, and in its parts alone. */
export const recipesOf = (ratios: Balance['ratios']): number[][] => [
  ratios.map((ratio) => Number(ratio === 0)),
  ratios.map((ratio) => ratio / sum(ratios)),
];

/** The last residual is the cost of the release, or 0. */
function balancedTo(models: readonly Float64Array[], data: Float64Array, { ratios, release }: Balance): ScaleFit {
  const recipes = recipesOf(ratios);
  const [free, tied] = [models, recipes.map((recipe) => mixedBy(recipe, interleaved(models)))].map((columns) =>
    mixedTo(columns, data),
  );
  if (dotProduct(free.residuals, free.residuals) + release < dotProduct(tied.residuals, tied.residuals))
    return { ...free, residuals: Float64Array.of(...free.residuals, Math.sqrt(release)), released: true };
  const shares = [...mixedBy(tied.shares, interleaved(recipes))];
  return { ...tied, shares, residuals: Float64Array.of(...tied.residuals, 0), released: false };
}

function mixedTo(models: readonly Float64Array[], data: Float64Array): ScaleFit {
  if (models.length === 1) return { ...scaledTo(models[0], data), shares: [1] };
  const amounts = nonNegativeFit(models, data);
  const scale = sum(amounts);
  return {
    scale,
    shares: Array.from(amounts, (amount) => (scale > 0 ? amount / scale : 1 / models.length)),
    residuals: data.map((value, row) => models.reduce((rest, model, c) => rest + amounts[c] * model[row], -value)),
  };
}

/** The one curve that an intensity gives with its offset, and with the shares that fit best. */
export const bestMixture = (discrepancy: Discrepancy, intensity: ArrayLike<number>): Float64Array =>
  mixedBy(
    fitScale(discrepancy, intensity).shares,
    discrepancy.offset.map((value, k) => value + intensity[k]),
  );

/** χ² = floor + Σ residuals². */
export function fitScale(discrepancy: Discrepancy, intensity: ArrayLike<number>): ScaleFit & { chi2: number } {
  const { matrix, data, floor, offset, tail, balance } = discrepancy;
  const components = separated(
    offset.map((value, k) => value + intensity[k]),
    componentCount(discrepancy),
  );
  const models = components.map((own) => data.map((_, row) => dotProduct(matrix[row], own)));
  const fit = balance ? balancedTo(models, data, balance) : mixedTo(models, data);
  const squares = dotProduct(fit.residuals, fit.residuals);
  return { ...fit, chi2: floor + (tail ? tail * Math.log(1 + squares) : squares) };
}

/** With its first rows alone, which bound its χ² from below. */
export function firstRows(discrepancy: Discrepancy, rows: number): Discrepancy {
  const { matrix, data, offset } = discrepancy;
  return {
    ...discrepancy,
    matrix: matrix.slice(0, rows).map((row) => row.slice(0, rows)),
    data: data.slice(0, rows),
    offset: offset.slice(0, rows * componentCount(discrepancy)),
  };
}

/** Forgives these changes of `intensity`, each at a cost of 1 in χ². The matrix stays triangular. */
export function allowingFor(
  discrepancy: Discrepancy,
  intensity: Float64Array,
  changes: readonly Float64Array[],
): Discrepancy {
  const [{ matrix, data }, { scale }] = [discrepancy, fitScale(discrepancy, intensity)];
  const seen = matrix.map((row) => changes.map((change) => scale * dotProduct(row, change)));
  const covariance = seen.map((a, i) => seen.map((b, j) => Number(i === j) + dotProduct(a, b)));
  const whitening = inverse(new CholeskyDecomposition(covariance).lowerTriangularMatrix).to2DArray();
  return {
    ...discrepancy,
    matrix: whitening.map((row, i) =>
      matrix[i].map((_, k) => (k > i ? 0 : sum(matrix.map((other, j) => row[j] * (other[k] ?? 0))))),
    ),
    data: Float64Array.from(whitening, (row) => dotProduct(row, data)),
  };
}
