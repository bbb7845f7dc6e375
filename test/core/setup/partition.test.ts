import { expect, it } from 'vitest';
import { predictedResidues, proposeParts } from '../../../core/setup/domains';
import { mapCurves, partition } from '../../../core/setup/partition';
import { SEQUENCE, ubiquitinAt } from '../../support/samples';
import { pdbText, peptide, readText } from '../../support/structures';

const structureOf = async (text) => (await readText(text)).structure;

it('links the parts of a file with gaps, and counts those that lie in a link', async () => {
  const lacking = [8, 9, 10, 36, 37];
  const whole = await structureOf(pdbText(ubiquitinAt().filter(({ number }) => !lacking.includes(number))));
  expect(partition(whole, ['A:3-33', 'A:41-68']).links).toEqual([
    { to: 1, residues: 'MQ' },
    { from: 1, to: 2, residues: 'EGXXPDQ' },
    { from: 2, residues: 'LVL' },
  ]);
});

it('links the parts of a file whose numbers jump within an unbroken chain', async () => {
  const atoms = ubiquitinAt().map((atom) => ({ ...atom, number: atom.number + (atom.number > 20 ? 1000 : 0) }));
  expect(partition(await structureOf(pdbText(atoms)), ['A:1-1033', 'A:1041-']).links).toEqual([
    { from: 1, to: 2, residues: SEQUENCE.slice(33, 40) },
  ]);
});

it('keeps a ligand with a backbone in its body, and takes one B factor for all as no pLDDT', async () => {
  const ligand = peptide(1, { chain: 'B' }).map((atom) => ({ ...atom, residue: 'SAH', hetero: true }));
  const parts = proposeParts(predictedResidues(await structureOf(pdbText(ubiquitinAt(), ligand))));
  expect(parts).toEqual(new Array(72).fill(0));
});

it('keeps each curve with its own subunits', () => {
  const curves = [{ file: 'all' }, { file: 'first', subunits: [1] }, { file: 'rest', subunits: [2, 3] }];
  expect(mapCurves(curves, [2, 1, 1])).toEqual([{ file: 'all' }, { file: 'rest', subunits: [1, 2, 3] }]);
  expect(mapCurves(curves, [1, 0, 2]).map(({ subunits }) => subunits)).toEqual([undefined, [2], [1, 3]]);
});
