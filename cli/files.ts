// The user's files on disk, with a plain message for each way in which reading can fail.
import { existsSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { isUserError, messageOf, UserError } from '../core/errors';
import { stemOf } from '../core/formats/names';
import { parseProject } from '../core/formats/project/project';
import { looksGarbled } from '../core/formats/text';
import { checkSize } from '../core/model/limits';
import type { Project } from '../core/model/settings';
import type { ReadFile } from '../core/run/load/file-cache';
import { inNameOrder, noModelsIn, type GivenFile } from '../core/setup/given-files';

/** Looks for a file of that name in another letter case, or with another extension. */
async function adviceOnMissing(path: string): Promise<string> {
  if (looksGarbled(path)) return 'If its name is garbled, save the file that names it as UTF-8.';
  const names = await readdir(dirname(path)).catch(() => []);
  const alike = (form: (name: string) => string): string | undefined =>
    names.find((name) => name !== basename(path) && form(name).toLowerCase() === form(path).toLowerCase());
  const guess = alike(basename) ?? alike(stemOf);
  return guess ? `Did you mean ${guess}?` : 'Check its name and its folder.';
}

async function explain(error: unknown, path: string): Promise<UserError> {
  switch ((error as NodeJS.ErrnoException).code) {
    case 'ENOENT':
    case 'ENOTDIR':
      return new UserError(`${path}: there is no such file. ${await adviceOnMissing(path)}`, { code: 'absent-file' });
    case 'EACCES':
    case 'EPERM':
      return new UserError(`${path}: you have no permission to read it. Change its permissions, or use a copy.`);
    default:
      return new UserError(`${path} cannot be read: ${messageOf(error)}`);
  }
}

export async function readUserFile(path: string): Promise<Uint8Array> {
  try {
    const entry = await stat(path);
    if (entry.isDirectory()) throw new UserError(`${path} is a folder. Give the name of a file.`);
    // A device or a pipe has no size to check, and may never end.
    if (!entry.isFile()) throw new UserError(`${path} is not an ordinary file. Save its content to one first.`);
    checkSize(entry.size, path);
    return await readFile(path);
  } catch (error) {
    throw isUserError(error) ? error : await explain(error, path);
  }
}

/** Boltz keeps its models three folders down. */
const DEEPEST = 4;
const MOST_IN_FOLDER = 20_000;

async function filesBelow(source: string, folder: string, depth: number, into: GivenFile[]): Promise<GivenFile[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(async (error) =>
    depth > 0 ? [] : Promise.reject(await explain(error, folder)),
  );
  for (const entry of entries.filter(({ name }) => !name.startsWith('.'))) {
    const name = join(folder, entry.name);
    if (!entry.isDirectory()) into.push({ name, read: () => readUserFile(name), source, isNested: depth > 0 });
    else if (depth < DEEPEST && into.length < MOST_IN_FOLDER) await filesBelow(source, name, depth + 1, into);
  }
  return into;
}

/** The paths, with each folder replaced by the files below it, in the order of their names. */
export async function filesAt(paths: readonly string[]): Promise<GivenFile[]> {
  const lists = paths.map(async (name): Promise<GivenFile[]> => {
    if (!(await stat(name).catch(() => undefined))?.isDirectory()) return [{ name, read: () => readUserFile(name) }];
    const files = await filesBelow(name.replace(/(?<=.)[/\\]+$/, ''), name, 0, []);
    if (files.length === 0) throw noModelsIn(name);
    return files.sort(inNameOrder);
  });
  return (await Promise.all(lists)).flat();
}

/** Reads paths as a project in `folder` writes them: Windows may have put backslashes in them, and macOS split accents. */
function readerIn(folder: string): ReadFile {
  return (path) => {
    const portable = path.replaceAll('\\', '/');
    const spellings = [path, portable.normalize('NFC'), portable.normalize('NFD')].map((name) => resolve(folder, name));
    return readUserFile(spellings.find((name) => existsSync(name)) ?? spellings[1]);
  };
}

/** Opens a project by its JSON file, or by the folder that holds its project.json. `folder` is absolute. */
export async function openProject(path: string): Promise<{ project: Project; folder: string; read: ReadFile }> {
  const entry = await stat(path).catch(() => undefined);
  const file = entry?.isDirectory() ? join(path, 'project.json') : path;
  const folder = dirname(resolve(file));
  if (entry?.isDirectory() && !existsSync(file)) {
    throw new UserError(`${folder} holds no project.json. Make one with "rigidsas new" or "rigidsas example".`);
  }
  return { project: parseProject(await readUserFile(file), file), folder, read: readerIn(folder) };
}
