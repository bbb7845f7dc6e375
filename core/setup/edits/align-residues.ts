// Which residue of another file each residue of a chain is, by a local alignment with affine gaps (Gotoh, 1982).
import { letterOf } from '../../model/flexible/amino-acids';
import type { ResidueId } from '../../model/structure/structure';

/** Structures lack whole loops, so a gap's length costs little. A residue whose number is as most others' settles ties. */
const [MISMATCH, OPEN, EXTEND, NUMBERED] = [-1, -4, -0.02, 0.05];
/** Unrelated chains of a thousand residues reach about 7. */
const SIGNIFICANT = 10;

const kindOf = ({ residueName }: ResidueId): string =>
  letterOf(residueName) === 'X' ? residueName : letterOf(residueName);

/** What is most often added to a residue's number to give that of one of its kind. None by preference. */
function usualOffset(
  own: readonly ResidueId[],
  others: readonly ResidueId[],
  isSame: (i: number, j: number) => boolean,
): number {
  const votes = new Map([[0, 0.5]]);
  own.forEach((a, i) =>
    others.forEach((b, j) => {
      const offset = b.residueNumber - a.residueNumber;
      if (isSame(i, j)) votes.set(offset, (votes.get(offset) ?? 0) + 1);
    }),
  );
  return [...votes].reduce((a, b) => (b[1] > a[1] ? b : a))[0];
}

/** Pairs of places in the two. There are none if chance could give the alignment. */
export function alignResidues(
  own: readonly ResidueId[],
  others: readonly ResidueId[],
): { score: number; pairs: [number, number][] } {
  const [a, b] = [own.map(kindOf), others.map(kindOf)];
  const offset = usualOffset(own, others, (i, j) => a[i] === b[j]);
  const width = b.length + 1;
  // The best score of an alignment that ends with a pair, with a residue of the first alone, and with one of the second alone.
  const [paired, down, across] = [0, 1, 2].map(() => new Float32Array((a.length + 1) * width));
  const best = (at: number): number => Math.max(paired[at], down[at], across[at]);
  let end = 0;
  for (let i = 0; i < a.length; i++)
    for (let j = 0, at = (i + 1) * width + 1; j < b.length; j++, at++) {
      const likeness = a[i] === b[j] ? 1 : a[i] === 'UNK' ? 0 : MISMATCH;
      paired[at] = Math.max(
        0,
        best(at - width - 1) + likeness + (others[j].residueNumber - own[i].residueNumber === offset ? NUMBERED : 0),
      );
      down[at] = Math.max(0, paired[at - width] + OPEN, down[at - width] + EXTEND);
      across[at] = Math.max(0, paired[at - 1] + OPEN, across[at - 1] + EXTEND);
      if (paired[at] > paired[end]) end = at;
    }
  const pairs: [number, number][] = [];
  for (let at = end, table = paired; table[at] > 0;) {
    if (table === paired) {
      pairs.push([Math.floor(at / width) - 1, (at % width) - 1]);
      at -= width + 1;
      table = [paired, down, across].find((one) => one[at] === best(at))!;
    } else {
      at -= table === down ? width : 1;
      if (paired[at] + OPEN >= table[at] + EXTEND) table = paired;
    }
  }
  const score = paired[end];
  return score >= Math.min(SIGNIFICANT, 0.8 * Math.min(a.length, b.length))
    ? { score, pairs: pairs.reverse() }
    : { score: 0, pairs: [] };
}
