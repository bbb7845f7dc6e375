// Files that are dropped on a project that has some already, or together with a project's own file.
import { zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readJson, tinyProject } from '../cli/search-support';
import { bytes, put } from '../main/support';
import { curveText, particle, simulate } from '../support/curves';
import { pdbText, peptide } from '../support/structures';
import { describeInOneApp, foldersIn, projectRows, shelve } from './one-app';
import { dropFiles, expectAccessible, follow, press, savedProject, shows } from './support';

const curve = (seed) => curveText(simulate(particle(7), { from: 0.02, to: 0.2, count: 40, noise: 0.02, seed }));
const structure = pdbText(peptide(8));
const json = (value) => JSON.stringify(value);

describeInOneApp('dropped files', (app) => {
  async function setUp(settings, files = {}) {
    const folder = await shelve(app, put(tinyProject({ name: 'Mine', ...settings }), files), 'mine');
    await follow(app.page, 'Mine');
    return folder;
  }

  it('asks before contacts replace those that are there, and can use both', async () => {
    const { page } = app;
    const [old, fresh] = ['dist 8.0\n1 1 1 2 2 2\n', 'dist 9.0\n1 3 3 2 4 4\n'];
    const folder = await setUp({ contacts: { file: 'old.cnd' } }, { 'old.cnd': old });
    const inUse = async () => readFileSync(join(folder, (await savedProject(app)).contacts.file), 'utf8');
    async function answer(label) {
      await dropFiles(page, [['new.cnd', fresh + old]]);
      await shows(page, 'The project already has 1 contact, from old.cnd. The new file, new.cnd, holds 2 contacts.');
      await press(page, label);
      await page.getByRole('dialog').waitFor({ state: 'detached' });
      return inUse();
    }
    expect(await answer('Cancel')).toBe(old);
    expect(await answer('Replace them')).toBe(fresh + old);
    await press(page, 'Undo');
    expect(await inUse()).toBe(old);
    expect(await answer('Use both')).toBe(old + fresh);
  });

  it('asks before a table replaces the cross-links that are there', async () => {
    const { page } = app;
    const table = (residue) => `Protein1,Residue1,Protein2,Residue2\nA,1,B,${residue}\n`;
    await setUp({});
    await dropFiles(page, [['first.csv', table(2)]]);
    await shows(page.getByRole('group', { name: 'Cross-links' }), 'first.csv');
    await dropFiles(page, [['second.csv', table(3)]]);
    await shows(page, 'The project already has cross-links, from first.csv.');
    await expectAccessible(page);
    expect((await savedProject(app)).crossLinks.file).toBe('inputs/first.csv');
    await press(page, 'Replace them');
    expect((await savedProject(app)).crossLinks.file).toBe('inputs/second.csv');
  });

  it('takes a curve that is added to a titration for the same mixture, and says so', async () => {
    const { page } = app;
    const components = [{}, { symmetry: 'P1' }];
    const curves = [1, 2].map((concentration) => ({ file: `${concentration}.dat`, concentration, components }));
    await setUp({ curves }, { '1.dat': curve(1), '2.dat': curve(2) });
    await dropFiles(page, [['2p5mgml.dat', curve(3)]]);
    await shows(page, '2p5mgml.dat is fitted as the same mixture as the other curves. By name, that is at 2.5 mg/mL.');
    await dropFiles(page, [['diluted.dat', curve(4)]]);
    await shows(page, 'The dissociation constant needs the concentration of diluted.dat.');
    expect((await savedProject(app)).curves.slice(2)).toEqual([
      { file: 'inputs/2p5mgml.dat', concentration: 2.5, components },
      { file: 'inputs/diluted.dat', components },
    ]);
  });

  it('opens a PREFIX.project.json with its settings, and asks for the files that it lacks', async () => {
    const { page, library } = app;
    const settings = {
      name: 'lys',
      symmetry: 'P3',
      subunits: [{ file: 'a.pdb' }],
      curves: [{ file: 'a.dat', qMax: 0.15 }],
    };
    await dropFiles(page, [
      ['lys.project.json', json(settings)],
      ['a.pdb', structure],
      ['a.dat', curve(1)],
      ['lys.log', 'A log'],
    ]);
    await shows(page, 'Imported “lys”. It does not use lys.log.');
    expect(await savedProject(app)).toEqual(settings);

    const apart = { ...settings, name: 'apart', curves: [{ file: '../data/b.dat', qMax: 0.15 }] };
    await dropFiles(page, [
      ['apart.project.json', json(apart)],
      ['a.pdb', structure],
    ]);
    await shows(page.getByRole('dialog', { name: 'Import a project' }), 'Needed');
    await dropFiles(page, [['b.dat', curve(2)]]);
    await press(page, 'Create the project');
    await shows(page, 'b.dat');
    await expect.poll(() => foldersIn(library)).toEqual(['apart', 'lys']);
    await expect
      .poll(() => readJson(library, 'apart/project.json'))
      .toMatchObject({
        symmetry: 'P3',
        subunits: [{ file: 'inputs/a.pdb' }],
        curves: [{ file: 'inputs/b.dat', qMax: 0.15 }],
      });
    expect(readJson(library, 'lys/project.json')).toEqual(settings);
  });

  it('takes the good files among several, and names each bad one', async () => {
    const { page, library } = app;
    const exported = (name) => [`${name}.rigidsas`, zipSync({ 'project.json': bytes(json({ name })) })];
    await dropFiles(page, [['notes.txt', 'Wish you were here.\n']]);
    await shows(page.getByRole('alert'), /Not added: notes.txt/);
    expect(foldersIn(library)).toEqual([]);

    await dropFiles(page, [exported('one'), ['torn.rigidsas', 'PK and no more'], exported('two')]);
    await shows(page.getByRole('alert'), /Not imported: torn.rigidsas.*The other 2 files were imported\./s);
    await expect.poll(() => projectRows(page).count()).toBe(2);

    const files = [
      ['a.pdb', structure],
      ['empty.pdb', ''],
      exported('three'),
      ['a.dat', curve(1)],
      ['a.dat', curve(2)],
    ];
    await dropFiles(page, files);
    await shows(page.getByRole('alert'), /Not added: empty.pdb.*The other 3 files were added\./s);
    expect(foldersIn(library)).toEqual(['a', 'one', 'three', 'two']);
    const { subunits, curves } = readJson(library, 'a/project.json');
    expect([...subunits, ...curves].map(({ file }) => readFileSync(join(library, 'a', file), 'utf8'))).toEqual([
      structure,
      curve(1),
      curve(2),
    ]);
  });
});
