import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { admitProject } from '../../../main/store/library';
import { unzipFiles, zipFiles } from '../../../main/store/zip';
import { bytes, openStore, put, scratch, summaryText, text } from '../support';

const SETTINGS = JSON.stringify({ name: 'Zipped' });
const zipOf = (files, options) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, content]) => [path, bytes(content)])), options);

it('exports a project with its results and outside files, and imports it in another library', async () => {
  const { api, library } = openStore();
  const folder = put(scratch(), {
    'now.dat': 'now',
    'then.dat': 'then',
    'p/project.json': { name: 'Ångström dimer', curves: [{ file: '../then.dat' }] },
    'p/results/run-001/summary.json': summaryText('converged', { project: { curves: [{ file: '../then.dat' }] } }),
    'p/results/run-001/.running': '',
  });
  await admitProject(library, join(folder, 'p'));
  put(folder, { 'p/project.json': { name: 'Ångström dimer', curves: [{ file: '../now.dat' }] } });
  const zip = await api.exportProject({ id: (await admitProject(library, join(folder, 'p'))).id });
  expect(zip.name).toBe('ångström-dimer.rigidsas');
  expect(Object.keys(unzipSync(zip.bytes))).toHaveLength(4);

  const there = openStore().api;
  const { id, name, lastRun } = await there.importProject(zip);
  expect([name, lastRun.result.chi2]).toEqual(['Ångström dimer', [1.25]]);
  const read = async (path) => text(await there.readFile({ id, path }));
  expect(await read((await there.openProject({ id })).project.curves[0].file)).toBe('now');
  expect(await read(JSON.parse(await read('results/run-001/summary.json')).project.curves[0].file)).toBe('then');
  expect((await there.duplicateProject({ id })).runs).toBe(0);
  expect((await there.importProject(zip)).id).not.toBe(id);
});

it('imports a folder that was zipped by hand, without its litter', async () => {
  const files = {
    'a/b/project.json': SETTINGS,
    'a\\b\\c.dat': '1',
    '__MACOSX/a/project.json': '',
    'a/b/.DS_Store': '',
  };
  const { folder } = await openStore().api.importProject({ name: 'a.zip', bytes: zipOf(files, { level: 0 }) });
  expect(readdirSync(folder)).toEqual(['.project.json.last-good', 'c.dat', 'project.json']);
});

function declaring(size) {
  const zip = Buffer.from(zipOf({ 'project.json': SETTINGS + ' '.repeat(1e6) }));
  zip.writeUInt32LE(size, zip.indexOf('PK\x01\x02') + 24);
  return zip;
}

it.each([
  ...['../out', 'a/../../out', '/out', 'C:\\out', '..\\out'].map((path) => [
    'a path outside',
    zipOf({ 'project.json': SETTINGS, [path]: '' }),
  ]),
  ['outside the project', zipOf({ 'project.json': JSON.stringify({ curves: [{ file: '../out' }] }) })],
  ['as a link', zipOf({ 'project.json': SETTINGS }, { os: 3, attrs: 0o120777 * 2 ** 16 })],
  ['no project.json', zipOf({ 'a.dat': '' })],
  ['several projects', zipOf({ 'a/project.json': SETTINGS, 'b/project.json': SETTINGS })],
  ['project.json in a.zip', zipOf({ 'project.json': '{' })],
  ['Cannot', zipOf({ 'project.json': SETTINGS, a: '', 'a/b': '' })],
  ['more than the limit', declaring(2 ** 31)],
  ['damaged', declaring(100)],
  ['not a plain zip', bytes('some text')],
])('refuses a zip with "%s", and leaves nothing behind', async (message, zip) => {
  const parent = put(scratch(), { 'library/.keep': '' });
  await expect(openStore(join(parent, 'library')).api.importProject({ name: 'a.zip', bytes: zip })).rejects.toThrow(
    message,
  );
  expect(readdirSync(parent, { recursive: true })).toEqual(['library', join('library', '.keep')]);
});

it('writes what another reader reads, at any size', async () => {
  const content = (length) => Uint8Array.from({ length }, (_, i) => (i * i) % 251);
  const files = new Map([0, 1, 2 ** 18, 2 ** 19 + 1].map((length) => [`é/${length}`, content(length)]));
  const read = unzipSync(await zipFiles(files));
  expect([...files].map(([path, data]) => Buffer.compare(read[path], data))).toEqual([0, 0, 0, 0]);
});

it('gives true files or a UserError, wherever a zip is changed or cut', async () => {
  const files = { 'project.json': SETTINGS, 'a.dat': '0.01 100.5 1.25\n'.repeat(20) };
  const zip = zipOf(files);
  const place = fc.nat(zip.length - 1);
  const damaged = fc.oneof(
    fc.tuple(place, fc.nat(255)).map(([at, byte]) => zip.with(at, byte)),
    place.map((end) => zip.subarray(0, end)),
  );
  const check = (data) =>
    unzipFiles(data, 'a.zip').then(
      (read) => expect(Object.fromEntries([...read].map(([path, content]) => [path, text(content)]))).toEqual(files),
      (error) => expect(error.name).toBe('UserError'),
    );
  await fc.assert(
    fc.asyncProperty(damaged, async (data) => void (await check(data))),
    { seed: 1, numRuns: 3000 },
  );
});
