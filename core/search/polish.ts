// Takes an arrangement to the nearest minimum of the true target. The true target is slow, so each round minimises
// the fast one, corrected to agree with it where the round starts.
import { newChain, unpackPoses, type Plan } from '../backends/backend';
import type { Pose } from '../geometry/pose';
import { add, multiply, norm, ORIGIN, rotationAbout, scale, type Vec3 } from '../geometry/vectors';
import { centralDifferences, minimise } from '../maths/least-squares';
import { fitScale } from '../target/discrepancy';
import { PENALTY_NAMES } from '../target/penalties';
import { appraise, type Appraisal, type Bench } from './appraise';
import { calibratedPlan } from './calibrate';
import { degreesOfFreedom, directionsOf, freedomOf } from './classic-moves';
import type { RandomKey } from './random';

/** For derivatives, in Å: wide enough to see past the steps of the clearance grid. */
const DIFFERENCE = 0.2;
/** A round's short annealing: its legs, their mutations for each degree of freedom, and its first temperature. */
const LEGS = 6;
const MUTATIONS_PER_FREEDOM = 50;
const WARM = 0.02;
/** How far, as a share of their ranges, the solvent parameters may stray within a round. */
const SOLVENT_SHARE = 0.1;

function leastSquares({ inputs, problem, kernel }: Bench, plan: Plan, start: readonly Pose[]): readonly Pose[] {
  // Each parameter moves a subunit's atoms by about 1 Å.
  const parameters = inputs.project.subunits.flatMap((settings, subunit) => {
    const freedom = freedomOf(settings);
    const { radius } = problem.geometry.bodies[subunit];
    return directionsOf(freedom).flatMap((axis) => [
      ...(freedom.shifts ? [{ subunit, shift: axis, turn: ORIGIN }] : []),
      ...(freedom.turns ? [{ subunit, shift: ORIGIN, turn: scale(axis, 1 / radius) }] : []),
    ]);
  });
  const posesAt = (x: readonly number[]): Pose[] => {
    const sums = start.map((): Record<'shift' | 'turn', Vec3> => ({ shift: ORIGIN, turn: ORIGIN }));
    parameters.forEach(({ subunit, shift, turn }, k) => {
      sums[subunit] = {
        shift: add(sums[subunit].shift, scale(shift, x[k])),
        turn: add(sums[subunit].turn, scale(turn, x[k])),
      };
    });
    return sums.map(({ shift, turn }, subunit) => ({
      rotation: multiply(rotationAbout(scale(turn, 1 / (norm(turn) || 1)), norm(turn)), start[subunit].rotation),
      position: add(start[subunit].position, shift),
    }));
  };
  const residuals = (x: readonly number[]): number[] => {
    const { intensities, penalties } = kernel.evaluate(plan, posesAt(x));
    return [
      ...intensities.flatMap((intensity, curve) =>
        [...fitScale(plan.discrepancies[curve], intensity).residuals].map(
          (value) => value / Math.sqrt(intensities.length),
        ),
      ),
      ...PENALTY_NAMES.map((name) => Math.sqrt(plan.weights[name] * penalties[name])),
    ];
  };
  const done = (before: number, after: number): boolean => after > 0.99 * before;
  return posesAt(
    minimise(
      { residuals, jacobian: centralDifferences(residuals, DIFFERENCE), iterations: 8, done },
      parameters.map(() => 0),
    ).x,
  );
}

export interface Patience {
  readonly rounds: number;
  /** A target above this is not worth another appraisal. */
  readonly hopeless: number;
}

export interface Polished {
  readonly appraisal: Appraisal;
  readonly evaluations: number;
}

/** `plan` is the uncorrected one, with local moves only. */
export function polish(
  bench: Bench,
  plan: Plan,
  poses: readonly Pose[],
  key: RandomKey,
  { rounds, hopeless }: Patience,
): Polished {
  const mutations = MUTATIONS_PER_FREEDOM * degreesOfFreedom(bench.inputs.project.subunits);
  let best = appraise(bench, plan, poses);
  let chain = newChain(key, poses);
  for (let round = 0; round < rounds; round++) {
    const local = calibratedPlan(plan, bench.problem, [best], SOLVENT_SHARE);
    // The penalties have kinks and steps, which annealing passes and least squares does not.
    chain = { ...newChain(key, best.poses), counter: chain.counter };
    for (let leg = 0; leg < LEGS; leg++) {
      const temperature = (WARM * 0.45 ** leg) / (1 + round);
      ({ chain } = bench.kernel.advance(local, chain, {
        temperature,
        logarithmic: true,
        mutations,
        successes: mutations,
        sizes: [0.003, 0.15 * 0.75 ** leg],
      }));
    }
    if (chain.bestTarget > hopeless) break;
    const [before, next] = [best.target, appraise(bench, plan, leastSquares(bench, local, unpackPoses(chain.best)))];
    if (next.target < before) best = next;
    if (best.target > 0.99 * before) break;
  }
  return { appraisal: best, evaluations: chain.counter };
}
