// One cohort of the auto strategy: chains from random starts, cooled together on ln F, the worse ones dropped on the way.
//
// Annealing ln F needs no scale. Near a minimum F grows as x², so exp(−ln F / T) can hold a chain with n degrees of
// freedom only below T = 2 / n. Cooling starts just under that.
import { newChain, type Advanced, type Chain, type Leg, type Plan } from '../backends/backend';
import type { Project } from '../formats/project-schema';
import { pointGroup } from '../geometry/point-groups';
import type { Pose } from '../geometry/pose';
import { dotProduct, mean } from '../maths/numbers';
import { slidesFreely } from '../target/geometry';
import { degreesOfFreedom } from './classic-moves';
import type { RandomKey } from './random';

export const LEGS = 12;
/** In a chain, for each degree of freedom. */
const MUTATIONS_PER_FREEDOM = 1200;
/** The first temperature times the degrees of freedom, and the last temperature over the first. */
const HOT = 1.7;
const COOLING = 0.03;
/** After these legs the worse half of the chains is dropped, but for those that are close behind the best. */
const CULLS = [4, 8];
const CLOSE_BEHIND = 1.5;
/** By this share of the cooling, the cross penalty has its full weight. */
const HARDENED = 0.85;
/** For this many legs, the subunits are held together. */
const GATHERING = 3;

export interface Cohort {
  readonly plan: Plan;
  /** The cross penalty's weight starts at this share of the user's. Soft subunits can pass through one another to interlock. */
  readonly hardness: number;
  /** The best first, after any leg. */
  readonly chains: readonly Chain[];
}

export function newCohort(
  plan: Plan,
  hardness: number,
  starts: readonly { key: RandomKey; poses: readonly Pose[] }[],
): Cohort {
  return { plan, hardness, chains: starts.map(({ key, poses }) => newChain(key, poses)) };
}

/** The degrees of freedom that change the particle, rather than only its frame. */
function innerFreedom(project: Project): number {
  const { kind, fold } = pointGroup(project.symmetry);
  const frame = kind === 'cyclic' && slidesFreely(project) ? (fold === 1 ? 6 : 2) : 0;
  return degreesOfFreedom(project.subunits) - frame;
}

/** `length` scales the number of mutations. */
export function legOf(project: Project, length: number, leg: number): Leg {
  const cooled = leg / (LEGS - 1);
  const hot = HOT / Math.max(6, innerFreedom(project));
  const mutations = Math.ceil((MUTATIONS_PER_FREEDOM * length * degreesOfFreedom(project.subunits)) / LEGS);
  return {
    temperature: hot * COOLING ** cooled,
    logarithmic: true,
    mutations,
    successes: mutations,
    sizes: [0.05 * 0.15 ** cooled, 0.3 ** cooled],
  };
}

/**
 * Far from any fit χ² is a high plateau, beside which the disconnectivity penalty is nothing: a chain would drift apart for
 * good. So the penalty's weight starts on the scale of that plateau, the χ² of no model at all.
 */
function gatheringFactor({ discrepancies }: Plan): number {
  return Math.max(1, mean(discrepancies.map(({ floor, data }) => floor + dotProduct(data, data))) / 4);
}

export function planOf({ plan, hardness }: Cohort, leg: number): Plan {
  const cross = plan.weights.cross * hardness ** Math.max(0, 1 - leg / (LEGS - 1) / HARDENED);
  const disconnectivity = plan.weights.disconnectivity * (leg < GATHERING ? gatheringFactor(plan) : 1);
  return { ...plan, weights: { ...plan.weights, cross, disconnectivity } };
}

/** The chains to take into a leg. The target may have changed, so each forgets its best. */
export function entering({ chains }: Cohort, leg: number): Chain[] {
  const kept = CULLS.includes(leg - 1)
    ? chains.filter(
        ({ bestTarget }, rank) => rank < chains.length / 2 || bestTarget < CLOSE_BEHIND * chains[0].bestTarget,
      )
    : chains;
  return kept.map((chain) => ({ ...chain, bestTarget: Infinity }));
}

export function after(cohort: Cohort, advanced: readonly Advanced[]): Cohort {
  return { ...cohort, chains: advanced.map(({ chain }) => chain).sort((a, b) => a.bestTarget - b.bestTarget) };
}
