// The folder that a run writes to. An older run's results are never overwritten.
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '../core/errors';
import { CHECKPOINT_FILE } from '../core/run/checkpoint';
import type { RunControl } from '../core/run/events';
import { SUMMARY_FILE } from '../core/run/results';
import { writeAtomic } from '../main/store/atomic';
import { ifPresent, onDisk } from '../main/store/disk-errors';
import { claimRun, releaseRun } from '../main/store/run-claim';
import { createRunFolder, listRuns, RESULTS } from '../main/store/runs';

const MODEL_FILE = /^model-\d+(\.cif|\.pdb|-\d+\.fit)$/;
const OTHER_FILE = /^(summary\.json|checkpoint\.json|run\.log|best\.(cif|pdb))$/;

export const writerIn =
  (folder: string): RunControl['write'] =>
  ({ path, text }) =>
    writeAtomic(join(folder, path), text);

export const readIfPresent = (path: string): Promise<string | undefined> =>
  onDisk('read', path, () => ifPresent(readFile(path, 'utf8')));

/** Makes the folder and claims it; release it with `releaseRun`. */
export async function claimFolder(folder: string): Promise<void> {
  await onDisk('create', folder, () => mkdir(folder, { recursive: true }));
  await claimRun(folder);
}

/** A claimed folder with no results in it: `out`, or else a new one in the project. */
export async function freshRunFolder(projectFolder: string, out?: string): Promise<string> {
  if (out === undefined) return createRunFolder(projectFolder);
  await claimFolder(out);
  const clash = (await readdir(out)).find((name) => MODEL_FILE.test(name) || OTHER_FILE.test(name));
  if (clash === undefined) return out;
  await releaseRun(out);
  throw new UserError(
    `${out} already holds a run's results (${clash}). Name another folder, or add --resume to go on with that run.`,
  );
}

export async function latestResumable(projectFolder: string): Promise<string> {
  const run = (await listRuns(projectFolder)).find(({ resumable }) => resumable);
  if (!run)
    throw new UserError(
      `${projectFolder} has no interrupted run. If it wrote to another folder, name that: --resume FOLDER.`,
    );
  return join(projectFolder, RESULTS, run.name);
}

export async function readCheckpoint(folder: string): Promise<string> {
  const text = await readIfPresent(join(folder, CHECKPOINT_FILE));
  if (text === undefined)
    throw new UserError(`${folder} has no ${CHECKPOINT_FILE}, so there is nothing to resume. Start a new run.`);
  return text;
}

/** Removes what a stop wrote, summary first, so that no stale model outlives the resumed search. best.* stays. */
export async function clearInterimResults(folder: string): Promise<void> {
  const models = (await readdir(folder)).filter((name) => MODEL_FILE.test(name));
  for (const name of [SUMMARY_FILE, ...models])
    await onDisk('remove', join(folder, name), () => rm(join(folder, name), { force: true }));
}
