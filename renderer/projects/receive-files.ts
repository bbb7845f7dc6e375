// What is dropped on the window: exported projects, a project's own file or folder, or files for a project.
import { isArchiveName } from '../../core/api/archives';
import type { ProjectEntry } from '../../core/api/types';
import { UserError } from '../../core/errors';
import type { NamedBytes } from '../../core/formats/names';
import { pathsOf, unusedAmong } from '../../core/formats/project/named-files';
import { looksLikeProject, parseProject } from '../../core/formats/project/project';
import { listed } from '../../core/wording';
import { addFiles } from '../setup/add-files';
import { host } from '../state/host';
import { go } from '../state/navigation';
import { notify } from '../state/toasts';
import { bytesOf, faultOf, readEach, tellLeftOut } from '../ui/files';
import { quickWork, slowWork } from '../workers/inputs-client';
import { newProject } from './actions';

const PROJECT_FILE = 'project.json';

const isAtTop = ({ name }: { name: string }): boolean => !name.includes('/');

export async function importArchives(files: readonly File[]): Promise<void> {
  const imported: ProjectEntry[] = [];
  const faults: string[] = [];
  for (const file of files) {
    try {
      imported.push(await host.importProject({ name: file.name, bytes: await bytesOf(file) }));
    } catch (error) {
      faults.push(faultOf(file.name, error));
    }
  }
  const text = `Imported ${listed(imported.map(({ name }) => `“${name}”`))}.`;
  const action = imported.length === 1 ? { label: 'Open', run: () => go({ project: imported[0].id }) } : undefined;
  if (imported.length > 0) notify({ tone: 'good', text, action });
  tellLeftOut('imported', faults, imported.length);
}

/** A zip that cannot be read counts as one, and its import says what is wrong. */
async function isExport(file: File): Promise<boolean> {
  if (!isArchiveName(file.name) || !isAtTop(file)) return false;
  const isPrediction = bytesOf(file).then((bytes) => quickWork((service) => service.isPredictionArchive(bytes)));
  return !(await isPrediction.catch(() => false));
}

async function projectFileAmong(given: readonly File[]): Promise<NamedBytes | undefined> {
  const { files } = await readEach(given.filter((file) => isAtTop(file) && /\.json$/i.test(file.name)));
  const found = files.filter(({ name, bytes }) => looksLikeProject(name, bytes));
  const usual = found.find(({ name }) => name === PROJECT_FILE);
  if (usual || found.length < 2) return usual ?? found[0];
  throw new UserError(
    `Not added: ${listed(found.map(({ name }) => name))} each describe a whole project. Drop one of them, with the files that it names.`,
  );
}

/** Copies the files into the library as they lie, results and all. False if the project must first be given files that it names. */
async function importFolder(settings: NamedBytes, given: readonly File[]): Promise<boolean> {
  const paths = pathsOf(parseProject(settings.bytes, settings.name)).map((path) =>
    path.replaceAll('\\', '/').replace(/^\.\//, ''),
  );
  const absent = paths.filter((path) => !given.some(({ name }) => name === path));
  const isFolder = !given.every(isAtTop);
  // A folder that has lost an input still has its results. The set-up shows what is missing.
  if (absent.some((path) => !isFolder || /^(\.\.\/|\/|\w:)/.test(path))) return false;
  const { files, faults } = await readEach(given.filter(({ name }) => name !== settings.name));
  const contents = Object.fromEntries([
    ...files.map(({ name, bytes }) => [name, bytes]),
    [PROJECT_FILE, settings.bytes],
  ]);
  const bytes = await slowWork((service) => service.zip(contents));
  const { id, name } = await host.importProject({ name: 'The dropped project', bytes });
  go({ project: id });
  const unused = isFolder ? [] : unusedAmong(files, paths);
  notify({
    tone: 'good',
    text: `Imported “${name}”.${unused.length > 0 ? ` It does not use ${listed(unused)}.` : ''}`,
  });
  tellLeftOut('imported', faults, files.length);
  return true;
}

/** Projects are imported. Anything else goes into the project that is `open`, or starts a new one. */
export async function receiveFiles(given: File[], open?: string): Promise<void> {
  const archives: File[] = [];
  for (const file of given) if (await isExport(file)) archives.push(file);
  await importArchives(archives);
  const files = given.filter((file) => !archives.includes(file));
  const settings = await projectFileAmong(files);
  if (files.length === 0 || (settings && (await importFolder(settings, files)))) return;
  if (open) go({ project: open });
  await addFiles(() => open ?? newProject(), files);
}
