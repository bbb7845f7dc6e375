import { expect, it } from 'vitest';
import { startOf } from '../../../../core/model/inputs';
import { scoreFit } from '../../../../core/search/score';
import { geometryOf } from '../../../../core/target/geometry';
import { errorsOf, loadSample, ubiquitinAt } from '../../../support/samples';
import { pdbText } from '../../../support/structures';

const load = (rows, settings, files = {}) =>
  loadSample({ crossLinks: { file: 'links.csv' }, ...settings }, { 'links.csv': rows.join('\n'), ...files });
const messages = ({ diagnostics }) => diagnostics.map(({ message }) => message).join('\n');
const alphaOf = (atoms, residue) => atoms.find(({ name, number }) => name === ' CA' && number === residue).xyz;

it("counts by the files' own numbers, and takes the nearest of identical copies", async () => {
  const head = ubiquitinAt().flatMap((atom) => (atom.number > 3 ? { ...atom, number: atom.number + 100 } : []));
  const [far, near] = [ubiquitinAt([90, 0, 0]), ubiquitinAt([0, 35, 0])];
  const files = { 'head.pdb': pdbText(head), 'tail.pdb': pdbText(far), 'other.pdb': pdbText(near) };
  const inputs = await load(['head,106,tail,48'], { subunits: Object.keys(files).map((file) => ({ file })) }, files);
  const { contacts } = scoreFit(inputs, geometryOf(inputs), { poses: startOf(inputs), chains: [] });
  const apart = Math.hypot(...alphaOf(head, 106).map((x, axis) => x - alphaOf(near, 48)[axis]));
  expect(contacts).toMatchObject([
    {
      limit: 30,
      distance: expect.closeTo(apart, 2),
      residues: [{ label: 'LYS A 106' }, { label: 'LYS A 48', subunit: 3 }],
    },
  ]);
});

it('leaves out, by their lines, the links that say nothing of the arrangement', async () => {
  const rows = ['u,6,u,11', 'u,48,u,48', 'u,48,u,99'];
  const dimer = await load(rows, { symmetry: 'P2', crossLinks: { file: 'links.csv', linker: 'DSG' } });
  expect(dimer.conditions).toMatchObject([
    {
      limit: 26,
      alternatives: [
        [
          { mate: 0, first: 47 },
          { mate: 1, first: 47 },
        ],
      ],
    },
  ]);
  expect(messages(dimer)).toMatch(
    /line 3 is left out, since the structures lack.*\n.*1 of 3 cross-links guide .* 1 more is met within/,
  );
  expect(messages(await load(rows, {}))).toMatch(/line 2 is left out, since both residues are in one rigid body/);
});

const cut = (first, last, chain = 'A') =>
  ubiquitinAt([0, chain === 'A' ? 0 : 40, 0], chain).filter(({ number }) => number >= first && number <= last);
const subunitsIn = ({ alternatives }) => alternatives.map((pair) => pair.map(({ subunit }) => subunit + 1).join('-'));

it('takes copies that lack different residues for one protein, whole or in domains', async () => {
  const files = { 'x.pdb': pdbText(cut(1, 71), cut(3, 69, 'B')) };
  const load48 = (ranges) =>
    load(['P0CG48,48,P0CG48,48'], { subunits: ranges.map((residues) => ({ file: 'x.pdb', residues })) }, files);
  expect((await load48(['A', 'B'])).conditions.map(subunitsIn)).toEqual([['1-2', '2-1']]);
  expect((await load48(['A:-35', 'A:40-', 'B:-35', 'B:40-'])).conditions.map(subunitsIn)).toEqual([['2-4', '4-2']]);
});

it('finds the residues of a protein whose domains are files of their own', async () => {
  const files = { 'ub-1.pdb': pdbText(cut(1, 35)), 'ub-2.pdb': pdbText(cut(40, 71)) };
  const subunits = Object.keys(files).map((file) => ({ file, name: 'Ub' }));
  const { conditions } = await load(['Ub,6,Ub,48', 'Ub,11,Ub,48', 'Ub,27,Ub,48'], { subunits }, files);
  expect(conditions.map(subunitsIn)).toEqual([['1-2'], ['1-2'], ['1-2']]);
});

it('warns of a table whose numbers are shifted, but not of a few serines', async () => {
  const messagesFor = async (numbers) =>
    messages(
      await load(
        numbers.map((n) => `u,${n},u,${n}`),
        { symmetry: 'P2' },
      ),
    );
  expect(await messagesFor([8, 13, 31, 50])).toMatch(/4 of the 4 residues of "u" are not of the kind that DSS links/);
  expect(await messagesFor([1, 6, 20, 48, 57])).not.toMatch(/not of the kind/);
});

it('takes an unknown name for the protein whose lysines suit it, and for no other', async () => {
  const found = await load(['P0CG48,48,P0CG48,48', 'P0CG48,63,P02769,20', 'P0CG48,6,P02769,36'], { symmetry: 'P2' });
  expect(found.conditions).toHaveLength(1);
  expect(messages(found)).toMatch(/no subunit is known to be "P02769".*"P0CG48" was taken for u/s);
  expect(await errorsOf({ crossLinks: { file: 'links.csv' } }, { 'links.csv': 'one,20,two,36' })).toEqual([
    expect.stringMatching(/no subunit is known to be "one" and "two"/),
  ]);
});

const residuesIn = ({ alternatives }) => alternatives.map((pair) => pair.map(({ first }) => first + 1).join('-'));
const DIMER = { symmetry: 'P2' };

it("gives each row its own reagent's reach and residues, and the project's to a row that names none", async () => {
  const rows = ['u,48,u,48,EDC', 'u,8,u,8,sulfo-SDA', 'u,9,u,9,SDA', 'u,10,u,10,SDA', 'u,6,u,6,', 'u,63,u,63,PhoX'];
  const table = ['Protein1,Site1,Protein2,Site2,Reagent', ...rows];
  const settings = (more) => ({ ...DIMER, crossLinks: { file: 'links.csv', linker: 'DSG', ...more } });
  const inputs = await load(table, settings());
  expect(inputs.conditions.map(({ limit }) => limit)).toEqual([18, 22, 22, 22, 26, 26]);
  const { contacts } = scoreFit(inputs, geometryOf(inputs), { poses: startOf(inputs), chains: [] });
  expect(contacts.map(({ linker }) => linker).join()).toBe('EDC,SDA,SDA,SDA,,');
  expect(messages(inputs)).toMatch(/"PhoX" is not known.*18 Å for EDC, 22 Å for SDA and 26 Å for DSG/s);
  expect(messages(inputs)).not.toMatch(/not of the kind/);
  expect(new Set((await load(table, settings({ limit: 35 }))).conditions.map(({ limit }) => limit))).toEqual(
    new Set([35]),
  );
});

it('numbers the residues as the database does if the table names its entry, unless only the numbers of the file suit', async () => {
  const dbref = 'DBREF  1ABC A    1    71  UNP    P0CG48   UBC_HUMAN       77    147\n';
  const files = { 'x.pdb': dbref + pdbText(ubiquitinAt()) };
  const loadAt = (name, numbers) =>
    load(
      numbers.map((n) => `${name},${n},${name},${n}`),
      { ...DIMER, subunits: [{ file: 'x.pdb', residues: 'A:3-71' }] },
      files,
    );
  for (const [name, numbers] of [
    ['sp|P0CG48|UBC_HUMAN', [82, 124, 139]],
    ['UBC_HUMAN', [82, 124, 139]],
    ['x', [82, 124, 139]],
    ['P0CG48', [6, 48, 63]],
  ]) {
    const inputs = await loadAt(name, numbers);
    // The subunit starts at residue 3.
    expect(inputs.conditions.flatMap(residuesIn)).toEqual(['4-4', '46-46', '61-61']);
    expect(/have the numbers of P0CG48/.test(messages(inputs))).toBe(numbers[0] === 82);
    expect(messages(inputs)).not.toMatch(/was taken for/);
  }
});

it('takes no contaminant for a protein that the table has under another name', async () => {
  const inputs = await load(['u,48,u,48', 'u,63,K1C10_HUMAN,6'], DIMER);
  expect(inputs.conditions).toHaveLength(1);
  expect(messages(inputs)).toMatch(/no subunit is known to be "K1C10_HUMAN"/);
});

it('keeps to the copies that a table tells apart by name, and to all where it does not', async () => {
  const subunits = ['near', 'far', 'third'].map((name, k) => ({ file: 'u.cif', name, position: [40 * k, 0, 0] }));
  expect((await load(['near,48,far,6'], { subunits })).conditions.map(subunitsIn)).toEqual([['1-2']]);
  expect((await load(['near,48,near,48'], { subunits })).conditions[0].alternatives).toHaveLength(6);
});
