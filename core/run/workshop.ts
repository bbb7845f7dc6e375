// Everything that a search works with, set up once: the prepared problem, the worker threads and the back end.
import type { Backend, Plan } from '../backends/backend';
import { chooseBackend, type Engine } from '../backends/choose-backend';
import { cpuBackend } from '../backends/cpu/cpu-backend';
import { Pool } from '../backends/cpu/pool';
import type { Problem } from '../backends/problem';
import { comparer, type Compare } from '../search/compare';
import { keyFor, randomStream } from '../search/random';
import { randomStart } from '../search/random-start';
import type { Inputs } from './inputs';
import type { Platform } from './platform';
import { plainPlan, prepareWith } from './prepare';
import type { WorkerService } from './worker';

export interface Workshop {
  readonly inputs: Inputs;
  readonly problem: Problem;
  readonly packed: Uint32Array;
  readonly plan: Plan;
  /** Random starts lie within this many Å of the middle. */
  readonly startRadius: number;
  readonly compare: Compare;
  readonly pool: Pool<WorkerService>;
  readonly cpu: Backend;
  /** The back end that was chosen for the search. */
  readonly engine: Engine;
  close(): void;
}

/** Each thread holds a copy of the problem, and a search has only so many chains to share out. */
const MOST_THREADS_BY_DEFAULT = 32;

export async function openWorkshop(
  inputs: Inputs,
  platform: Platform,
  warn: (text: string) => void,
): Promise<Workshop> {
  const { search } = inputs.project;
  const chains = search.strategy === 'classic' ? (search.runs ?? 1) : undefined;
  const threads = Math.min(search.threads ?? Math.min(platform.cores, MOST_THREADS_BY_DEFAULT), chains ?? Infinity);
  // The workers start up while the problem is prepared.
  const pool = new Pool<WorkerService>(platform, threads);
  try {
    const { problem, packed } = await prepareWith(platform.cache, inputs);
    await pool.onEach((worker) => worker.load(inputs, problem, packed));
    const plan = plainPlan(inputs, problem);
    const startRadius = 0.4 * Math.max(...problem.constructs.map(({ shells }) => shells.diameter));
    const random = randomStream(keyFor(0));
    const samples = Array.from({ length: 4 }, () => randomStart(inputs, startRadius, random));
    const cpu = cpuBackend(pool, packed);
    const engine = await chooseBackend({
      wanted: search.backend,
      platform,
      problem,
      packed,
      cpu,
      threads,
      plan,
      samples,
      chains,
      warn,
    });
    const close = (): void => {
      engine.dispose();
      pool.close();
    };
    return {
      inputs,
      problem,
      packed,
      plan,
      startRadius,
      compare: comparer(inputs, problem.geometry),
      pool,
      cpu,
      engine,
      close,
    };
  } catch (error) {
    pool.close();
    throw error;
  }
}
