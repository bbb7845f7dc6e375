// The double helices of a nucleic acid: runs of Watson–Crick and G·U pairs, known by their hydrogen bonds.
import { neighbourSearch } from '../../maths/neighbours';
import { distance, pointAt, type Vec3 } from '../../maths/vectors';
import { findAtom, type Residue } from '../structure/residues';
import type { Structure } from '../structure/structure';

/** In Å, generous for models that were never refined: a hydrogen bond that is frayed, and the range between the C1′ atoms of a pair. */
const [HYDROGEN_BOND, NARROWEST, WIDEST] = [4.2, 9.3, 11.8];
/** The atoms of the purine and of the pyrimidine in two bonds of each kind of pair: A·U, G·C and G·U. */
const PAIRS = [
  ['N1 N3', 'N6 O4'],
  ['N1 N3', 'O6 N4'],
  ['N1 O2', 'O6 N3'],
].map((bonds) => bonds.map((bond) => bond.split(' ')));

export const NOT_NUCLEIC = -2;
export const UNPAIRED = -1;

/** For each residue, its helix, counted from 0, or one of the two above. A helix has two pairs or more. */
export function helicesIn({ atoms, xyz }: Structure, residues: readonly Residue[]): number[] {
  function atomOf(residue: number, name: string): Vec3 | undefined {
    const atom = findAtom(atoms, residues[residue], name);
    return atom < 0 ? undefined : pointAt(xyz, atom);
  }
  const nucleotides = [...residues.keys()].filter((k) => residues[k].polymer && atomOf(k, "C1'"));
  const near = neighbourSearch(
    nucleotides.flatMap((k) => atomOf(k, "C1'")!),
    WIDEST,
  );
  const partners = new Map<number, number>();
  for (const purine of nucleotides.filter((k) => atomOf(k, 'N9'))) {
    let least = HYDROGEN_BOND;
    near(atomOf(purine, "C1'")!, (index, apart) => {
      const other = nucleotides[index];
      for (const bonds of apart > NARROWEST && !atomOf(other, 'N9') ? PAIRS : []) {
        const ends = bonds.map(([own, theirs]) => [atomOf(purine, own), atomOf(other, theirs)]);
        const longest = Math.max(...ends.map(([a, b]) => (a && b ? distance(a, b) : Infinity)));
        if (longest < least) [least] = [longest, partners.set(purine, other)];
      }
      return false;
    });
  }
  for (const [purine, other] of [...partners]) partners.set(other, purine);
  const helices = residues.map(() => NOT_NUCLEIC);
  for (const k of nucleotides) helices[k] = UNPAIRED;
  let count = 0;
  for (const k of nucleotides) {
    const partner = partners.get(k) ?? -1;
    if (partner <= k + 2 || partners.get(k + 1) !== partner - 1) continue;
    const helix = helices[k] >= 0 ? helices[k] : count++;
    for (const member of [k, k + 1, partner - 1, partner]) helices[member] = helix;
  }
  return helices;
}
