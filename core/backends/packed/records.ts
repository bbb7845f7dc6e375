// The small records that travel to and from a kernel: the plan, chains and evaluations.
import type { Penalties } from '../../formats/project-schema';
import { cumulativeShares, type Move } from '../../search/moves';
import type { Discrepancy } from '../../target/discrepancy';
import { PENALTY_NAMES } from '../../target/penalties';
import type { Advanced, Chain, Evaluation, Plan } from '../backend';
import { Arena, fill, floatsOf, type Fields } from './arena';
import * as L from './layout';

/** Stands in for infinity, which WGSL need not support. */
const HUGE = 3e38;

function fitRecord(arena: Arena, { matrix, data, floor, offset }: Discrepancy): Fields {
  const columns: number[] = [];
  for (let row = 0; row < data.length; row += 4) {
    for (let column = 0; column < row + 4; column++)
      columns.push(...matrix.slice(row, row + 4).map((entries) => entries[column]));
  }
  return {
    [L.FIT_FLOOR]: [floor],
    [L.FIT_MATRIX_AT]: arena.addFloats(columns),
    [L.FIT_DATA_AT]: arena.addFloats(data),
    [L.FIT_OFFSET_AT]: arena.addFloats(offset),
  };
}

function moveRecord(arena: Arena, { anchors, axis, members, ...move }: Move, share: number): Fields {
  return {
    ...Object.fromEntries(
      anchors.flatMap(({ subunit, mate }) => [subunit, mate]).map((value, i) => [L.MOVE_ANCHORS + i, value]),
    ),
    [L.MOVE_POINTS]: anchors.flatMap(({ point }) => [...point, 0]),
    [L.MOVE_AXIS]: typeof axis === 'string' ? [] : axis,
    [L.MOVE_AXIS_KIND]: axis === 'any' ? L.AXIS_ANY : axis === 'line' ? L.AXIS_LINE : L.AXIS_FIXED,
    [L.MOVE_MEMBERS]: members.length,
    [L.MOVE_MEMBERS_AT]: arena.addIntegers(members),
    [L.MOVE_SCALED]: Number(move.scaled),
    [L.MOVE_CUMULATIVE_SHARE]: [share, move.between, move.angle, move.angleStep, move.spatialStep],
  };
}

const packedPlans = new WeakMap<Plan, Uint32Array>();

/** The same plan gives the same array, so a back end can tell when it has nothing to upload. */
export function packPlan(plan: Plan): Uint32Array {
  const known = packedPlans.get(plan);
  if (known) return known;
  const arena = new Arena(8);
  const shares = cumulativeShares(plan.moves);
  const words = arena.finish({
    0: PENALTY_NAMES.map((name) => plan.weights[name]),
    [L.PLAN_MOVES]: plan.moves.length,
    [L.PLAN_MOVES_AT]: arena.addRecords(
      L.MOVE_WORDS,
      plan.moves.map((move, i) => moveRecord(arena, move, shares[i])),
    ),
    [L.PLAN_FITS_AT]: arena.addRecords(
      L.FIT_WORDS,
      plan.discrepancies.map((discrepancy) => fitRecord(arena, discrepancy)),
    ),
  });
  packedPlans.set(plan, words);
  return words;
}

export const chainWords = (problem: Uint32Array): number => L.CHAIN_POSES + 2 * L.POSE_WORDS * problem[L.SUBUNITS];

export function packChains(problem: Uint32Array, chains: readonly Chain[]): Uint32Array {
  const each = chainWords(problem);
  const words = new Uint32Array(each * chains.length);
  chains.forEach(({ key, counter, poses, best, bestTarget }, i) =>
    fill(words.subarray(i * each), {
      [L.CHAIN_KEY]: key[0],
      [L.CHAIN_KEY + 1]: key[1],
      [L.CHAIN_COUNTER]: counter,
      [L.CHAIN_BEST_TARGET]: [Math.min(HUGE, bestTarget)],
      [L.CHAIN_POSES]: poses,
      [L.CHAIN_POSES + poses.length]: best,
    }),
  );
  return words;
}

export function unpackChains(problem: Uint32Array, words: Uint32Array): Advanced[] {
  const [each, floats] = [chainWords(problem), floatsOf(words)];
  const poseWords = L.POSE_WORDS * problem[L.SUBUNITS];
  return Array.from({ length: words.length / each }, (_, i) => {
    const [at, posesAt] = [i * each, i * each + L.CHAIN_POSES];
    return {
      chain: {
        key: [words[at + L.CHAIN_KEY], words[at + L.CHAIN_KEY + 1]],
        counter: words[at + L.CHAIN_COUNTER],
        poses: floats.slice(posesAt, posesAt + poseWords),
        best: floats.slice(posesAt + poseWords, at + each),
        bestTarget: floats[at + L.CHAIN_BEST_TARGET],
      },
      tried: words[at + L.CHAIN_TRIED],
      accepted: words[at + L.CHAIN_ACCEPTED],
      complete: words[at + L.CHAIN_COMPLETE],
    };
  });
}

export const resultWords = (problem: Uint32Array): number =>
  L.RESULT_INTENSITIES + problem[L.ALL_SHELLS] + 4 * Math.ceil(problem[L.CURVES] / 4);

export function unpackEvaluations(problem: Uint32Array, results: Float32Array): Evaluation[] {
  const each = resultWords(problem);
  const curves = Array.from({ length: problem[L.CURVES] }, (_, curve) => problem[L.CURVES_AT] + curve * L.CURVE_WORDS);
  return Array.from({ length: results.length / each }, (_, i) => {
    const result = results.subarray(i * each);
    const shells = result.subarray(L.RESULT_INTENSITIES);
    return {
      intensities: curves.map(
        (at) =>
          new Float64Array(
            shells.subarray(problem[at + L.CURVE_FIRST_SHELL]).subarray(0, 4 * problem[at + L.CURVE_BANDS]),
          ),
      ),
      chi2: curves.map((_, curve) => shells[problem[L.ALL_SHELLS] + curve]),
      penalties: Object.fromEntries(PENALTY_NAMES.map((name, k) => [name, result[k]])) as Penalties,
      target: result[L.RESULT_TARGET],
    };
  });
}
