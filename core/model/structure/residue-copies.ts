// The copies of a residue in the identical chains of a complex, whether those are in one subunit or in several.
import { align, sequencesOf, type Alignment, type Sequence } from './chain-families';
import type { Structure } from './structure';

/** Both count from 0, and the residue along its subunit's trace. */
export interface SubunitResidue {
  readonly subunit: number;
  readonly residue: number;
}

export interface ResidueCopies {
  /** In the order of the subunits and their chains. The residue itself is among them. */
  readonly copies: readonly SubunitResidue[];
  /** False where a copy of its chain lacks it, as in a disordered loop or end. The sample then has more than these. */
  readonly complete: boolean;
}

/** By judgement: chains are of one molecule if they share this much of the shorter, and more residues than chance gives. */
const [SHARED, FEWEST_SHARED] = [0.8, 8];
/** This many residues beyond a chain's last may be in the sample, though not in the structure. */
const DISORDERED_END = 10;

/** Undefined for chains of different molecules. */
function alignCopies(a: Sequence, b: Sequence): Alignment | undefined {
  const alignment = align(a, b);
  if (a.residues.join() === b.residues.join()) return alignment;
  // Beads, or residues that are unknown, would match any other chain of them.
  if (new Set(a.residues).size === 1) return undefined;
  // Short words of one nucleic acid recur in any long one, but not in their order.
  const places = [...alignment].sort(([i], [j]) => i - j).map(([, place]) => place);
  const reversals = places.filter((place, k) => place < places[k - 1]).length;
  const least = Math.max(FEWEST_SHARED, SHARED * Math.min(a.residues.length, b.residues.length));
  return alignment.size >= least && reversals <= 0.01 * alignment.size ? alignment : undefined;
}

export function residueCopies(structures: readonly Structure[]): (residue: SubunitResidue) => ResidueCopies {
  const chains = structures.flatMap((structure, subunit) => {
    const ordinals = new Map(Array.from(structure.trace, (atom, ordinal) => [atom, ordinal]));
    return sequencesOf(structure).map((chain) => ({
      ...chain,
      subunit,
      ordinals: chain.atoms.map((atom) => ordinals.get(atom)!),
    }));
  });
  const found = structures.map((): ResidueCopies[] => []);
  for (const chain of chains) {
    const alike = chains.flatMap((other) => {
      const alignment = alignCopies(chain, other);
      if (!alignment) return [];
      const [first, last] = [Math.min(...alignment.keys()), Math.max(...alignment.keys())];
      return { ...other, alignment, first: first - DISORDERED_END, last: last + DISORDERED_END };
    });
    chain.ordinals.forEach((ordinal, place) => {
      found[chain.subunit][ordinal] = {
        copies: alike.flatMap(({ subunit, ordinals, alignment }) =>
          alignment.has(place) ? { subunit, residue: ordinals[alignment.get(place)!] } : [],
        ),
        complete: alike.every(({ alignment, first, last }) => alignment.has(place) || place < first || place > last),
      };
    });
  }
  return ({ subunit, residue }) => found[subunit][residue];
}
