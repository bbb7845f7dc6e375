// What the list of projects shows of each.
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { ProjectEntry, RunEntry } from '../../core/api/types';
import { RESULTS } from '../../core/formats/project/summary';
import { listPlaces } from './library';
import { ownFolder, type Place } from './place';
import { openProject } from './project-file';
import { listRuns } from './runs';

export async function runsOf(place: Place): Promise<RunEntry[]> {
  await ownFolder(place, RESULTS);
  return listRuns(place.folder);
}

/** One project's trouble must not take the whole list with it, so this does not fail. */
export async function describeProject(place: Place): Promise<ProjectEntry> {
  const opened = await openProject(place);
  const project = opened.state === 'ok' ? opened.project : opened.lastGood?.project;
  const runs = await runsOf(place).catch(() => []);
  const saved = (await stat(place.file).catch(() => undefined))?.mtimeMs ?? 0;
  return {
    id: place.id,
    name: project?.name ?? basename(place.folder),
    description: project?.description ?? '',
    folder: place.folder,
    inLibrary: place.inLibrary,
    modified: new Date(Math.max(saved, ...runs.map((run) => Date.parse(run.started)))).toISOString(),
    symmetry: project?.symmetry ?? 'P1',
    subunits: project?.subunits.length ?? 0,
    curves: project?.curves.length ?? 0,
    runs: runs.length,
    lastRun: runs.find((run) => run.result),
    newestRun: runs[0],
    ...(opened.state === 'damaged' && { problem: opened.problem }),
  };
}

export async function listProjects(library: string): Promise<ProjectEntry[]> {
  const entries: ProjectEntry[] = [];
  for (const place of await listPlaces(library)) entries.push(await describeProject(place));
  return entries.sort((a, b) => b.modified.localeCompare(a.modified));
}
