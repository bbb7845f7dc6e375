// The asymmetric unit as a tree that bends at the torsions of its links. Its points are in depth-first order, so that what a
// torsion turns is one range of them. A link that closes a ring ends on its own copy of its second anchor.
import { nextAtom } from '../../maths/internal-coordinates';
import { concatenate } from '../../maths/points';
import { compose, HOME, place, type Pose } from '../../maths/pose';
import { superpose } from '../../maths/superpose';
import type { Vec3 } from '../../maths/vectors';
import type { State } from '../assembly';
import type { Inputs } from '../inputs';
import { anchorOf } from './anchors';
import { stemOf } from './attach-glycans';
import { regrowBackbone, torsionsOf } from './backbone';
import { carriedBy, motionOnto } from './build-glycan';
import type { Templates } from './conformation';
import { polymerOf, type Link } from './links';
import { headOf, residueIn, tailOf } from './polymer';
import { betaOn } from './polypeptide';
import { motionsOf, type TorsionTree, type TreeTorsion } from './torsion-tree';

export interface Torsion extends TreeTorsion {
  /** The points that it turns. */
  readonly first: number;
  readonly end: number;
  readonly link: number;
  /** Its link closes a ring. */
  readonly closes: boolean;
}

/** A point of a link's residue. */
export interface LinkPoint {
  readonly link: number;
  readonly residue: number;
  readonly point: number;
}

export interface Skeleton extends TorsionTree {
  readonly torsions: readonly Torsion[];
  /** What takes up room, in the order of their points, like `bodies`. A glycan's count its units in place of residues. */
  readonly spheres: readonly LinkPoint[];
  /** `bead` counts within the link. */
  readonly beads: readonly (LinkPoint & { readonly bead: number })[];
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
  /** For each chain, the points of its backbone as `growBackbone` gives them. */
  readonly backbones: readonly (readonly number[])[];
  /** For each link, its template. */
  readonly templates: Templates;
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

export const isFrozen = ({ from, to, residues, polymer }: Link, groups: readonly number[]): boolean =>
  !!from &&
  !!to &&
  groups[from.subunit] === groups[to.subunit] &&
  residues.length <= polymerOf({ polymer }).longestFrozen;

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
  const [spheres, beads]: [LinkPoint[], Skeleton['beads'][number][]] = [[], []];
  const [bodies, backbones]: [Skeleton['bodies'][number][], number[][]] = [[], []];
  const [placed, markPoints] = [new Map<number, Pose>(), marks.map(() => -1)];
  const closures: [number, number][] = [];
  const anchorPoints = new Map<string, number>();
  const emit = (point: Vec3, carrier: number): number => (carriers.push(carrier), points.push(point) - 1);
  const anchorsOf = (link: Link) =>
    [link.from, link.to].map((end) => end && anchorOf(subunits[end.subunit], end.residue));
  const glycans = links.flatMap(({ glycan }, k) => (glycan ? { k, glycan, ...glycan.host } : []));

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
          if (!link.from || !link.to || [link.from, link.to][side].subunit !== subunit) return;
          const own = [tailOf, headOf][side](anchor!).map((point) => emit(place(pose, point), carrier));
          anchorPoints.set(`${k} ${side}`, own[0]);
        }),
      );
    }
    for (const side of ['from', 'to'] as const)
      links.forEach(
        (link, k) =>
          !backbones[k] && members.includes(link[side]?.subunit ?? -1) && visitChain(k, side === 'from', carrier),
      );
    for (const { k, glycan, subunit, link } of glycans)
      if (link === undefined && members.includes(subunit))
        visitGlycan(
          k,
          stemOf({ subunits }, { poses: poses.with(subunit, placed.get(subunit)!), chains: [] }, glycan),
          carrier,
        );
  }

  /** Only the atoms that its torsions need become points. */
  function visitGlycan(link: number, frame: readonly Vec3[], given: number): void {
    const shape = links[link].glycan!;
    const motions = carriedBy(shape, motionOnto(shape, frame), templates[link]!);
    const [needed, own, offset] = [
      new Set(shape.torsions.flatMap(({ window }) => window)),
      new Map<number, number>(),
      torsions.length,
    ];
    // The tree's torsions are in depth-first order already.
    for (const [k, torsion] of [undefined, ...shape.torsions].entries()) {
      const carrier = torsion ? offset + k - 1 : given;
      if (torsion) {
        const parent = torsion.parent < 0 ? given : offset + torsion.parent;
        torsions.push({ ...torsion, parent, first: points.length, end: 0, link, closes: false });
      }
      for (const atom of needed)
        if (shape.carriers[atom] === k - 1) own.set(atom, emit(place(motions[k], shape.points[atom]), carrier));
      shape.units.forEach((unit, residue) => {
        if (unit.carrier !== k - 1) return;
        const point = emit(place(motions[k], unit.at), carrier);
        spheres.push({ link, residue, point });
        beads.push({ link, residue, point, bead: residue });
      });
      for (let open = carrier; open >= offset; open = torsions[open].parent) torsions[open].end = points.length;
    }
    for (const torsion of torsions.slice(offset)) {
      torsion.axis = [own.get(torsion.axis[0])!, own.get(torsion.axis[1])!];
      torsion.window = torsion.window.map((atom) => own.get(atom)!);
    }
  }

  function visitChain(k: number, isForward: boolean, given: number): void {
    const link = links[k];
    const [[from, to], polymer] = [anchorsOf(link), polymerOf(link)];
    const [near, far] = isForward ? [link.from!, link.to] : [link.to!, link.from];
    const local = regrowBackbone({ from, to }, templates[k]!);
    const toNear = placed.get(near.subunit)!;
    const pose =
      isForward || !from
        ? toNear
        : superpose(concatenate(local.slice(-3)), concatenate(headOf(to!).map((point) => place(toNear, point)))).pose;
    const backbone = local.map((point) => place(pose, point));
    const [closes, frozen, period] = [
      !!far && placed.has(far.subunit),
      isFrozen(link, groups),
      polymer.backbone.length,
    ];
    const hinges = new Map((frozen ? [] : polymer.hingesOf({ ...link, from, to })).map((hinge) => [hinge.bond, hinge]));
    const own: number[] = (backbones[k] = []);
    const opened: { torsion: number; window: number }[] = [];
    const branches: { glycan: number; frame: Vec3[]; carrier: number }[] = [];
    let carrier = given;
    // One more N gives the second anchor a ψ. It is always in the extended basin, whatever the body has.
    const beyond = (): number =>
      emit(nextAtom(backbone.at(-3)!, backbone.at(-2)!, backbone.at(-1)!, 1.33, 116, 145), carrier);
    let last = isForward ? -1 : beyond();
    for (const i of isForward ? backbone.keys() : [...backbone.keys()].reverse()) {
      own[i] = emit(backbone[i], carrier);
      const hinge = hinges.get(isForward ? i - 1 : i);
      if (hinge) {
        const axis = [own[isForward ? i - 1 : i + 1], own[i]] as const;
        torsions.push({
          axis,
          first: points.length,
          end: 0,
          parent: carrier,
          window: [],
          basins: hinge.basins,
          link: k,
          closes,
        });
        opened.push({ torsion: (carrier = torsions.length - 1), window: hinge.window });
      }
      const [residue, atom] = [Math.floor((i - 3) / period), (i - 3) % period];
      if (!link.residues[residue]) continue;
      const atoms = residueIn(polymer, backbone, residue);
      const outriggers = polymer.outriggersOf(link.residues[residue], atoms);
      const scattering = outriggers.filter(({ role }) => role === 'bead');
      for (const one of outriggers.filter((outrigger) => outrigger.atom === atom)) {
        const found = { link: k, residue, point: one.at ? emit(one.at, carrier) : own[i] };
        if (one.role === 'sphere') spheres.push(found);
        else beads.push({ ...found, bead: scattering.length * residue + scattering.indexOf(one) });
      }
      for (const glycan of glycans.filter((one) => one.link === k && one.residue === residue && atom === polymer.trace))
        branches.push({ glycan: glycan.k, frame: [atoms.N, atoms.CA, atoms.C, betaOn(atoms)], carrier });
    }
    if (isForward) last = beyond();
    for (const { torsion, window } of opened) torsions[torsion].window = [...own, last].slice(window, window + 5);

    const ghost = isForward ? own.slice(-3) : own.slice(0, 3);
    if (far && !closes) {
      const anchor = (isForward ? headOf(to!) : tailOf(from!)).map((point) => place(poses[far.subunit], point));
      const { pose: motion } = superpose(concatenate(anchor), concatenate(ghost.map((point) => points[point])));
      visitGroup(groups[far.subunit], motion, carrier);
    }
    if (closes && !frozen)
      closures.push(
        ...ghost.map((point, atom): [number, number] => [point, anchorPoints.get(`${k} ${Number(isForward)}`)! + atom]),
      );
    // A glycan comes after all that lies beyond its residue, since only the torsions before that turn it.
    const closeAfter = (torsion: number): void => {
      while (opened.length > 0 && opened.at(-1)!.torsion > torsion) torsions[opened.pop()!.torsion].end = points.length;
    };
    for (const branch of branches.reverse()) {
      closeAfter(branch.carrier);
      visitGlycan(branch.glycan, branch.frame, branch.carrier);
    }
    closeAfter(-1);
  }

  visitGroup(groups[root], HOME, -1);
  return {
    ...{ points, carriers, torsions, spheres, beads, bodies, closures, backbones, templates },
    marks: markPoints,
    frozen: links.map((link) => isFrozen(link, groups)),
  };
}

/** What the links are built from. */
export function bentBy(
  skeleton: Skeleton,
  links: readonly Link[],
  angles: ArrayLike<number>,
): { poses: State; templates: Templates } {
  const { points, carriers, torsions, bodies, backbones, templates } = skeleton;
  const motions = motionsOf(skeleton, angles);
  const motionOf = (point: number): Pose => motions[carriers[point]] ?? HOME;
  return {
    poses: bodies.toSorted((a, b) => a.subunit - b.subunit).map(({ frame, pose }) => compose(motionOf(frame), pose)),
    templates: links.map((link, k) => {
      const first = torsions.findIndex((torsion) => torsion.link === k);
      if (link.glycan) return templates[k]!.map((turn, i) => turn + angles[first + i]);
      return torsionsOf(
        backbones[k].map((point) => place(motionOf(point), points[point])),
        link,
      );
    }),
  };
}
