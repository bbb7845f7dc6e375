// Reweights the pool by maximum entropy, as gently as the data allow. The strength is chosen by cross-validation over the points.
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import {
  effectiveSize,
  maximumEntropy,
  reweighted,
  type Features,
  type Quadratic,
  type Reweighted,
} from '../../maths/maximum-entropy';
import { dotProduct, mean, sum } from '../../maths/numbers';
import { weightOf } from '../../model/dataset';
import type { MethodParameters } from '../../model/parameters';
import { discounting } from '../../target/smooth-fit';
import type { Correction, Fitter, Local } from './fitter';
import { knotsBy } from './projection';

/** A pool's coarse curves as their mean and a few principal components, each of unit variance. */
export interface Spectrum extends Features {
  readonly mean: Float64Array;
  readonly directions: readonly Float64Array[];
}

/** The components are found among so many conformers, and the strength is chosen on so many. */
const [SAMPLE, VALIDATED] = [1000, 5000];

/** Each knot counts by its relative changes, which is roughly how data see it. */
export function spectrumOf(curves: readonly Float32Array[], most: number): Spectrum {
  const { length } = curves[0];
  const middle = new Float64Array(length);
  for (const curve of curves) for (let k = 0; k < length; k++) middle[k] += curve[k] / curves.length;
  const stride = Math.ceil(curves.length / SAMPLE);
  const sample = curves.filter((_, i) => i % stride === 0);
  const columns = Array.from(middle, (value, k) =>
    Float64Array.from(sample, (curve) => (curve[k] / value - 1) / Math.sqrt(sample.length)),
  );
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    columns.map((a) => columns.map((b) => dotProduct(a, b))),
    { assumeSymmetric: true },
  );
  const kept = [...realEigenvalues.keys()].reverse().slice(0, most);
  const axes = kept.map((j) => ({
    vector: eigenvectorMatrix.getColumn(j),
    width: Math.sqrt(Math.max(realEigenvalues[j], 1e-12)),
  }));
  const filters = axes.map(({ vector, width }) => middle.map((value, k) => vector[k] / value / width));
  const [values, change] = [new Float64Array(curves.length * axes.length), new Float64Array(length)];
  curves.forEach((curve, i) => {
    for (let k = 0; k < length; k++) change[k] = curve[k] - middle[k];
    for (let j = 0; j < filters.length; j++) values[i * filters.length + j] = dotProduct(filters[j], change);
  });
  return {
    values,
    size: axes.length,
    mean: middle,
    directions: axes.map(({ vector, width }) => middle.map((value, k) => value * vector[k] * width)),
  };
}

/** One curve's points, in units of their noise. Each row has the features' slopes, then those of what is fitted beside them, and last the data. */
interface Design {
  readonly rows: readonly Float64Array[];
  /** One for each of those fitted beside. */
  readonly priors: readonly number[];
}

function designsOf(
  fitter: Fitter,
  locals: readonly Local[],
  correction: Correction,
  { mean: middle, directions }: Spectrum,
): Design[] {
  const factors = fitter.factorsBy(locals, correction);
  return locals.map(({ fit: { quality }, intensity, slopes, components }, i) => {
    const { curve, weights, noise } = fitter.measurements[i];
    const [usual, ...changes] = [middle, ...directions].map((coarse) => knotsBy(factors[i], coarse));
    const free = [intensity, ...components.slice(1)];
    const { sigma } = discounting(curve, noise.outliers);
    const rows = weights.map((row, point) => {
      const model = (knots: Float64Array): number => quality.scale * dotProduct(row, knots);
      const values = [
        ...[...changes, ...slopes, ...free].map(model),
        ...(curve.constant ? [sigma[0]] : []),
        curve.intensity[point] - model(usual),
      ];
      return Float64Array.from(values, (value) => (value * Math.sqrt(weightOf(curve) / noise.level)) / sigma[point]);
    });
    return { rows, priors: [...slopes.map(() => 1), ...free.map(() => 1e-3), ...(curve.constant ? [1e-6] : [])] };
  });
}

const FOLDS = 5;
/** A gentler weighting may predict worse by at most this share. One fold can make the standard error very large. */
const MOST_FORGIVEN = 0.05;
/** Neighbouring points are held out together, since they share their errors. A curve has so many such blocks. */
const BLOCKS = 40;
const foldOf = (point: number, { length }: Design['rows']): number => Math.floor((point * BLOCKS) / length) % FOLDS;

/** Half the χ² of the points outside a fold, with all else at its best, and what gives that of the fold itself. */
function trainedOn(
  designs: readonly Design[],
  size: number,
  fold: number,
): { cost: Quadratic; heldOut(means: readonly number[]): number } {
  const parts = designs.map(({ rows, priors }) => {
    const training = new Matrix(rows.filter((_, point) => foldOf(point, rows) !== fold));
    const products = training.transpose().mmul(training);
    const [own, beside] = [[...Array(size).keys(), products.rows - 1], priors.map((_, k) => size + k)];
    const response = new CholeskyDecomposition(products.selection(beside, beside).add(Matrix.diag([...priors]))).solve(
      products.selection(beside, own),
    );
    return {
      rows,
      response,
      reduced: products.selection(own, own).sub(products.selection(own, beside).mmul(response)),
    };
  });
  const total = parts
    .map(({ reduced }) => reduced)
    .reduce((a, b) => a.add(b))
    .to2DArray();
  return {
    cost: { precision: total.slice(0, size).map((row) => row.slice(0, size)), pull: total[size].slice(0, size) },
    heldOut: (means) =>
      sum(
        parts.flatMap(({ rows, response }) => {
          const beside = response.mmul(Matrix.columnVector([...means, -1])).getColumn(0);
          const all = [...means, ...beside.map((value) => -value), -1];
          return rows.map((row, point) => (foldOf(point, rows) === fold ? dotProduct(row, all) ** 2 : 0));
        }),
      ),
  };
}

export interface Reweighting {
  readonly weights: Float64Array;
  /** Infinite where the data ask for no change. */
  readonly theta: number;
  /** From the data less each fold. */
  readonly jackknife: readonly Float64Array[];
  /** As strongly as the cross-validation would still allow. */
  readonly boldest: Float64Array;
}

/** From the strongest prior on, for as long as enough conformers count. */
function pathOf(features: Features, cost: Quadratic, thetas: readonly number[], fewest: number): Reweighted[] {
  const path = [reweighted(features, new Array<number>(features.size).fill(0))];
  for (const theta of thetas) {
    const next = maximumEntropy(features, cost, theta, path.at(-1)!);
    if (effectiveSize(next.weights) < fewest) break;
    path.push(next);
  }
  return path;
}

/** Without `validates`, it goes as far as leaves a twentieth of the pool. That serves to find the solvent and the typical conformers. */
export function reweight(
  fitter: Fitter,
  locals: readonly Local[],
  correction: Correction,
  spectrum: Spectrum,
  { fewestEffective, leastGain, fewEffective, clearGain }: MethodParameters['chains'],
  validates: boolean,
): Reweighting {
  const { size, values } = spectrum;
  const designs = designsOf(fitter, locals, correction, spectrum);
  const some = { size, values: values.subarray(0, size * VALIDATED) };
  const { cost } = trainedOn(designs, size, -1);
  const first = 10 * Math.hypot(...cost.pull) + 1;
  const thetas = Array.from({ length: Math.ceil(Math.log(first) / Math.log(3)) + 1 }, (_, k) => first / 3 ** k);
  const count = some.values.length / size;
  const whole = pathOf(some, cost, thetas, validates ? fewestEffective : count / 20);
  const onAll = (step: number, own: Quadratic, path: readonly Reweighted[]): Float64Array => {
    const start = reweighted(spectrum, path[step].multipliers);
    return (step > 0 && validates ? maximumEntropy(spectrum, own, thetas[step - 1], start) : start).weights;
  };
  if (!validates) {
    const weights = onAll(whole.length - 1, cost, whole);
    return { weights, theta: thetas[whole.length - 2] ?? Infinity, jackknife: [], boldest: weights };
  }
  const folds = Array.from({ length: FOLDS }, (_, fold) => {
    const trained = trainedOn(designs, size, fold);
    const path = whole.map((start, step) =>
      step > 0 ? maximumEntropy(some, trained.cost, thetas[step - 1], start) : start,
    );
    return { ...trained, path, errors: path.map(({ means }) => trained.heldOut(means)) };
  });
  const totals = whole.map((_, step) => sum(folds.map(({ errors }) => errors[step])));
  const isRash = (step: number): boolean =>
    effectiveSize(whole[step].weights) < fewEffective && totals[step] > (1 - clearGain) * totals[step - 1];
  const best = totals.indexOf(Math.min(...totals.slice(0, [...totals.keys()].find(isRash))));
  // The gentlest that predicts within one standard error of the best.
  const chosen = totals.findIndex((total, step) => {
    const losses = folds.map(({ errors }) => errors[step] - errors[best]);
    const error = Math.sqrt((FOLDS / (FOLDS - 1)) * sum(losses.map((loss) => (loss - mean(losses)) ** 2)));
    return total - totals[best] <= Math.max(leastGain, Math.min(error, MOST_FORGIVEN * totals[best]));
  });
  return {
    weights: onAll(chosen, cost, whole),
    theta: thetas[chosen - 1] ?? Infinity,
    jackknife: folds.map((fold) => onAll(chosen, fold.cost, fold.path)),
    boldest: onAll(best, cost, whole),
  };
}
