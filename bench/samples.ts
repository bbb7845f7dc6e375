// The figures of docs/accuracy.md on measured curves: masses, oligomers, neutrons, a titration, an RNA and glycans.
//   npm run bench:samples -- [PART…]
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Summary } from '../core/formats/project/summary';
import { median } from '../core/maths/numbers';
import { casesAmong, hardware, inScratchFolder, printHeading, printRow, RIGIDSAS, runCase, runNode } from './cases';
import { sharedFile } from './cases';
import { KNOWN_STRUCTURES } from './known-structures';

const SEED = ['--seed', '1'];
const rigidsas = (...args: string[]): string => runNode(RIGIDSAS, ...args);
const answerOf = (...args: string[]) => JSON.parse(rigidsas(...args, '--json'));
const figures = (values: readonly number[]): string => values.map((value) => value.toFixed(2)).join(', ');

/** Searches the project that `make` writes into a new folder. */
function searched(make: (folder: string) => unknown): Summary & { seconds: number } {
  return inScratchFolder((scratch) => {
    const folder = join(scratch, 'job');
    make(folder);
    const { summary, seconds } = runCase(folder, join(scratch, 'out'), SEED);
    return { ...summary, seconds: Math.round(seconds) };
  });
}

const copyOf = (sample: string) => (folder: string) => cpSync(sharedFile(sample), folder, { recursive: true });

function masses(): void {
  printHeading('Curve', "Its mass over the structure's");
  const ratios = KNOWN_STRUCTURES.filter(({ assembly }) => !assembly).flatMap(({ name, structure, curve }) =>
    inScratchFolder((folder) => {
      const project = { subunits: [{ file: sharedFile(structure) }], curves: [{ file: sharedFile(curve) }] };
      writeFileSync(join(folder, 'project.json'), JSON.stringify(project));
      const [{ massKDa, constructKDa }] = answerOf('inspect', folder).curves;
      printRow(name, massKDa ? figures([massKDa / constructKDa]) : 'none');
      return massKDa ? [massKDa / constructKDa] : [];
    }),
  );
  printRow(
    `Least, median and most of ${ratios.length}`,
    figures([Math.min(...ratios), median(ratios), Math.max(...ratios)]),
  );
}

function oligomers(): void {
  printHeading('Sample', 'True group', 'Groups in order, with their χ²');
  for (const sample of ['cases/glucose-isomerase', 'cases/beta-clamp', 'oligomers/aldolase', 'oligomers/paaz']) {
    inScratchFolder((folder) => {
      const { symmetry } = JSON.parse(readFileSync(sharedFile(`${sample}/project.json`), 'utf8'));
      rigidsas('new', folder, ...['subunit.pdb', 'complex.dat'].map((file) => sharedFile(`${sample}/${file}`)));
      const found: { symmetry: string; chi2: number }[] = answerOf('oligomers', folder, ...SEED).oligomers;
      printRow(sample, symmetry, found.map((one) => `${one.symmetry} ${figures([one.chi2])}`).join('; '));
    });
  }
}

function neutrons(): void {
  printHeading('Sample', 'χ²', 'Also');
  const fit = (structure: string, curve: string, ...flags: string[]): string => {
    const files = [structure, curve].map((file) => sharedFile(`samples/neutron-fits/${file}`));
    return figures([answerOf('fit', ...files, '--d2o', '1', ...flags).chi2]);
  };
  printRow('Apoferritin', fit('2w0o.pdb.gz', 'apoferritin.txt', '--assembly=1', '--q-min=0.02', '--q-max=0.2'), '');
  printRow('RNase A', fit('8rat.pdb', 'rnase-d2o.dat'), '');
  const { models, verdict, contrasts, seconds } = searched(copyOf('samples/kina-sda'));
  printRow(
    'KinA with Sda',
    figures(models[0].chi2),
    `${verdict.kind}, ${seconds} s, ${JSON.stringify(contrasts?.series)}`,
  );
}

function titration(): void {
  const { models, dissociation = [], seconds } = searched(copyOf('samples/lactoglobulin-series'));
  printHeading('Sample', "The dimer's shares", 'Kd with its range, µM', 'Seconds');
  const shares = (models[0].fractions ?? []).map(([dimer]) => dimer);
  const constants = dissociation.flatMap(({ kdMicromolar, least, most }) => [kdMicromolar, least ?? NaN, most ?? NaN]);
  printRow('β-lactoglobulin', figures(shares), figures(constants), seconds);
}

function polymers(): void {
  printHeading('Sample', 'χ²', 'Rg, and that of the data', 'Clashes', 'Broken bonds', 'Seconds');
  const show = (name: string, filesIn: (folder: string) => string[], ...flags: string[]): void => {
    const { models, curves, seconds } = searched((folder) => rigidsas('new', folder, ...filesIn(folder), ...flags));
    const [{ chi2, quality, geometry }] = models;
    const sizes = figures([quality[0].rg, curves[0].rg ?? NaN]);
    printRow(name, figures(chi2), sizes, `${geometry?.clashes}`, `${geometry?.brokenBonds}`, seconds);
  };
  const rna = () => ['rna.pdb.gz', 'rna.dat'].map((file) => sharedFile(`chains/trunc2a/${file}`));
  show('An RNA, about hinges', rna, '--hinges');
  show('An RNA, with flexible ranges', rna, '--flexible', 'A:1-3,A:24-30,A:77-80');

  const [antibody, curve] = ['igg4.pdb.gz', 'igg4.dat'].map((file) => sharedFile(`chains/igg4/${file}`));
  const withoutGlycans = (folder: string): string[] => {
    const lines = `${gunzipSync(readFileSync(antibody))}`.split('\n');
    writeFileSync(`${folder}.pdb`, lines.filter((line) => !/^ATOM.{17}[CD]/.test(line)).join('\n'));
    return [`${folder}.pdb`, curve];
  };
  const hinges = ['--flexible', 'X:214-230,B:214-230'];
  show('IgG4, with its given glycans', () => [antibody, curve], ...hinges);
  show('IgG4, with built glycans', withoutGlycans, ...hinges, '--glycans', 'complex');
}

const PARTS = { masses, oligomers, neutrons, titration, polymers };

casesAmong([]);
const asked = process.argv.slice(2);
console.log(`Seed 1, on ${hardware()}.`);
for (const [name, part] of Object.entries(PARTS)) if (asked.length === 0 || asked.includes(name)) part();
