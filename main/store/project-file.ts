// Reads and saves project.json: by revisions under a lock, never over a damaged file, with a last good copy beside it.
import { lstat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { OpenedProject, Revision, SaveResult } from '../../core/api/types';
import { isUserError, UserError } from '../../core/errors';
import { formatProject, parseProject } from '../../core/formats/project/project';
import type { Project } from '../../core/model/settings';
import { sweepDrafts, writeAtomic } from './atomic';
import { ifPresent } from './disk-errors';
import { withLock } from './lock';
import { pathsOf } from '../../core/formats/project/named-files';
import { firstSuitable } from './names';
import { digest, locate, readIfPresent, readProjectFile, type Place } from './place';

export const lastGoodName = (file: string): string => `.${basename(file)}.last-good`;

/** The revision is a digest of the file, so that an edit by hand counts like any other. */
export async function readProject(place: Place): Promise<Revision> {
  const bytes = await readProjectFile(place, basename(place.file));
  return { project: parseProject(bytes, place.file), revision: digest(bytes) };
}

async function readLastGood(place: Place) {
  const name = lastGoodName(place.file);
  try {
    const project = parseProject(await readProjectFile(place, name), name);
    return { project, saved: (await lstat(join(place.folder, name))).mtime.toISOString() };
  } catch {
    return undefined;
  }
}

export async function openProject(place: Place): Promise<OpenedProject> {
  const { id, folder } = place;
  try {
    return { id, folder, state: 'ok', ...(await readProject(place)) };
  } catch (error) {
    if (!isUserError(error)) throw error;
    return { id, folder, state: 'damaged', problem: error.message, lastGood: await readLastGood(place) };
  }
}

async function write(place: Place, project: Project): Promise<string> {
  const text = formatProject(project);
  // What could not be read back, such as a project beyond the limits, is not written.
  parseProject(text, place.file);
  await writeAtomic(place.file, text);
  // The save itself has succeeded, and an older copy is still a good one.
  await writeAtomic(join(place.folder, lastGoodName(place.file)), text).catch(() => undefined);
  await sweepDrafts(place.folder);
  return digest(text);
}

export function saveProject(place: Place, project: Project, revision: string): Promise<SaveResult> {
  return withLock(place.file, async () => {
    const current = await readProject(place);
    if (current.revision !== revision) return { saved: false, ...current };
    // Opening a project allows the files that it names, so the GUI must not be able to write new ones in.
    const known = new Set(pathsOf(current.project));
    for (const path of pathsOf(project)) if (!known.has(path)) await locate(place, path);
    return { saved: true, revision: await write(place, project) };
  });
}

export function renameProject(place: Place, name: string): Promise<string> {
  return withLock(place.file, async () => write(place, { ...(await readProject(place)).project, name }));
}

export function recoverProject(place: Place): Promise<OpenedProject> {
  return withLock(place.file, async () => {
    const opened = await openProject(place);
    if (opened.state === 'ok') return opened;
    if (!opened.lastGood) throw new UserError(`There is no good copy of ${place.file}. Mend it in a text editor.`);
    const damaged = await readIfPresent(place, basename(place.file));
    const isFree = async (path: string) => !(await ifPresent(lstat(path)));
    if (damaged) await writeAtomic(await firstSuitable(`${place.file}.damaged`, isFree), damaged);
    await write(place, opened.lastGood.project);
    return openProject(place);
  });
}
