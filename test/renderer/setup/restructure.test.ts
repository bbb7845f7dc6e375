import { beforeEach, expect, it, vi } from 'vitest';
import { projectSchema } from '../../../core/model/settings';
import { applyEdit } from '../../../core/setup/edits';
import { linkChanges } from '../../../core/setup/missing-residues';
import { missingFrom } from '../../../core/setup/new-project';
import { restructure } from '../../../renderer/setup/restructure';
import { documentOf, edit, undo, useDocuments } from '../../../renderer/state/documents';
import { useToasts } from '../../../renderer/state/toasts';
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
  sourceOf: () => ({}),
  quickWork: (task) => task({ applyEdit: (_, project, change) => applyEdit(project, change, read) }),
}));

const store = (name, text) => files.set(name, new TextEncoder().encode(text));
store('whole.pdb', pdbText(peptide(20)));
// It lacks residues 11 to 13.
store('gapped.pdb', pdbText(peptide(10), peptide(7, { from: 14, at: [42, 0, 0] })));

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

const remove = (subunit) => restructure('p', { kind: 'remove', subunit });

beforeEach(() => useToasts.setState({ toasts: [] }));

it('says that a linker became a tail, and offers to undo that only until the next edit', async () => {
  open(['whole', 'gapped'], { links: [{ from: 1, to: 2, residues: 3 }] });
  await remove(0);
  expect([project().links, told()]).toEqual([[{ to: 1, residues: 3 }], expect.stringContaining('stays as a tail')]);
  edit('p', (draft) => (draft.name = 'Later'));
  expect(told()).toBe('');
});

it('renumbers the user’s own contacts as one step of undo, and offers to read them as written', async () => {
  store('own.cnd', 'dist 8.0\n1 3 3 2 5 5\n');
  open(['whole', 'gapped'], { contacts: { file: 'own.cnd' } });
  await restructure('p', { kind: 'swap', subunit: 0, other: 1 });
  expect(new TextDecoder().decode(files.get(project().contacts.file))).toBe('dist 8.0\n2 3 3 1 5 5\n');
  useToasts.getState().toasts[0].action.run();
  expect([project().contacts.file, project().subunits[0].file]).toEqual(['own.cnd', 'gapped.pdb']);
  undo('p');
  undo('p');
  expect([project().contacts.file, project().subunits[0].file]).toEqual(['own.cnd', 'whole.pdb']);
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
  await remove(2);
  expect(new TextDecoder().decode(files.get(project().contacts.file))).toBe('dist 8.0\n1 1 1 3 2 2\n');
});
