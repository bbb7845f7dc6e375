// The folder that a run writes to. An older run's results are never overwritten.
import { mkdir, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '../core/errors';
import { RESULTS, SUMMARY_FILE } from '../core/formats/project/summary';
import { CHECKPOINT_FILE } from '../core/run/checkpoint';
import type { RunControl } from '../core/run/events';
import { writeAtomic } from '../main/store/atomic';
import { ifPresent, onDisk } from '../main/store/disk-errors';
import { claimRun, releaseRun } from '../main/store/run-claim';
import { createRunFolder, listRuns } from '../main/store/runs';

const RESULT_FILE =
  /^(summary\.json|checkpoint\.json|run\.log|(best|ensemble|(model|state|start)-\d+)\.(cif|pdb)|(model-\d+|ensemble|distribution)-\d+\.fit)$/;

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

export const namesIn = async (folder: string): Promise<string[]> =>
  (await onDisk('read', folder, () => ifPresent(readdir(folder))))?.sort() ?? [];

export async function checkHoldsNoResults(folder: string): Promise<void> {
  const clash = (await namesIn(folder)).find((name) => RESULT_FILE.test(name));
  if (clash === undefined) return;
  const resumable = (await readIfPresent(join(folder, CHECKPOINT_FILE))) && !(await isFinished(folder));
  throw new UserError(
    `${folder} already holds a search's results (${clash}). Name another folder${resumable ? ', or go on with that search by rigidsas run --resume' : ''}.`,
  );
}

/** A claimed folder with no results in it: `out`, or else a new one in the project. */
export async function freshRunFolder(projectFolder: string, out?: string): Promise<string> {
  if (out === undefined) return createRunFolder(projectFolder);
  await claimFolder(out);
  try {
    await checkHoldsNoResults(out);
  } catch (error) {
    await releaseRun(out);
    throw error;
  }
  return out;
}

/** A damaged summary does not count: resuming writes it anew. */
export async function isFinished(folder: string): Promise<boolean> {
  const text = await readIfPresent(join(folder, SUMMARY_FILE));
  try {
    return JSON.parse(text ?? '').stop.reason !== 'interrupted';
  } catch {
    return false;
  }
}

export async function latestResumable(projectFolder: string): Promise<string> {
  const run = (await listRuns(projectFolder)).find(({ resumable }) => resumable);
  if (!run)
    throw new UserError(
      `${projectFolder} has no interrupted search. If it wrote to another folder, name that: --resume FOLDER.`,
    );
  return join(projectFolder, RESULTS, run.name);
}

export async function readCheckpoint(folder: string): Promise<string> {
  const text = await readIfPresent(join(folder, CHECKPOINT_FILE));
  if (text === undefined)
    throw new UserError(`${folder} has no ${CHECKPOINT_FILE}, so there is nothing to resume. Start a new search.`);
  return text;
}
