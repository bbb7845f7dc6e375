// What a link needs to know of its kind of chain. polypeptide.ts and nucleic-acid.ts fill it in, and glycan.ts gives the `Extent` of a tree.
import type { Vec3 } from '../../maths/vectors';
import type { Body } from '../body';

/** Two torsions in degrees, and a weight. */
export type Basins = readonly (readonly number[])[];
export type Atoms = Readonly<Record<string, Vec3>>;

export interface Extent {
  /** Of a mean residue: its mass in Da, and its heavy atoms. */
  readonly residueMass: number;
  readonly residueAtoms: number;
  /** In Å: the most between two successive spheres, and their size where the chain's attraction does not cancel it. */
  readonly stride: number;
  readonly leastDiameter: number;
  /** In Å: the root-mean-square distance over so many steps of a free chain. */
  endToEnd(steps: number): number;
  /** In Å: from the residue before so many to the one after them, if they are fully extended. */
  contourLength(residues: number): number;
}

/** A given residue at the end of a link. It has the atoms of `leaving` and of `entering`, as far as they can be had. */
export interface Anchor {
  readonly name: string;
  readonly polymer: Polymer;
  readonly atoms: Atoms;
}

/** The torsions by which a backbone grows from its first anchor, or back from its second if it has no first. */
export interface Course {
  /** Those that the anchor fixes. */
  readonly given: readonly number[];
  /** Each of these ends on a CA or P: that of the link's nearest residue, unless the anchor fixes it, and then of each further one. */
  readonly first?: () => number[];
  readonly steps: readonly (() => number[])[];
  readonly last: () => number[];
}

export interface Ends {
  readonly residues: readonly string[];
  readonly from?: Anchor;
  readonly to?: Anchor;
}

/** The bond from this point of a backbone to the next turns. The five points from `window` on give the two torsions of its basins. */
export interface Hinge {
  readonly bond: number;
  readonly window: number;
  readonly basins: Basins;
}

/** A point that a back end carries with one atom of a residue's backbone. */
export interface Outrigger {
  readonly atom: number;
  /** That atom's own place by default. */
  readonly at?: Vec3;
  /** It takes up room, or it is one of the residue's beads, which come in the order of `beadOf`. */
  readonly role: 'sphere' | 'bead';
}

/**
 * A backbone is a list of points: the last three atoms of the residue before the link, those of each of its residues, and the first
 * three of the residue after it.
 */
export interface Polymer extends Extent {
  readonly kind: 'peptide' | 'RNA' | 'DNA';
  /** Residues by their one-letter codes. X is for one that is unknown. */
  readonly names: Readonly<Record<string, string>>;
  /** A residue that stands for any. */
  readonly plain: string;
  /** Its atoms, each with the length of the bond to it and the angle before that, and which of them is the CA or P. */
  readonly backbone: readonly string[];
  readonly bonds: readonly (readonly number[])[];
  readonly trace: number;
  /** The atoms of an anchor that a link is bonded to or must keep its angles with, where it leaves the anchor and where it enters. */
  readonly leaving: readonly string[];
  readonly entering: readonly string[];
  /** In Å, between CA or P atoms: of neighbours, as usual and as a linker can keep up, and the range of next neighbours. */
  readonly step: number;
  readonly slackStep: number;
  readonly bend: readonly [number, number];
  /** In residues. A loop this short hardly changes the curve, and takes many moves to close. */
  readonly longestFrozen: number;
  /** Chiral atoms, each with three of its neighbours. */
  readonly centres: readonly (readonly string[])[];
  /** About the centre of the body. `given` finds an atom of the residue. */
  anchorAtoms(given: (name: string) => Vec3 | undefined, body: Body, residue: number): Atoms;
  courseOf(ends: Ends, random: () => number): Course;
  hingesOf(ends: Ends): Hinge[];
  /** Where closing a linker may take the torsion that places a point of its backbone. Undefined if it must stay. */
  rangeOf(ends: Ends, point: number, torsion: number): readonly [number, number] | undefined;
  /** From a residue's backbone and the backbone atoms before and after it: all its atoms but the side chain, in their order. */
  mainAtoms(name: string, own: Atoms, before: Vec3, after: Vec3): [string, Vec3][];
  /** The atoms of `entering`, from the last four points of a backbone. */
  enteredAt(points: readonly Vec3[]): Atoms;
  sideAtoms(name: string, main: Atoms, random: () => number): [string, Vec3][];
  atomNamesOf(name: string): readonly string[];
  /** Whether two atoms keep their distance, beyond bonds and angles: within a residue, and from one to the next. */
  isStiff(a: string, b: string): boolean;
  isFlat(a: string, b: string): boolean;
  outriggersOf(name: string, own: Atoms): Outrigger[];
  beadOf(atom: string): number;
}

const pointsOf = ({ atoms }: Anchor, names: readonly string[]): Vec3[] => names.map((name) => atoms[name]);

/** The first three atoms of its backbone, the last three, and its CA or P. */
export const headOf = (anchor: Anchor): Vec3[] => pointsOf(anchor, anchor.polymer.backbone.slice(0, 3));
export const tailOf = (anchor: Anchor): Vec3[] => pointsOf(anchor, anchor.polymer.backbone.slice(-3));
export const traceOf = ({ atoms, polymer }: Anchor): Vec3 => atoms[polymer.backbone[polymer.trace]];

export const polymerAt = ({ from, to }: Omit<Ends, 'residues'>): Polymer => (from ?? to)!.polymer;

/** Of one of a link's own residues, counted from 0. */
export const residueIn = ({ backbone }: Polymer, points: readonly Vec3[], residue: number): Atoms =>
  Object.fromEntries(backbone.map((name, k) => [name, points[3 + backbone.length * residue + k]]));

/** The CA or P atoms of a link's own residues. */
export const traceIn = ({ backbone, trace }: Polymer, points: readonly Vec3[]): Vec3[] =>
  points.slice(3, -3).filter((_, k) => k % backbone.length === trace);
