// Whether written models are sound, by ../shared/tools/geometry.mjs, and what making them so costs:
//   npm run bench:geometry -- [FOLDER…] [--effort quick] [--seed 1] [--out FOLDER]
// Folders are those of ../shared. It is resumable: delete the folder after a change to the search.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { openProject } from '../cli/files';
import type { Summary } from '../core/formats/project/summary';
import { formatStructure } from '../core/formats/structure/write-mmcif';
import { sum } from '../core/maths/numbers';
import { pointGroup } from '../core/maths/point-groups';
import { rotationFromEuler } from '../core/maths/pose';
import { matesOf } from '../core/model/assembly';
import { loadInputs } from '../core/run/load/load-inputs';
import { scoreFit } from '../core/search/score';
import { geometryOf } from '../core/target/geometry';
import { casesAmong, hardware, printHeading, printRow, RIGIDSAS, runNode, sharedFile } from './cases';

type Counts = Record<'clashes' | 'disulfides' | 'peptides' | 'phosphodiesters' | 'glycosidic', number>;

const countsIn = (file: string): Counts =>
  JSON.parse(runNode(sharedFile('tools/geometry.mjs'), file).slice(file.length));
const bondsIn = ({ disulfides, peptides, phosphodiesters, glycosidic }: Counts): number =>
  disulfides + peptides + phosphodiesters + glycosidic;
const within = (folder: string, count = Infinity): string[] =>
  readdirSync(sharedFile(folder))
    .map((name) => join(folder, name))
    .filter((path) => existsSync(sharedFile(join(path, 'project.json'))))
    .slice(0, count);

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    effort: { type: 'string', default: 'normal' },
    seed: { type: 'string', default: '1' },
    out: { type: 'string', default: '.cache/bench-geometry' },
  },
});
casesAmong([]);
const folders =
  positionals.length > 0
    ? positionals
    : [...['chains', 'samples', 'oligomers'].flatMap((one) => within(one)), ...within('docking/cases', 10)];
console.log(`Seed ${values.seed}, on ${hardware()}. The worst of the first model and the states is given.`);
printHeading(
  'Case',
  'Clashes given',
  'Written',
  'Reported',
  'Bonds lacking',
  'χ² with the side chains as given',
  'χ² written',
  'Seconds',
);
for (const name of folders) {
  const [folder, out] = [resolve(sharedFile(''), name), resolve(values.out, name.replaceAll('/', '-'))];
  if (!existsSync(join(out, 'summary.json')))
    runNode(RIGIDSAS, 'run', folder, '--out', out, '--seed', values.seed, '--effort', values.effort);
  const { models, ensemble, timings }: Summary = JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'));
  const { project, read } = await openProject(folder);
  const inputs = await loadInputs(project, read);
  const copiesOf = (subunit: number): number => matesOf(pointGroup(project.symmetry), inputs.subunits[subunit]).length;
  mkdirSync(join(out, 'given'), { recursive: true });
  const given = inputs.subunits.map(({ structure }, i) => {
    writeFileSync(join(out, 'given', `${i}.cif`), formatStructure(structure));
    return countsIn(join(out, 'given', `${i}.cif`));
  });
  const wanted = sum([
    ...given.map((counts, i) => copiesOf(i) * bondsIn(counts)),
    ...inputs.links.map(
      ({ from, to, residues: { length } }) =>
        copiesOf((from ?? to)!.subunit) * (length && length + Number(!!from && !!to)),
    ),
    ...inputs.bonds.map(({ kind, ends }) => (kind === 'metal' || kind === 'ligand' ? 0 : copiesOf(ends[0].subunit))),
  ]);
  const all = [models[0], ...(ensemble?.states ?? [])];
  const written = all.map(({ file }) => countsIn(join(out, file)));
  const poses = models[0].poses.map(({ euler, position }) => ({ rotation: rotationFromEuler(euler), position }));
  const rigid =
    inputs.links.length === 0 ? scoreFit(inputs, geometryOf(inputs), { poses, chains: [] }).chi2 : undefined;
  printRow(
    name,
    sum(given.map(({ clashes }, i) => copiesOf(i) * clashes)),
    Math.max(...written.map(({ clashes }) => clashes)),
    Math.max(...all.map(({ geometry }) => geometry!.clashes)),
    Math.max(...written.map((counts) => wanted - bondsIn(counts))),
    ...[rigid, models[0].chi2].map((chi2) => (chi2 ? (sum(chi2) / chi2.length).toFixed(3) : '–')),
    (timings!.setup + timings!.sampling + timings!.host).toFixed(1),
  );
}
