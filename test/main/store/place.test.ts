// The fence around a project. "secret" lies beside it in the scratch folder.
import { readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { admitProject } from '../../../main/store/library';
import { almNaming, bytes, edit, openStore, put, scratch, text } from '../support';

async function setUp() {
  const outside = put(scratch(), { secret: 'secret', 'library/.keep': '' });
  const store = openStore(join(outside, 'library'));
  return { ...store, ...(await store.api.createProject({ name: 'A' })), outside, secret: join(outside, 'secret') };
}

it('lets the GUI neither read nor name a file outside', async () => {
  const { api, id, folder, outside, secret } = await setUp();
  symlinkSync(secret, join(folder, 'link'));
  symlinkSync(outside, join(folder, 'door'));
  for (const path of [
    secret,
    '../../secret',
    '..\\..\\secret',
    'a/../../../secret',
    'link',
    'door/secret',
    '../none',
  ]) {
    await expect(api.readFile({ id, path }), path).rejects.toThrow('leads outside');
    const curves = [{ file: 'a.dat', smearing: { profile: path } }];
    for (const changes of [{ subunits: [{ file: path }] }, { contacts: { file: path } }, { curves }]) {
      await expect(edit(api, id, changes), path).rejects.toThrow('leads outside');
    }
  }
  const copy = await api.duplicateProject({ id });
  expect(readdirSync(copy.folder).filter((name) => !name.startsWith('.'))).toEqual(['project.json']);
});

it('does not follow the paths of a project.json that the user never opened', async () => {
  const { api, id, folder, secret } = await setUp();
  put(folder, { 'project.json': { curves: [{ file: secret }] } });
  await expect(api.readFile({ id, path: secret })).rejects.toThrow('leads outside');
  await expect(api.exportProject({ id })).rejects.toThrow('leads outside');
  rmSync(join(folder, 'project.json'));
  symlinkSync(secret, join(folder, 'project.json'));
  expect((await api.openProject({ id })).problem).toContain('leads outside');
});

it('writes through no link', async () => {
  const { api, id, folder, outside, secret } = await setUp();
  const { run } = await api.beginRun({ id });
  symlinkSync(secret, join(folder, 'results', run, 'run.log'));
  await api.writeRunFile({ id, run, path: 'run.log', bytes: Buffer.from('log') });
  await expect(api.writeRunFile({ id, run, path: '../../project.json', bytes: Buffer.from('') })).rejects.toThrow(
    'plain name',
  );
  await api.endRun({ id, run });
  rmSync(join(folder, 'results'), { recursive: true });
  for (const name of ['inputs', 'results']) symlinkSync(outside, join(folder, name));
  await expect(api.addInputs({ id, files: [{ name: 'a', bytes: bytes('') }] })).rejects.toThrow('is a link');
  await expect(api.beginRun({ id })).rejects.toThrow('is a link');
  expect([readFileSync(secret, 'utf8'), readdirSync(outside)]).toEqual(['secret', ['library', 'secret']]);
});

it('allows just the outside files that an opened project names, and copies them into a duplicate', async () => {
  const { api, library, outside } = await setUp();
  const settings = {
    subunits: [{ file: '../one/a.pdb' }, { file: join(outside, 'two/a.pdb') }, { file: '../one/b.alm' }],
    curves: [{ file: 'linked.dat' }],
  };
  const data = { 'one/a.pdb': 'one', 'two/a.pdb': 'two', 'one/b.alm': almNaming('b.pdb'), 'one/b.pdb': 'b', c: 'c' };
  put(outside, { ...data, 'mine/project.json': settings, 'mine/unrelated.txt': '' });
  symlinkSync(join(outside, 'c'), join(outside, 'mine/linked.dat'));
  const { id } = await admitProject(library, join(outside, 'mine'));
  expect(text(await api.readFile({ id, path: '../one/b.pdb' }))).toBe('b');
  await expect(api.readFile({ id, path: '../secret' })).rejects.toThrow('leads outside');
  // Taking them out and undoing that.
  await edit(api, id, { subunits: [] });
  expect(await edit(api, id, settings)).toMatchObject({ saved: true });

  const copy = await api.duplicateProject({ id });
  const { subunits, curves } = (await api.openProject({ id: copy.id })).project;
  const paths = [subunits[0].file, subunits[1].file, subunits[2].file.replace('.alm', '.pdb'), curves[0].file];
  expect(paths.map((path) => readFileSync(join(copy.folder, path), 'utf8'))).toEqual(['one', 'two', 'b', 'c']);
  expect(readdirSync(copy.folder)).not.toContain('unrelated.txt');
});

it('does not list a file that is no project', async () => {
  const { api, library, secret } = await setUp();
  await expect(admitProject(library, secret)).rejects.toThrow(secret);
  expect(await api.listProjects()).toHaveLength(1);
});
