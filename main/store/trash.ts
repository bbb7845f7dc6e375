// Deleting, with a way back. The library's .trash holds TICKET.json and, for a project of the library, TICKET/.
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import * as z from 'zod';
import type { TrashEntry } from '../../core/api/types';
import { isUserError, UserError } from '../../core/errors';
import { RESULTS } from '../../core/formats/project/summary';
import { renamePatiently, writeAtomic } from './atomic';
import { onDisk } from './disk-errors';
import { describeProject } from './entries';
import { forget, listPlaces, readRecords, recordSchema, remember } from './library';
import { withLock } from './lock';
import { firstSuitable } from './names';
import { digest, KEPT_ID, makeFolder, ownFolder, placeOf, PROJECT_FILE, type Place } from './place';
import { isRunning } from './run-claim';
import { listRuns } from './runs';

const TRASH = '.trash';
const contentsSchema = z
  .object({ description: z.string(), symmetry: z.string(), subunits: z.int(), curves: z.int(), runs: z.int() })
  .partial();
const trashedSchema = recordSchema.extend({
  name: z.string(),
  inLibrary: z.boolean(),
  deleted: z.string(),
  ...contentsSchema.shape,
});

const trashed = (library: string) => readRecords(join(library, TRASH), trashedSchema);
const move = (from: string, to: string) => onDisk('move', from, () => renamePatiently(from, to));

/**
 * Moves a folder into the library, under the first free name. The names in the trash are not free, since a project's
 * id comes from its path: a new project must not inherit the id of a deleted or a renamed one. With `id`, it keeps that.
 */
export function moveIntoLibrary(
  library: string,
  folder: string,
  stem: string,
  { ticket, id }: { ticket?: string; id?: string } = {},
): Promise<Place> {
  return withLock(join(library, 'library'), async () => {
    const deleted = [...(await trashed(library)).keys()].filter((other) => other !== ticket);
    const taken = [...deleted.map((other) => other.split('-')[1]), ...(await listPlaces(library)).map((one) => one.id)];
    const fileOf = (name: string) => join(library, name, PROJECT_FILE);
    const isFree = async (name: string) => !existsSync(join(library, name)) && !taken.includes(digest(fileOf(name)));
    const name = await firstSuitable(stem, isFree);
    if (id) await writeAtomic(join(folder, KEPT_ID), `${id} ${name}`);
    await move(folder, join(library, name));
    return placeOf(fileOf(name), true);
  });
}

export async function deleteProject(library: string, place: Place): Promise<TrashEntry> {
  const described = await describeProject(place);
  const { name, folder, inLibrary } = described;
  // Unlike the GUI's list, this follows a results folder that is a link: the command line may be running there.
  const runs = await listRuns(place.folder).catch((error) => {
    if (!isUserError(error)) throw error;
    throw new UserError(`"${name}" was not deleted, since it may have a search in progress. ${error.message}`);
  });
  if (runs.some((run) => run.state === 'running')) {
    throw new UserError(`"${name}" has a search in progress. Stop it before you delete the project.`);
  }
  const entry = {
    ticket: `${Date.now()}-${place.id}`,
    name,
    folder,
    inLibrary,
    deleted: new Date().toISOString(),
    ...contentsSchema.parse(described),
  };
  const kept = join(library, TRASH, entry.ticket);
  await makeFolder(dirname(kept));
  await writeAtomic(`${kept}.json`, JSON.stringify({ ...place, ...entry }));
  if (place.inLibrary) await move(place.folder, kept);
  await forget(library, place);
  return entry;
}

/** The most recently deleted first. */
export async function listTrash(library: string): Promise<TrashEntry[]> {
  return [...(await trashed(library))]
    .filter(([ticket, { inLibrary }]) => !inLibrary || existsSync(join(library, TRASH, ticket)))
    .map(([ticket, record]) => {
      const { name, file, inLibrary, deleted } = record;
      return { ticket, name, folder: dirname(file), inLibrary, deleted, ...contentsSchema.parse(record) };
    })
    .sort((a, b) => b.deleted.localeCompare(a.deleted));
}

export async function restoreProject(library: string, ticket: string): Promise<Place> {
  const record = (await trashed(library)).get(ticket);
  if (!record) throw new UserError('That project is no longer in the trash. It was restored, or deleted for good.');
  const kept = join(library, TRASH, ticket);
  const { file } = record.inLibrary
    ? await moveIntoLibrary(library, kept, basename(dirname(record.file)), { ticket })
    : record;
  const place = placeOf(file, record.inLibrary, record.allowed);
  if (!place.inLibrary || place.allowed.length > 0) await remember(library, place);
  await rm(`${kept}.json`, { force: true });
  return place;
}

export async function purgeProject(library: string, ticket: string): Promise<void> {
  const kept = join(library, TRASH, ticket);
  for (const path of [kept, `${kept}.json`]) {
    await onDisk('delete', path, () => rm(path, { recursive: true, force: true }));
  }
}

/** A deleted run waits in the project's own results/.trash. */
export async function deleteRun(place: Place, run: string): Promise<void> {
  const [folder, trash] = [await ownFolder(place, RESULTS, run), await ownFolder(place, RESULTS, TRASH)];
  if (await isRunning(folder)) throw new UserError(`${run} is in progress. Stop it before you delete it.`);
  await makeFolder(trash);
  await move(folder, join(trash, run));
}

export async function restoreRun(place: Place, run: string): Promise<void> {
  await move(await ownFolder(place, RESULTS, TRASH, run), await ownFolder(place, RESULTS, run));
}
