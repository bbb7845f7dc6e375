// The asymmetric unit as a tree that bends at the torsions of its links. Its points are in depth-first order, so that what a
// torsion turns is one range of them. A link that closes a ring ends on its own copy of its second anchor.
import { nextAtom } from '../../maths/internal-coordinates';
import { concatenate } from '../../maths/points';
import { compose, HOME, place, type Pose } from '../../maths/pose';
import { superpose } from '../../maths/superpose';
import { normalise, rotationAbout, rotate, subtract, type Vec3 } from '../../maths/vectors';
import type { State } from '../assembly';
import type { Inputs } from '../inputs';
import { basinsOf, regrowBackbone, torsionsOf } from './backbone';
import { anchorOf, type Templates } from './conformation';
import type { Link } from './links';

export interface Torsion {
  readonly axis: readonly [number, number];
  /** The points that it turns. */
  readonly first: number;
  readonly end: number;
  /** The torsion that turns its axis, or −1. */
  readonly parent: number;
  /** The five points that give its residue's φ and ψ, and the basins of those: φ, ψ and a weight each. */
  readonly window: readonly number[];
  readonly basins: readonly (readonly number[])[];
  readonly link: number;
  /** Its link closes a ring. */
  readonly closes: boolean;
}

export interface FlexibleResidue {
  readonly link: number;
  readonly residue: number;
  /** Its points. */
  readonly alpha: number;
  readonly beta: number;
}

export interface Skeleton {
  /** Where they are with every torsion's angle at 0. */
  readonly points: readonly Vec3[];
  /** For each point, the last torsion that turns it, or −1. */
  readonly carriers: readonly number[];
  readonly torsions: readonly Torsion[];
  /** In the order of their points, like `bodies`. */
  readonly residues: readonly FlexibleResidue[];
  /** `frame` is the first of four points: the centre, and the ends of three axes FRAME_ARM long. */
  readonly bodies: readonly {
    readonly subunit: number;
    readonly group: number;
    readonly frame: number;
    readonly pose: Pose;
  }[];
  /** The point of each mark. */
  readonly marks: readonly number[];
  /** Pairs of points that coincide when the rings are closed. */
  readonly closures: readonly (readonly [number, number])[];
  /** For each link, the points of its backbone as `growBackbone` gives them. */
  readonly backbones: readonly (readonly number[])[];
  /** The loops that keep the shape that they were given. */
  readonly frozen: readonly boolean[];
}

/** A point of a body, about its centre. */
export interface Mark {
  readonly subunit: number;
  readonly at: Vec3;
}

/** In Å. Longer arms keep rounding out of a body's orientation. */
export const FRAME_ARM = 16;
/** In residues. A loop this short hardly changes the curve, and takes many moves to close. */
const LONGEST_FROZEN = 12;

export const isFrozen = ({ from, to, residues }: Link, groups: readonly number[]): boolean =>
  !!from && !!to && groups[from.subunit] === groups[to.subunit] && residues.length <= LONGEST_FROZEN;

interface Layout {
  readonly poses: State;
  /** As `rigidGroups` gives them. That of subunit `root` stays in place. */
  readonly groups: readonly number[];
  readonly root: number;
  /** One for each link. */
  readonly templates: Templates;
  readonly marks: readonly Mark[];
}

export function skeletonOf(
  { subunits, links }: Pick<Inputs, 'subunits' | 'links'>,
  { poses, groups, root, templates, marks }: Layout,
): Skeleton {
  const [points, carriers]: [Vec3[], number[]] = [[], []];
  const torsions: { -readonly [Key in keyof Torsion]: Torsion[Key] }[] = [];
  const [residues, bodies, backbones]: [FlexibleResidue[], Skeleton['bodies'][number][], number[][]] = [[], [], []];
  const [placed, markPoints] = [new Map<number, Pose>(), marks.map(() => -1)];
  const closures: [number, number][] = [];
  const anchorPoints = new Map<string, number>();
  const emit = (point: Vec3, carrier: number): number => (carriers.push(carrier), points.push(point) - 1);
  const anchorsOf = (link: Link) =>
    [link.from, link.to].map((end) => end && anchorOf(subunits[end.subunit], end.residue));
  const backboneOf = ({ N, CA, C }: { N: Vec3; CA: Vec3; C: Vec3 }): Vec3[] => [N, CA, C];

  function visitGroup(group: number, motion: Pose, carrier: number): void {
    const members = [...subunits.keys()].filter((i) => groups[i] === group);
    for (const subunit of members) {
      const pose = compose(motion, poses[subunit]);
      const frame: Vec3[] = [[0, 0, 0], [FRAME_ARM, 0, 0], [0, FRAME_ARM, 0], [0, 0, FRAME_ARM]]; // prettier-ignore
      placed.set(subunit, pose);
      bodies.push({ subunit, group, pose, frame: frame.map((point) => emit(place(pose, point), carrier))[0] });
      marks.forEach((mark, k) => mark.subunit === subunit && (markPoints[k] = emit(place(pose, mark.at), carrier)));
      links.forEach((link, k) =>
        anchorsOf(link).forEach((anchor, side) => {
          if (link.from && link.to && [link.from, link.to][side].subunit === subunit)
            anchorPoints.set(`${k} ${side}`, backboneOf(anchor!).map((point) => emit(place(pose, point), carrier))[0]);
        }),
      );
    }
    for (const side of ['from', 'to'] as const)
      links.forEach(
        (link, k) =>
          !backbones[k] && members.includes(link[side]?.subunit ?? -1) && visitLink(k, side === 'from', carrier),
      );
  }

  /** The motion that takes a body from its given pose to where three points put its anchor. */
  function motionOnto(subunit: number, own: readonly Vec3[], there: readonly Vec3[]): Pose {
    return superpose(concatenate(own.map((point) => place(poses[subunit], point))), concatenate(there)).pose;
  }

  function visitLink(k: number, isForward: boolean, given: number): void {
    const link = links[k];
    const [from, to] = anchorsOf(link);
    const [near, far] = isForward ? [link.from!, link.to] : [link.to!, link.from];
    const local = regrowBackbone({ from, to }, templates[k]!);
    const toNear = placed.get(near.subunit)!;
    const pose =
      isForward || !from
        ? toNear
        : superpose(concatenate(local.slice(-3)), concatenate(backboneOf(to!).map((point) => place(toNear, point))))
            .pose;
    const backbone = local.map((point) => place(pose, point));
    const names = [from?.name ?? 'ALA', ...link.residues, to?.name ?? 'ALA'];
    const [closes, frozen] = [!!far && placed.has(far.subunit), isFrozen(link, groups)];
    const own: number[] = (backbones[k] = []);
    const [opened, pending]: [number[], { torsion: number; residue: number }[]] = [[], []];
    let carrier = given;
    // One more N gives the second anchor a ψ. It is always in the extended basin, whatever the body has.
    const beyond = (): number =>
      emit(nextAtom(backbone.at(-3)!, backbone.at(-2)!, backbone.at(-1)!, 1.33, 116, 145), carrier);
    let last = isForward ? -1 : beyond();
    for (const residue of isForward ? names.keys() : [...names.keys()].reverse()) {
      const isOwn = residue > 0 && residue < names.length - 1;
      const atoms = isForward ? [0, 1, 2] : [2, 1, 0];
      function turnAbout(a: number, b: number): void {
        const isPhi = Math.min(a, b) === 0;
        if (frozen || (isPhi && names[residue] === 'PRO') || !(isOwn || (isPhi && residue > 0 && !!to))) return;
        const axis = [own[3 * residue + a], own[3 * residue + b]] as const;
        const basins = basinsOf(names[residue], names[residue + 1]);
        torsions.push({ axis, first: points.length, end: 0, parent: carrier, window: [], basins, link: k, closes });
        opened.push((carrier = torsions.length - 1));
        pending.push({ torsion: carrier, residue });
      }
      for (const atom of atoms.slice(0, 2)) own[3 * residue + atom] = emit(backbone[3 * residue + atom], carrier);
      turnAbout(atoms[0], 1);
      if (isOwn) {
        const [N, CA, C] = backbone.slice(3 * residue);
        const beta = emit(nextAtom(N, C, CA, names[residue] === 'GLY' ? 0.3 : 1.53, 110.1, 122.6), carrier);
        residues.push({ link: k, residue: residue - 1, alpha: own[3 * residue + 1], beta });
      }
      own[3 * residue + atoms[2]] = emit(backbone[3 * residue + atoms[2]], carrier);
      turnAbout(1, atoms[2]);
    }
    if (isForward) last = beyond();
    for (const { torsion, residue } of pending)
      torsions[torsion].window = [...own, last].slice(3 * residue - 1, 3 * residue + 4);

    const ghost = isForward ? own.slice(-3) : own.slice(0, 3);
    if (far && !closes)
      visitGroup(
        groups[far.subunit],
        motionOnto(
          far.subunit,
          backboneOf((isForward ? to : from)!),
          ghost.map((point) => points[point]),
        ),
        carrier,
      );
    if (closes && !frozen)
      closures.push(
        ...ghost.map((point, atom): [number, number] => [point, anchorPoints.get(`${k} ${Number(isForward)}`)! + atom]),
      );
    for (const torsion of opened) torsions[torsion].end = points.length;
  }

  visitGroup(groups[root], HOME, -1);
  return {
    points,
    carriers,
    torsions,
    residues,
    bodies,
    marks: markPoints,
    closures,
    backbones,
    frozen: links.map((link) => isFrozen(link, groups)),
  };
}

/** For each torsion, what has become of the points that it carries. Angles are in radians. */
export function motionsOf({ points, torsions }: Skeleton, angles: ArrayLike<number>): Pose[] {
  const motions: Pose[] = [];
  for (const [k, { axis, parent }] of torsions.entries()) {
    const [a, b] = axis.map((point) => points[point]);
    const rotation = rotationAbout(normalise(subtract(b, a)), angles[k]);
    motions.push(compose(motions[parent] ?? HOME, { rotation, position: subtract(b, rotate(rotation, b)) }));
  }
  return motions;
}

/** What the links are built from. */
export function bentBy(
  skeleton: Skeleton,
  links: readonly Link[],
  angles: ArrayLike<number>,
): { poses: State; templates: Templates } {
  const { points, carriers, bodies, backbones } = skeleton;
  const motions = motionsOf(skeleton, angles);
  const motionOf = (point: number): Pose => motions[carriers[point]] ?? HOME;
  return {
    poses: bodies.toSorted((a, b) => a.subunit - b.subunit).map(({ frame, pose }) => compose(motionOf(frame), pose)),
    templates: backbones.map((own, k) =>
      torsionsOf(
        own.map((point) => place(motionOf(point), points[point])),
        links[k],
      ),
    ),
  };
}
