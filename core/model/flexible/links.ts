// Flexible residues that the subunits' structures lack: linkers between bodies, tails on them, loops within them, and glycans.
import { subunitsOf, type Assembly } from '../assembly';
import type { ResidueId } from '../structure/structure';
import { GLYCAN_EXTENT, type Glycan } from './glycan';
import { DNA, RNA } from './nucleic-acid';
import type { Extent, Polymer } from './polymer';
import { POLYPEPTIDE } from './polypeptide';

/** The residue on which a link hangs, by its place in the subunit's trace. Both count from 0. */
export interface Terminus {
  readonly subunit: number;
  readonly residue: number;
}

/** A chain has at least one terminus, and joins bodies of the same mate. A glycan has none, and follows all the chains in a list of links. */
export interface Link {
  readonly from?: Terminus;
  readonly to?: Terminus;
  /** Polypeptide by default. */
  readonly polymer?: Polymer['kind'];
  readonly glycan?: Glycan;
  /** By their names, from its N terminus or 5′ end on. */
  readonly residues: readonly string[];
  /** For each, the residue of a subunit's file that it stands for. */
  readonly cutFrom?: readonly (ResidueId | undefined)[];
}

export type Linker = Link & Required<Pick<Link, 'from' | 'to'>>;

/** Whether it joins two bodies. */
export const isLinker = (link: Link): link is Linker =>
  !!link.from && !!link.to && link.from.subunit !== link.to.subunit;

/** The subunit whose mates and deuteration it has. */
export const ownerOf = ({ from, to, glycan }: Link): number => (from ?? to ?? glycan!.host).subunit;

/** A particle holds a link if it holds all its bodies. */
export const holdsLink = (assembly: Assembly, { from, to, glycan }: Link): boolean =>
  [from, to, ...(glycan?.bodies ?? [])].every((end) => !end || subunitsOf(assembly).includes(end.subunit));

export const POLYMERS = { peptide: POLYPEPTIDE, RNA, DNA };

/** Of a chain. */
export const polymerOf = ({ polymer = 'peptide' }: Pick<Link, 'polymer'>): Polymer => POLYMERS[polymer];

export const extentOf = (link: Link): Extent => (link.glycan ? GLYCAN_EXTENT : polymerOf(link));

/** For each residue, in the order in which they are built. */
export const atomNamesIn = (link: Link): readonly (readonly string[])[] =>
  link.glycan?.atomNames ?? link.residues.map(polymerOf(link).atomNamesOf);

/** Where a residue's atoms begin among those of its link. */
export const firstAtomOf = (link: Link, residue: number): number => atomNamesIn(link).slice(0, residue).flat().length;

/** For each subunit, the first of those that these pairs join to it, directly or not. */
export function joinedOwners(subunits: number, pairs: readonly (readonly { subunit: number }[])[]): number[] {
  return pairs.reduce<number[]>(
    (owners, pair) => {
      const both = pair.map(({ subunit }) => owners[subunit]);
      return owners.map((owner) => (both.includes(owner) ? Math.min(...both) : owner));
    },
    Array.from({ length: subunits }, (_, i) => i),
  );
}
