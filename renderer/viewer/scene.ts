// What the 3D view shows, as plain data that can cross to its worker.
import type { ContactResult, ResidueLabel } from '../../core/formats/project/summary';
import { pointGroup } from '../../core/maths/point-groups';
import { compose, HOME, matePose, place, type Pose } from '../../core/maths/pose';
import { dot, normalise, pointAt, rotate, subtract, type Quaternion, type Vec3 } from '../../core/maths/vectors';
import type { Structure } from '../../core/model/structure/structure';
import { toursOf } from '../../core/model/structure/sugars';

export interface Molecule {
  /** The same for the same atoms, so that a mesh is built only once. */
  readonly key: string;
  readonly structure: Structure;
  readonly centre: Vec3;
  /** Where it has a symmetry of its own, the operations that copy it. */
  readonly mates?: readonly number[];
}

export function moleculeOf({ structure, centre, mates }: Omit<Molecule, 'key'>): Molecule {
  const checksum = structure.xyz.reduce((sum, value) => (Math.imul(sum, 31) + Math.round(1000 * value)) | 0, 0);
  return { key: `${structure.atoms.length}:${checksum}`, structure, centre, ...(mates && { mates }) };
}

export interface Scene {
  /** One for each subunit: where its mates are, and where those of the superposed models are. */
  readonly bodies: readonly { key: string; copies: readonly Pose[]; ghosts: readonly Pose[] }[];
  readonly axes: readonly Vec3[];
  readonly links: readonly { from: Vec3; to: Vec3; met: boolean }[];
  /** The CA atoms of flexible residues, stretch by stretch. */
  readonly chains: readonly (readonly Vec3[])[];
  /** Rigid or flexible, as `toursOf` gives them. */
  readonly glycans?: Scene['chains'];
}

export interface Arrangement {
  readonly poses: readonly Pose[];
  /** Applied to the whole assembly, to lay it on another. */
  readonly motion?: Pose;
  readonly contacts?: readonly ContactResult[];
  /** With those of all the mates. */
  readonly chains?: Scene['chains'];
  readonly glycans?: Scene['chains'];
}

export type Style = 'cartoon' | 'surface';

export interface Viewpoint {
  /** Turns the camera's frame (x right, y up, z toward the eye) into the model's. */
  readonly orientation: Quaternion;
  readonly zoom: number;
  /** In halves of the picture's height at a zoom of 1, in the model's frame. */
  readonly pan: Vec3;
}

/** The rotation axes of a point group. Of the polyhedral groups' many, only those of the highest order. */
export function symmetryAxes(symmetry: string): Vec3[] {
  const { operations, kind } = pointGroup(symmetry);
  const turns = operations.slice(1);
  const smallestTurn = Math.max(...turns.map((turn) => Math.abs(turn[3])));
  const axes: Vec3[] = [];
  for (const [x, y, z, w] of turns) {
    if (kind === 'polyhedral' && Math.abs(w) < smallestTurn - 1e-6) continue;
    const axis = normalise([x, y, z]);
    if (!axes.some((other) => Math.abs(dot(axis, other)) > 1 - 1e-6)) axes.push(axis);
  }
  return axes;
}

export function buildScene(
  molecules: readonly Molecule[],
  symmetry: string,
  shown: Arrangement,
  superposed: readonly Arrangement[] = [],
): Scene {
  const { operations } = pointGroup(symmetry);
  const mates = ({ poses, motion = HOME }: Arrangement, subunit: number): Pose[] =>
    operations.map((operation) => compose(motion, matePose(operation, poses[subunit])));
  const copies = (arrangement: Arrangement, subunit: number): Pose[] =>
    mates(arrangement, subunit).filter((_, mate) => molecules[subunit].mates?.includes(mate) ?? true);
  const bodies = molecules.map(({ key }, subunit) => ({
    key,
    copies: copies(shown, subunit),
    ghosts: superposed.flatMap((other) => copies(other, subunit)),
  }));
  const locate = ({ subunit, mate, ordinal }: ResidueLabel): Vec3 => {
    const { structure, centre } = molecules[subunit - 1];
    const atom = pointAt(structure.xyz, structure.trace[ordinal - 1]);
    return place(mates(shown, subunit - 1)[mate - 1], subtract(atom, centre));
  };
  const moved = (lines: Scene['chains'] = [], motion = shown.motion ?? HOME): Vec3[][] =>
    lines.map((points) => points.map((point) => place(motion, point)));
  const rigidGlycans = molecules.flatMap(({ structure, centre }, subunit) => {
    const tours = toursOf(structure).map((points) => points.map((point) => subtract(point, centre)));
    return bodies[subunit].copies.flatMap((pose) => moved(tours, pose));
  });
  return {
    bodies,
    glycans: [...rigidGlycans, ...moved(shown.glycans)],
    axes: symmetryAxes(symmetry).map((axis) => rotate((shown.motion ?? HOME).rotation, axis)),
    links: (shown.contacts ?? []).flatMap(({ residues: [a, b], met }) =>
      a.link || b.link ? [] : { from: locate(a), to: locate(b), met },
    ),
    chains: moved(shown.chains),
  };
}
