// A project's runs: results/run-001, results/run-002 and so on.
import { lstat, mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { oligomerResult } from '../../core/analysis/oligomers';
import { RUN_NAME } from '../../core/api/calls';
import type { RunEntry } from '../../core/api/types';
import { RESULTS, SUMMARY_FILE, type Summary } from '../../core/formats/project/summary';
import { CHECKPOINT_FILE } from '../../core/run/checkpoint';
import { writeAtomic } from './atomic';
import { codeOf, ifPresent, onDisk } from './disk-errors';
import { digest } from './place';
import { claimRun, isRunning } from './run-claim';

/** Holds the highest number given out, so that a deleted run's number does not return. */
const COUNTER = '.last-run';

const MODEL_FILE = /^(ensemble|distribution|(model|state|start)-\d+)(\.cif|\.pdb|-\d+\.fit)$/;

const numberOf = (name: string) => Number(RUN_NAME.exec(name)?.[1] ?? 0);

/** A new folder, claimed for this process (see `claimRun`). Making a folder is atomic, so no two callers share one. */
export function createRunFolder(projectFolder: string): Promise<string> {
  const results = join(projectFolder, RESULTS);
  return onDisk('write to', results, async () => {
    await mkdir(results, { recursive: true });
    const counted = numberOf((await ifPresent(readFile(join(results, COUNTER), 'utf8'))) ?? '');
    for (let number = Math.max(counted, ...(await readdir(results)).map(numberOf)) + 1; ; number++) {
      const name = `run-${String(number).padStart(3, '0')}`;
      const folder = join(results, name);
      try {
        await mkdir(folder);
      } catch (error) {
        if (codeOf(error) === 'EEXIST') continue;
        throw error;
      }
      await writeAtomic(join(results, COUNTER), name);
      await claimRun(folder);
      return folder;
    }
  });
}

/** For a resumed run: removes what its stop wrote, the summary first, so that no stale model outlives it. */
export async function clearInterimResults(runFolder: string): Promise<void> {
  await onDisk('write to', runFolder, async () => {
    const models = (await readdir(runFolder)).filter((name) => MODEL_FILE.test(name));
    for (const name of [SUMMARY_FILE, ...models]) await rm(join(runFolder, name), { force: true });
  });
}

export async function describeRun(projectFolder: string, name: string): Promise<RunEntry> {
  const folder = join(projectFolder, RESULTS, name);
  const has = async (file: string) => (await ifPresent(lstat(join(folder, file))))?.isFile() ?? false;
  // In this order, a run that ends meanwhile is never taken for a crashed one.
  const running = await isRunning(folder);
  const resumable = !running && (await has(CHECKPOINT_FILE));
  const { birthtimeMs, mtimeMs } = await lstat(folder);
  const started = new Date(birthtimeMs || mtimeMs).toISOString();
  if (!(await has(SUMMARY_FILE))) return { name, state: running ? 'running' : 'crashed', resumable, started };
  try {
    const summary: Summary = JSON.parse(await readFile(join(folder, SUMMARY_FILE), 'utf8'));
    const { seed, verdict, models, project, ensemble } = summary;
    const sample = digest(
      JSON.stringify([project.subunits, project.links, project.curves, project.crossLinks, ...(project.glycans ?? [])]),
    );
    const oligomer = { ...oligomerResult(summary), sample };
    const finished = summary.stop.reason !== 'interrupted';
    return {
      name,
      state: finished ? 'finished' : running ? 'running' : 'interrupted',
      resumable: resumable && !finished,
      started: new Date(summary.started).toISOString(),
      result: {
        seed,
        search: project.search,
        verdict: verdict.kind,
        ...(summary.refinement && { bends: true }),
        chi2: [...(ensemble ?? models[0]).chi2],
        oligomer,
      },
    };
  } catch {
    return { name, state: 'damaged', resumable: false, started };
  }
}

/** The newest first. Links are passed over, since they could lead out of the project. */
async function runNames(projectFolder: string): Promise<string[]> {
  return ((await ifPresent(readdir(join(projectFolder, RESULTS), { withFileTypes: true }))) ?? [])
    .filter((entry) => entry.isDirectory() && RUN_NAME.test(entry.name))
    .map((entry) => entry.name)
    .sort((a, b) => numberOf(b) - numberOf(a));
}

/** The newest first. */
export function listRuns(projectFolder: string): Promise<RunEntry[]> {
  return onDisk('read', join(projectFolder, RESULTS), async () => {
    const runs: RunEntry[] = [];
    for (const name of await runNames(projectFolder)) {
      const run = await ifPresent(describeRun(projectFolder, name));
      if (run) runs.push(run);
    }
    return runs;
  });
}
