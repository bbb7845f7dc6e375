// The back end that the others are tested against: plain f64, with no table, cache or early rejection.
import { uniform } from '../../maths/random';
import type { State } from '../../model/assembly';
import { fitScale } from '../../target/discrepancy';
import { griddedScore } from '../../target/interface/score';
import { penaltiesOf, targetOf } from '../../target/penalties';
import { packPoses, unpackPoses } from '../backend';
import type { Advanced, Backend, Evaluation, SamplingSettings, TemperatureStep, Walker } from '../backend';
import { cumulativeShares, mutate, SLOT } from '../moves';
import type { Problem } from '../problem';
import { scanExactly } from '../scan';
import { constructIntensity } from './intensity';

export function evaluateExactly(
  { geometry, constructs, interface: model }: Problem,
  sampling: Omit<SamplingSettings, 'moves'>,
  poses: State,
): Evaluation {
  const intensities = constructs.map((construct, curve) =>
    constructIntensity(construct, poses, sampling.discrepancies[curve].data.length),
  );
  const chi2 = intensities.map((intensity, curve) => fitScale(sampling.discrepancies[curve], intensity).chi2);
  const penalties = penaltiesOf(geometry, poses);
  const { weights } = sampling;
  const score = model && weights.interface > 0 ? griddedScore(geometry, model, poses) : 0;
  const target = targetOf(chi2, weights, penalties) + weights.interface * score;
  return { intensities, chi2, penalties, interface: score, target };
}

function advanceWalker(problem: Problem, sampling: SamplingSettings, walker: Walker, step: TemperatureStep): Advanced {
  const shares = cumulativeShares(sampling.moves);
  let poses = unpackPoses(walker.poses);
  let { target } = evaluateExactly(problem, sampling, poses);
  let [best, bestTarget] = target < walker.bestTarget ? [walker.poses, target] : [walker.best, walker.bestTarget];
  let [tried, accepted] = [0, 0];
  for (; tried < step.mutations && accepted < step.successes; tried++) {
    const random = (slot: number): number => uniform(walker.key, walker.counter + tried, slot);
    const move = sampling.moves[shares.findIndex((share) => random(SLOT.move) < share)];
    const trial = mutate(problem.geometry.group, poses, move, step.sizes, random);
    const allowance = -step.temperature * Math.log(random(SLOT.threshold));
    const trialTarget = evaluateExactly(problem, sampling, trial).target;
    if (!(trialTarget <= target + allowance)) continue;
    [poses, target] = [trial, trialTarget];
    accepted++;
    if (target < bestTarget) [best, bestTarget] = [packPoses(poses), target];
  }
  const next = { key: walker.key, counter: walker.counter + tried, poses: packPoses(poses), best, bestTarget };
  return { walker: next, tried, accepted, complete: tried };
}

export function referenceBackend(problem: Problem): Backend {
  return {
    evaluate: async (sampling, candidates) => candidates.map((poses) => evaluateExactly(problem, sampling, poses)),
    advance: async (sampling, walkers, step) => walkers.map((walker) => advanceWalker(problem, sampling, walker, step)),
    scan: async (scan) => scanExactly(scan),
  };
}
