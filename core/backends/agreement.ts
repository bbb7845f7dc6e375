// Checks a back end against the f64 reference, in a few evaluations. Users' graphics drivers cannot be tested in advance.
import { keyFor, randomStream, uniform } from '../maths/random';
import { ORIGIN, rotationMatrix, scale, unitQuaternion } from '../maths/vectors';
import type { State } from '../model/assembly';
import { firstRows, fitScale, type Discrepancy } from '../target/discrepancy';
import { PENALTY_NAMES, targetOf } from '../target/penalties';
import { rounded } from '../wording';
import { newWalker, packPoses, unpackPoses } from './backend';
import type { Backend, Evaluation, SamplingSettings, TemperatureStep } from './backend';
import { interfaceBounds, type Bounds } from './interface-bounds';
import { cumulativeShares, mutate, SLOT, type Move } from './moves';
import { MATRIX_BITS, SITE_BITS } from './packed/scan-layout';
import type { Problem } from './problem';
import { evaluateExactly } from './reference/reference-backend';
import { scanExactly, type Scan } from './scan';

export interface Agreement {
  /** The largest difference of an intensity, relative to the largest among its neighbouring knots. */
  readonly deviation: number;
  /** Where the back end is wrong: a phrase that says what differs. */
  readonly disagreement?: string;
}

const TOLERANCE = 2e-3;
/** The kernels interpolate in tables, which the reference does not. */
const INTENSITY_TOLERANCE = 0.01;
/** Rounding can put a probe in the next cell of a grid, which changes the cross penalty by up to about this. */
const CELL_ALLOWANCE = 0.2;
/** Any tail would do. */
const TAIL = 8;
/** Samples lie about as far out as the particle reaches. At this share of that, subunits touch. */
const CROWDING = 0.3;
const HOT = { temperature: Infinity, mutations: 6, successes: 1e9, sizes: [0.3, 1] } as const;
const COLD: TemperatureStep = { ...HOT, temperature: 0, mutations: 24 };

/** False if either is NaN. */
const near = (value: number, expected: number, allowance = 0): boolean =>
  Math.abs(value - expected) <= allowance + TOLERANCE * (1 + Math.abs(expected));

/** A negative term makes a sum smaller, but not the error of its other terms. */
const cancelled = (term: number): number => TOLERANCE * Math.max(0, -term);

export function intensityDeviation(found: Evaluation, exact: Evaluation): number {
  return Math.max(
    ...exact.intensities.flatMap((values, curve) =>
      Array.from(values, (value, k) => {
        const largest = Math.max(1e-30, ...values.subarray(Math.max(0, k - 2), k + 3));
        return Math.abs(found.intensities[curve][k] - value) / largest;
      }),
    ),
  );
}

/** χ² and the target are checked on the back end's own intensities: precise data would magnify the tables' error. */
function faultIn(
  sampling: SamplingSettings,
  found: Evaluation,
  exact: Evaluation,
  { least, most }: Bounds,
): string | undefined {
  const deviation = intensityDeviation(found, exact);
  if (Number.isNaN(deviation)) return 'its intensities are not numbers';
  if (deviation > INTENSITY_TOLERANCE) return `its intensities are off by ${rounded(100 * deviation, 2)}%`;
  const chi2 = found.intensities.map((values, curve) => fitScale(sampling.discrepancies[curve], values).chi2);
  const score = sampling.weights.interface * found.interface;
  const figures = [
    ...PENALTY_NAMES.map((name) => ({
      name: `${name} penalty`,
      value: found.penalties[name],
      expected: exact.penalties[name],
      allowance: name === 'cross' ? CELL_ALLOWANCE : 0,
    })),
    { name: 'interface score', value: found.interface, expected: (least + most) / 2, allowance: (most - least) / 2 },
    ...chi2.map((expected, curve) => ({ name: 'χ²', value: found.chi2[curve], expected, allowance: 0 })),
    {
      name: 'target',
      value: found.target,
      expected: targetOf(chi2, sampling.weights, found.penalties) + score,
      allowance: cancelled(score),
    },
  ];
  const wrong = figures.find(({ value, expected, allowance }) => !near(value, expected, allowance));
  return wrong && `its ${wrong.name} is ${rounded(wrong.value, 5)} and should be ${rounded(wrong.expected, 5)}`;
}

/** At an infinite temperature every mutation is accepted, so the poses can be foretold without an evaluation. */
async function movesRightly(backend: Backend, problem: Problem, sampling: SamplingSettings, start: State) {
  const [key, shares] = [keyFor(0, 1), cumulativeShares(sampling.moves)];
  let poses = start;
  for (let counter = 0; counter < HOT.mutations; counter++) {
    const random = (slot: number): number => uniform(key, counter, slot);
    const move = sampling.moves[shares.findIndex((share) => random(SLOT.move) < share)];
    poses = mutate(problem.geometry.group, poses, move, HOT.sizes, random);
  }
  const [{ walker, accepted }] = await backend.advance(sampling, [newWalker(key, start)], HOT);
  return accepted === HOT.mutations && packPoses(poses).every((value, i) => near(walker.poses[i], value));
}

/** Compares the first sample, and the end of a short descent from the last. */
async function checkUnder(
  backend: Backend,
  problem: Problem,
  sampling: SamplingSettings,
  samples: readonly State[],
): Promise<Agreement> {
  const [first, last] = [samples[0], samples[samples.length - 1]];
  const moving = sampling.moves.length > 0;
  const [{ walker }] = await backend.advance(
    sampling,
    [newWalker(keyFor(0, 2), last)],
    moving ? COLD : { ...COLD, mutations: 0 },
  );
  const candidates = [first, unpackPoses(walker.poses)];
  const found = await backend.evaluate(sampling, candidates);
  const { weights } = sampling;
  const unscored = { ...sampling, weights: { ...weights, interface: 0 } };
  const exact = candidates.map((poses) => evaluateExactly(problem, unscored, poses));
  const bounds =
    problem.interface && weights.interface > 0
      ? candidates.map(interfaceBounds(problem.geometry, problem.interface))
      : candidates.map(() => ({ least: 0, most: 0 }));
  const deviation = Math.max(...found.map((evaluation, i) => intensityDeviation(evaluation, exact[i])));
  let disagreement =
    faultIn(sampling, found[0], exact[0], bounds[0]) ?? faultIn(sampling, found[1], exact[1], bounds[1]);
  // A walker at zero temperature stands on its best poses, whose target it pieced together from its caches.
  const { least, most } = bounds[1];
  const allowance = CELL_ALLOWANCE * weights.cross + weights.interface * (most - least + cancelled(least));
  if (!near(walker.bestTarget, found[1].target, allowance)) disagreement ??= 'its walkers lose track of their target';
  if (moving && !(await movesRightly(backend, problem, sampling, first))) disagreement ??= 'its mutations differ';
  return { deviation, disagreement };
}

/** The first half of its bands, with a tail. */
const halved = (discrepancy: Discrepancy): Discrepancy => ({
  ...firstRows(discrepancy, 4 * Math.ceil(discrepancy.data.length / 8)),
  tail: TAIL,
});

/** The state with its subunits drawn in, so that there is an interface to score. */
const crowded = (poses: State): State => poses.map((pose) => ({ ...pose, position: scale(pose.position, CROWDING) }));

/** Of the first subunit, onto the last mate of the last. */
function jumpOn({ geometry: { bodies, group } }: Problem): Move {
  const partner = { subunit: bodies.length - 1, mate: group.operations.length - 1, point: ORIGIN };
  return {
    ...{ frequency: 1, members: [0], anchors: [{ ...partner, subunit: 0, mate: 0 }, partner], between: 0, axis: 'any' },
    ...{ angle: 0, angleStep: 0, spatialStep: 0, scaled: false },
    jump: { rotation: [0.5, -0.5, 0.5, 0.5], position: [7, -5, 3] },
  };
}

/** A small scan of random fields, which every back end must sum to the very same integers. */
async function scansRightly(backend: Backend): Promise<boolean> {
  const random = randomStream(keyFor(0, 5));
  const upTo = (most: number): number => Math.round(most * (2 * random() - 1));
  const turn = rotationMatrix(unitQuaternion([1, 2, 3, 4])).flat();
  const scan: Scan = {
    ...{ size: [7, 6, 9], reach: 4, rotations: Int32Array.from(turn, (value) => Math.round(value * 2 ** MATRIX_BITS)) },
    fields: Int8Array.from({ length: 2 * 7 * 6 * 9 }, () => upTo(127)),
    sites: Int32Array.from({ length: 4 * 20 }, (_, i) =>
      i % 4 < 3 ? upTo(2 ** (SITE_BITS + 1)) : Number(random() < 0.5),
    ),
  };
  return `${await backend.scan(scan)}` === `${scanExactly(scan)}`;
}

/** A problem with an interface score is also checked under settings like those of a search that it guides. */
export async function checkBackend(
  backend: Backend,
  problem: Problem,
  sampling: SamplingSettings,
  samples: readonly State[],
): Promise<Agreement> {
  const plain = await checkUnder(backend, problem, sampling, samples);
  if (plain.disagreement || !problem.interface) return plain;
  const guided = {
    ...sampling,
    weights: { ...sampling.weights, interface: 1 },
    discrepancies: sampling.discrepancies.map(halved),
  };
  const { deviation, disagreement } = await checkUnder(backend, problem, guided, [crowded(samples[0]), ...samples]);
  if (!disagreement && !(await scansRightly(backend))) return { deviation, disagreement: 'its scans differ' };
  const jumping = { ...guided, moves: [jumpOn(problem)] };
  const jumpsRightly = !!disagreement || (await movesRightly(backend, problem, jumping, samples[0]));
  return {
    deviation: Math.max(plain.deviation, deviation),
    disagreement: jumpsRightly ? disagreement : 'its jumps differ',
  };
}
