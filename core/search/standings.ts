// The clusters of a search that is still going on, for display. They are as the fast model sees them, before any polishing.
import type { SamplingSettings } from '../backends/backend';
import { meanOverCurves } from '../model/dataset';
import type { State } from '../model/assembly';
import { basinsOf } from './basins';
import { posteriorWeights, upTo, wideLikelihoods } from './calibrate';
import type { SearchContext } from './context';
import { allSolutions, type SearchState } from './strategy';

export interface Standing {
  /** Stays the same from one run to the next, for as long as the cluster does. */
  readonly id: number;
  readonly poses: State;
  /** In kT, like the next two: −ln of the likelihood. */
  readonly misfit: number;
  readonly interface: number;
  readonly freeEnergy: number;
  /** How many walkers ended in it, and in how many runs. */
  readonly found: number;
  readonly runs: number;
}

const MOST_CLUSTERS = 30;

/** The settings under which the targets of all runs compare. */
export function finalSampling(
  { inputs, problem, sampling }: SearchContext,
  { calibration = [] }: SearchState,
): SamplingSettings {
  const discrepancies = upTo(problem, wideLikelihoods({ inputs, problem }, calibration));
  return { ...sampling, weights: posteriorWeights(inputs), discrepancies };
}

/** The most probable first. `before` are those after the run before. */
export async function standingsOf(
  context: SearchContext,
  state: SearchState,
  before: readonly Standing[],
): Promise<Standing[]> {
  const { compare, cpu } = context;
  const { clusters } = context.inputs.parameters;
  const solutions = allSolutions(state).flatMap((one) => (one.unguided ? [] : { ...one, energy: one.target }));
  const basins = basinsOf(solutions, compare, clusters, MOST_CLUSTERS);
  const evaluated = await cpu.evaluate(
    finalSampling(context, state),
    basins.map(({ members }) => members[0].poses),
  );
  const unclaimed = new Set(before);
  let newest = Math.max(0, ...before.map(({ id }) => id));
  return basins.map(({ members, freeEnergy }, i) => {
    const [{ poses }] = members;
    const same = [...unclaimed].find((old) => compare(poses, old.poses, clusters.radius).apart < clusters.radius);
    unclaimed.delete(same!);
    return {
      ...{ id: same?.id ?? ++newest, poses, freeEnergy },
      ...{ misfit: meanOverCurves(evaluated[i].chi2), interface: evaluated[i].interface },
      found: members.reduce((total, { found }) => total + found, 0),
      runs: new Set(members.map(({ run }) => run)).size,
    };
  });
}
