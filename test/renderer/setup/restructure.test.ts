import { beforeEach, expect, it, vi } from 'vitest';
import { projectSchema } from '../../../core/model/settings';
import { readStructure } from '../../../core/formats/structure/read-structure';
import { missingFrom } from '../../../core/setup/new-project';
import { checkInputs } from '../../../core/run/load/load-inputs';
import { applyCut } from '../../../renderer/setup/apply-cut';
import { applyParts } from '../../../renderer/setup/domains/apply-parts';
import { linkChanges } from '../../../core/setup/missing-residues';
import { duplicateSubunit, removeSubunit, swapSubunits } from '../../../renderer/setup/restructure';
import { documentOf, edit, useDocuments } from '../../../renderer/state/documents';
import { useToasts } from '../../../renderer/state/toasts';
import { cutIntoParts } from '../../../renderer/workers/cut-structure';
import { partsOf } from '../../../renderer/workers/domains';
import { pdbText, peptide } from '../../support/structures';

const files = vi.hoisted(() => new Map());
const read = async (path) => files.get(path);

vi.mock('../../../renderer/state/navigation', () => ({}));
vi.mock('../../../renderer/state/host', () => ({
  host: {
    saveProject: async () => ({ saved: true }),
    readFile: ({ path }) => read(path),
    addInputs: async ({ files: given }) => given.map(({ name, bytes }) => (files.set(name, bytes), name)),
  },
}));
vi.mock('../../../renderer/workers/inputs-client', () => ({
  allLoaded: () => true,
  checkProject: async (_, project) => ({ ...(await checkInputs(project, read)), project }),
}));

const store = (name, text) => files.set(name, new TextEncoder().encode(text));
store('whole.pdb', pdbText(peptide(20)));
// It lacks residues 11 to 13.
store('gapped.pdb', pdbText(peptide(10), peptide(7, { from: 14, at: [42, 0, 0] })));
const structureOf = async (file) => (await readStructure(files.get(file), file)).structure;

function open(names, settings = {}) {
  const project = projectSchema.parse({ subunits: names.map((name) => ({ file: `${name}.pdb` })), ...settings });
  useDocuments.setState({ p: { id: 'p', project, saved: project, revision: '', past: [], future: [] } });
}
const project = () => documentOf('p').project;
const told = () =>
  useToasts
    .getState()
    .toasts.map(({ text }) => text)
    .join(' ');

async function split(...ranges) {
  const cut = cutIntoParts(await structureOf('gapped.pdb'), ranges);
  await applyCut('p', { index: 0, cut, stem: 'gapped', settingsOf: () => ({}) });
}
const cutDomains = async (...ranges) =>
  applyParts('p', 'whole.pdb', ranges, partsOf(await structureOf('whole.pdb'), ranges));

beforeEach(() => useToasts.setState({ toasts: [] }));

it('keeps links on their residues when a subunit is split, in whatever order', async () => {
  const links = [
    { to: 1, residues: 2 },
    { from: 1, to: 1, residues: 3 },
    { from: 1, residues: 4 },
  ];
  open(['gapped'], { links });
  await split('5-20', '1-4');
  expect(project().links).toEqual([{ to: 2, residues: 2 }, links[1], links[2]]);

  open(['gapped'], { links });
  await split('1-10', '14-18');
  expect(project().links).toEqual([links[0], { from: 1, after: 'A:10', to: 2, before: 'A:14', residues: 3 }]);
  expect(told()).toBe('That also removed 1 link.');
});

it('gives a copy the tails of its original, and leaves a free subunit free', async () => {
  const links = [
    { to: 1, residues: 2 },
    { from: 1, to: 2, residues: 3 },
  ];
  const components = [{ subunits: [1, 2] }, { subunits: [1] }];
  open(['whole', 'gapped'], { links, curves: [{ file: 'whole.pdb', components, deuteration: [0.5, 0] }] });
  await duplicateSubunit('p', 0);
  expect(project().links).toEqual([...links, { to: 3, residues: 2 }]);
  expect(project().curves[0].components).toEqual([{ subunits: [1, 2, 3] }, { subunits: [1] }]);
  expect(project().curves[0].deuteration).toEqual([0.5, 0, 0.5]);
});

it('says that a linker became a tail, and offers to undo that only until the next edit', async () => {
  open(['whole', 'gapped'], { links: [{ from: 1, to: 2, residues: 3 }] });
  await removeSubunit('p', 0);
  expect([project().links, told()]).toEqual([[{ to: 1, residues: 3 }], expect.stringContaining('stays as a tail')]);
  edit('p', (draft) => (draft.name = 'Later'));
  expect(told()).toBe('');
});

it.each([
  ['1,3,2,5', true],
  ['whole,3,gapped,5', false],
])('warns that the cross-link %s depends on the order of the subunits: %s', async (row, warns) => {
  store('links.csv', `${row}\n`);
  open(['whole', 'gapped'], { crossLinks: { file: 'links.csv' } });
  await swapSubunits('p', 0, 1);
  expect(told().includes('links.csv names subunits by their numbers')).toBe(warns);
});

it('says when new domains lose residues that the file lacks, or a linker to another subunit', async () => {
  open(['whole']);
  await cutDomains('1-8', '12-18');
  expect(told()).toBe('');
  edit('p', (draft) => draft.links.push({ to: 1, residues: 'HHHHHH' }));
  await cutDomains('1-7', '12-18');
  expect(told()).toContain('6 residues fewer');

  open(['whole', 'gapped'], { links: [{ from: 1, to: 2, residues: 0 }] });
  await cutDomains('1-18');
  expect(told()).toMatch(/^A linker to another subunit was replaced/);
});

it('takes away the tails that the sequence of the sample lacks', async () => {
  const links = [
    { to: 1, residues: 'MKK' },
    { from: 1, residues: 'KKKK' },
  ];
  open(['whole'], { links });
  const changes = async (letters) => linkChanges(links, await missingFrom(project(), read, [{ name: 's', letters }]));
  const core = 'A'.repeat(20);
  const tag = { from: 1, residues: 'HH' };
  expect(await changes(`${core}HH`)).toEqual({ added: [tag], stale: links, links: [tag] });
  expect(await changes(`MKK${core}KKKK`)).toEqual({ added: [], stale: [], links });
});

it('numbers contacts by the copies that exist, where a subunit has fewer than the others', async () => {
  // The copies are: one of the first subunit, three of the second, and three of the third.
  store('own.cnd', 'dist 8.0\n1 1 1 3 2 2\n');
  const subunits = [{ file: 'whole.pdb', symmetry: 'P1' }, { file: 'gapped.pdb' }, { file: 'whole.pdb' }];
  open([], { symmetry: 'P3', subunits, contacts: { file: 'own.cnd' } });
  await removeSubunit('p', 2);
  expect(new TextDecoder().decode(files.get(project().contacts.file))).toBe('dist 8.0\n1 1 1 3 2 2\n');
});
