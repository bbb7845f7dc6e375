// Sets a search up: starts its threads, prepares its problem and chooses its back end.
import { chooseBackend, type BackendRequest } from '../../backends/choose-backend';
import { cpuBackend } from '../../backends/cpu/cpu-backend';
import { Pool } from '../../backends/cpu/pool';
import type { Platform } from '../../backends/platform';
import { keyFor, randomStream } from '../../maths/random';
import type { Diagnostic } from '../../model/diagnostics';
import type { Inputs } from '../../model/inputs';
import { planned, type Planned } from '../../model/plan';
import { comparer } from '../../search/compare';
import type { SearchContext, WorkerService } from '../../search/context';
import { expectedWork } from '../../search/expected-work';
import { randomStart } from '../../search/random-start';
import { plainSampling, prepareWith } from './prepare';

type Warn = (warning: Diagnostic) => void;

/** Each thread holds a copy of the problem, and a search has only so many walkers to share out. */
const MOST_THREADS_BY_DEFAULT = 32;

export function startWorkers(
  inputs: Planned,
  platform: Platform,
  whilePaused?: () => Promise<void>,
): Pool<WorkerService> {
  const { sampler } = inputs.choices;
  const { threads = Math.min(platform.cores, MOST_THREADS_BY_DEFAULT) } = inputs.project.search;
  const pool = new Pool<WorkerService>(
    platform,
    Math.min(threads, sampler.kind === 'classic' ? sampler.runs : Infinity),
    whilePaused,
  );
  // A failure is met by the first job.
  pool.onEach((worker) => worker.begin(inputs)).catch(() => {});
  return pool;
}

/** Dispose of its engine afterwards. */
export async function contextOn(
  pool: Pool<WorkerService>,
  inputs: Planned,
  platform: Platform,
  warn: Warn,
  onChosen?: BackendRequest['onChosen'],
): Promise<SearchContext> {
  const { problem, packed } = await prepareWith(platform.cache, inputs, () => pool.run((worker) => worker.prepare()));
  await pool.onEach((worker) => worker.load({ problem, packed }));
  const sampling = plainSampling(inputs, problem);
  const startRadius =
    inputs.parameters.sampling.startRadius * Math.max(...problem.constructs.map(({ qGrid }) => qGrid.diameter));
  const random = randomStream(keyFor(0));
  const samples = Array.from({ length: 4 }, () => randomStart(inputs, startRadius, random));
  const prepared = { problem, packed, sampling, cpu: cpuBackend(pool, packed) };
  const work: BackendRequest['work'] = () => expectedWork(inputs, problem, sampling);
  const request = { wanted: inputs.project.search.backend, platform, threads: pool.size, samples, work, warn };
  // Classic runs are batched for their device as they start, so several of them wait for the choice.
  const { sampler } = inputs.choices;
  const waits = sampler.kind === 'classic' && sampler.runs > 1;
  const engine = await chooseBackend({ ...prepared, ...request, ...(!waits && { onChosen }) });
  return { ...prepared, inputs, startRadius, compare: comparer(inputs, problem.geometry), pool, engine };
}

/** For work outside the pipeline. */
export async function withContext<T>(
  given: Inputs,
  platform: Platform,
  warn: Warn,
  work: (context: SearchContext) => Promise<T>,
  whilePaused?: () => Promise<void>,
): Promise<T> {
  const inputs = planned(given);
  const pool = startWorkers(inputs, platform, whilePaused);
  try {
    const context = await contextOn(pool, inputs, platform, warn);
    return await work(context).finally(() => context.engine.dispose());
  } finally {
    pool.close();
  }
}
