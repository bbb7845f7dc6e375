// The RMSD between two arrangements, least over their frames and over the numberings of identical copies and chains.
import { sum } from '../maths/numbers';
import { centroid, concatenate, squaredDistance } from '../maths/points';
import { HOME, placeAll, type Pose } from '../maths/pose';
import { superpose } from '../maths/superpose';
import { distance, pointAt, type Vec3 } from '../maths/vectors';
import type { State } from '../model/assembly';
import type { Inputs } from '../model/inputs';
import { DEFAULT_PARAMETERS } from '../model/parameters';
import type { Plan } from '../model/plan';
import { copiesOf, type Geometry } from '../target/geometry';
import { identicalSubunits } from './identical';

export interface Comparison {
  /** Over all atoms, in Å. */
  readonly rmsd: number;
  /** The RMSD, or a share of the worst copy's own if that is more: a small subunit can move far and hardly show in the whole. */
  readonly apart: number;
  /** Lays the first arrangement on the second. */
  readonly pose: Pose;
}

/** If the two are plainly more than `within` Å apart, this gives only a lower bound, and no pose. */
export type Compare = (from: State, to: State, within?: number) => Comparison;

const POINTS = 6;

/** A placed copy, as six points in one of its equivalents. */
interface Copy {
  readonly kind: number;
  readonly index: number;
  readonly points: Float64Array;
}

/** For each goal in turn, the unused copy of its kind that lies nearest once it is moved. */
function matchCopies(copies: readonly Copy[], pose: Pose, goals: readonly Copy[]): Copy[] {
  const moved = copies.map(({ points }) => placeAll(pose, points));
  const taken = new Uint8Array(goals.length);
  return goals.map((goal) => {
    let best = 0;
    let least = Infinity;
    for (let i = 0; i < copies.length; i++) {
      if (taken[copies[i].index] || copies[i].kind !== goal.kind) continue;
      const squares = squaredDistance(moved[i], goal.points, least);
      if (squares < least) [best, least] = [i, squares];
    }
    taken[copies[best].index] = 1;
    return copies[best];
  });
}

/** `marks` are those of `identicalSubunits`. */
export function comparer(inputs: Inputs & Partial<Plan>, geometry: Geometry, marks?: readonly string[]): Compare {
  const { worstCopyShare } = (inputs.parameters ?? DEFAULT_PARAMETERS).clusters;
  const { bodies, group } = geometry;
  const mates = group.operations.length;
  const identities = identicalSubunits(inputs, geometry, marks);
  const weights = bodies.flatMap(({ atoms }) => new Array<number>(mates * POINTS).fill(atoms));
  const largest = bodies.indexOf(bodies.reduce((a, b) => (b.atoms > a.atoms ? b : a)));
  const joined = (copies: readonly Copy[]): Float64Array => concatenate(copies.map(({ points }) => points));
  const placed = (poses: State, mostEquivalents = Infinity): Copy[] =>
    copiesOf(group, poses).flatMap((copies, subunit) => {
      const { kind, equivalents } = identities[subunit];
      return copies.flatMap((pose, mate) =>
        equivalents
          .slice(0, mostEquivalents)
          .map((points) => ({ kind, index: subunit * mates + mate, points: placeAll(pose, points) })),
      );
    });
  // One copy, and the whole assembly's centre with as much weight, so that a twisted copy does not swing the rest.
  const handle = ({ points }: Copy, centre: Vec3): Float64Array =>
    concatenate([points, ...new Array<Vec3>(POINTS).fill(centre)]);

  // A superposition keeps each point's distance from the centre, so those distances bound the RMSD from below. Where the
  // points of a kind can trade places, only their root mean square is known.
  const profiles = new WeakMap<State, number[]>();
  const kinds = [...new Set(identities.map(({ kind }) => kind))];
  const shareOf = (kind: number): number =>
    sum(bodies.map(({ atoms }, i) => (identities[i].kind === kind ? atoms : 0))) /
    sum(bodies.map(({ atoms }) => atoms));
  const shares = kinds.map(shareOf);
  function profileOf(poses: State): number[] {
    const copies = placed(poses, 1);
    const centre = centroid(joined(copies), weights);
    const profile = kinds.flatMap((kind) => {
      const points = joined(copies.filter((copy) => copy.kind === kind && copy.index % mates === 0));
      const radii = Array.from({ length: points.length / 3 }, (_, i) => distance(pointAt(points, i), centre));
      const fixed = radii.length === POINTS && identities[kind].equivalents.length === 1;
      return fixed ? radii : new Array<number>(POINTS).fill(Math.hypot(...radii) / Math.sqrt(radii.length));
    });
    profiles.set(poses, profile);
    return profile;
  }
  function leastRmsd(from: State, to: State): number {
    const [a, b] = [profiles.get(from) ?? profileOf(from), profiles.get(to) ?? profileOf(to)];
    let squares = 0;
    for (let i = 0; i < a.length; i++) squares += shares[Math.floor(i / POINTS)] * (a[i] - b[i]) ** 2;
    return Math.sqrt(squares / POINTS);
  }

  return (fromPoses, toPoses, within) => {
    const least = within ? leastRmsd(fromPoses, toPoses) : 0;
    if (within && least > within) return { rmsd: least, apart: least, pose: HOME };
    const [copies, goals] = [placed(fromPoses), placed(toPoses, 1)];
    const [goal, to] = [goals[largest * mates], joined(goals)];
    const [fromCentre, toCentre] = [joined(placed(fromPoses, 1)), to].map((points) => centroid(points, weights));
    // By symmetry it is enough to start from first mates.
    const fits = copies
      .filter(({ kind, index }) => kind === goal.kind && index % mates === 0)
      .map((start): Comparison => {
        const rough = superpose(handle(start, fromCentre), handle(goal, toCentre));
        const better = superpose(joined(matchCopies(copies, rough.pose, goals)), to, weights);
        const matched = matchCopies(copies, better.pose, goals);
        const { pose, rmsd } = superpose(joined(matched), to, weights);
        const worst = Math.max(
          ...matched.map(({ points }, i) => squaredDistance(placeAll(pose, points), goals[i].points)),
        );
        return { pose, rmsd, apart: Math.max(rmsd, worstCopyShare * Math.sqrt(worst / POINTS)) };
      });
    return fits.reduce((a, b) => (b.rmsd < a.rmsd ? b : a));
  };
}
