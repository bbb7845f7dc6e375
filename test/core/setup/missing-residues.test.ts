import { expect, it } from 'vitest';
import { missingResidues } from '../../../core/setup/missing-residues';
import { SEQUENCE, ubiquitinAt } from '../../support/samples';
import { pdbText, peptide, readText } from '../../support/structures';

const cut = (first, last, chain = 'A') =>
  ubiquitinAt([0, 0, 0], chain).filter(({ number }) => number >= first && number <= last);

async function linksOf(...files) {
  const parts = files.map(async (atoms, i) => ({
    file: `${i}`,
    structure: (await readText(pdbText(atoms))).structure,
  }));
  return missingResidues(await Promise.all(parts), [{ name: 'u', letters: SEQUENCE }]).links;
}

it('takes domains that overlap for one molecule, and copies for two', async () => {
  expect(await linksOf(cut(1, 40), cut(36, 71))).toEqual([{ from: 1, to: 2, residues: 0, before: 'A:41' }]);
  expect(await linksOf(cut(1, 69), cut(3, 71))).toEqual([
    { from: 1, residues: 'VL' },
    { to: 2, residues: 'MQ' },
  ]);
});

it('parts molecules that one chain numbers on, but not the repeats of a longer sequence', async () => {
  const second = ubiquitinAt([40, 0, 0]).map((atom) => ({ ...atom, number: atom.number + 71 }));
  const { structure } = await readText(pdbText([...ubiquitinAt(), ...second]));
  const linksBy = (letters) => missingResidues([{ file: 'a', structure }], [{ name: 'u', letters }]).links;
  expect(linksBy(`${SEQUENCE}RLRGG`)).toEqual([
    { from: 1, residues: 'RLRGG', after: 'A:71' },
    { from: 1, residues: 'RLRGG' },
  ]);
  expect(linksBy(`${SEQUENCE}RLRGG${SEQUENCE}`)).toMatchObject([{ from: 1, to: 1, residues: 'RLRGG' }]);
});

it('names a homologue that would be built again as a link, but no unrelated subunit', async () => {
  const parts = [peptide(20), ubiquitinAt()].map(async (atoms, i) => ({
    file: `${i}`,
    structure: (await readText(pdbText(atoms))).structure,
  }));
  const doubledBy = async (rest) =>
    missingResidues(await Promise.all(parts), [{ name: 'u', letters: 'A'.repeat(20) + rest }]).doubled;
  expect(await doubledBy(SEQUENCE.replace(/(...)./g, '$1W'))).toMatchObject([{ subunit: 2, count: 54 }]);
  expect(await doubledBy([...SEQUENCE].reverse().join(''))).toEqual([]);
});

it('joins the chains of a file that are pieces of one sequence, in either order', async () => {
  const pieces = [cut(1, 30), cut(36, 71, 'B')];
  for (const atoms of [pieces.flat(), pieces.toReversed().flat()])
    expect(await linksOf(atoms)).toEqual([{ from: 1, to: 1, residues: 'QDKEG', after: 'A:30', before: 'B:36' }]);
});
