// Telling distances, against a search through every atom of the written models.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tellingPairs } from '../../../core/analysis/telling-pairs';
import { pointGroup } from '../../../core/maths/point-groups';
import { residueCopies } from '../../../core/model/structure/residue-copies';
import { loadSample, modelText, SEQUENCE, ubiquitinAt, ubiquitins } from '../../support/samples';
import { anyPose, pdbText, peptide, readText } from '../../support/structures';

const FILES = {
  'trimer.pdb': ubiquitins([0, 0, 0], [30, 0, 0], [0, 30, 0]),
  'rod.pdb': pdbText(peptide(20, { from: 101 })),
};

/** The CA atoms of a written model that have the name and number of this label, in any chain. */
function placesOf({ atoms, xyz }, { label }) {
  const [name, , number] = label.split(' ');
  return atoms.flatMap((atom, i) =>
    atom.name === 'CA' && atom.residueName === name && `${atom.residueNumber}` === number
      ? [xyz.slice(3 * i, 3 * i + 3)]
      : [],
  );
}

it.each([
  ['one subunit holds three identical chains', { subunits: [{ file: 'trimer.pdb' }, { file: 'rod.pdb' }] }],
  ['another subunit is a fourth', { subunits: [{ file: 'trimer.pdb' }, { file: 'u.cif' }, { file: 'rod.pdb' }] }],
  [
    'symmetry copies only some',
    { symmetry: 'P2', subunits: [{ file: 'trimer.pdb', symmetry: 'P1' }, { file: 'u.cif' }, { file: 'rod.pdb' }] },
  ],
  ['symmetry copies them all', { symmetry: 'P3', subunits: [{ file: 'trimer.pdb' }, { file: 'rod.pdb' }] }],
])('gives the shortest distance over all copies where %s', async (_, settings) => {
  const inputs = await loadSample(settings, FILES);
  const near = anyPose.map((pose) => ({ ...pose, position: pose.position.map((value) => value / 2) }));
  const state = fc.tuple(...inputs.subunits.map(() => near));
  let checked = 0;
  for (const models of fc.sample(fc.tuple(state, state), { seed: 1, numRuns: 3 })) {
    const written = await Promise.all(models.map((poses) => readText(modelText(inputs, { poses }))));
    for (const { residues, distances, copies } of tellingPairs(
      inputs,
      { group: pointGroup(inputs.project.symmetry) },
      models,
    )) {
      written.forEach(({ structure }, k) => {
        const [from, to] = residues.map((residue) => placesOf(structure, residue));
        const all = from.flatMap((a) => to.map((b) => Math.hypot(...a.map((value, axis) => value - b[axis]))));
        expect(distances[k]).toBeCloseTo(Math.min(...all.filter(Boolean)), 2);
        expect(copies).toEqual([from.length, to.length]);
      });
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(3);
});

const copiesIn = async (...texts) =>
  residueCopies((await Promise.all(texts.map((text) => readText(text)))).map(({ structure }) => structure));

it('knows a chain that is numbered apart, and doubts a residue that one copy lacks', async () => {
  const other = ubiquitinAt([40, 0, 0], 'B')
    .filter(({ number }) => number < 30 || number > 33)
    .map((atom) => ({ ...atom, number: atom.number + 200 }));
  const copiesOf = await copiesIn(pdbText(ubiquitinAt(), other));
  const inFirst = (residue) => ({ subunit: 0, residue });
  expect(copiesOf(inFirst(47))).toEqual({ copies: [47, SEQUENCE.length + 47 - 4].map(inFirst), complete: true });
  expect(copiesOf(inFirst(31))).toEqual({ copies: [inFirst(31)], complete: false });
});

it('takes neither unrelated RNAs nor bodies of unknown sequence for copies', async () => {
  const rna = (length, seed) =>
    pdbText(
      fc.sample(fc.noBias(fc.constantFrom('A', 'C', 'G', 'U')), { seed, numRuns: length }).map((residue, i) => ({
        ...{ name: ' P', element: 'P', residue, number: i + 1 },
        xyz: [6 * (i % 20), 6 * Math.floor(i / 20), 0],
      })),
    );
  const copiesOf = await copiesIn(rna(120, 1), rna(2900, 2), pdbText(peptide(20)), pdbText(peptide(30)));
  for (const [subunit, length] of [
    [0, 120],
    [2, 20],
  ])
    for (let residue = 0; residue < length; residue++)
      expect(copiesOf({ subunit, residue })).toEqual({ copies: [{ subunit, residue }], complete: true });
});
