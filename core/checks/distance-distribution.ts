// P(r) and Dmax by a regularised inverse transform. P(r) is a sine series, as in Moore's method, with a prior that
// favours smooth functions. The weight of that prior and D are those under which the data are most probable, as in Hansen's
// Bayesian method; the errors count only relative to each other.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { dotProduct, logSumExp, sum } from '../maths/numbers';
import { lessBackground } from '../model/background';
import type { Curve, Points } from '../model/dataset';
import { autoGuinier } from '../model/guinier';

export interface DistanceDistribution {
  /** In Å, like `r` and `rg`. */
  readonly dMax: number;
  /** Only where P(r) comes down well before dMax, and goes on as a low tail. Dmax then lies between the two. */
  readonly dMaxLeast?: number;
  readonly rg: number;
  /** Evenly spaced from 0 to dMax. */
  readonly r: number[];
  /** In 1/Å: its integral is 1. */
  readonly p: number[];
}

/** In q·Rg: where the data end at the latest, and at the earliest. Beyond the first they show the inside, not the shape. */
const [LAST_Q_RG, LEAST_Q_RG] = [10, 2.5];
/** Dmax / Rg is 2 for a thin shell, 2.6 for a sphere and 3.5 for a rod. Long tails go further. */
const DIAMETERS = { least: 2, most: 5.5, step: 1.025 };
/** The prior's variance falls as k to this power. */
const SMOOTHNESS = 4;
const [MOST_BINS, STEPS] = [120, 100];
/** A share of I that is added to each error, for what the transform leaves out, such as forces between particles. */
const MODEL_ERROR = 0.002;
/** A low tail starts below this share of the peak, holds less than this share of the area, and is longer than this share of Dmax. */
const TAIL = { height: 0.01, area: 0.05, length: 0.1 };

function binned({ q, intensity, sigma }: Points, first: number, end: number): Points {
  const size = Math.ceil((end - first) / MOST_BINS);
  const bins = Array.from({ length: Math.ceil((end - first) / size) }, (_, bin) => {
    const [from, to] = [first + bin * size, Math.min(end, first + (bin + 1) * size)];
    const weights = sigma.slice(from, to).map((error) => error ** -2);
    const [at, value] = [q, intensity].map((all) => dotProduct(weights, all.subarray(from, to)) / sum(weights));
    return [at, value, Math.hypot(sum(weights) ** -0.5, MODEL_ERROR * value)];
  });
  const column = (k: number) => Float64Array.from(bins, (bin) => bin[k]);
  return { q: column(0), intensity: column(1), sigma: column(2) };
}

/** r / D at each step. */
const PLACES = Float64Array.from({ length: STEPS + 1 }, (_, i) => i / STEPS);

/** Like the P(r) of any solid body, each term starts as r² and ends as (D − r)². */
const termOf = (k: number): Float64Array =>
  PLACES.map((x) => k ** (-SMOOTHNESS / 2) * x * (1 - x * x) * Math.sin(k * Math.PI * x));

const TERMS: Float64Array[] = [];

/** At each step, by Chebyshev's recurrence for the sines. It is 0 at the first, where every term is. */
function sincsUpTo(phase: number): Float64Array {
  const [sincs, step] = [new Float64Array(STEPS + 1), phase / STEPS];
  const factor = 2 * Math.cos(step);
  for (let i = 1, before = 0, sine = Math.sin(step); i <= STEPS; i++) {
    sincs[i] = sine / (i * step || 1);
    const next = factor * sine - before;
    before = sine;
    sine = next;
  }
  return sincs;
}

/** The coefficients for one diameter under the best weight of the prior, and the logarithm of the evidence. A constant is free. */
function solve({ q, intensity, sigma }: Points, diameter: number): { evidence: number; coefficients: number[] } {
  const terms = Math.ceil((q.at(-1)! * diameter) / Math.PI) + 6;
  const flat = sigma.map((error) => 1 / error);
  function whitened(values: Float64Array): Float64Array {
    const scaled = values.map((value, i) => value / sigma[i]);
    const along = dotProduct(scaled, flat) / dotProduct(flat, flat);
    return scaled.map((value, i) => value - along * flat[i]);
  }
  const kernels = Array.from(q, (at) => sincsUpTo(at * diameter));
  const basis = Array.from({ length: terms }, (_, k) => (TERMS[k] ??= termOf(k + 1)));
  const columns = basis.map((term) => whitened(q.map((_, i) => dotProduct(kernels[i], term))));
  const data = whitened(intensity);
  const normal = columns.map((a) => columns.map((b) => dotProduct(a, b)));
  const [projected, total] = [columns.map((column) => dotProduct(column, data)), dotProduct(data, data)];
  // The first term is about as large as the data, which sets the scale of the prior's weight.
  const trials = [-3, -2, -1, 0, 1].map((power) => {
    const weight = (10 ** power * normal[0][0]) / total;
    const factor = new CholeskyDecomposition(Matrix.eye(terms, terms, weight).add(normal));
    const solution = factor.solve(Matrix.columnVector(projected)).getColumn(0);
    const misfit = Math.max(1e-3 * q.length, total - dotProduct(solution, projected));
    const volume = sum(factor.lowerTriangularMatrix.diag().map((value) => Math.log(value / Math.sqrt(weight))));
    return { evidence: -0.5 * q.length * Math.log(misfit) - volume, coefficients: solution };
  });
  return trials
    .filter(({ evidence }) => !Number.isNaN(evidence))
    .reduce((a, b) => (b.evidence > a.evidence ? b : a), { evidence: -Infinity, coefficients: [] });
}

/** The step at which a low tail starts. Ripples in the data, or a trace of aggregates, make one, most of all where the data end early. */
function tailOf(p: readonly number[]): number | undefined {
  const peak = Math.max(...p);
  const start = p.findIndex(
    (value, i) => i > p.indexOf(peak) && value < TAIL.height * peak && Math.abs(sum(p.slice(i))) < TAIL.area * sum(p),
  );
  return start > 0 && start < (1 - TAIL.length) * STEPS ? start : undefined;
}

/** In Å, without the unit. */
export const dMaxInWords = ({ dMax, dMaxLeast }: Pick<DistanceDistribution, 'dMax' | 'dMaxLeast'>): string =>
  `${dMaxLeast ? `${dMaxLeast.toFixed(0)} to ` : ''}${dMax.toFixed(0)}`;

/** From the start of the Guinier region. Undefined without one, or where the data end too early to show a shape. */
export function distanceDistribution(
  points: Points,
  guinier: Curve['guinier'] = autoGuinier(points),
): DistanceDistribution | undefined {
  if (!guinier || points.q.at(-1)! * guinier.rg < LEAST_Q_RG) return undefined;
  const data = binned(
    lessBackground(points, guinier.background),
    guinier.first,
    points.q.filter((q) => q * guinier.rg <= LAST_Q_RG).length,
  );
  const { least, most, step } = DIAMETERS;
  const diameters = Array.from(
    { length: Math.log(most / least) / Math.log(step) },
    (_, i) => least * step ** i * guinier.rg,
  );
  const evidence = diameters.map((diameter) => solve(data, diameter).evidence);
  const total = logSumExp(evidence);
  const dMax = dotProduct(
    diameters,
    evidence.map((value) => Math.exp(value - total)),
  );
  if (!Number.isFinite(dMax)) return undefined;
  const { coefficients } = solve(data, dMax);
  const [r, basis] = [Array.from(PLACES, (x) => x * dMax), coefficients.map((_, k) => termOf(k + 1))];
  const values = r.map((_, i) => sum(coefficients.map((a, k) => a * basis[k][i])));
  const p = values.map((value) => (value * STEPS) / (dMax * sum(values)));
  const rg = Math.sqrt(
    dotProduct(
      p,
      r.map((at) => at * at),
    ) /
      (2 * sum(p)),
  );
  const tail = tailOf(p);
  return Number.isFinite(rg) ? { dMax, ...(tail && { dMaxLeast: r[tail] }), rg, r, p } : undefined;
}
