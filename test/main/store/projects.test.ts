import fc from 'fast-check';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { copyExample } from '../../../main/store/example';
import { admitProject } from '../../../main/store/library';
import { bytes, edit, openStore, put, scratch, text } from '../support';

describe('projects', () => {
  it('keeps any name as it was typed, in a folder of its own inside the library', async () => {
    const { api, library } = openStore();
    const odd = ['<img src=x onerror=alert(1)>', '../../up', 'NUL', '.trash', 'Å', 'å', '蛋白'.repeat(200)];
    const names = [...odd, ...fc.sample(fc.string({ unit: 'binary', minLength: 1 }), { seed: 1, numRuns: 15 })];
    for (const name of names) {
      const entry = await api.createProject({ name });
      expect(entry.name).toBe(name.trim() || 'Untitled');
      expect(entry.folder).toBe(join(library, basename(entry.folder)));
    }
    expect(await openStore(library).api.listProjects()).toHaveLength(names.length);
  });

  it('refuses a save from a stale revision, be the other change a save or an edit by hand', async () => {
    const { api } = openStore();
    const { id, folder } = await api.createProject({ name: 'A' });
    const { project, revision } = await api.openProject({ id });
    const first = await api.saveProject({ id, project: { ...project, symmetry: 'P2' }, revision });
    const second = await api.saveProject({ id, project: { ...project, symmetry: 'P3' }, revision });
    expect(second).toMatchObject({ saved: false, project: { symmetry: 'P2' }, revision: first.revision });
    put(folder, { 'project.json': { name: 'By hand' } });
    expect(await api.saveProject({ id, project, revision: first.revision })).toMatchObject({ saved: false });
    expect((await api.renameProject({ id, name: 'B' })).name).toBe('B');
  });

  it('reports a damaged project.json, never saves over it, and offers the last good copy', async () => {
    const { api } = openStore();
    const { id, folder } = await api.createProject({ name: 'A' });
    const { revision } = await edit(api, id, { symmetry: 'P222' });
    put(folder, { 'project.json': '{ "name": "A", ' });
    const opened = await api.openProject({ id });
    expect(opened).toMatchObject({ state: 'damaged', lastGood: { project: { symmetry: 'P222' } } });
    expect((await api.listProjects())[0]).toMatchObject({
      name: 'A',
      problem: expect.stringContaining('project.json'),
    });
    await expect(api.saveProject({ id, project: {}, revision })).rejects.toThrow('project.json');
    await expect(api.renameProject({ id, name: 'B' })).rejects.toThrow('project.json');
    expect(await api.recoverProject({ id })).toMatchObject({ state: 'ok', project: { symmetry: 'P222' } });
    expect(readFileSync(join(folder, 'project.json.damaged'), 'utf8')).toBe('{ "name": "A", ');
    rmSync(join(folder, 'project.json'));
    expect((await api.recoverProject({ id })).project.symmetry).toBe('P222');
  });

  it('refuses a newer format by its number', async () => {
    const { api, library } = openStore();
    put(library, { 'later/project.json': { formatVersion: 99 } });
    expect((await api.listProjects())[0].problem).toContain('99');
  });

  it('never replaces an input, and keeps a batch side by side', async () => {
    const { api } = openStore();
    const { id } = await api.createProject({ name: 'A' });
    const add = (files) =>
      api.addInputs({ id, files: Object.entries(files).map(([name, content]) => ({ name, bytes: bytes(content) })) });
    expect(await add({ 'a b é.pdb': 'one' })).toEqual(['inputs/a b é.pdb']);
    expect(await add({ 'a b é.pdb': 'one' })).toEqual(['inputs/a b é.pdb']);
    expect(await add({ 'a b é.pdb': 'two', 'a.alm': '' })).toEqual(['inputs/set-2/a b é.pdb', 'inputs/set-2/a.alm']);
    expect(await add({ '../project.json': 'x' })).toEqual(['inputs/project.json']);
    expect(text(await api.readFile({ id, path: 'inputs\\a b é.pdb' }))).toBe('one');
    await expect(add({ 'x/c.dat': '1', 'y/c.dat': '2' })).rejects.toThrow('Two different files');
  });

  it('deletes to the trash, and restores with the same id even after a namesake was made', async () => {
    const { api, library } = openStore();
    const { id } = await api.createProject({ name: 'A' });
    const [path] = await api.addInputs({ id, files: [{ name: 'a.dat', bytes: bytes('data') }] });
    const { ticket } = await api.deleteProject({ id });
    expect(await api.listProjects()).toEqual([]);
    const namesake = await api.createProject({ name: 'A' });
    expect(namesake.id).not.toBe(id);
    expect(await api.listTrash()).toMatchObject([{ ticket, name: 'A' }]);
    expect((await api.restoreProject({ ticket })).id).toBe(id);
    expect(text(await api.readFile({ id, path }))).toBe('data');
    await api.purgeProject({ ticket: (await api.deleteProject({ id: namesake.id })).ticket });
    expect(readdirSync(join(library, '.trash'))).toEqual([]);
  });

  it('opens a project from elsewhere without writing in it, and deletes only its line in the list', async () => {
    const { api, library } = openStore();
    const folder = put(scratch(), { 'dimer.json': { name: 'Mine' } });
    const { id } = await admitProject(library, join(folder, 'dimer.json'));
    expect(await openStore(library).api.listProjects()).toMatchObject([{ id, name: 'Mine', inLibrary: false }]);
    const { ticket } = await api.deleteProject({ id });
    expect(await api.listProjects()).toEqual([]);
    expect((await api.restoreProject({ ticket })).id).toBe(id);
    await api.purgeProject({ ticket: (await api.deleteProject({ id })).ticket });
    expect(readdirSync(folder)).toEqual(['dimer.json']);
    await expect(admitProject(library, folder)).rejects.toThrow('holds no project.json');
  });

  it('refuses unknown calls and malformed arguments', async () => {
    const { api } = openStore();
    await expect(api.constructor()).rejects.toThrow('does not offer');
    await expect(api.openProject({ id: '../x' })).rejects.toThrow('was refused');
    await expect(
      api.saveProject({ id: '0'.repeat(16), revision: '', project: { links: [{ from: 1, residues: 9999 }] } }),
    ).rejects.toThrow('In the project, links[1].residues is 9999, but must be at most 2000.');
    await expect(api.openProject({ id: '0'.repeat(16) })).rejects.toThrow('no longer in the list');
  });
});

describe('the example', () => {
  const source = put(scratch(), {
    'complex/project.json': { name: 'Example' },
    'complex/a.pdb': 'atoms',
    'mixture/project.json': { name: 'Titration' },
  });

  it('is made in the library by one call', async () => {
    const { api } = openStore(scratch(), source);
    const { id, name } = await api.createExample();
    expect([name, text(await api.readFile({ id, path: 'a.pdb' }))]).toEqual(['Example', 'atoms']);
    expect((await api.createExample({ example: 'mixture' })).name).toBe('Titration');
  });

  it("is copied anywhere, twice if need be, but never over the user's file", async () => {
    const [fresh, used] = [join(scratch(), 'a/b'), put(scratch(), { 'project.json': 'mine' })];
    await copyExample(fresh, 'complex', source);
    expect(await copyExample(fresh, 'complex', source)).toBe(join(fresh, 'project.json'));
    await expect(copyExample(used, 'complex', source)).rejects.toThrow('already there');
    expect(existsSync(join(used, 'a.pdb'))).toBe(false);
  });
});

describe("a project's folder", () => {
  const foldersIn = (library) => readdirSync(library).filter((name) => existsSync(join(library, name, 'project.json')));

  it('takes the name that an untitled project is given, and keeps its id and its files', async () => {
    const { api, library } = openStore();
    const { id } = await api.createProject({ name: '' });
    await api.nameFolder({ id });
    expect(foldersIn(library)).toEqual(['untitled']);
    put(library, { 'untitled/a.pdb': 'atoms' });
    await edit(api, id, { name: 'Toxin dimer' });
    const [, during] = await Promise.all([api.nameFolder({ id }), api.readFile({ id, path: 'a.pdb' })]);
    expect([foldersIn(library), text(during)]).toEqual([['toxin-dimer'], 'atoms']);
    expect((await openStore(library).api.openProject({ id })).project.name).toBe('Toxin dimer');
    expect((await api.createProject({ name: '' })).id).not.toBe(id);
  });

  it('stays as it is once it has a name, or results', async () => {
    const { api, library } = openStore();
    const projects = [await api.createProject({ name: 'First' }), await api.createProject({ name: '' })];
    put(library, { 'untitled/results/run-001/run.log': 'log' });
    for (const { id } of projects) {
      await edit(api, id, { name: 'Second' });
      await api.nameFolder({ id });
    }
    expect(foldersIn(library)).toEqual(['first', 'untitled']);
  });
});
