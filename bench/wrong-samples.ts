// How often a project that does not describe its sample is found out, by "none fits" or by a named cause:
//   npm run bench:wrong -- [--seed 1] [--set PARAMETER=VALUE]… [--out FOLDER]
// It is resumable: delete the folder after a change to the search.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { Verdict } from '../core/formats/project/summary';
import { casesAmong, printHeading, printRow, sharedFile } from './cases';
import { overridesOf, searchOf } from './trial';
import { WRONG_PROJECTS } from './wrong-projects';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    set: { type: 'string', multiple: true },
    out: { type: 'string', default: '.cache/bench-wrong' },
  },
});
casesAmong([]);
printHeading('Project', 'χ²', 'Probability', 'Verdict', 'Fit', 'Causes');
const groups = new Map<string, Verdict[]>();
for (const [title, projects] of Object.entries(WRONG_PROJECTS)) {
  groups.set(title, []);
  for (const { name, folder, edit } of projects) {
    const { verdict, models } = await searchOf({
      folder: sharedFile(folder),
      out: resolve(values.out, [`seed-${values.seed}`, ...(values.set ?? [])].join('-'), name),
      seed: Number(values.seed),
      overrides: overridesOf(values.set),
      edit,
    });
    groups.get(title)!.push(verdict);
    const [{ chi2, probability = 0 }] = models;
    const causes = verdict.causes?.map(({ kind }) => kind).join(', ') || '–';
    printRow(name, chi2[0].toFixed(2), probability.toFixed(2), verdict.kind, verdict.fit ?? '–', causes);
  }
}

printHeading('Fault', 'Trials', '"None fits"', 'That, or a named cause', '"One stands out"');
for (const [title, verdicts] of groups) {
  const count = (test: (one: Verdict) => boolean): number => verdicts.filter(test).length;
  printRow(
    title,
    verdicts.length,
    count(({ kind }) => kind === 'no-fit'),
    count(({ kind, causes = [] }) => kind === 'no-fit' || causes.length > 0),
    count(({ kind }) => kind === 'unique'),
  );
}
