// The CPU back end: the SIMD kernel on every thread of a pool, a few chains to a job.
import type { Pose } from '../../geometry/pose';
import type { Advanced, Backend, Chain, Evaluation, Leg, Plan } from '../backend';
import { packChains, packPlan, unpackChains } from '../packed/records';
import type { Pool } from './pool';

/** What each worker offers, once it has loaded the packed problem. */
export interface KernelService {
  evaluate(plan: Plan, candidates: readonly (readonly Pose[])[]): Evaluation[];
  advance(plan: Uint32Array, chains: Uint32Array, leg: Leg): Uint32Array;
}

/** A job takes at most about this many mutations, so that a stop is prompt and the threads finish together. */
const MUTATIONS_PER_JOB = 20_000;
const JOBS_PER_THREAD = 4;

export function cpuBackend(pool: Pick<Pool<KernelService>, 'run' | 'size'>, problem: Uint32Array): Backend {
  async function advanceSome(
    plan: Uint32Array,
    chains: readonly Chain[],
    leg: Leg,
    signal?: AbortSignal,
  ): Promise<Advanced[]> {
    let words = packChains(problem, chains);
    for (let limit = MUTATIONS_PER_JOB; ; limit += MUTATIONS_PER_JOB) {
      const part = { ...leg, mutations: Math.min(limit, leg.mutations) };
      words = await pool.run((worker) => worker.advance(plan, words, part), signal);
      const advanced = unpackChains(problem, words);
      if (limit >= leg.mutations || advanced.every(({ accepted }) => accepted >= leg.successes)) return advanced;
    }
  }

  return {
    evaluate: (plan, candidates) => pool.run((worker) => worker.evaluate(plan, candidates)),
    async advance(plan, chains, leg, signal) {
      const size = Math.ceil(
        Math.min(chains.length / (JOBS_PER_THREAD * pool.size), MUTATIONS_PER_JOB / Math.max(1, leg.mutations)),
      );
      const jobs = Array.from({ length: Math.ceil(chains.length / size) }, (_, job) =>
        chains.slice(job * size, (job + 1) * size),
      );
      return (await Promise.all(jobs.map((some) => advanceSome(packPlan(plan), some, leg, signal)))).flat();
    },
  };
}
