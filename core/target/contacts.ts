// How far an arrangement is from its contact conditions.
import { mean, sum } from '../maths/numbers';
import { HOME, matePose, placeAll } from '../maths/pose';
import type { State } from '../model/assembly';
import type { Condition, ResidueRange } from '../model/conditions';
import { DOUBT_COST, DOUBT_WIDTH } from './constants';
import type { Geometry } from './geometry';

export interface Approach {
  /** In Å. */
  readonly distance: number;
  /** The two residues, each as a range of one. */
  readonly ends: readonly [ResidueRange, ResidueRange];
}

/** The closest pair of residues among the condition's alternatives. Flexible ones need the `traces` of the built links. */
export function closestApproach(
  { bodies, group }: Geometry,
  { alternatives }: Condition,
  poses: State,
  traces: readonly Float64Array[] = [],
): Approach {
  function placed({ subunit, link, mate, first, last }: ResidueRange): Float64Array {
    const [pose, trace] = link === undefined ? [poses[subunit], bodies[subunit].trace] : [HOME, traces[link]];
    return placeAll(matePose(group.operations[mate], pose), trace.subarray(3 * first, 3 * last + 3));
  }
  const only = (range: ResidueRange, at: number): ResidueRange => ({
    ...range,
    first: range.first + at / 3,
    last: range.first + at / 3,
  });
  let [least, ends] = [Infinity, alternatives[0]];
  for (const [from, to] of alternatives) {
    const [a, b] = [placed(from), placed(to)];
    for (let i = 0; i < a.length; i += 3) {
      for (let j = 0; j < b.length; j += 3) {
        const square = (a[i] - b[j]) ** 2 + (a[i + 1] - b[j + 1]) ** 2 + (a[i + 2] - b[j + 2]) ** 2;
        if (square < least) [least, ends] = [square, [only(from, i), only(to, j)]];
      }
    }
  }
  return { distance: Math.sqrt(least), ends };
}

/** For each condition, by how many Å it is missed. */
export function contactExcesses(geometry: Geometry, poses: State): number[] {
  return geometry.conditions.map((condition) =>
    Math.max(0, closestApproach(geometry, condition, poses).distance - condition.limit),
  );
}

/** The root-mean-square excess in Å, plus the cost of each that is `doubtful`. */
export function contactsPenalty(
  excesses: readonly number[],
  conditions: readonly Pick<Condition, 'doubtful'>[] = [],
): number {
  const [firm, doubtful] = [false, true].map((kind) => excesses.filter((_, i) => !!conditions[i]?.doubtful === kind));
  return (
    (firm.length > 0 ? Math.sqrt(mean(firm.map((excess) => excess * excess))) : 0) +
    DOUBT_COST * sum(doubtful.map((excess) => Math.log(1 + (excess / DOUBT_WIDTH) ** 2)))
  );
}
