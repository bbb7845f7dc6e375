// Known structures against their measured curves, as `rigidsas fit` judges them, and beside FoXS where its χ² is on record:
//   npm run bench:misfits
// It goes on to the true complexes of the docking benchmark, and to simulated faults, where the right answer is known.
import { readUserFile } from '../cli/files';
import { curveSchema, projectSchema } from '../core/model/settings';
import { fitToCurve, loadParticle, type Particle } from '../core/run/fit-structure';
import { casesAmong, geometricMean, printHeading, printRow, sharedFile } from './cases';
import { KNOWN_STRUCTURES, unboundComplexes, type KnownStructure } from './known-structures';
import { SIMULATED, simulatedCurves } from './simulated-faults';

const SOLVENT = projectSchema.shape.solvent.parse({});
const particleOf = ({ structure, assembly }: KnownStructure): Promise<Particle> =>
  loadParticle(sharedFile(structure), readUserFile, 'first', assembly);
const fitOf = async (known: KnownStructure) =>
  fitToCurve(await particleOf(known), curveSchema.parse({ file: sharedFile(known.curve) }), readUserFile, SOLVENT);

casesAmong([]);
printHeading('Structure', 'χ²', 'FoXS', 'The noise', 'Fit', 'Causes');
const ratios: number[] = [];
for (const known of KNOWN_STRUCTURES) {
  const { quality, noise, verdict } = await fitOf(known);
  const causes = verdict.causes.map(
    ({ kind, amount, chi2 }) =>
      `${kind}${amount ? ` ${amount.toPrecision(2)}` : ''}${chi2 ? ` (χ² ${chi2.toFixed(1)})` : ''}`,
  );
  printRow(
    known.name,
    quality.chi2.toFixed(2),
    known.foxs ?? '–',
    noise.chi2.toFixed(2),
    verdict.fit,
    causes.join(', '),
  );
  if (known.foxs) ratios.push(quality.chi2 / known.foxs);
}
console.log(`\nχ² over FoXS's, as a geometric mean of ${ratios.length}: ${geometricMean(ratios).toFixed(2)}.`);

const named: string[] = [];
const complexes = unboundComplexes();
for (const known of complexes) {
  const { causes } = (await fitOf(known)).verdict;
  if (causes.length > 0) named.push(`${known.name} (${causes.map(({ kind }) => kind)})`);
}
console.log(
  `Of ${complexes.length} unbound complexes on faultless curves, a cause is named for: ${named.join(', ') || 'none'}.`,
);

printHeading('Simulated sample', 'Curves', 'The true cause is named', 'It is named first', 'Any is named');
const causes = SIMULATED.map((): string[][] => []);
for (const [seed, known] of complexes.filter((_, i) => (i % 9) % 2 === 1).entries()) {
  const particle = await particleOf(known);
  for (const [k, text] of simulatedCurves(particle.scatterers, seed).entries()) {
    const read = async (): Promise<Uint8Array> => new TextEncoder().encode(text);
    const { verdict } = await fitToCurve(particle, curveSchema.parse({ file: 'simulated.dat' }), read, SOLVENT);
    causes[k].push(verdict.causes.map(({ kind }) => kind));
  }
}
for (const [k, fault] of SIMULATED.entries()) {
  const all = causes[k];
  const count = (test: (kinds: string[]) => boolean): number => all.filter(test).length;
  const right =
    fault === 'clean' ? ['–', '–'] : [count((kinds) => kinds.includes(fault)), count(([kind]) => kind === fault)];
  printRow(
    fault,
    all.length,
    ...right,
    count(({ length }) => length > 0),
  );
}
