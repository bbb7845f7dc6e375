// A structure as X-rays and neutrons see it: heavy atoms, each carrying its hydrogens and displacing solvent.
import { sum } from '../maths/numbers';
import { ELEMENTS } from './structure/elements';

export interface AtomicGroup {
  readonly element: string;
  readonly hydrogens: number;
  /** The solvent that it displaces, in Å³. */
  readonly volume: number;
  /** It is the NH of a peptide bond, whose hydrogen exchanges slowly. */
  readonly amide?: boolean;
  /** Which entry of a list of deuterations applies to it. The first by default. */
  readonly part?: number;
  /** Where it stands for a whole residue or side chain whose atoms are not known. */
  readonly bead?: Bead;
}

export interface Bead {
  readonly name: string;
  readonly members: readonly (readonly [group: AtomicGroup, count: number])[];
  /** Of its members about its centre, along one axis, in Å². */
  readonly variance: number;
}

/** A figure of a bead at s, from that of each member. */
export const overBead = ({ members, variance }: Bead, s: number, figure: (member: AtomicGroup) => number): number =>
  Math.exp((-s * s * variance) / 2) * members.reduce((total, [member, count]) => total + count * figure(member), 0);

/** The mean volume of an atomic group in proteins, in Å³. */
export const MEAN_GROUP_VOLUME = 17.4;

export interface Scatterers {
  /** x, y, z for each heavy atom, in Å. */
  readonly xyz: Float64Array;
  /** For each heavy atom, an index into `groups`. */
  readonly kind: Uint16Array;
  readonly groups: readonly AtomicGroup[];
}

/** In Da, of the elements that make up nearly all of a macromolecule. */
const MASSES: Record<string, number> = { H: 1.008, C: 12.011, N: 14.007, O: 15.999, P: 30.974, S: 32.06 };

function totalOver({ kind, groups }: Scatterers, figure: (group: AtomicGroup) => number): number {
  const values = groups.map((group) => (group.bead ? overBead(group.bead, 0, figure) : figure(group)));
  return kind.reduce((total, k) => total + values[k], 0);
}

/** In Da, with light hydrogen. Another element counts as 2.2 Da for each proton. */
export function massOf(scatterers: Scatterers): number {
  const symbols = [...ELEMENTS.keys()];
  return totalOver(
    scatterers,
    ({ element, hydrogens }) => (MASSES[element] ?? 2.2 * (symbols.indexOf(element) + 1)) + hydrogens * MASSES.H,
  );
}

/** With those that beads stand for. */
export const heavyAtomCount = (scatterers: Scatterers): number => totalOver(scatterers, () => 1);

/** Whether beads stand for most of its atoms. */
export const isCoarse = (scatterers: Scatterers): boolean => heavyAtomCount(scatterers) > 2 * scatterers.kind.length;

/** The same atoms, all in one part. */
export const asPart = (scatterers: Scatterers, part: number): Scatterers => ({
  ...scatterers,
  groups: scatterers.groups.map((group) => ({ ...group, part })),
});

/** The same atoms, each in the part given for it, counted from 0. */
export function inParts({ xyz, kind, groups }: Scatterers, partOf: readonly number[]): Scatterers {
  const parts = 1 + partOf.reduce((most, part) => Math.max(most, part), 0);
  return {
    xyz,
    kind: kind.map((k, atom) => partOf[atom] * groups.length + k),
    groups: Array.from({ length: parts }, (_, part) => groups.map((group) => ({ ...group, part }))).flat(),
  };
}

/** A nucleotide has one phosphorus among about 21 heavy atoms. */
export function nucleicShare(parts: readonly Scatterers[]): number {
  const phosphorus = sum(parts.map(({ kind, groups }) => kind.filter((k) => groups[k].element === 'P').length));
  return Math.min(1, (21 * phosphorus) / sum(parts.map(({ kind }) => kind.length)));
}

/** With more than a tenth of nucleic acid, what is known of proteins does not hold. */
export const isNucleic = (parts: readonly Scatterers[]): boolean => nucleicShare(parts) > 0.1;
