import { expect, it } from 'vitest';
import { errorsOf, loadSample, ubiquitinAt } from '../../../support/samples';
import { pdbText, peptide } from '../../../support/structures';

const part = (residues, more = {}) => ({ file: 'u.cif', residues, ...more });
const PAIR = [part('A:1-30'), part('A:41-71')];
const FAR = [0, 80].map((x) => ({ file: 'u.cif', movement: 'F', position: [x, 0, 0] }));

it.each([
  [
    { subunits: FAR, links: [{ from: 1, to: 2, residues: 3 }] },
    /^Link 1 cannot reach: .* 3 residues span at most 14.7 Å.* free one/,
  ],
  [{ subunits: [part('A:1-7,A:21-71')], links: [{ from: 1, to: 1, residues: 1 }] }, /^Link 1 cannot reach: .*its gap/],
  [{ subunits: [part('A:100-120')] }, /^u.cif, residues "A:100-120": .*The file has A 1-71/],
  [{ subunits: [part('B:1-20')] }, /^u.cif, residues "B:1-20": .*The file has A 1-71/],
  [{ subunits: [part('A:1-40'), part('A:35-71')] }, /GLY A 35 to GLN A 40/],
  [
    {
      subunits: PAIR,
      links: [
        { from: 1, to: 2, residues: 10 },
        { from: 2, to: 1, residues: 10 },
      ],
    },
    /^Links 1 and 2 form a cycle/,
  ],
  [{ links: [{ from: 1, to: 1, residues: 20 }] }, /^Link 1 forms a cycle/],
  [
    {
      subunits: PAIR,
      links: [
        { from: 1, to: 2, residues: 10 },
        { from: 1, residues: 4 },
      ],
    },
    /same C terminus of subunit 1/,
  ],
  [{ links: [{ from: 2, residues: 4 }] }, /names subunit 2, but the project has 1/],
  [{ links: [{ residues: 4 }] }, /hangs on no subunit/],
  [{ links: [{ from: 1, residues: 'GS1' }] }, /"1" at place 3/],
  [{ links: [{ from: 1, after: 'A:20', residues: 4 }] }, /SER A 20 .* goes on unbroken/],
  [{ links: [{ from: 1, residues: 'G'.repeat(2001) }] }, /above the limit of 2000/],
])('gives one message for links or ranges that make no sense (%#)', async (settings, message) =>
  expect(await errorsOf(settings)).toEqual([expect.stringMatching(message)]),
);

it('hangs a tail on the chain, and not on a ligand that has the backbone of an amino acid', async () => {
  const ligand = peptide(1, { from: 401, at: [25, 0, 0] }).map((atom) => ({ ...atom, residue: 'SAH', hetero: true }));
  const { links } = await loadSample(
    { subunits: [{ file: 'x.pdb' }], links: [{ from: 1, residues: 6 }] },
    { 'x.pdb': pdbText(ubiquitinAt(), ligand) },
  );
  expect(links[0].from).toEqual({ subunit: 0, residue: 70 });
});

it('puts a loop in the gap whose numbering suits it', async () => {
  const { links } = await loadSample({
    subunits: [part('A:1-7,A:11-44,A:50-71')],
    links: [{ from: 1, to: 1, residues: 'FAGKQ' }],
  });
  // Residue 44 is the 41st that is left.
  expect(links).toMatchObject([
    {
      from: { subunit: 0, residue: 40 },
      to: { subunit: 0, residue: 41 },
      residues: ['PHE', 'ALA', 'GLY', 'LYS', 'GLN'],
    },
  ]);
});
