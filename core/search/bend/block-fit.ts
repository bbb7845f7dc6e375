// Moves rigid blocks by the least change that fits. The energy, in kT, is −ln likelihood and the strain: of the joints, of contacts,
// which may break, of overlap, and of the motion itself. It is minimised by the method of Levenberg and Marquardt.
import { neighbourSearch } from '../../maths/neighbours';
import { dotProduct } from '../../maths/numbers';
import { centroid, concatenate, principalAxes } from '../../maths/points';
import { compose, HOME, place, type Pose } from '../../maths/pose';
import { solveCholesky } from '../../maths/triangular';
import {
  add,
  cross,
  distance,
  dot,
  norm,
  normalise,
  pointAt,
  rotate,
  rotationAbout,
  scale,
  subtract,
  type Vec3,
} from '../../maths/vectors';
import { AXES, NormalEquations, slopeAt } from '../../model/hinges/blocks';
import { countOf, type Blocks } from '../../model/hinges/domains';
import type { Network, Spring } from '../../model/hinges/network';
import type { Stiffness } from '../../model/parameters/bending';
import { BeadCurves } from './bead-curves';
import type { Reference } from './reference';

export interface Strain {
  /** In kT, like `misfit`. */
  readonly energy: number;
  readonly misfit: number;
}

/** In Å: how near the spheres of two residues may come, unless they began nearer. */
const ROOM = 4.3;

export class BlockFit {
  readonly count: number;
  private readonly curves: BeadCurves;
  /** For each curve: its true intensity less the beads' share, where it was computed. */
  private readonly offsets: Float64Array[];
  private readonly springs: Record<'joints' | 'contacts', Spring[]>;
  /** For each block: its centre, and six points that move as much as its residues do, with their weight. */
  private readonly inertia: { centre: Vec3; points: Vec3[]; weight: number }[];

  constructor(
    private readonly network: Network,
    readonly blocks: Blocks,
    private readonly reference: Reference,
    private readonly stiffness: Stiffness,
  ) {
    this.count = countOf(blocks);
    this.curves = new BeadCurves(reference.beads, blocks, reference.qGrid.s, reference.qGrid.diameter);
    this.offsets = reference.curves.map(({ intensity }, c) =>
      this.curves.at(this.home, c, false).values.map((value, k) => intensity[k] - value),
    );
    const across = (all: readonly Spring[]): Spring[] => all.filter(({ residues: [a, b] }) => blocks[a] !== blocks[b]);
    this.springs = { joints: across(network.joints), contacts: across(network.contacts) };
    this.inertia = this.home.map((_, block) => {
      const xyz = concatenate(
        [...blocks.keys()].filter((k) => blocks[k] === block).map((k) => pointAt(network.centres, k)),
      );
      const centre = centroid(xyz);
      const points = principalAxes(xyz).flatMap(({ axis, variance }) =>
        [1, -1].map((sign) => add(centre, scale(axis, sign * Math.sqrt(3 * variance + 4)))),
      );
      return { centre, points, weight: xyz.length / 3 / blocks.length / 6 };
    });
  }

  get home(): Pose[] {
    return new Array<Pose>(this.count).fill(HOME);
  }

  centresAt = (poses: readonly Pose[]): Float64Array =>
    concatenate(this.blocks.map((block, k) => place(poses[block], pointAt(this.network.centres, k))));

  /** Each block turns about its own centre, where the motion is the same to first order. */
  moved(poses: readonly Pose[], motion: ArrayLike<number>, factor: number): Pose[] {
    return poses.map((pose, block) => {
      const [shift, turn] = [2 * block, 2 * block + 1].map((k) => scale(pointAt(motion, k), factor));
      const [centre, angle] = [place(pose, this.inertia[block].centre), norm(turn)];
      const rotation = rotationAbout(angle > 0 ? normalise(turn) : AXES[0], angle);
      return compose(
        { rotation, position: subtract(add(centre, add(shift, cross(turn, centre))), rotate(rotation, centre)) },
        pose,
      );
    });
  }

  /** Σ residuals², which it adds to `normal`. */
  strainAt(poses: readonly Pose[], normal?: NormalEquations): number {
    const { blocks, stiffness, reference } = this;
    let squares = 0;
    function note(residual: number, slope: number, at: Vec3, direction: Vec3, a: number, b?: number): void {
      squares += residual * residual;
      normal?.add(residual, slopeAt(at, scale(direction, slope)), a, b);
    }
    const placed = ({ residues, ends }: Spring) => [
      ...residues.map((k, side) => ({ block: blocks[k], at: place(poses[blocks[k]], ends[side]) })),
    ];
    for (const joint of this.springs.joints) {
      const [a, b] = placed(joint);
      for (const axis of AXES)
        note(
          dot(subtract(a.at, b.at), axis) / stiffness.jointSlack,
          1 / stiffness.jointSlack,
          a.at,
          axis,
          a.block,
          b.block,
        );
    }
    for (const contact of this.springs.contacts) {
      const [a, b] = placed(contact);
      const stretch = distance(a.at, b.at) - distance(...contact.ends);
      const [depth, width] = [
        Math.sqrt(2 * stiffness.contactEnergy * contact.weight),
        Math.hypot(stretch, stiffness.contactSlack),
      ];
      note(
        (depth * stretch) / width,
        (depth * stiffness.contactSlack ** 2) / width ** 3,
        a.at,
        normalise(subtract(a.at, b.at)),
        a.block,
        b.block,
      );
    }
    const spheres = reference.spheres.map(({ residue, at }) => place(poses[blocks[residue]], at));
    const near = neighbourSearch(concatenate(spheres), ROOM);
    reference.spheres.forEach(({ residue, at }, i) =>
      near(spheres[i], (j, apart) => {
        const other = reference.spheres[j];
        if (blocks[other.residue] >= blocks[residue] || Math.abs(other.residue - residue) === 1) return false;
        const depth = apart - Math.min(ROOM, distance(at, other.at));
        if (depth < 0)
          note(
            depth / stiffness.overlapSlack,
            1 / stiffness.overlapSlack,
            spheres[i],
            normalise(subtract(spheres[i], spheres[j])),
            blocks[residue],
            blocks[other.residue],
          );
        return false;
      }),
    );
    this.inertia.forEach(({ points, weight }, block) => {
      const slope = Math.sqrt(weight) / stiffness.usualMotion;
      for (const point of points) {
        const at = place(poses[block], point);
        for (const axis of AXES) note(slope * dot(subtract(at, point), axis), slope, at, axis, block);
      }
    });
    return squares;
  }

  /** The same for the data, each curve at its best scale. */
  private misfitAt(poses: readonly Pose[], normal?: NormalEquations): number {
    let squares = 0;
    for (const [c, { matrix, data }] of this.reference.curves.entries()) {
      const { values, slopes } = this.curves.at(poses, c, !!normal);
      const seen = (knots: Float64Array): number[] => matrix.map((row) => dotProduct(row, knots));
      const model = seen(values.map((value, k) => value + this.offsets[c][k]));
      const square = dotProduct(model, model);
      const factor = dotProduct(model, data) / square;
      const columns = slopes.map(seen).map((column) => {
        const along = dotProduct(column, model) / square;
        return column.map((value, row) => factor * (value - along * model[row]));
      });
      model.forEach((value, row) => {
        const residual = factor * value - data[row];
        squares += residual * residual;
        normal?.addDense(
          residual,
          columns.map((column) => column[row]),
        );
      });
    }
    return squares;
  }

  energyAt(poses: readonly Pose[], normal?: NormalEquations, dataWeight = 1): Strain {
    const misfit = dataWeight > 0 ? this.misfitAt(poses, normal) / 2 : 0;
    return { misfit, energy: misfit + this.strainAt(poses, normal) / 2 };
  }

  /** With a `dataWeight` of 0 it only mends the strain. */
  minimised(start: readonly Pose[], steps: number, dataWeight = 1): Strain & { poses: readonly Pose[] } {
    let [poses, damping] = [start, 0.01];
    for (let step = 0; step < steps && damping < 1e3; step++) {
      const normal = new NormalEquations(this.count);
      const { energy } = this.energyAt(poses, normal, dataWeight);
      let gain = 0;
      for (; gain <= 0 && damping < 1e3; damping *= gain > 0 ? 0.2 : 6) {
        const trial = this.moved(poses, solveCholesky(normal.lower(damping), normal.gradient), -1);
        gain = energy - this.energyAt(trial, undefined, dataWeight).energy || 0;
        if (gain > 0) poses = trial;
      }
      if (gain < 0.02 + 0.002 * energy && damping < 0.01) break;
    }
    return { poses, ...this.energyAt(poses) };
  }
}
