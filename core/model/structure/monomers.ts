// The amino acids and nucleotides of a structure's chains, by their places in its trace, and the gaps between them.
import { breaksAfter, findAtom, isFreeAminoAcid, linked, rangeAround } from './residues';
import type { Atom, Structure } from './structure';

export const atomAt = ({ atoms, trace }: Structure, residue: number): Atom => atoms[trace[residue]];

export const isNucleotideAt = (structure: Structure, residue: number): boolean =>
  atomAt(structure, residue).element === 'P';

export const monomersOf = (structure: Structure): number[] =>
  [...structure.trace.keys()].filter((residue) => !isFreeAminoAcid(structure, residue));

/** Those whose first and last a link means if it names none: the amino acids, if there are any. */
export function usualMonomersOf(structure: Structure): number[] {
  const all = monomersOf(structure);
  const aminoAcids = all.filter((residue) => !isNucleotideAt(structure, residue));
  return aminoAcids.length > 0 ? aminoAcids : all;
}

/** The residues on both sides of each gap within a chain, and the number that the numbering skips there. */
export function gapsOf(structure: Structure): { after: number; before: number; missing: number }[] {
  const monomers = monomersOf(structure);
  return monomers.slice(1).flatMap((before, k) => {
    const after = monomers[k];
    const [a, b] = [atomAt(structure, after), headBefore(structure, before) ?? atomAt(structure, before)];
    const isOneChain = a.chain === b.chain && a.element === atomAt(structure, before).element;
    return isOneChain && breaksAfter(structure, after)
      ? [{ after, before, missing: b.residueNumber - a.residueNumber - 1 }]
      : [];
  });
}

/** An atom of the nucleotide before this one, if that lacks its phosphate, as a 5′ end does, and so has no place in the trace. */
export function headBefore(structure: Structure, residue: number): Atom | undefined {
  const own = rangeAround(structure, structure.trace[residue]);
  if (own.first === 0 || !isNucleotideAt(structure, residue)) return undefined;
  const before = rangeAround(structure, own.first - 1);
  const isHead = findAtom(structure.atoms, before, 'P') < 0 && linked(structure, before, own);
  return isHead ? structure.atoms[before.first] : undefined;
}
