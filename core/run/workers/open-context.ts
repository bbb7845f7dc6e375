// Sets a search up: starts its threads, prepares its problem and chooses its back end.
import { chooseBackend, type BackendRequest } from '../../backends/choose-backend';
import { cpuBackend } from '../../backends/cpu/cpu-backend';
import { Pool } from '../../backends/cpu/pool';
import type { Platform } from '../../backends/platform';
import { keyFor, randomStream } from '../../maths/random';
import type { Diagnostic } from '../../model/diagnostics';
import type { Inputs } from '../../model/inputs';
import { comparer } from '../../search/compare';
import type { SearchContext, WorkerService } from '../../search/context';
import { expectedWork } from '../../search/expected-work';
import { randomStart } from '../../search/random-start';
import { plainSampling, prepareWith } from './prepare';

/** Each thread holds a copy of the problem, and a search has only so many walkers to share out. */
const MOST_THREADS_BY_DEFAULT = 32;

export async function openContext(
  inputs: Inputs,
  platform: Platform,
  warn: (warning: Diagnostic) => void,
  onChosen?: BackendRequest['onChosen'],
): Promise<SearchContext> {
  const { search } = inputs.project;
  const walkers = search.strategy === 'classic' ? (search.runs ?? 1) : undefined;
  const threads = Math.min(search.threads ?? Math.min(platform.cores, MOST_THREADS_BY_DEFAULT), walkers ?? Infinity);
  // The workers start up while the problem is prepared.
  const pool = new Pool<WorkerService>(platform, threads);
  try {
    const { problem, packed } = await prepareWith(platform.cache, inputs);
    await pool.onEach((worker) => worker.load(inputs, problem, packed));
    const sampling = plainSampling(inputs, problem);
    const startRadius = 0.4 * Math.max(...problem.constructs.map(({ qGrid }) => qGrid.diameter));
    const random = randomStream(keyFor(0));
    const samples = Array.from({ length: 4 }, () => randomStart(inputs, startRadius, random));
    const prepared = { problem, packed, sampling, cpu: cpuBackend(pool, packed) };
    const work: BackendRequest['work'] = () => expectedWork(inputs, problem, sampling);
    const request = { wanted: search.backend, platform, threads, samples, work, warn };
    // Classic runs are batched for their device as they start, so several of them wait for the choice.
    const engine = await chooseBackend({ ...prepared, ...request, ...((walkers ?? 1) === 1 && { onChosen }) });
    const close = (): void => {
      engine.dispose();
      pool.close();
    };
    return { ...prepared, inputs, startRadius, compare: comparer(inputs, problem.geometry), pool, engine, close };
  } catch (error) {
    pool.close();
    throw error;
  }
}
