// How often a search finds assemblies that were cut into their chains:
//   npm run bench:assemblies -- [CASE…] [--variants exact,disturbed,cross-linked] [--more] [--seed 1] [--set PARAMETER=VALUE]… [--out FOLDER]
// --more takes the cases that nothing was tuned on. It is resumable: delete the folder after a change to the search.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { median } from '../core/maths/numbers';
import { meanOverCurves } from '../core/model/dataset';
import { variantOf, VARIANTS } from './assembly-variants';
import { casesAmong, hardware, printHeading, printRow, remembered, sharedFile } from './cases';
import { againstTruth } from './refined-truth';
import { overridesOf, trialOf, type Trial } from './trial';

/** A model is right within this RMSD of the whole, in Å. */
const LIMIT = 4;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    variants: { type: 'string', default: VARIANTS.join() },
    more: { type: 'boolean' },
    seed: { type: 'string', default: '1' },
    set: { type: 'string', multiple: true },
    out: { type: 'string', default: '.cache/bench-assemblies' },
  },
});
casesAmong([]);
const root = sharedFile(values.more ? 'assemblies/more' : 'assemblies');
const cases = readdirSync(root)
  .filter(
    (name) => existsSync(join(root, name, 'project.json')) && (positionals.length === 0 || positionals.includes(name)),
  )
  .map((name) => ({
    name,
    bodies: JSON.parse(readFileSync(join(root, name, 'project.json'), 'utf8')).subunits.length as number,
  }));

const probabilityOf = ({ summary }: Trial): number => summary.models[0].probability ?? 0;
const groups = new Map<string, (Trial & { misfit: number })[]>();
console.log(
  `Seed ${values.seed}, on ${hardware()}. The gap is the first model's free energy less that of the refined truth.`,
);
printHeading(
  'Case',
  'Form',
  'First, Å',
  'Rank of the truth',
  'Gap, kT',
  'χ²',
  "The truth's",
  'Probability',
  'Verdict',
  'Runs',
  'Seconds',
);
for (const variant of VARIANTS.filter((one) => values.variants.split(',').includes(one))) {
  for (const { name, bodies } of cases.filter(({ bodies }) => bodies > 1 || variant === 'exact')) {
    const out = resolve(values.out, [`seed-${values.seed}`, variant, ...(values.set ?? [])].join('-'), name);
    const folder = variantOf(join(root, name), variant, resolve(values.out, variant, name));
    const one = await trialOf({
      folder,
      out,
      limit: LIMIT,
      seed: Number(values.seed),
      overrides: overridesOf(values.set),
    });
    const truth = await remembered(join(out, 'truth.json'), () => againstTruth(folder, one.first));
    const { models, verdict, runs } = one.summary;
    const chi2 = meanOverCurves(models[0].chi2);
    const title = bodies > 1 ? `Several bodies, ${variant}` : 'Homo-oligomers';
    groups.set(title, [...(groups.get(title) ?? []), { ...one, misfit: chi2 / truth.chi2 }]);
    printRow(
      ...[name, variant, one.distances[0].toFixed(1), one.right.indexOf(true) + 1 || '–', truth.gap.toFixed(1)],
      ...[chi2, truth.chi2, probabilityOf(one)].map((figure) => figure.toFixed(2)),
      ...[verdict.kind, runs, one.seconds.toFixed(0)],
    );
  }
}

printHeading(
  'Set',
  'Cases',
  'First',
  'In ten',
  "Most χ² over the truth's",
  'Most probable wrong first model',
  'Median s',
);
for (const [title, trials] of groups) {
  const wrong = trials.filter(({ right }) => !right[0]);
  printRow(
    ...[title, trials.length, trials.length - wrong.length, trials.filter(({ right }) => right.includes(true)).length],
    Math.max(...trials.map(({ misfit }) => misfit)).toFixed(1),
    wrong.length > 0 ? Math.max(...wrong.map(probabilityOf)).toFixed(2) : '–',
    median(trials.map(({ seconds }) => seconds)).toFixed(0),
  );
}
