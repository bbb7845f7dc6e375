// A short linker has too few torsions to join its bodies in every pose that it can reach. This finds poses nearby that it can join.
import { neighbourSearch, type NeighbourSearch } from '../../maths/neighbours';
import { mean } from '../../maths/numbers';
import { concatenate } from '../../maths/points';
import { inversePose, place, type Pose } from '../../maths/pose';
import { superpose } from '../../maths/superpose';
import { distance, type Vec3 } from '../../maths/vectors';
import { besideAnchors } from './anchors';
import { closeBackbone, faultOf, growBackbone, regrowBackbone, torsionsOf } from './backbone';
import { headOf, type Anchor } from './polymer';
import { NEIGHBOURHOOD } from './relax';

export interface Gap {
  readonly residues: readonly string[];
  readonly from: Anchor;
  readonly to: Anchor;
  /** The atoms that keep their place relative to `from`, and relative to `to`. */
  readonly atoms: readonly [Float64Array, Float64Array];
  /** Points that stand for the bodies that will move, on either side. */
  readonly moving: readonly Vec3[];
}

export interface Closure {
  /** Of the side of `to`. Its inverse does the same for the other side. */
  readonly motion: Pose;
  readonly torsions: readonly number[];
  /** In Å: how far the bodies move, as a root mean square, and how deep the backbone then lies in them. */
  readonly rmsd: number;
  readonly fault: number;
}

const TRIALS = 24;

/** Backbones of ideal geometry, each with the motion that closes it. The first starts from the torsions `like`. */
export function closuresOf(gap: Gap, like: readonly number[], random: () => number): Closure[] {
  const { residues, from, to, atoms, moving } = gap;
  const [before, after] = atoms.map((xyz) => neighbourSearch(besideAnchors(xyz, from, to), NEIGHBOURHOOD));
  const obstacles: NeighbourSearch = (at, visit) => before(at, visit) || after(at, visit);
  const growth = { residues, from, to, obstacles, random };
  return Array.from({ length: TRIALS }, (_, trial) => {
    const grown = trial === 0 ? regrowBackbone(growth, like) : growBackbone(growth);
    const points = closeBackbone(grown, residues, to, moving);
    const { pose: motion } = superpose(concatenate(headOf(to)), concatenate(points.slice(-3)));
    const back = inversePose(motion);
    const seenFromTo = points.map((point) => place(back, point));
    return {
      motion,
      torsions: torsionsOf(points, growth),
      rmsd: Math.sqrt(mean(moving.map((point) => distance(point, place(motion, point)) ** 2))),
      fault:
        faultOf(to.polymer, points, { residues, obstacles: before }) +
        faultOf(to.polymer, seenFromTo, { residues, obstacles: after }),
    };
  });
}
