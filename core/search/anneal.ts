// One run of the auto strategy: many walkers from random starts, cooled together, the worse ones dropped on the way.
//
// Guided walkers follow the whole target. Soft ones follow the scattering alone while they are hot, with subunits that can pass
// through one another. They find interlocked assemblies, and show what the data decide without the interface score.
import { newWalker, type Advanced, type Backend, type SamplingSettings, type Walker } from '../backends/backend';
import type { Move } from '../backends/moves';
import type { Problem } from '../backends/problem';
import { pointGroup } from '../maths/point-groups';
import { keyFor, type RandomKey } from '../maths/random';
import type { State } from '../model/assembly';
import type { CoolingStep } from '../model/parameters/sampling';
import type { Planned } from '../model/plan';
import type { Weights } from '../model/settings';
import type { Discrepancy } from '../target/discrepancy';
import { autoMoves } from './auto-moves';
import { posteriorWeights, upTo } from './calibrate';

function softShares({ project, parameters }: Planned): number[] {
  const { kind, operations } = pointGroup(project.symmetry);
  const { twoCopies, dihedral, moreCopies } = parameters.sampling.softShares;
  return kind === 'dihedral' ? dihedral : project.subunits.length * operations.length > 2 ? moreCopies : twoCopies;
}

export interface Annealing {
  readonly inputs: Planned;
  readonly problem: Problem;
  readonly backend: Pick<Backend, 'advance'>;
  readonly likelihoods: readonly Discrepancy[];
  /** With a small tolerance, if they differ. */
  readonly sharpLikelihoods?: readonly Discrepancy[];
  readonly schedule: readonly CoolingStep[];
  /** In place of `autoMoves`. */
  readonly movesFor?: (leaps: boolean) => Move[];
  /** Whether no walker is soft. */
  readonly guidedOnly?: boolean;
  readonly signal?: AbortSignal;
  /** Called after each step, with the share of the steps before it, and the walkers that follow the whole target, the best first. */
  readonly onStep?: (part: number, temperature: number, advanced: Advanced[], guided: Walker[]) => Promise<void>;
}

export interface Ends {
  /** The best first. */
  readonly walkers: Walker[];
  /** Those that never felt the interface score. None if it has no weight. */
  readonly unguided: Walker[];
}

function weightsIn(inputs: Planned, { score, stiffness, leaps }: CoolingStep, soft: boolean): Weights {
  const given = inputs.choices.objective.weights;
  const weights = posteriorWeights(inputs, soft ? 0 : given.interface * score * (leaps ? coolingOf(inputs) : 1));
  const guided = !soft && given.interface > 0;
  const cross = soft
    ? stiffness * given.cross
    : guided && score > 0
      ? posteriorWeights(inputs).cross
      : Math.max(0.2, stiffness) * given.cross;
  return { ...weights, cross, contacts: Math.sqrt(stiffness) * given.contacts };
}

export const byBest = (a: Walker, b: Walker): number => a.bestTarget - b.bestTarget;

/** The target may have changed, so each walker forgets its best. A clone keeps the random numbers of the walker that it replaces. */
function entering(walkers: readonly Walker[], { keep, parents = 1 }: CoolingStep): Walker[] {
  return walkers.slice(0, Math.ceil(keep * walkers.length)).map((walker, rank) => {
    const { poses, best } = walkers[rank % Math.ceil(parents * walkers.length)];
    return { ...walker, poses: keep < 1 ? best : poses, bestTarget: Infinity };
  });
}

/** A factor on the temperatures. */
const coolingOf = ({ complexity, parameters }: Planned): number =>
  Math.min(1, parameters.sampling.coolsFrom / complexity);

type Settings = Pick<Annealing, 'inputs' | 'problem' | 'likelihoods' | 'sharpLikelihoods' | 'movesFor'>;

/** For the guided walkers, the soft ones, and the soft ones with a small tolerance. */
export function samplingsIn(
  { inputs, problem, likelihoods, sharpLikelihoods, movesFor }: Settings,
  step: CoolingStep,
): SamplingSettings[] {
  const moves = movesFor?.(step.leaps) ?? autoMoves(inputs, problem.geometry, step.leaps);
  return [likelihoods, likelihoods, sharpLikelihoods ?? likelihoods].map((own, cohort) => ({
    weights: weightsIn(inputs, step, cohort > 0),
    discrepancies: upTo(problem, own, step.qMax, step.qMax > 0 ? 3 : 1),
    moves,
  }));
}

export async function anneal(annealing: Annealing, starts: readonly { key: RandomKey; poses: State }[]): Promise<Ends> {
  const { inputs, backend, schedule, signal, onStep } = annealing;
  const { unguidedShare } = inputs.parameters.sampling;
  const all = starts.map(({ key, poses }) => newWalker(key, poses));
  const hasSoft = schedule[0].leaps && !annealing.guidedOnly;
  const [soft, sharp] = softShares(inputs).map((share) => (hasSoft ? Math.floor(share * all.length) : 0));
  const guided = all.length - soft - sharp;
  let cohorts = [all.slice(0, guided), all.slice(guided, guided + soft), all.slice(guided + soft)];
  for (const [index, step] of schedule.entries()) {
    cohorts = cohorts.map((walkers) => entering(walkers, step));
    if (!step.leaps && schedule[index - 1]?.leaps) {
      // What the soft walkers found gets its chance under the whole target too.
      const copies = [...cohorts[1], ...cohorts[2]].map((walker) => ({ ...walker, key: keyFor(...walker.key) }));
      const unguided = inputs.choices.objective.weights.interface > 0 ? Math.ceil(unguidedShare * all.length) : 0;
      cohorts = [[...cohorts[0], ...copies], cohorts[1].slice(0, unguided)];
    }
    const { mutations, sizes } = step;
    const temperature = coolingOf(inputs) * step.temperature;
    const samplings = samplingsIn(annealing, step);
    const settings = { temperature, mutations, successes: mutations, sizes };
    const advanced = await Promise.all(
      cohorts.map((walkers, cohort) =>
        walkers.length > 0 ? backend.advance(samplings[cohort], walkers, settings, signal) : [],
      ),
    );
    cohorts = advanced.map((some) => some.map(({ walker }) => walker).sort(byBest));
    await onStep?.(index / schedule.length, temperature, advanced.flat(), cohorts[0]);
  }
  return { walkers: cohorts[0], unguided: cohorts[1] };
}
