// Everything that a search works with, set up once: the prepared problem, the worker threads and the back end.
import type { Plan } from '../backends/backend';
import { chooseBackend, type Engine } from '../backends/choose-backend';
import { cpuBackend } from '../backends/cpu/cpu-backend';
import { Pool } from '../backends/cpu/pool';
import { searchDiameters } from '../backends/extent';
import { packProblem } from '../backends/packed/pack-problem';
import { prepareProblem, type Problem } from '../backends/problem';
import { classicMoves } from '../search/classic-moves';
import { comparer, type Compare } from '../search/compare';
import { keyFor, randomStream } from '../search/random';
import { randomStart } from '../search/random-start';
import { geometryOf } from '../target/geometry';
import type { Inputs } from './inputs';
import type { Platform } from './platform';
import type { WorkerService } from './worker';
import { T } from '../search/tune';

export interface Workshop {
  readonly inputs: Inputs;
  readonly problem: Problem;
  /** The project's weights, the plain χ² and SASREF's moves. */
  readonly plan: Plan;
  /** Random starts lie within this many Å of the middle. */
  readonly startRadius: number;
  readonly compare: Compare;
  readonly pool: Pool<WorkerService>;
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
  const { search, penalties, subunits } = inputs.project;
  const chains = search.strategy === 'classic' ? (search.runs ?? 1) : undefined;
  const threads = Math.min(search.threads ?? Math.min(platform.cores, MOST_THREADS_BY_DEFAULT), chains ?? Infinity);
  // The workers start up while the problem is prepared.
  const pool = new Pool<WorkerService>(platform, threads);
  try {
    const geometry = geometryOf(inputs);
    const diameters = searchDiameters(inputs, geometry);
    const problem = prepareProblem(inputs, geometry, diameters);
    const packed = packProblem(problem);
    await pool.onEach((worker) => worker.load(inputs, problem, packed, T));
    const plan = {
      weights: penalties,
      discrepancies: problem.constructs.map(({ discrepancy }) => discrepancy),
      moves: classicMoves(subunits),
    };
    const startRadius = 0.4 * Math.max(...diameters);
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
    return { inputs, problem, plan, startRadius, compare: comparer(inputs, geometry), pool, engine, close };
  } catch (error) {
    pool.close();
    throw error;
  }
}
