// SASREF's annealing schedule, for any number of independent runs in step.
import { newChain, unpackPoses, type Chain, type Leg } from '../backends/backend';
import type { Project } from '../formats/project-schema';
import type { Workshop } from '../run/workshop';
import { keyFor } from './random';
import {
  allSolutions,
  byTarget,
  totalOf,
  type SearchState,
  type Solution,
  type StoredChain,
  type Supervisor,
} from './strategy';

export type Schedule = Required<Project['annealing']>;

/** The usual limit on a step's mutations. */
export const ITERATIONS_PER_SUBUNIT = 5000;
const COHORT = 64;
/** Runs tend to freeze at about this temperature. It serves only to estimate the time left. */
const FREEZING = 0.15;

export function scheduleOf({ annealing, subunits: { length } }: Project): Schedule {
  const {
    maxIterations = ITERATIONS_PER_SUBUNIT * length,
    maxSuccesses = 500 * length,
    minSuccesses = 50 * length,
  } = annealing;
  return { ...annealing, maxIterations, maxSuccesses, minSuccesses };
}

/** `step` counts from 1. */
export function classicLeg({ temperature, factor, maxIterations, maxSuccesses }: Schedule, step: number): Leg {
  return {
    temperature: temperature * factor ** (step - 1),
    logarithmic: false,
    mutations: maxIterations,
    successes: maxSuccesses,
    sizes: [1, 1],
  };
}

const store = (chain: Chain): StoredChain => ({ ...chain, poses: [...chain.poses], best: [...chain.best] });
const restore = (chain: StoredChain): Chain => ({
  ...chain,
  poses: Float32Array.from(chain.poses),
  best: Float32Array.from(chain.best),
});
const solutionOf = ({ best, bestTarget }: StoredChain): Solution => ({
  poses: unpackPoses(Float32Array.from(best)),
  target: bestTarget,
  found: 1,
});

/** The best so far of each run that is under way. */
export function unfinishedSolutions({ cohort }: SearchState): (Solution & { run: number })[] {
  return cohort?.chains.map(({ run, chain }) => ({ ...solutionOf(chain), run })) ?? [];
}

export async function searchClassic(
  { inputs, plan, engine }: Workshop,
  state: SearchState,
  seed: number,
  supervisor: Supervisor,
): Promise<void> {
  const schedule = scheduleOf(inputs.project);
  const mine = Array.from({ length: inputs.project.search.runs ?? 1 }, (_, i) => i + 1).filter(supervisor.takes);
  const starts = inputs.subunits.map(({ start }) => start);
  const usualSteps = Math.min(
    schedule.maxSteps,
    Math.max(5, Math.log(FREEZING / schedule.temperature) / Math.log(schedule.factor)) || Infinity,
  );
  let [best] = allSolutions(state) as Solution[];

  for (
    let left = mine.filter((run) => !state.runs[run]);
    left.length > 0;
    left = left.filter((run) => !state.runs[run])
  ) {
    const { step: done, chains } = state.cohort ?? {
      step: 0,
      chains: left
        .slice(0, Math.max(COHORT, supervisor.width))
        .map((run) => ({ run, chain: store(newChain(keyFor(seed, run), starts)) })),
    };
    const [step, leg] = [done + 1, classicLeg(schedule, done + 1)];
    const advanced = await engine.backend.advance(
      plan,
      chains.map(({ chain }) => restore(chain)),
      leg,
      supervisor.signal,
    );

    const going = chains.flatMap(({ run }, i) => {
      const chain = store(advanced[i].chain);
      state.evaluations[run] = (state.evaluations[run] ?? 0) + advanced[i].tried;
      if (advanced[i].accepted >= schedule.minSuccesses && step < schedule.maxSteps) return [{ run, chain }];
      state.runs[run] = [solutionOf(chain)];
      supervisor.log(`Run ${run} ended after ${step} steps with F = ${chain.bestTarget.toFixed(4)}.`);
      return [];
    });
    state.cohort = going.length > 0 ? { step, chains: going } : undefined;
    [best] = [...(best ? [best] : []), ...advanced.map(({ chain }) => solutionOf(store(chain)))].sort(byTarget);

    const finished = mine.length - left.length + chains.length - going.length;
    await supervisor.step({
      activity: mine.length > 1 ? `Step ${step}, ${finished} of ${mine.length} runs done` : `Step ${step}`,
      // The late steps, with few successes, take the longest.
      fraction: (finished + going.length * Math.min(0.95, (step / usualSteps) ** 1.5)) / mine.length,
      temperature: leg.temperature,
      ...totalOf(advanced),
      leader: { poses: best.poses, plan },
    });
  }
}
