// The back end that the others are tested against: plain f64, with no table, cache or early rejection.
import type { Pose } from '../../geometry/pose';
import { cumulativeShares, mutate, SLOT } from '../../search/moves';
import { uniform } from '../../search/random';
import { fitScale } from '../../target/discrepancy';
import { penaltiesOf, targetOf } from '../../target/penalties';
import {
  packPoses,
  unpackPoses,
  type Advanced,
  type Backend,
  type Chain,
  type Evaluation,
  type Leg,
  type Plan,
} from '../backend';
import type { Problem } from '../problem';
import { constructIntensity } from './intensity';

export function evaluateExactly(
  { geometry, constructs }: Problem,
  plan: Omit<Plan, 'moves'>,
  poses: readonly Pose[],
): Evaluation {
  const intensities = constructs.map((construct) => constructIntensity(construct, geometry.group, poses));
  const chi2 = intensities.map((intensity, curve) => fitScale(plan.discrepancies[curve], intensity).chi2);
  const penalties = penaltiesOf(geometry, poses);
  return { intensities, chi2, penalties, target: targetOf(chi2, plan.weights, penalties) };
}

function advanceChain(problem: Problem, plan: Plan, chain: Chain, leg: Leg): Advanced {
  const shares = cumulativeShares(plan.moves);
  let poses = unpackPoses(chain.poses);
  let { target } = evaluateExactly(problem, plan, poses);
  let [best, bestTarget] = target < chain.bestTarget ? [chain.poses, target] : [chain.best, chain.bestTarget];
  let [tried, accepted] = [0, 0];
  for (; tried < leg.mutations && accepted < leg.successes; tried++) {
    const random = (slot: number): number => uniform(chain.key, chain.counter + tried, slot);
    const move = plan.moves[shares.findIndex((share) => random(SLOT.move) < share)];
    const trial = mutate(problem.geometry.group, poses, move, leg.sizes, random);
    const allowance = -leg.temperature * Math.log(random(SLOT.threshold));
    const trialTarget = evaluateExactly(problem, plan, trial).target;
    if (!(trialTarget <= (leg.logarithmic ? target * Math.exp(allowance) : target + allowance))) continue;
    [poses, target] = [trial, trialTarget];
    accepted++;
    if (target < bestTarget) [best, bestTarget] = [packPoses(poses), target];
  }
  const next = { key: chain.key, counter: chain.counter + tried, poses: packPoses(poses), best, bestTarget };
  return { chain: next, tried, accepted, complete: tried };
}

export function referenceBackend(problem: Problem): Backend {
  return {
    evaluate: async (plan, candidates) => candidates.map((poses) => evaluateExactly(problem, plan, poses)),
    advance: async (plan, chains, leg) => chains.map((chain) => advanceChain(problem, plan, chain, leg)),
  };
}
