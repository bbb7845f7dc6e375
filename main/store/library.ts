// The library: one folder of projects, with a record of those that the user opened elsewhere on disk.
import { existsSync } from 'node:fs';
import { readdir, readFile, realpath, rm, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import * as z from 'zod';
import { isUserError, UserError } from '../../core/errors';
import { writeAtomic } from './atomic';
import { codeOf, ifPresent, onDisk } from './disk-errors';
import { companionsOf, pathsOf } from '../../core/formats/project/named-files';
import { absoluteIn, makeFolder, pathWithin, placeOf, PROJECT_FILE, readIfPresent, type Place } from './place';
import { lastGoodName, openProject } from './project-file';

const LIBRARY_NAME = 'RigidSAS-projects';
/** One small file for each opened project, so that two processes never rewrite the same list. */
const OPENED = '.opened';

export const recordSchema = z.object({ file: z.string(), allowed: z.array(z.string()) });

async function usable(library: string): Promise<string> {
  await makeFolder(library);
  await onDisk('read', library, () => readdir(library));
  return realpath(library);
}

/**
 * Makes the library if need be, and gives its real path. The app and the server agree on the default. macOS and
 * Windows can deny a program the Documents folder; the library is then made in the home folder, and `warn` is told.
 */
export async function openLibrary(
  chosen: string | undefined = process.env.RIGIDSAS_LIBRARY,
  warn: (text: string) => unknown = console.warn,
): Promise<string> {
  if (chosen) return usable(resolve(chosen));
  const [inHome, documents] = [join(homedir(), LIBRARY_NAME), join(homedir(), 'Documents')];
  if (!existsSync(documents) || existsSync(inHome)) return usable(inHome);
  const usual = join(documents, LIBRARY_NAME);
  try {
    return await usable(usual);
  } catch (error) {
    if (!isUserError(error)) throw error;
    const library = await usable(inHome);
    await warn(
      `${usual} cannot be used (${codeOf(error.cause)}), so from now on projects are kept in ${library}. Any earlier projects are untouched: move their folders there to see them.`,
    );
    return library;
  }
}

/** The small JSON files of a folder, by their names without the ending. One that is unreadable is passed over. */
export async function readRecords<T>(folder: string, schema: z.ZodType<T>): Promise<Map<string, T>> {
  const records = new Map<string, T>();
  for (const name of (await ifPresent(readdir(folder))) ?? []) {
    if (!name.endsWith('.json')) continue;
    const text = readFile(join(folder, name), 'utf8');
    const record = await text.then((json) => schema.parse(JSON.parse(json))).catch(() => undefined);
    if (record) records.set(basename(name, '.json'), record);
  }
  return records;
}

const placeIn = (library: string, file: string, allowed?: readonly string[]) =>
  placeOf(file, basename(file) === PROJECT_FILE && dirname(dirname(file)) === library, allowed);

export async function listPlaces(library: string): Promise<Place[]> {
  const places: Place[] = [];
  for (const entry of await onDisk('read', library, () => readdir(library, { withFileTypes: true }))) {
    const has = (name: string) => existsSync(join(library, entry.name, name));
    if (entry.isDirectory() && !entry.name.startsWith('.') && (has(PROJECT_FILE) || has(lastGoodName(PROJECT_FILE)))) {
      places.push(placeIn(library, join(library, entry.name, PROJECT_FILE)));
    }
  }
  for (const { file, allowed } of (await readRecords(join(library, OPENED), recordSchema)).values()) {
    places.push(placeIn(library, file, allowed));
  }
  return [...new Map(places.map((place) => [place.id, place])).values()];
}

export async function findPlace(library: string, id: string): Promise<Place> {
  const place = (await listPlaces(library)).find((candidate) => candidate.id === id);
  if (!place) throw new UserError('That project is no longer in the list. It was deleted or moved: look in the trash.');
  return place;
}

export async function remember(library: string, { id, file, allowed }: Place): Promise<void> {
  await makeFolder(join(library, OPENED));
  await writeAtomic(join(library, OPENED, `${id}.json`), JSON.stringify({ file, allowed }));
}

export const forget = (library: string, { id }: Place): Promise<void> =>
  rm(join(library, OPENED, `${id}.json`), { force: true });

/**
 * Adds a project to the list, by its JSON file or its folder, and allows the files that it names. It writes nothing
 * into the project. `path` must come from the user, by a native dialog or the command line, and never from the GUI.
 */
export async function admitProject(library: string, path: string): Promise<Place> {
  const file = await onDisk('open', path, async () => {
    const named = (await stat(path)).isDirectory() ? join(path, PROJECT_FILE) : path;
    if (!existsSync(named)) throw new UserError(`${path} holds no ${PROJECT_FILE}. Choose a project's folder or file.`);
    return join(await realpath(dirname(resolve(named))), basename(named));
  });
  const allowed = new Set((await listPlaces(library)).find((place) => place.file === file)?.allowed);
  const place = () => placeIn(library, file, [...allowed]);
  const allow = async (name: string) => {
    const named = absoluteIn(place(), name);
    for (const absolute of [named, await realpath(named).catch(() => named)]) {
      if (pathWithin(dirname(file), absolute) === undefined) allowed.add(absolute);
    }
  };

  await allow(file);
  const opened = await openProject(place());
  // Any file can be chosen by mistake, and listing it would lay its whole folder open.
  if (opened.state === 'damaged' && !opened.lastGood) throw new UserError(opened.problem);
  for (const name of opened.state === 'ok' ? pathsOf(opened.project) : []) {
    await allow(name);
    const bytes = await readIfPresent(place(), name).catch(() => undefined);
    const companion = bytes && companionsOf(name, bytes).find((other) => existsSync(absoluteIn(place(), other)));
    if (companion) await allow(companion);
  }
  if (!place().inLibrary || allowed.size > 0) await remember(library, place());
  return place();
}
