// Points that turn about a tree of bonds.
import { torsionOf } from '../../maths/internal-coordinates';
import { compose, HOME, type Pose } from '../../maths/pose';
import { gaussianFrom, pick } from '../../maths/random';
import { normalise, RADIANS_PER_DEGREE, rotate, rotationAbout, subtract, type Vec3 } from '../../maths/vectors';
import type { Basins } from './polymer';

export interface TreeTorsion {
  readonly axis: readonly [number, number];
  /** The torsion that turns its axis, or −1. It comes earlier. */
  readonly parent: number;
  /** The five points that give two successive torsions, of which it is one, and the basins of those. */
  readonly window: readonly number[];
  readonly basins: Basins;
}

export interface TorsionTree {
  /** Where they are with every torsion's angle at 0. */
  readonly points: readonly Vec3[];
  /** For each point, the last torsion that turns it, or −1. */
  readonly carriers: readonly number[];
  readonly torsions: readonly TreeTorsion[];
}

/** What becomes of the points that a torsion carries, after the motion of its parent. The angle is in radians. */
export function motionOf({ points, torsions }: TorsionTree, torsion: number, parent: Pose, angle: number): Pose {
  const [a, b] = torsions[torsion].axis.map((point) => points[point]);
  const rotation = rotationAbout(normalise(subtract(b, a)), angle);
  return compose(parent, { rotation, position: subtract(b, rotate(rotation, b)) });
}

export function motionsOf(tree: TorsionTree, angles: ArrayLike<number>): Pose[] {
  const motions: Pose[] = [];
  tree.torsions.forEach(({ parent }, k) => motions.push(motionOf(tree, k, motions[parent] ?? HOME, angles[k])));
  return motions;
}

/** In degrees. */
const BASIN_WIDTH = 12;

/** Angles that put each pair of torsions into a basin of its own, by their weights. They may be asked for a range of the torsions. */
export function anyAngles({
  points,
  torsions,
}: TorsionTree): (random: () => number, first?: number, end?: number) => number[] {
  const given = torsions.map(({ window, axis }) => {
    const which = Number(axis.includes(window[3]));
    const [a, b, c, d] = window.slice(which).map((point) => points[point]);
    return { which, degrees: torsionOf(a, b, c, d) };
  });
  return (random, first = 0, end = torsions.length) => {
    let basin: readonly number[] = [];
    return torsions.slice(first, end).map(({ window, basins }, i) => {
      const k = first + i;
      if (i === 0 || window[2] !== torsions[k - 1]?.window[2]) basin = pick(basins, ([, , weight]) => weight, random());
      return RADIANS_PER_DEGREE * (basin[given[k].which] + BASIN_WIDTH * gaussianFrom(random) - given[k].degrees);
    });
  };
}
