// Fits core/target/interface/finer-weights.json to the unbound complexes in ../shared/docking/training, in about ten minutes
// on one core:   node scripts/run-typescript.mjs scripts/fit-finer-terms.ts
// It maximises the probability of each true arrangement among the minima that a search finds. It is seeded. Run it after
// scripts/fit-interface.ts, whose potential it samples with.
import { writeFileSync } from 'node:fs';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { dotProduct, logSumExp, mean, sum } from '../core/maths/numbers';
import { DEFAULT_PARAMETERS } from '../core/model/parameters';
import { cluster } from '../core/search/cluster';
import { comparer } from '../core/search/compare';
import { FINER_TERMS, finerTerms } from '../core/target/interface/finer-terms';
import { FITTED_POTENTIAL } from '../core/target/interface/potential';
import { loadComplex, searchedMinima, TRAINING } from './fit-interface/decoys';

interface Minimum {
  readonly energy: number;
  readonly terms: readonly number[];
  readonly right: boolean;
}

/** In Å: minima that are nearer count as one, and the ligand RMSD of a right one. */
const [SAME, RIGHT] = [1, 10];
/** A complex whose truth is less probable than this counts little: some change too much on binding to teach anything. */
const FLOOR = 0.003;
/** The prior's width for each weight, as the energy in kT of its term's typical scatter among minima. */
const WIDTH = 0.4;
const ITERATIONS = 200;

async function minimaOf(path: string): Promise<Minimum[]> {
  const complex = await loadComplex(path);
  const { geometry, interface: model } = complex.problem;
  const minima = await searchedMinima(complex, FITTED_POTENTIAL);
  return cluster(minima, comparer(complex.inputs, geometry), SAME, Infinity).map(({ members: [best] }) => ({
    energy: best.target / DEFAULT_PARAMETERS.clusters.selectionTemperature,
    terms: finerTerms(geometry, model!, best.poses),
    right: best.ligandRmsd <= RIGHT,
  }));
}

/** ln Σ of the Boltzmann weights, and the terms' weighted means. */
function partition(minima: readonly Minimum[], weights: readonly number[]): { log: number; means: number[] } {
  const logs = minima.map(({ energy, terms }) => -energy - dotProduct(weights, terms));
  const log = logSumExp(logs);
  return { log, means: weights.map((_, k) => sum(minima.map(({ terms }, i) => Math.exp(logs[i] - log) * terms[k]))) };
}

/** Descends with the terms' own scatter as the curvature, which is about the largest that it can be. */
function fitWeights(contests: readonly Minimum[][]): number[] {
  const scatter = Matrix.zeros(FINER_TERMS.length, FINER_TERMS.length);
  for (const minima of contests) {
    const centred = new Matrix(minima.map(({ terms }) => [...terms])).center('column');
    scatter.add(centred.transpose().mmul(centred).div(minima.length));
  }
  const stiffness = scatter.diag().map((total) => total / contests.length / WIDTH ** 2);
  const curvature = new CholeskyDecomposition(scatter.add(scatter.transpose()).div(2).add(Matrix.diag(stiffness)));
  let weights = FINER_TERMS.map(() => 0);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const gradient = weights.map((weight, k) => stiffness[k] * weight);
    for (const minima of contests) {
      const [all, right] = [minima, minima.filter((one) => one.right)].map((some) => partition(some, weights));
      const pull = 1 / (1 + FLOOR * Math.exp(all.log - right.log));
      gradient.forEach((_, k) => (gradient[k] += pull * (right.means[k] - all.means[k])));
    }
    const step = curvature.solve(Matrix.columnVector(gradient));
    weights = weights.map((weight, k) => weight - step.get(k, 0) / 2);
  }
  return weights;
}

function logProbability(minima: readonly Minimum[], weights: readonly number[]): number {
  const [all, right] = [minima, minima.filter((one) => one.right)].map((some) => partition(some, weights).log);
  return Math.log(FLOOR + Math.exp(right - all));
}

const contests: Minimum[][] = [];
for (const path of TRAINING) {
  const minima = await minimaOf(path);
  if (minima.some(({ right }) => right)) contests.push(minima);
}
const fitted = fitWeights(contests);
const [before, after] = [fitted.map(() => 0), fitted].map((weights) =>
  mean(contests.map((minima) => logProbability(minima, weights))).toFixed(2),
);
console.log(
  `The truth was found in ${contests.length} of ${TRAINING.length}. Its mean ln p rose from ${before} to ${after}.`,
);
const named = FINER_TERMS.map((term, k) => [
  term,
  Number((DEFAULT_PARAMETERS.clusters.selectionTemperature * fitted[k]).toPrecision(3)),
]);
writeFileSync('core/target/interface/finer-weights.json', `${JSON.stringify(Object.fromEntries(named), null, 2)}\n`);
