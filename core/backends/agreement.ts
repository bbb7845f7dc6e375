// Checks a back end against the f64 reference, in a few evaluations. Users' graphics drivers cannot be tested in advance.
import type { Pose } from '../geometry/pose';
import { cumulativeShares, mutate, SLOT } from '../search/moves';
import { keyFor, uniform } from '../search/random';
import { fitScale } from '../target/discrepancy';
import { PENALTY_NAMES, targetOf } from '../target/penalties';
import { rounded } from '../wording';
import { newChain, packPoses, unpackPoses, type Backend, type Evaluation, type Leg, type Plan } from './backend';
import type { Problem } from './problem';
import { evaluateExactly } from './reference/reference-backend';

export interface Agreement {
  /** The largest difference of an intensity, relative to the largest among its neighbouring shells. */
  readonly deviation: number;
  /** Where the back end is wrong: a phrase that says what differs. */
  readonly disagreement?: string;
}

/** The kernels interpolate in tables, which the reference does not. */
const INTENSITY_TOLERANCE = 0.01;
/** Rounding can put a probe in the next cell of a grid, which changes the cross penalty by up to about this. */
const CELL_ALLOWANCE = 0.2;
const HOT: Leg = { temperature: Infinity, logarithmic: false, mutations: 6, successes: 1e9, sizes: [0.3, 1] };
const COLD: Leg = { ...HOT, temperature: 0, mutations: 24 };

/** False if either is NaN. */
const near = (value: number, expected: number, allowance = 0): boolean =>
  Math.abs(value - expected) <= allowance + 2e-3 * (1 + Math.abs(expected));

export function intensityDeviation(found: Evaluation, exact: Evaluation): number {
  return Math.max(
    ...exact.intensities.map((shells, curve) =>
      Math.max(
        ...shells.map(
          (value, k) =>
            Math.abs(found.intensities[curve][k] - value) /
            Math.max(1e-30, ...shells.subarray(Math.max(0, k - 2), k + 3)),
        ),
      ),
    ),
  );
}

/** χ² and the target are checked on the back end's own intensities: precise data would magnify the tables' error. */
function faultIn(plan: Plan, found: Evaluation, exact: Evaluation): string | undefined {
  const deviation = intensityDeviation(found, exact);
  if (Number.isNaN(deviation)) return 'its intensities are not numbers';
  if (deviation > INTENSITY_TOLERANCE) return `its intensities are off by ${rounded(100 * deviation, 2)}%`;
  const chi2 = found.intensities.map((shells, curve) => fitScale(plan.discrepancies[curve], shells).chi2);
  const figures = [
    ...PENALTY_NAMES.map((name) => ({
      name: `${name} penalty`,
      value: found.penalties[name],
      expected: exact.penalties[name],
      allowance: name === 'cross' ? CELL_ALLOWANCE : 0,
    })),
    ...chi2.map((expected, curve) => ({ name: 'χ²', value: found.chi2[curve], expected, allowance: 0 })),
    { name: 'target', value: found.target, expected: targetOf(chi2, plan.weights, found.penalties), allowance: 0 },
  ];
  const wrong = figures.find(({ value, expected, allowance }) => !near(value, expected, allowance));
  return wrong && `its ${wrong.name} is ${rounded(wrong.value, 5)} and should be ${rounded(wrong.expected, 5)}`;
}

/** At an infinite temperature every mutation is accepted, so the poses can be foretold without an evaluation. */
async function movesRightly(backend: Backend, problem: Problem, plan: Plan, start: readonly Pose[]): Promise<boolean> {
  const [key, shares] = [keyFor(0, 1), cumulativeShares(plan.moves)];
  let poses = start;
  for (let counter = 0; counter < HOT.mutations; counter++) {
    const random = (slot: number): number => uniform(key, counter, slot);
    const move = plan.moves[shares.findIndex((share) => random(SLOT.move) < share)];
    poses = mutate(problem.geometry.group, poses, move, HOT.sizes, random);
  }
  const [{ chain, accepted }] = await backend.advance(plan, [newChain(key, start)], HOT);
  return accepted === HOT.mutations && packPoses(poses).every((value, i) => near(chain.poses[i], value));
}

/** Compares the first sample, and the end of a short descent from the last. */
export async function checkBackend(
  backend: Backend,
  problem: Problem,
  plan: Plan,
  samples: readonly (readonly Pose[])[],
): Promise<Agreement> {
  const [first, last] = [samples[0], samples[samples.length - 1]];
  const moving = plan.moves.length > 0;
  const [{ chain }] = await backend.advance(
    plan,
    [newChain(keyFor(0, 2), last)],
    moving ? COLD : { ...COLD, mutations: 0 },
  );
  const candidates = [first, unpackPoses(chain.poses)];
  const found = await backend.evaluate(plan, candidates);
  const exact = candidates.map((poses) => evaluateExactly(problem, plan, poses));
  const deviation = Math.max(...found.map((evaluation, i) => intensityDeviation(evaluation, exact[i])));
  let disagreement = faultIn(plan, found[0], exact[0]) ?? faultIn(plan, found[1], exact[1]);
  // A chain at zero temperature stands on its best poses, whose target it pieced together from its caches.
  if (!near(chain.bestTarget, found[1].target, CELL_ALLOWANCE * plan.weights.cross))
    disagreement ??= 'its chains lose track of their target';
  if (moving && !(await movesRightly(backend, problem, plan, first))) disagreement ??= 'its mutations differ';
  return { deviation, disagreement };
}
