// How often a search finds the true complex of unbound subunits, and of oligomers with measured curves:
//   npm run bench:docking -- [CASE…] [--weights 1,0] [--seed 1] [--set PARAMETER=VALUE]… [--out FOLDER]
// It is resumable: a search whose results are in the folder is not repeated. Delete the folder after a change to the search.
import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { median, sum } from '../core/maths/numbers';
import { casesAmong, hardware, printHeading, printRow, sharedFile } from './cases';
import { overridesOf, trialOf, type Trial } from './trial';

/** A model is right within this ligand RMSD for a pair, and this RMSD of the whole for an oligomer. In Å. */
const SETS = [
  { title: 'Unbound pairs', folder: 'docking/cases', limit: 10 },
  { title: 'Measured oligomers', folder: 'oligomers', limit: 4 },
];

const probabilityOf = ({ summary }: Trial): number => summary.models[0].probability ?? 0;
const standsOut = ({ summary }: Trial): boolean => summary.verdict.kind === 'unique';

function totals(trials: readonly Trial[]): (string | number)[] {
  const count = (test: (one: Trial) => boolean): number => trials.filter(test).length;
  return [
    trials.length,
    count(({ right }) => right[0]),
    count(({ right }) => right.includes(true)),
    `${count((one) => standsOut(one) && one.right[0])} of ${count(standsOut)}`,
    sum(trials.map(probabilityOf)).toFixed(1),
    median(trials.map(({ seconds }) => seconds)).toFixed(0),
  ];
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    weights: { type: 'string', default: '1,0' },
    seed: { type: 'string', default: '1' },
    set: { type: 'string', multiple: true },
    out: { type: 'string', default: '.cache/bench-docking' },
  },
});
casesAmong([]);
console.log(`Seed ${values.seed}, on ${hardware()}.`);
printHeading('Case', 'Interface weight', 'First, Å', 'Rank of the truth', 'Probability', 'Verdict', 'Seconds');
const groups: { title: string; weight: string; trials: Trial[] }[] = [];
for (const weight of values.weights.split(',')) {
  for (const { title, folder, limit } of SETS) {
    const trials: Trial[] = [];
    groups.push({ title, weight, trials });
    for (const name of readdirSync(sharedFile(folder))) {
      const path = sharedFile(join(folder, name));
      if (!existsSync(join(path, 'project.json')) || (positionals.length > 0 && !positionals.includes(name))) continue;
      const one = await trialOf({
        ...{ folder: path, limit, seed: Number(values.seed), overrides: overridesOf(values.set) },
        out: resolve(values.out, [`seed-${values.seed}-weight-${weight}`, ...(values.set ?? [])].join('-'), name),
        edit: (project) => ({ ...project, penalties: { ...project.penalties, interface: Number(weight) } }),
      });
      trials.push(one);
      const rank = one.right.indexOf(true) + 1 || '–';
      printRow(
        name,
        weight,
        one.distances[0].toFixed(1),
        rank,
        probabilityOf(one).toFixed(2),
        one.summary.verdict.kind,
        one.seconds.toFixed(0),
      );
    }
  }
}

printHeading(
  'Set',
  'Interface weight',
  'Cases',
  'First',
  'In ten',
  'Right of "stands out"',
  'Σ probability of the first',
  'Median s',
);
for (const { title, weight, trials } of groups) printRow(title, weight, ...totals(trials));
