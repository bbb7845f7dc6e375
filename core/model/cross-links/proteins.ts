// The chains of a project's subunits, gathered into proteins: the pieces and copies of each.
import type { Body } from '../body';
import { letterOf } from '../flexible/amino-acids';
import { joinedOwners } from '../flexible/links';
import { runsOf } from '../structure/residues';
import type { Atom } from '../structure/structure';

export interface ChainResidue {
  /** Its place in the subunit's trace. */
  readonly ordinal: number;
  readonly letter: string;
  readonly reference: Atom['reference'];
}

export interface Chain {
  readonly subunit: number;
  readonly name: string;
  /** The file and chain that it was cut from. */
  readonly origin: string;
  readonly sequence: string;
  readonly all: readonly ChainResidue[];
  /** By residue number. Of those that share one, that without an insertion code. */
  readonly residues: ReadonlyMap<number, ChainResidue>;
}

export type Protein = readonly Chain[];

function chainsIn({ structure: { atoms, trace } }: Body, subunit: number, file: string): Chain[] {
  const residues = Array.from(trace, (index, ordinal) => {
    const atom = atoms[index];
    return { ...atom, reference: atom.reference, ordinal, letter: letterOf(atom.residueName) };
  });
  return runsOf(residues, (a, b) => a.chain === b.chain).map(({ first, end }) => {
    const all = residues.slice(first, end);
    return {
      subunit,
      name: all[0].chain,
      origin: `${file} ${all[0].chain}`,
      sequence: all.map(({ letter }) => letter).join(''),
      all,
      residues: new Map([...all, ...all.filter((one) => !one.insertionCode)].map((one) => [one.residueNumber, one])),
    };
  });
}

/** The numbers that both have, if those are most of the shorter one's. */
function overlapOf(a: Chain, b: Chain): number[] {
  const shared = [...a.residues.keys()].filter((number) => b.residues.has(number));
  return shared.length > Math.min(a.residues.size, b.residues.size) / 2 ? shared : [];
}

/** Whether they have the same numbers, as copies do and the domains of one chain do not. */
export const overlap = (a: Chain, b: Chain): boolean => overlapOf(a, b).length > 0;

/** Copies in a crystal lack different residues, so it is enough that nine in ten agree, and more than chance gives. */
function isSameProtein(a: Chain, b: Chain): boolean {
  if (a.origin === b.origin || a.sequence === b.sequence) return true;
  const pairs = overlapOf(a, b).map((number) => [a, b].map(({ residues }) => residues.get(number)!.letter));
  return pairs.filter(([one, other]) => one === other && one !== 'X').length >= Math.max(8, 0.9 * pairs.length);
}

/** `files` are those of the bodies. */
export function proteinsOf(bodies: readonly Body[], files: readonly string[]): Protein[] {
  const chains = bodies.flatMap((body, subunit) => chainsIn(body, subunit, files[subunit]));
  const alike = chains.map((chain) =>
    chains.flatMap((other, k) => (isSameProtein(chain, other) ? { subunit: k } : [])),
  );
  const owners = joinedOwners(chains.length, alike);
  return [...new Set(owners)].map((owner) => chains.filter((_, i) => owners[i] === owner));
}
