// `rigidsas submit`: a search as a Slurm job array, or again the shards that an earlier one lacks.
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { UserError } from '../../core/errors';
import { RESULTS } from '../../core/formats/project/summary';
import type { Project } from '../../core/model/settings';
import { checkResumable } from '../../core/run/checkpoint';
import { loadInputs } from '../../core/run/load/load-inputs';
import { reviewShards } from '../../core/run/merge-shards';
import { DEFAULT_PARAMETERS } from '../../core/model/parameters';
import { askedSampler } from '../../core/model/plan';
import { counted } from '../../core/wording';
import { firstSuitable } from '../../main/store/names';
import { commandLine } from '../command-lines';
import { openProject } from '../files';
import { withSearchFlags } from '../options';
import { namedFolder, resumedProject, type RunFlags } from '../run';
import { checkHoldsNoResults } from '../run-folder';
import { defaultFolder, newSearch, openSearch, shardsIn } from './search-folder';
import { asksForGpu, slurmScript, withoutGpu, type Submission } from './slurm-script';

interface SubmitFlags extends RunFlags {
  jobs?: number;
  maxRunning?: number;
  print?: boolean;
}

type Work = Omit<Submission, 'program' | 'maxRunning'>;

/** As many as one machine would make at most, rounded up to give every job the same number. */
function defaultRuns(project: Project, jobs: number): number {
  const sampler = askedSampler(project);
  const most = sampler.kind === 'population' ? DEFAULT_PARAMETERS.efforts[sampler.effort].mostRuns : 1;
  return jobs * Math.ceil(most / jobs);
}

async function newWork(path: string, options: string[], flags: SubmitFlags): Promise<Work> {
  const { jobs, out } = flags;
  if (jobs === undefined) throw new UserError('Say how many jobs to split the search into, such as --jobs 8.');
  const opened = await openProject(path);
  const asked = withSearchFlags(opened.project, flags);
  const { runs = defaultRuns(asked, jobs), backend } = asked.search;
  const onGpu = asksForGpu(options) && backend === 'auto';
  const project = withSearchFlags(asked, { runs, backend: onGpu ? 'gpu' : backend });
  const search = {
    ...(await newSearch(path, project, opened.read, jobs)),
    slurm: { options, resultsHere: out !== undefined },
  };
  if (out !== undefined) await checkHoldsNoResults(out);
  const folder = out ?? (await firstSuitable(defaultFolder(opened.folder, search), async (name) => !existsSync(name)));
  return { folder: resolve(folder), search, isNew: true, indices: Array.from({ length: jobs }, (_, i) => i + 1) };
}

/** The options of the first submission still hold, unless new ones override them or the search leaves the GPU. */
async function remainingWork(path: string, options: string[], flags: SubmitFlags): Promise<Work> {
  const opened = await openProject(path);
  const { folder, search } = await openSearch(opened.folder, namedFolder(flags));
  if ((flags.jobs ?? search.count) !== search.count)
    throw new UserError(`The search in ${folder} stays split into ${search.count}. Leave out --jobs.`);
  checkResumable(search.start, await loadInputs(resumedProject(search.start.project, flags, folder), opened.read));
  const { lacking } = reviewShards(search, await shardsIn(folder));
  const [onCpu, earlier] = [flags.backend === 'cpu', search.slurm?.options ?? []];
  const kept = onCpu ? withoutGpu(earlier) : earlier;
  const slurm = { resultsHere: false, ...search.slurm, options: [...kept, ...options] };
  return {
    folder: resolve(folder),
    search: { ...search, projectPath: resolve(path), slurm },
    isNew: false,
    onCpu,
    indices: lacking.filter(({ running }) => !running).map(({ index }) => index),
  };
}

export async function submit(path: string, options: string[], flags: SubmitFlags): Promise<void> {
  const work = await (flags.resume ? remainingWork : newWork)(path, options, flags);
  const { folder, search, indices } = work;
  const collect = commandLine('collect', folder);
  if (indices.length === 0) throw new UserError(`Every shard is finished or running. To merge them: ${collect}`);
  const program = [process.execPath, realpathSync(process.argv[1])];
  const script = slurmScript({ ...work, program, maxRunning: flags.maxRunning });
  if (flags.print) return void process.stdout.write(script);

  const { status, error } = spawnSync('sh', ['-s'], { input: script, stdio: ['pipe', 'inherit', 'inherit'] });
  if (error && status === null)
    throw new UserError('There is no shell here to submit with. Submit from a login node of the cluster.');
  // The script has said what went wrong.
  if (status !== 0) return void (process.exitCode = 1);
  const { runs = 1, seed, backend } = search.start.project.search;
  const device = work.onCpu ? 'CPU' : backend.toUpperCase();
  const results = search.slurm?.resultsHere ? 'there too' : `in a new folder of the project's ${RESULTS}/`;
  console.log(`The search has ${counted(runs, 'run')} with seed ${seed}, on the ${device}.`);
  console.log(`The shards and the jobs' output go to ${folder}`);
  console.log(`The results will be ${results}. To see what is still lacking: ${collect}`);
}
