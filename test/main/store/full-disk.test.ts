// A disk that fills up in the middle of the nth write, for every n.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { writeAtomic } from '../../../main/store/atomic';
import { bytes, edit, openStore, put, scratch, summaryText, text } from '../support';

const disk = vi.hoisted(() => ({ writesLeft: Infinity }));
vi.mock('node:fs/promises', async (importOriginal) => {
  const fs = await importOriginal();
  async function open(...args) {
    const handle = await fs.open(...args);
    const writeFile = handle.writeFile.bind(handle);
    handle.writeFile = async (data) => {
      if (disk.writesLeft-- > 0) return writeFile(data);
      await writeFile(data.slice(0, data.length / 2));
      throw Object.assign(new Error('No space left on device'), { code: 'ENOSPC' });
    };
    return handle;
  }
  return { ...fs, open };
});

it('says that the disk is full, and leaves every project and result whole', async () => {
  let room = 0;
  for (let failure = true; failure; room++) {
    disk.writesLeft = Infinity;
    const { api, library } = openStore();
    const { id } = await api.createProject({ name: 'A' });
    const work = async () => {
      const [file] = await api.addInputs({ id, files: [{ name: 'a.dat', bytes: bytes('data') }] });
      await edit(api, id, { curves: [{ file }] });
      const { run } = await api.beginRun({ id });
      await api.writeRunFile({ id, run, path: 'summary.json', bytes: Buffer.from(summaryText('runs')) });
      await api.importProject(await api.exportProject({ id }));
      await api.deleteProject({ id });
    };
    disk.writesLeft = room;
    failure = await work().catch((error) => error.message);
    if (failure) expect(failure).toMatch(/^Cannot write .*: the disk is full/);

    const entries = await api.listProjects();
    expect(entries.map((entry) => entry.id).includes(id)).toBe(Boolean(failure));
    for (const entry of entries) {
      for (const { file } of (await api.openProject({ id: entry.id })).project.curves) {
        expect(text(await api.readFile({ id: entry.id, path: file }))).toBe('data');
      }
      expect((await api.listRuns({ id: entry.id })).map((run) => run.state)).not.toContain('damaged');
    }
    expect(readdirSync(library, { recursive: true }).join()).not.toContain('.draft');
  }
  expect(room).toBeGreaterThan(8);
});

it('names a place that cannot be written', async () => {
  const folder = put(scratch(), { file: '', 'folder/a': '' });
  await expect(writeAtomic(join(folder, 'file/a'), '')).rejects.toThrow(/Cannot write .*file.a: /);
  await expect(writeAtomic(join(folder, 'folder'), '')).rejects.toMatchObject({ name: 'UserError' });
});
