// The time, memory, fit and geometry of flexible samples, beside another built checkout and, where it is installed, MultiFoXS:
//   npm run bench:flexible -- [CASE…] [--against CHECKOUT] [--seeds 1,2,3] [--conformers 1000] [--out FOLDER]
// The programs take turns. It is resumable: after a change to one, delete its part of the folder.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { meanOverCurves } from '../core/model/dataset';
import {
  casesAmong,
  geometricMean,
  hardware,
  inScratchFolder,
  printHeading,
  printRow,
  remembered,
  RIGIDSAS,
  runCase,
  runNode,
  sharedFile,
} from './cases';
import { FLEXIBLE_CASES, flexibleFolder } from './flexible-cases';
import { hasMultiFoxs, multiFoxs } from './multifoxs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    against: { type: 'string' },
    seeds: { type: 'string', default: '1' },
    conformers: { type: 'string', default: '1000' },
    out: { type: 'string', default: '.cache/bench-flexible' },
  },
});
casesAmong([]);
process.env.RIGIDSAS_CACHE = 'off';

const measured = (side: string, program: string, name: string, seed: string) =>
  remembered(join(values.out, side, `${name}-${seed}.json`), () =>
    inScratchFolder((out) => {
      const { seconds, megabytes, summary } = runCase(flexibleFolder(name, values.out), out, ['--seed', seed], program);
      const { models, ensemble, distribution, timings } = summary;
      const files = [models[0], ...(ensemble?.states ?? [])].map(({ file }) => join(out, file));
      return {
        ...{ seconds, megabytes, states: ensemble?.states.length ?? 1 },
        chi2: [models[0], ensemble ?? models[0], distribution].map((one) => one && meanOverCurves(one.chi2)),
        backEnd: timings!.sampling / (timings!.setup + timings!.sampling + timings!.host),
        clashes: Math.max(
          ...files.map(
            (file) => JSON.parse(runNode(sharedFile('tools/geometry.mjs'), file).slice(file.length)).clashes,
          ),
        ),
      };
    }),
  );

console.log(
  `On ${hardware()}. The clashes are of the worst of the first model and the states, those of the inputs included.`,
);
printHeading(
  'Case',
  'Seed',
  'Program',
  'Seconds',
  'MB',
  'In the back end',
  'χ², one state',
  'States',
  'Their χ²',
  'The pool’s χ²',
  'Clashes',
);
const fixed = (value?: number | null): string => value?.toFixed(2) ?? '–';
const ratios: number[] = [];
for (const name of positionals.length > 0 ? positionals : FLEXIBLE_CASES) {
  for (const seed of values.seeds.split(',')) {
    const times: number[] = [];
    for (const [side, program] of [
      ...(values.against ? [['other', join(values.against, RIGIDSAS)]] : []),
      ['this', RIGIDSAS],
    ]) {
      const { seconds, megabytes, backEnd, chi2, states, clashes } = await measured(side, program, name, seed);
      printRow(
        name,
        seed,
        side,
        seconds.toFixed(1),
        megabytes.toFixed(0),
        `${(100 * backEnd).toFixed(0)}%`,
        fixed(chi2[0]),
        states,
        fixed(chi2[1]),
        fixed(chi2[2]),
        clashes,
      );
      times.push(seconds);
    }
    if (values.against) ratios.push(times[0] / times[1]);
  }
  if (!hasMultiFoxs()) continue;
  const theirs = await remembered(
    join(values.out, 'multifoxs', `${name}-${values.conformers}.json`),
    () => multiFoxs(flexibleFolder(name, values.out), +values.conformers) ?? null,
  );
  if (theirs)
    printRow(
      name,
      '–',
      'MultiFoXS',
      theirs.seconds.toFixed(1),
      '–',
      '–',
      fixed(theirs.chi2[0]),
      theirs.chi2.length,
      fixed(theirs.chi2.at(-1)),
      '–',
      '–',
    );
}
if (ratios.length > 0)
  console.log(`\nThis build is ${geometricMean(ratios).toFixed(1)} times as fast, as a geometric mean.`);
