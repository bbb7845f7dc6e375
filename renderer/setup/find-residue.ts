// Finds a residue by what a user would type: its number in the file, with its name or chain if they like.
import { residueLabel } from '../../core/model/structure/residues';
import type { Atom, Structure } from '../../core/model/structure/structure';

export type Found = { ordinal: number } | { fault: string };

const plain = (text: string): string => text.replace(/[\s:/_.,]+/g, '');

/** The ways to write what comes before the number, such as "PRO B", "B" or nothing. */
function prefixesOf({ residueName, chain }: Atom): string[] {
  return ['', chain, residueName, residueName + chain, chain + residueName].map(plain);
}

/** The ordinal counts from 0. Only residues with a CA or P atom can be found. */
export function findResidue(structure: Structure, text: string): Found {
  const residues = Array.from(structure.trace, (atom) => structure.atoms[atom]);
  const ordinalsWhere = (test: (atom: Atom) => boolean): number[] =>
    residues.flatMap((atom, i) => (test(atom) ? [i] : []));
  const numberOf = (atom: Atom): string => `${atom.residueNumber}${atom.insertionCode}`;
  const written = (fold: (text: string) => string): number[] =>
    ordinalsWhere((atom) => prefixesOf(atom).some((prefix) => fold(prefix + numberOf(atom)) === fold(plain(text))));
  // Letter case counts only where it tells two chains apart.
  const exact = written((same) => same);
  const matches = exact.length > 0 ? exact : written((any) => any.toUpperCase());
  const labels = (ordinals: number[]): string =>
    ordinals
      .slice(0, 3)
      .map((i) => residueLabel(structure, i))
      .join(' or ');
  if (matches.length === 1) return { ordinal: matches[0] };
  if (matches.length > 1) return { fault: `Which one: ${labels(matches)}?` };

  const number = /(-?\d+)[a-z]?$/i.exec(text.trim())?.[1];
  const sameNumber = ordinalsWhere((atom) => `${atom.residueNumber}` === number);
  if (sameNumber.length > 0) return { fault: `Residue ${number} is ${labels(sameNumber)}.` };
  if (residues.length === 0) return { fault: 'This subunit has no CA or P atoms.' };
  // Flexible residues come last, wherever their chain has them.
  const endOf = ({ chain }: Atom, choose: typeof Math.min): string => {
    const own = ordinalsWhere((atom) => atom.chain === chain);
    const numbers = own.map((i) => residues[i].residueNumber);
    return labels([own[numbers.indexOf(choose(...numbers))]]);
  };
  return {
    fault: `Not found. Residues run from ${endOf(residues[0], Math.min)} to ${endOf(residues.at(-1)!, Math.max)}.`,
  };
}

/** Such as "PRO B 303", "GLY A 5 to LEU A 12", or "any residue". */
export function rangeLabel(structure: Structure, first: number, last: number): string {
  if (first === last) return residueLabel(structure, first);
  if (first === 0 && last === structure.trace.length - 1) return 'any residue';
  return `${residueLabel(structure, first)} to ${residueLabel(structure, last)}`;
}
