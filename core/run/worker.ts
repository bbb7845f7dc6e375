// What a worker thread does: it runs the kernel, polishes arrangements and scores them.
import { expose, type Endpoint } from 'comlink';
import type { Leg, Plan } from '../backends/backend';
import { Kernel } from '../backends/cpu/kernel';
import type { Problem } from '../backends/problem';
import type { Pose } from '../geometry/pose';
import type { Bench } from '../search/appraise';
import { polish, type Patience } from '../search/polish';
import type { RandomKey } from '../search/random';
import type { Inputs } from './inputs';
import { scorePoses } from './score';

function createService() {
  let bench: Bench;
  return {
    async load(inputs: Inputs, problem: Problem, packed: Uint32Array) {
      bench = { inputs, problem, kernel: await Kernel.load(packed) };
    },
    evaluate: (plan: Plan, candidates: readonly (readonly Pose[])[]) =>
      candidates.map((poses) => bench.kernel.evaluate(plan, poses)),
    advance: (plan: Uint32Array, chains: Uint32Array, leg: Leg) => bench.kernel.advancePacked(plan, chains, leg),
    polish: (plan: Plan, poses: readonly Pose[], key: RandomKey, patience: Patience) =>
      polish(bench, plan, poses, key, patience),
    score: (poses: readonly Pose[]) => scorePoses(bench.inputs, bench.problem.geometry, poses),
  };
}

export type WorkerService = ReturnType<typeof createService>;

/** Call this in each worker that a Platform spawns, with the worker's own end of the channel. */
export function serveWorker(endpoint: Endpoint): void {
  expose(createService(), endpoint);
}
