// Flexible residues that the subunits' structures lack: linkers between bodies, tails on them, and loops within them.
import { subunitsOf, type Assembly } from '../assembly';
import type { ResidueId } from '../structure/structure';

/** The residue on which a link hangs, by its place in the subunit's trace. Both count from 0. */
export interface Terminus {
  readonly subunit: number;
  readonly residue: number;
}

/** It has at least one terminus, and joins bodies of the same mate. */
export interface Link {
  readonly from?: Terminus;
  readonly to?: Terminus;
  /** Three-letter names, from its N terminus to its C terminus. */
  readonly residues: readonly string[];
  /** For each, the residue of a subunit's file that it stands for. */
  readonly cutFrom?: readonly (ResidueId | undefined)[];
}

export type Linker = Link & Required<Pick<Link, 'from' | 'to'>>;

/** Whether it joins two bodies. */
export const isLinker = (link: Link): link is Linker =>
  !!link.from && !!link.to && link.from.subunit !== link.to.subunit;

/** The subunit whose mates and deuteration it has. */
export const ownerOf = ({ from, to }: Link): number => (from ?? to)!.subunit;

/** A particle holds a link if it holds all its bodies. */
export const holdsLink = (assembly: Assembly, { from, to }: Link): boolean =>
  [from, to].every((end) => !end || subunitsOf(assembly).includes(end.subunit));

/** In Å: from one CA to the next. */
export const CA_STEP = 3.8;

/** In Å: from the CA before so many residues to the CA after them, if they are fully extended. */
export const contourLength = (residues: number): number => 3.9 + 3.6 * residues;

/**
 * In Å: the root-mean-square distance over so many steps from CA to CA in a disordered chain. It follows the power law of
 * intrinsically disordered proteins, with a factor that matches the chains that are built here.
 */
export const endToEnd = (steps: number): number => Math.min(3.8 * steps ** 0.85, 5.5 * steps ** 0.55);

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
