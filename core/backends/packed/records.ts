// The small records that travel to and from a kernel: the sampling settings, walkers and evaluations.
import type { Penalties } from '../../model/settings';
import { componentCount, interleaved, separated, type Discrepancy } from '../../target/discrepancy';
import { PENALTY_NAMES } from '../../target/penalties';
import { packPoses, type Advanced, type Evaluation, type SamplingSettings, type Walker } from '../backend';
import { cumulativeShares, type Move } from '../moves';
import { Arena, floatsOf, type Fields } from './arena';
import * as L from './layout';

/** Stands in for infinity, which WGSL need not support. */
const HUGE = 3e38;

/** One for each component. They differ in their offsets alone. */
function fitRecords(arena: Arena, discrepancy: Discrepancy): Fields[] {
  const { matrix, data, floor, offset, tail = 0, balance } = discrepancy;
  const columns: number[] = [];
  for (let row = 0; row < data.length; row += 4) {
    for (let column = 0; column < row + 4; column++)
      columns.push(...matrix.slice(row, row + 4).map((entries) => entries[column]));
  }
  const shared = {
    [L.FIT_FLOOR]: [floor],
    [L.FIT_TAIL]: [tail],
    [L.FIT_RELEASE]: [balance?.release ?? 0],
    [L.FIT_RATIOS]: balance?.ratios ?? [],
    [L.FIT_BANDS]: data.length / 4,
    [L.FIT_MATRIX_AT]: arena.addFloats(columns),
    [L.FIT_DATA_AT]: arena.addFloats(data),
  };
  return separated(offset, componentCount(discrepancy)).map((own) => ({
    ...shared,
    [L.FIT_OFFSET_AT]: arena.addFloats(own),
  }));
}

function moveRecord(arena: Arena, { anchors, axis, members, jump, ...move }: Move, share: number): Fields {
  return {
    ...Object.fromEntries(
      anchors.flatMap(({ subunit, mate }) => [subunit, mate]).map((value, i) => [L.MOVE_ANCHORS + i, value]),
    ),
    [L.MOVE_POINTS]: jump ? packPoses([jump]) : anchors.flatMap(({ point }) => [...point, 0]),
    [L.MOVE_JUMPS]: jump ? 1 : 0,
    [L.MOVE_AXIS]: typeof axis === 'string' ? [] : axis,
    [L.MOVE_AXIS_KIND]: axis === 'any' ? L.AXIS_ANY : axis === 'line' ? L.AXIS_LINE : L.AXIS_FIXED,
    [L.MOVE_MEMBERS]: members.length,
    [L.MOVE_MEMBERS_AT]: arena.addIntegers(members),
    [L.MOVE_SCALED]: Number(move.scaled),
    [L.MOVE_CENTRAL]: move.central ? 1 : 0,
    [L.MOVE_CUMULATIVE_SHARE]: [share, move.between, move.angle, move.angleStep, move.spatialStep],
  };
}

const packedSamplings = new WeakMap<SamplingSettings, Uint32Array>();

/** The same settings give the same array, so a back end can tell when it has nothing to upload. */
export function packSampling(sampling: SamplingSettings): Uint32Array {
  const known = packedSamplings.get(sampling);
  if (known) return known;
  const arena = new Arena(12);
  const shares = cumulativeShares(sampling.moves);
  const words = arena.finish({
    0: PENALTY_NAMES.map((name) => sampling.weights[name]),
    [L.TERM_INTERFACE]: [sampling.weights.interface],
    [L.SAMPLING_BANDS]: Math.max(...sampling.discrepancies.map(({ data }) => data.length / 4)),
    [L.SAMPLING_MOVES]: sampling.moves.length,
    [L.SAMPLING_MOVES_AT]: arena.addRecords(
      L.MOVE_WORDS,
      sampling.moves.map((move, i) => moveRecord(arena, move, shares[i])),
    ),
    [L.SAMPLING_FITS_AT]: arena.addRecords(
      L.FIT_WORDS,
      sampling.discrepancies.flatMap((discrepancy) => fitRecords(arena, discrepancy)),
    ),
  });
  packedSamplings.set(sampling, words);
  return words;
}

export const walkerWords = (problem: Uint32Array): number => L.WALKER_POSES + 2 * L.POSE_WORDS * problem[L.SUBUNITS];

export function packWalkers(problem: Uint32Array, walkers: readonly Walker[]): Uint32Array {
  const each = walkerWords(problem);
  const words = new Uint32Array(each * walkers.length);
  const floats = floatsOf(words);
  walkers.forEach(({ key, counter, poses, best, bestTarget }, i) => {
    const at = i * each;
    words[at + L.WALKER_KEY] = key[0];
    words[at + L.WALKER_KEY + 1] = key[1];
    words[at + L.WALKER_COUNTER] = counter;
    floats[at + L.WALKER_BEST_TARGET] = Math.min(HUGE, bestTarget);
    floats.set(poses, at + L.WALKER_POSES);
    floats.set(best, at + L.WALKER_POSES + poses.length);
  });
  return words;
}

export function unpackWalkers(problem: Uint32Array, words: Uint32Array): Advanced[] {
  const [each, floats] = [walkerWords(problem), floatsOf(words)];
  const poseWords = L.POSE_WORDS * problem[L.SUBUNITS];
  return Array.from({ length: words.length / each }, (_, i) => {
    const [at, posesAt] = [i * each, i * each + L.WALKER_POSES];
    return {
      walker: {
        key: [words[at + L.WALKER_KEY], words[at + L.WALKER_KEY + 1]],
        counter: words[at + L.WALKER_COUNTER],
        poses: floats.slice(posesAt, posesAt + poseWords),
        best: floats.slice(posesAt + poseWords, at + each),
        bestTarget: floats[at + L.WALKER_BEST_TARGET],
      },
      tried: words[at + L.WALKER_TRIED],
      accepted: words[at + L.WALKER_ACCEPTED],
      complete: words[at + L.WALKER_COMPLETE],
    };
  });
}

export const resultWords = (problem: Uint32Array): number =>
  L.RESULT_INTENSITIES + problem[L.ALL_KNOTS] + 4 * Math.ceil(problem[L.CURVES] / 4);

export function unpackResults(problem: Uint32Array, results: Float32Array): Evaluation[] {
  const each = resultWords(problem);
  const curves = Array.from({ length: problem[L.CURVES] }, (_, curve) => problem[L.CURVES_AT] + curve * L.CURVE_WORDS);
  const lasts = [...curves.keys()].filter((index) => problem[curves[index] + L.CURVE_COMPONENTS] > 0);
  return Array.from({ length: results.length / each }, (_, i) => {
    const result = results.subarray(i * each);
    const values = result.subarray(L.RESULT_INTENSITIES);
    const intensityOf = (at: number): Float32Array =>
      values.subarray(problem[at + L.CURVE_FIRST_KNOT]).subarray(0, 4 * problem[at + L.CURVE_BANDS]);
    return {
      intensities: lasts.map((last, k) =>
        interleaved(curves.slice((lasts[k - 1] ?? -1) + 1, last + 1).map(intensityOf)),
      ),
      chi2: lasts.map((last) => values[problem[L.ALL_KNOTS] + last]),
      penalties: Object.fromEntries(PENALTY_NAMES.map((name, k) => [name, result[k]])) as Penalties,
      interface: result[L.TERM_INTERFACE],
      target: result[L.RESULT_TARGET],
    };
  });
}
