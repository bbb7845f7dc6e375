// The RMSD between two arrangements, least over their frames and over the numberings of identical copies.
//
// Six points, at ±√3 times the principal axes, have the same moments as a subunit's atoms. They give the all-atom RMSD
// of rigid copies exactly.
import { centroid, concatenate } from '../geometry/points';
import { HOME, placeAll, type Pose } from '../geometry/pose';
import { superpose } from '../geometry/superpose';
import { scale, type Vec3 } from '../geometry/vectors';
import type { Inputs } from '../run/inputs';
import { copiesOf, type Geometry } from '../target/geometry';

export interface Comparison {
  readonly rmsd: number;
  /** Lays the first arrangement on the second. */
  readonly pose: Pose;
}

export type Compare = (from: readonly Pose[], to: readonly Pose[]) => Comparison;

const POINTS = 6;
const NUMBERS = 3 * POINTS;
/** Subunits whose atoms match one for one to within this RMSD, in Å, are interchangeable. */
const SAME_SUBUNIT = 1.5;

/** For each subunit, the first that is identical to it, and its six points carried over from that one. */
export function identicalSubunits(
  { subunits }: Inputs,
  { bodies }: Geometry,
): { kind: number; points: Float64Array }[] {
  const sequences = subunits.map(({ structure }) =>
    Array.from(structure.trace, (atom) => structure.atoms[atom].residueName).join(),
  );
  const own = bodies.map(({ axes }) =>
    concatenate(axes.flatMap((axis) => [scale(axis, Math.sqrt(3)), scale(axis, -Math.sqrt(3))])),
  );
  const pointsOf = (subunit: number): Float64Array =>
    bodies[subunit].trace.length >= 9
      ? bodies[subunit].trace
      : placeAll(HOME, subunits[subunit].structure.xyz, subunits[subunit].centre);
  return subunits.map((_, subunit) => {
    for (let kind = 0; kind < subunit; kind++) {
      if (sequences[kind] !== sequences[subunit] || pointsOf(kind).length !== pointsOf(subunit).length) continue;
      const { pose, rmsd } = superpose(pointsOf(kind), pointsOf(subunit));
      if (rmsd < SAME_SUBUNIT) return { kind, points: placeAll(pose, own[kind]) };
    }
    return { kind: subunit, points: own[subunit] };
  });
}

/** Reorders the copies of `from` so that, as `moved`, each lies nearest its partner in `to`. */
function matchCopies(
  from: Float64Array,
  moved: Float64Array,
  to: Float64Array,
  kinds: readonly number[],
): Float64Array {
  const ordered = new Float64Array(from.length);
  const taken = new Uint8Array(kinds.length);
  kinds.forEach((kind, goal) => {
    let [best, least] = [0, Infinity];
    for (let copy = 0; copy < kinds.length; copy++) {
      if (taken[copy] || kinds[copy] !== kind) continue;
      let squares = 0;
      for (let i = 0; i < NUMBERS && squares < least; i++)
        squares += (moved[copy * NUMBERS + i] - to[goal * NUMBERS + i]) ** 2;
      if (squares < least) [best, least] = [copy, squares];
    }
    taken[best] = 1;
    ordered.set(from.subarray(best * NUMBERS, (best + 1) * NUMBERS), goal * NUMBERS);
  });
  return ordered;
}

export function comparer(inputs: Inputs, geometry: Geometry): Compare {
  const { bodies, group } = geometry;
  const mates = group.operations.length;
  const subunits = identicalSubunits(inputs, geometry);
  const kinds = subunits.flatMap(({ kind }) => new Array<number>(mates).fill(kind));
  const weights = bodies.flatMap(({ atoms }) => new Array<number>(mates * POINTS).fill(atoms));
  const largest = bodies.indexOf(bodies.reduce((a, b) => (b.atoms > a.atoms ? b : a)));
  const twins = [...subunits.keys()].filter((subunit) => subunits[subunit].kind === subunits[largest].kind);
  const pointsOf = (poses: readonly Pose[]): Float64Array =>
    concatenate(
      copiesOf(group, poses).flatMap((copies, subunit) =>
        copies.map((pose) => placeAll(pose, subunits[subunit].points)),
      ),
    );
  // One copy, and the whole assembly's centre with as much weight, so that a twisted copy does not swing the rest.
  const handle = (points: Float64Array, subunit: number): Float64Array =>
    concatenate([
      points.subarray(subunit * mates * NUMBERS, (subunit * mates + 1) * NUMBERS),
      ...new Array<Vec3>(POINTS).fill(centroid(points, weights)),
    ]);

  return (fromPoses, toPoses) => {
    const [from, to] = [pointsOf(fromPoses), pointsOf(toPoses)];
    // By symmetry it is enough to start from the first mate.
    return twins
      .map((twin) => {
        let fit = superpose(handle(from, twin), handle(to, largest));
        for (let round = 0; round < 2; round++)
          fit = superpose(matchCopies(from, placeAll(fit.pose, from), to, kinds), to, weights);
        return fit;
      })
      .reduce((a, b) => (b.rmsd < a.rmsd ? b : a));
  };
}

export interface Cluster<T> {
  /** The best first: it is the representative. */
  readonly members: T[];
  /** Each member's RMSD from it. */
  readonly rmsds: number[];
}

/** Each item, best first, joins the first cluster whose representative is within `radius` Å, or starts one while there is room. */
export function cluster<T extends { poses: readonly Pose[] }>(
  items: readonly T[],
  compare: Compare,
  radius: number,
  most: number,
): Cluster<T>[] {
  const clusters: Cluster<T>[] = [];
  for (const item of items) {
    const joined = clusters.some(({ members, rmsds }) => {
      const { rmsd } = compare(item.poses, members[0].poses);
      if (rmsd > radius) return false;
      members.push(item);
      rmsds.push(rmsd);
      return true;
    });
    if (!joined && clusters.length < most) clusters.push({ members: [item], rmsds: [0] });
  }
  return clusters;
}
