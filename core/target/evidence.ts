// The marginal likelihood of a curve: summed over the sizes of the model's error, of the noise and of the constant, and over
// the sample's faults. Each is a Gaussian along one direction, so only the products of a few whitened vectors are needed.
import { dotProduct } from '../maths/numbers';
import { substituteForward } from '../maths/triangular';
import type { ErrorModel } from './error-model';
import { covarianceFactor, logDeterminantOf, nuisancesOf, type Prediction, type Tolerance } from './likelihood';
import { byFault, FAULTS, PRIORS, type Fault, type Priors } from './priors';
import { applied } from './sample-faults';

export interface Evidence {
  /** −ln likelihood. Only differences on one curve have a meaning. */
  readonly cost: number;
  /** The most probable. */
  readonly tolerance: Required<Tolerance>;
  /** The probability of each of the priors' values. */
  readonly posterior: Readonly<Record<'noise' | Fault, readonly number[]>>;
  /** The geometric mean of the model's error over its posterior. */
  readonly errorSize: number;
  /** That the particles neither associate nor repel each other. */
  readonly ideal: number;
}

/** The products of the data and some directions with each other, the data first. */
type Products = readonly Float64Array[];

/** Integrates over the amount of the last direction. `cost` is what the determinant gains. */
function integrated(products: Products, mean: number, deviation: number): { rest: Products; cost: number } {
  const last = products.length - 1;
  const along = products[last];
  const shifted = along[0] - mean * along[last];
  const gain = deviation > 0 ? 1 / (deviation ** -2 + along[last]) : 0;
  const rest: Float64Array[] = [];
  for (let i = 0; i < last; i++) {
    const row = products[i].slice(0, last);
    const own = i > 0 ? along[i] : shifted;
    for (let j = 1; j < last; j++) row[j] -= (i > 0 ? 0 : mean * along[j]) + gain * own * along[j];
    row[0] -= mean * (i > 0 ? along[i] : along[0] + shifted) + gain * own * shifted;
    rest.push(row);
  }
  return { rest, cost: Math.log1p(deviation * deviation * along[last]) / 2 };
}

/** Only the ratio of the error to the noise needs a factor of its own, and that is the same for every prediction. */
const factors = new WeakMap<ErrorModel, Map<number, Float64Array[]>>();

function factorOf(model: ErrorModel, ratio: number): Float64Array[] {
  const known = factors.get(model) ?? new Map<number, Float64Array[]>();
  if (!known.has(ratio)) factors.set(model, known.set(ratio, covarianceFactor(model, ratio)));
  return known.get(ratio)!;
}

/** Sizes of the errors with the scale, the changes and the constant integrated. The faults are still among the products. */
interface Branch {
  /** Of the error, the noise and the constant, among the priors' values. */
  readonly indices: readonly number[];
  readonly products: Products;
  readonly cost: number;
}

function branchesOf(model: ErrorModel, prediction: Prediction, priors: Priors): Branch[] {
  const { matrix, data } = model.noise;
  const { changes, constant, faults } = nuisancesOf(model, prediction);
  const vectors = [data, ...faults.toReversed(), constant, ...changes, applied(matrix, prediction.intensity)];
  return priors.error.values.flatMap((error, e) =>
    priors.noise.values.flatMap((noise, n) => {
      const lower = factorOf(model, error / noise);
      const white = vectors.map((vector) => substituteForward(lower, vector));
      const all = white.map((a) => Float64Array.from(white, (b) => dotProduct(a, b) / noise ** 2));
      // The scale is free, but not negative. The data's length stands in for the model's in its determinant.
      let products = integrated(all, 0, all[0].at(-1)! > 0 ? Infinity : 0).rest;
      let cost = logDeterminantOf(lower) + data.length * Math.log(noise) + Math.log1p(all[0][0]) / 2;
      cost -= Math.log(priors.error.probabilities[e] * priors.noise.probabilities[n]);
      for (let k = 0; k < changes.length; k++) {
        const next = integrated(products, 0, 1);
        products = next.rest;
        cost += next.cost;
      }
      return priors.constant.values.map((size, c) => {
        const { rest, cost: more } = integrated(products, 0, size);
        return { indices: [e, n, c], products: rest, cost: cost + more - Math.log(priors.constant.probabilities[c]) };
      });
    }),
  );
}

/** In kT above the best: what is surely less likely than this is left out of the sum. */
const NEGLIGIBLE = 12;

/** What no amounts of the remaining directions can beat. */
const boundOf = (products: Products): number =>
  products.length > 1 ? boundOf(integrated(products, 0, 100).rest) : products[0][0] / 2;

export function evidenceFor(model: ErrorModel, prediction: Prediction, priors = PRIORS): Evidence {
  const leaves: Omit<Branch, 'products'>[] = [];
  let best: (typeof leaves)[number] = { indices: [], cost: Infinity };
  function grow({ indices, products, cost }: Branch): void {
    if (products.length === 1) {
      const leaf = { indices, cost: cost + products[0][0] / 2 };
      leaves.push(leaf);
      if (!(leaf.cost >= best.cost)) best = leaf;
      return;
    }
    if (cost + boundOf(products) > best.cost + NEGLIGIBLE) return;
    const { values, probabilities } = priors.faults[FAULTS[FAULTS.length + 1 - products.length]];
    values.forEach(([mean, deviation], k) => {
      const { rest, cost: more } = integrated(products, mean, deviation);
      grow({ indices: [...indices, k], products: rest, cost: cost + more - Math.log(probabilities[k]) });
    });
  }
  const faultless = ({ cost, products }: Branch): number => cost + products[0][0] / 2;
  branchesOf(model, prediction, priors)
    .sort((a, b) => faultless(a) - faultless(b))
    .forEach(grow);

  const summed = [priors.error, priors.noise, priors.constant, ...FAULTS.map((fault) => priors.faults[fault])];
  const shares = summed.map(({ values }) => values.map(() => 0));
  let [total, ideal] = [0, 0];
  for (const { indices, cost } of leaves) {
    const weight = Math.exp(best.cost - cost);
    total += weight;
    indices.forEach((index, k) => (shares[k][index] += weight));
    if (FAULTS.every((fault, k) => fault === 'size' || indices[3 + k] === 0)) ideal += weight;
  }
  const [error, noise, , ...faults] = shares.map((each) => each.map((weight) => weight / total));
  const [e, n, c, ...levels] = best.indices;
  return {
    cost: model.weight * (best.cost - Math.log(total)),
    tolerance: {
      error: priors.error.values[e],
      noise: priors.noise.values[n],
      constant: priors.constant.values[c],
      faults: byFault((fault, k) => Math.hypot(...priors.faults[fault].values[levels[k]])),
    },
    posterior: { noise, ...byFault((_, k) => faults[k]) },
    errorSize: Math.exp(dotProduct(error, priors.error.values.map(Math.log))),
    ideal: ideal / total,
  };
}
