// Times a back end on the problem itself.
import type { Pose } from '../geometry/pose';
import { keyFor } from '../search/random';
import { newChain, unpackPoses, type Backend, type Leg, type Plan } from './backend';

/** As in most of a search, few mutations succeed, and many are rejected early. */
const TYPICAL: Leg = { temperature: 0.02, logarithmic: true, mutations: 400, successes: 1e9, sizes: [1, 1] };
const CHAINS_PER_THREAD = 4;

/** Chains at once that keep the CPU's threads busy. */
export const cpuChains = (threads: number): number => CHAINS_PER_THREAD * threads;

/** Random arrangements accept nearly anything, so a trial starts from where a short search has taken them. */
export async function settle(backend: Backend, plan: Plan, samples: readonly (readonly Pose[])[]): Promise<Pose[][]> {
  const chains = samples.map((poses, i) => newChain(keyFor(0, 3, i), poses));
  return (await backend.advance(plan, chains, TYPICAL)).map(({ chain }) => unpackPoses(chain.poses));
}

/** Mutations a second, over a leg that takes at least half of `seconds`. Shorter legs come first, and warm up. */
export async function measureSpeed(
  backend: Backend,
  plan: Plan,
  starts: readonly (readonly Pose[])[],
  count: number,
  seconds: number,
): Promise<number> {
  const chains = Array.from({ length: count }, (_, i) => newChain(keyFor(0, 4, i), starts[i % starts.length]));
  await backend.advance(plan, chains, { ...TYPICAL, mutations: 1 });
  for (let mutations = 8; ;) {
    const start = performance.now();
    await backend.advance(plan, chains, { ...TYPICAL, mutations });
    const elapsed = (performance.now() - start) / 1000;
    if (elapsed >= seconds / 2) return (count * mutations) / elapsed;
    mutations = Math.ceil(mutations * Math.min(16, seconds / elapsed));
  }
}
