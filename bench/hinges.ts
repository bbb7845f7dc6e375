// `rigidsas refine` on changes of state, on a structure's own curve, on measured curves, and on sets of docking poses:
//   npm run bench:hinges -- [states] [own] [measured] [poses] [--pairs 10] [--seed 1] [--out FOLDER]
// The tools in ../shared judge the models. It is resumable: delete the folder after a change to the method.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { baseName } from '../core/formats/names';
import type { Summary } from '../core/formats/project/summary';
import { median, sum } from '../core/maths/numbers';
import { casesAmong, hardware, printHeading, printRow, remembered, RIGIDSAS, runNode, sharedFile } from './cases';
import { writePoseSet } from './pose-sets';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    pairs: { type: 'string', default: '10' },
    seed: { type: 'string', default: '1' },
    out: { type: 'string', default: '.cache/bench-hinges' },
  },
});
casesAmong([]);
const parts = positionals.length > 0 ? positionals : ['states', 'own', 'measured', 'poses'];
const tool = (name: string) => import(/* @vite-ignore */ pathToFileURL(sharedFile(`tools/${name}.mjs`)).href);
const [{ bentRmsd, score }, { geometry }] = await Promise.all([tool('score'), tool('geometry')]);

/** The faults are those that the first model has beyond its start. */
async function refined(name: string, curve: string, structure: string) {
  const out = join(values.out, `${name}-${values.seed}`);
  const seconds = await remembered(`${out}.json`, () => {
    const began = performance.now();
    runNode(RIGIDSAS, 'refine', curve, structure, '--out', out, '--seed', values.seed);
    return (performance.now() - began) / 1000;
  });
  const { models, refinement, verdict }: Summary = JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'));
  const [{ chi2, start, file }] = models;
  const [before, after] = [start!.written, file].map((one) => geometry(join(out, one)));
  const lost = sum(
    ['disulfides', 'peptides', 'phosphodiesters', 'glycosidic'].map((kind) => before[kind] - after[kind]),
  );
  const cells = [
    start!.chi2[0].toFixed(2),
    chi2[0].toFixed(2),
    start!.rmsd.toFixed(1),
    after.clashes - before.clashes,
    lost,
    refinement!.outcome,
    verdict.kind,
    seconds.toFixed(1),
  ];
  return { cells, seconds, chi2: chi2[0], start: start!, file: join(out, file) };
}
const HEADS = ['χ² before', 'χ²', 'Moved, Å', 'More clashes', 'Bonds lost', 'Outcome', 'Verdict', 'Seconds'];
const hinged = readdirSync(sharedFile('hinges')).filter((name) => !name.includes('.'));
const hingeFile = (name: string, file: string): string => sharedFile(join('hinges', name, file));

console.log(`Seed ${values.seed}, on ${hardware()}.`);
if (parts.includes('states')) {
  printHeading('Change of state', 'CA RMSD before', 'After', ...HEADS);
  const all = [];
  for (const name of hinged) {
    const result = await refined(name, hingeFile(name, 'curve.dat'), hingeFile(name, 'start.pdb.gz'));
    const [before, after] = [hingeFile(name, 'start.pdb.gz'), result.file].map((file): number =>
      bentRmsd(file, hingeFile(name, 'reference.pdb.gz')),
    );
    printRow(name, before.toFixed(1), after.toFixed(1), ...result.cells);
    all.push({ ...result, before, after });
  }
  const share = sum(all.map(({ after }) => after)) / sum(all.map(({ before }) => before));
  console.log(
    `\nThe summed RMSD is ${share.toFixed(2)} of the start's. χ² is at most 2 in ${all.filter(({ chi2 }) => chi2 <= 2).length} of ${all.length}. The median case takes ${median(all.map(({ seconds }) => seconds)).toFixed(1)} s.`,
  );
}
if (parts.includes('own')) {
  printHeading('Against its own curve', ...HEADS);
  for (const name of hinged)
    printRow(
      name,
      ...(await refined(`own-${name}`, hingeFile(name, 'curve.dat'), hingeFile(name, 'reference.pdb.gz'))).cells,
    );
}
if (parts.includes('measured')) {
  printHeading('Measured', ...HEADS);
  for (const [name, curve, structure] of [
    ['pa2', 'pa2.dat', 'pa2.cif.gz'],
    ['pom152', 'pom152.dat', 'pom152.pdb.gz'],
    ['trunc2a', 'rna.dat', 'rna.pdb.gz'],
  ])
    printRow(
      name,
      ...(await refined(name, sharedFile(join('chains', name, curve)), sharedFile(join('chains', name, structure))))
        .cells,
    );
}
if (parts.includes('poses')) {
  printHeading('25 poses', 'From the near one', 'Ligand RMSD', ...HEADS);
  for (const name of readdirSync(sharedFile('docking/cases')).slice(0, +values.pairs)) {
    const [folder, poses] = [sharedFile(join('docking/cases', name)), join(values.out, 'poses', name)];
    const near = await remembered(`${poses}.json`, () => writePoseSet(folder, poses));
    const { start, file, cells } = await refined(name, join(folder, 'complex.dat'), poses);
    printRow(name, baseName(start.file) === near ? 'yes' : 'no', score(folder, file).ligandRmsd.toFixed(1), ...cells);
  }
}
