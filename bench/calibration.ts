// Fits the parameters of the probabilities to searches whose truth is known:
//   npm run bench:calibration -- [FOLDER…]
// It reads the searches that bench:docking and bench:assemblies have left in their folders, by default those of seed 1.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { probabilitiesOf } from '../core/analysis/probabilities';
import { mean, sum } from '../core/maths/numbers';
import { DEFAULT_PARAMETERS, type MethodParameters } from '../core/model/parameters';
import { printHeading, printRow } from './cases';
import { OUTCOME_FILE, type Outcome } from './trial';

type Calibration = MethodParameters['probabilities'];

/** The usual limit of a likelihood interval. */
const SUPPORT = 2;

const USUAL = [
  '.cache/bench-docking/seed-1-weight-1',
  ...['exact', 'disturbed', 'cross-linked'].map((variant) => `.cache/bench-assemblies/seed-1-${variant}`),
];
const folders = process.argv.length > 2 ? process.argv.slice(2) : USUAL.filter(existsSync);
const outcomes = folders.flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => existsSync(join(folder, name, OUTCOME_FILE)))
    .map((name) => ({
      name,
      set: basename(folder),
      ...(JSON.parse(readFileSync(join(folder, name, OUTCOME_FILE), 'utf8')) as Outcome),
    })),
);

function logLikelihood(outcome: Outcome, calibration: Calibration): number {
  const { listed } = probabilitiesOf(outcome, calibration);
  const { right } = outcome;
  return Math.log(right.includes(true) ? sum(listed.filter((_, i) => right[i])) : 1 - sum(listed));
}

const ladder = (from: number, factor: number, count: number): number[] =>
  Array.from({ length: count }, (_, k) => from * factor ** k);
const CHOICES = {
  temperature: ladder(1.2, 1.15, 9),
  unlisted: ladder(1, 2, 6),
  unfound: [0, ...ladder(0.125, 2, 7)],
  trials: [1, 2, 4, 100],
  leadScale: [5, 10, 20, 1000],
};
const GRID = Object.entries(CHOICES).reduce(
  (grid, [name, values]) => grid.flatMap((one) => values.map((value) => ({ ...one, [name]: value }))),
  [DEFAULT_PARAMETERS.probabilities],
);
const table = GRID.map((calibration) => Float64Array.from(outcomes, (outcome) => logLikelihood(outcome, calibration)));
const totals = table.map((row) => sum(row));

/** The fourth power counts the high probabilities most. It takes no notice of which models are right. */
const confidence = GRID.map((calibration) =>
  sum(outcomes.map((outcome) => probabilitiesOf(outcome, calibration).listed[0] ** 4)),
);

/**
 * A hundred searches leave the parameters uncertain, and a false certainty costs more than a false doubt. So of all that are within
 * SUPPORT of the greatest log-likelihood, this takes the least sure. All the forms of a case are left out together.
 */
function fitWithout(name?: string): Calibration {
  const out = [...outcomes.keys()].filter((i) => outcomes[i].name === name);
  const rest = table.map((row, k) => totals[k] - sum(out.map((i) => row[i])));
  const bound = rest.reduce((a, b) => Math.max(a, b)) - SUPPORT;
  const supported = [...rest.keys()].filter((k) => rest[k] >= bound);
  return GRID[supported.reduce((a, b) => (confidence[b] < confidence[a] ? b : a))];
}

const fitted = Object.entries(fitWithout()).filter(([name]) => name in CHOICES);
console.log(
  `${outcomes.length} searches give ${fitted.map(([name, value]) => `${name} ${value.toFixed(2)}`).join(', ')}.`,
);
const validated = outcomes.map((outcome) => ({
  ...outcome,
  first: probabilitiesOf(outcome, fitWithout(outcome.name)).listed[0],
}));
const show = (title: string, some: typeof validated): void =>
  printRow(
    title,
    some.length,
    some.filter(({ right }) => right[0]).length,
    sum(some.map(({ first }) => first)).toFixed(1),
  );
console.log('\nThe first models, with the parameters fitted without each case in turn:');
printHeading('Searches', 'Count', 'Right', 'Σ probability');
for (const set of new Set(validated.map(({ set }) => set)))
  show(
    set,
    validated.filter((one) => one.set === set),
  );
for (const from of [0, 0.25, 0.5, 0.75])
  show(
    `From ${100 * from} to ${100 * from + 25}%`,
    validated.filter(({ first }) => first >= from && first < from + 0.25),
  );
console.log(`\nBrier score: ${mean(validated.map(({ first, right }) => (first - Number(right[0])) ** 2)).toFixed(3)}`);
const sure = validated.filter(({ first, right }) => first >= 0.75 && !right[0]);
console.log(
  `Wrong with 75% or more: ${sure.map(({ name, set, first }) => `${name} (${set}, ${first.toFixed(2)})`).join(', ') || 'none'}.`,
);
