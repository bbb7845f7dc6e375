// Two ubiquitins as one body, with three sequons each, and the curve that they would give with complex glycans on all six.
import { conformationOf } from '../../core/model/flexible/conformation';
import { startOf } from '../../core/model/inputs';
import { intensityOf, particleOf } from '../../scripts/examples/simulate';
import { curveText, gaussians } from './curves';
import { loadSample, modelText, ubiquitinAt } from './samples';
import { pdbText, readText } from './structures';

const SITES = [10, 20, 63];

/** Each asparagine has only its backbone, as a crystal may show it. */
const mutant = (at, chain) =>
  ubiquitinAt(at, chain).flatMap((atom) =>
    !SITES.includes(atom.number) ? atom : /^ (?:N|CA|C|O)$/.test(atom.name) ? { ...atom, residue: 'ASN' } : [],
  );

export const BARE_PROTEIN = pdbText(mutant([0, 0, 0], 'A'), mutant([0, 0, 30], 'B'));

/** The mean of so many all-atom conformers, each with its usual layer, and errors of 1% and more. */
export async function glycoproteinCurve(conformers = 12) {
  const glycans = ['A', 'B'].flatMap((chain) =>
    SITES.map((site) => ({ residue: `${chain}:${site}`, tree: 'complex' })),
  );
  const inputs = await loadSample(
    { subunits: [{ file: 'p.pdb' }], glycans, search: { seed: 99 } },
    { 'p.pdb': BARE_PROTEIN },
  );
  const total = new Array(121).fill(0);
  for (let draw = 0; draw < conformers; draw++) {
    const { structure } = await readText(modelText(inputs, conformationOf(inputs, startOf(inputs), draw)));
    intensityOf(await particleOf(structure), total.length).forEach((value, i) => (total[i] += value));
  }
  const [exact, deviate] = [total.slice(4), gaussians(1)];
  const sigma = exact.map((value) => 0.01 * value + 1e-4 * total[0]);
  const q = exact.map((_, i) => 0.0025 * (i + 4));
  return curveText({ q, sigma, intensity: exact.map((value, i) => value + sigma[i] * deviate()) });
}
