// How hard the auto strategy searches, and when it has searched enough.
import { lookupsIn, type Problem } from '../backends/problem';
import { clamp } from '../maths/numbers';
import type { Effort } from '../model/parameters/sampling';
import type { Planned } from '../model/plan';
import { cluster } from './cluster';
import type { SearchContext } from './context';
import { crowdingOf } from './schedule';
import { allSolutions, type SearchState } from './strategy';

/** Before it is scaled to the problem. */
export const askedEffort = ({ choices: { sampler }, parameters }: Planned): Effort =>
  sampler.kind === 'population' ? parameters.efforts[sampler.effort] : parameters.sampling.refinement;

export function effortFor(inputs: Planned, problem: Problem): Effort {
  const { largeProblem, flexibleRunShare, fewestWalkers } = inputs.parameters.sampling;
  const effort = askedEffort(inputs);
  const share = Math.min(1, Math.sqrt(largeProblem / lookupsIn(problem)));
  const needed = inputs.choices.ranking.kind === 'fit' ? flexibleRunShare : 1;
  const walkers = Math.round((share * effort.walkers) / inputs.complexity / crowdingOf(inputs));
  return {
    ...effort,
    walkers: clamp(walkers, Math.min(fewestWalkers, effort.walkers), effort.walkers),
    polished: Math.ceil(effort.polished / Math.min(2.5, inputs.complexity)),
    mostRuns: Math.max(effort.leastRuns, Math.round(needed * share * effort.mostRuns)),
  };
}

export interface Lead {
  /** How many runs have found the best arrangement. */
  readonly recurred: number;
  /** Whether its target is so far below that of the best rival that this has no chance to speak of. */
  readonly isDecisive: boolean;
  /** How many of the best clusters contend, though only one run has found them. They measure what is still to be found. */
  readonly singles: number;
}

export function leadOf({ inputs, compare }: SearchContext, state: SearchState): Lead {
  const { watchedClusters, contendingGap, decisiveGap } = inputs.parameters.sampling;
  const { radius, variantRadius } = inputs.parameters.clusters;
  const solutions = allSolutions(state).filter(({ unguided }) => !unguided);
  const near = solutions.filter(({ target }) => target < solutions[0].target + contendingGap + decisiveGap);
  const clusters = cluster(near, compare, radius, watchedClusters).filter(
    ({ members }) => members[0].target < solutions[0].target + contendingGap,
  );
  const runs = clusters.map(({ members }) => new Set(members.map(({ run }) => run)).size);
  const rival = solutions.find(({ poses }) => compare(poses, solutions[0].poses, variantRadius).apart > variantRadius);
  return {
    recurred: runs[0] ?? 0,
    isDecisive: !rival || rival.target - solutions[0].target >= decisiveGap,
    singles: runs.filter((count) => count === 1).length,
  };
}

/**
 * Without a decisive margin, a funnel that has not been found yet could well be deeper. The search then makes twice its least
 * number of runs, and every contender must recur. These two count the calibration run, like `finished`.
 */
const leastFinished = ({ leastRuns }: Effort, { isDecisive }: Lead): number => 1 + (isDecisive ? 1 : 2) * leastRuns;
const mostFinished = ({ mostRuns }: Effort): number => 1 + mostRuns;

export function hasSettled(effort: Effort, finished: number, lead: Lead): boolean {
  const { recurred, isDecisive, singles } = lead;
  return finished >= leastFinished(effort, lead) && recurred >= effort.agreeing && (isDecisive || singles === 0);
}

/** A guess at how many runs there will be, the calibration run included. */
export function expectedRuns(effort: Effort, finished: number, lead: Lead): number {
  const more = Math.max(1, effort.agreeing - lead.recurred, lead.isDecisive ? 0 : lead.singles);
  return Math.min(Math.max(finished + more, leastFinished(effort, lead)), mostFinished(effort));
}

/**
 * How many runs should be under way. A second keeps the device busy while the host takes in the first, if it is expected to be
 * needed. A wide device gets as many as fill its `width`, since it takes no longer for them than for one.
 */
export function runsAtOnce({ walkers }: Effort, width: number, expected: number): number {
  const filling = Math.max(1, Math.ceil(width / walkers));
  return clamp(expected, filling, 2 * filling);
}
