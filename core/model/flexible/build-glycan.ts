// Builds a glycan on its residue. Its sugars stay ideal: where atoms clash, a walk in its torsions takes them apart.
import { torsionOf } from '../../maths/internal-coordinates';
import type { NeighbourSearch } from '../../maths/neighbours';
import { sum } from '../../maths/numbers';
import { concatenate } from '../../maths/points';
import { compose, HOME, place, type Pose } from '../../maths/pose';
import { gaussianFrom } from '../../maths/random';
import { superpose } from '../../maths/superpose';
import {
  add,
  distance,
  normalise,
  RADIANS_PER_DEGREE,
  rotate,
  rotationMatrix,
  subtract,
  type Vec3,
} from '../../maths/vectors';
import type { GlycanShape } from './glycan';
import { CLASH_SHARE, CONTACT, SOUND } from './relax';
import { anyAngles, motionOf, motionsOf, type TreeTorsion } from './torsion-tree';

/** The motion that puts a glycan on a residue, from the points of its FRAME. The two CB atoms coincide. */
export function motionOnto({ points }: GlycanShape, frame: readonly Vec3[]): Pose {
  const armsOf = ([N, CA, , CB]: readonly Vec3[]): Float64Array =>
    concatenate([CB, ...[CA, CA, CA, N].map((at) => add(CB, normalise(subtract(at, CB))))]);
  const { rotation } = superpose(armsOf(points), armsOf(frame)).pose;
  return { rotation, position: subtract(frame[3], rotate(rotation, points[3])) };
}

interface Placed {
  /** By a point's carrier plus 1. */
  readonly motions: readonly Pose[];
  readonly points: Vec3[];
}

/** What carries each point to its place, by its carrier plus 1. */
export const carriedBy = (shape: GlycanShape, onto: Pose, angles: ArrayLike<number>): Pose[] =>
  [HOME, ...motionsOf(shape, angles)].map((motion) => compose(onto, motion));

/** The first `kept` torsions are as in `before`, and only those up to `count` are turned. */
function placed(
  shape: GlycanShape,
  angles: readonly number[],
  before: Placed,
  kept: number,
  count = angles.length,
): Placed {
  const [motions, points] = [before.motions.slice(0, kept + 1), before.points.slice()];
  for (let k = kept; k < count; k++) motions.push(motionOf(shape, k, motions[shape.torsions[k].parent + 1], angles[k]));
  const matrices = motions.map(({ rotation }, k) => (k > kept ? rotationMatrix(rotation) : undefined));
  shape.points.forEach(([x, y, z], atom) => {
    const [rows, motion] = [matrices[shape.carriers[atom] + 1], motions[shape.carriers[atom] + 1]];
    if (rows)
      points[atom] = rows.map((row, i) => row[0] * x + row[1] * y + row[2] * z + motion.position[i]) as unknown as Vec3;
  });
  return { motions, points };
}

/** With no torsion turned. */
const placedBy = ({ points }: GlycanShape, onto: Pose): Placed => ({
  motions: [onto],
  points: points.map((point) => place(onto, point)),
});

/** In kT, for basins 15° wide. */
function torsionCost({ window, basins }: TreeTorsion, points: readonly Vec3[]): number {
  const [a, b, c, d, e] = window.map((point) => points[point]);
  const [first, second] = [torsionOf(a, b, c, d), torsionOf(b, c, d, e)];
  const nearness = (degrees: number): number => 14.6 * (Math.cos(degrees * RADIANS_PER_DEGREE) - 1);
  return -Math.log(sum(basins.map(([x, y, weight]) => weight * Math.exp(nearness(first - x) + nearness(second - y)))));
}

/** In kT for each Å²: of a clash, and of an atom's distance from where it was given. */
const [REPULSION, TETHER] = [40, 0.06];
/** A new glycan is grown as so many side by side, each with so many draws for its next linkage. */
const [BEAM, DRAWS] = [6, 8];
/** Of the walk: its most steps, in all and without a gain, and its usual turn in radians. */
const [STEPS, PATIENCE, SMALL_TURN] = [400, 100, 0.12];

const known = new WeakMap<object, number[][]>();

/** For each torsion: the atoms that it places, two by two with the earlier ones that they could clash with. */
function loosePairsOf({ carriers, bonded, torsions }: GlycanShape): number[][] {
  const pairsOf = (a: number): number[] =>
    carriers.flatMap((other, b) => (other < carriers[a] && !bonded[a].includes(b) ? [a, b] : []));
  const find = (): number[][] => torsions.map((_, k) => carriers.flatMap((own, a) => (own === k ? pairsOf(a) : [])));
  return known.get(bonded) ?? known.set(bonded, find()).get(bonded)!;
}

/** Its side chain keeps those rotamers that the body leaves room for, since a back end has no sphere there. */
export function withOpenRotamers(shape: GlycanShape, frame: readonly Vec3[], obstacles: NeighbourSearch): GlycanShape {
  const [{ points, torsions, carriers }, onto] = [shape, motionOnto(shape, frame)];
  const [{ window, basins }, count] = [
    torsions[0],
    torsions.findIndex(({ window: own }) => own !== torsions[0].window),
  ];
  const given = [0, 1].map((k) =>
    torsionOf(points[window[k]], points[window[k + 1]], points[window[k + 2]], points[window[k + 3]]),
  );
  const costs = basins.map((basin) => {
    const turns = [0, 1].map((k) => (basin[k] - given[k]) * RADIANS_PER_DEGREE).slice(-count);
    let squares = 0;
    placed(shape, turns, placedBy(shape, onto), 0).points.forEach((point, k) => {
      if (carriers[k] >= 0 && carriers[k] < count)
        obstacles(point, (_, apart) => ((squares += Math.max(0, CONTACT - apart) ** 2), false));
    });
    return (REPULSION / 4) * squares;
  });
  const weighed = basins.map(([a, b, weight], k) => [a, b, weight * Math.exp(Math.min(...costs) - costs[k])]);
  const open = weighed.filter(([, , weight]) => weight > 1e-3);
  return { ...shape, torsions: torsions.map((torsion, k) => (k < count ? { ...torsion, basins: open } : torsion)) };
}

export interface GlycanGrowth {
  readonly shape: GlycanShape;
  readonly frame: readonly Vec3[];
  /** They must leave out the host's own atoms. */
  readonly obstacles: NeighbourSearch;
  readonly random: () => number;
  /** Whether the walk may leave the basins that it starts in. */
  readonly jumps?: boolean;
  /** How many grow side by side. One will do where only its mean place matters. */
  readonly beam?: number;
  /** In Å: it ends at this strain. */
  readonly enough?: number;
}

/** Its points, which begin with the stem. It keeps the turns `like` as far as they leave it room. */
export function buildGlycan(
  { shape, frame, obstacles, random, jumps: mayJump, beam: width = BEAM, enough = SOUND }: GlycanGrowth,
  like?: readonly number[],
): { points: Vec3[]; torsions: readonly number[]; strain: number } {
  const [draw, pairs, { carriers, torsions }] = [anyAngles(shape), loosePairsOf(shape), shape];
  const unturned = { ...placedBy(shape, motionOnto(shape, frame)), depths: carriers.map(() => 0), squares: [0] };
  const given = like ? placed(shape, like, unturned, 0).points : [];
  /** Only what lies from torsion `kept` up to `count` is placed and looked at anew. */
  function judged(angles: readonly number[], before = unturned, kept = 0, count = torsions.length) {
    const { motions, points } = placed(shape, angles, before, kept, count);
    const depths = before.depths.map((depth, a) => (carriers[a] < kept ? depth : 0));
    const squares = [...before.squares.slice(0, kept), ...new Array<number>(count - kept).fill(0)];
    function note(atom: number, apart: number): boolean {
      squares[carriers[atom]] += Math.max(0, CONTACT - apart) ** 2;
      depths[atom] = Math.max(depths[atom], CONTACT - apart);
      return false;
    }
    carriers.forEach((own, a) => own >= kept && own < count && obstacles(points[a], (_, apart) => note(a, apart)));
    for (const own of pairs.slice(kept, count))
      for (let k = 0; k < own.length; k += 2) {
        const p = points[own[k]], q = points[own[k + 1]]; // prettier-ignore
        const square = (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2 + (p[2] - q[2]) ** 2;
        if (square < CONTACT * CONTACT) note(own[k], Math.sqrt(square));
      }
    return { motions, points, torsions: angles, depths, squares, strain: CLASH_SHARE * Math.max(...depths) };
  }
  const costOf = ({ points, squares }: typeof unturned): number =>
    REPULSION * sum(squares) +
    TETHER * sum(given.map((at, k) => distance(at, points[k]) ** 2)) +
    sum(torsions.map((torsion) => torsionCost(torsion, points))) / 2;
  /** One that turns an atom that clashes, and by preference few others. */
  function culpritIn(depths: readonly number[]): number {
    let left = random() * sum(depths);
    let torsion = Math.max(0, carriers[depths.findIndex((depth) => (left -= depth) < 0)] ?? 0);
    while (torsions[torsion].parent >= 0 && random() < 0.75) torsion = torsions[torsion].parent;
    return torsion;
  }
  function grown(): ReturnType<typeof judged> {
    let beam = [judged([], unturned, 0, 0)];
    for (let first = 0, end = 1; end <= torsions.length; end++) {
      if (torsions[end]?.window[2] === torsions[first].window[2]) continue;
      const trials: typeof beam = [];
      // In the open any will do.
      while (trials.length < width * DRAWS && trials.filter(({ strain }) => strain < SOUND).length < width) {
        const before = beam[trials.length % beam.length];
        trials.push(judged([...before.torsions, ...draw(random, first, end)], before, first, end));
      }
      [beam, first] = [
        trials.sort((a, b) => Math.max(SOUND, a.strain) - Math.max(SOUND, b.strain)).slice(0, width),
        end,
      ];
    }
    return beam[0];
  }
  let present = like ? judged(like) : grown();
  let cost = costOf(present);
  let best = present;
  for (let step = 0, gained = 0; step < STEPS && step < gained + PATIENCE && best.strain > enough; step++) {
    const k = culpritIn(present.depths);
    const jumps = mayJump && random() < 0.3;
    const angles = present.torsions.with(
      k,
      jumps ? draw(random, k, k + 1)[0] : present.torsions[k] + SMALL_TURN * gaussianFrom(random),
    );
    // A second torsion can keep the rest of the tree in place.
    const other = Math.min(angles.length - 1, k + 1 + Math.floor(2 * random()));
    if (random() < 0.5)
      angles[other] = jumps ? draw(random, other, other + 1)[0] : angles[other] + SMALL_TURN * gaussianFrom(random);
    const next = judged(angles, present, k);
    const nextCost = costOf(next);
    if (nextCost < cost - 0.5 * Math.log(random())) [present, cost] = [next, nextCost];
    if (present.strain < 0.95 * best.strain) gained = step;
    if (present.strain < best.strain) best = present;
  }
  return best;
}
