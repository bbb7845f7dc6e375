// How much two sequences have in common, by the local alignment of Smith and Waterman (1981).

const [MATCH, MISMATCH, GAP] = [2, -1, -2];
/** Unrelated sequences of a thousand residues reach about 15. */
const SIGNIFICANT = 24;

/** The identical residues of their best alignment, or 0 if chance could give it. */
export function sharedResidues(a: string, b: string): number {
  const empty = { score: 0, count: 0 };
  let [best, above] = [empty, new Array<typeof empty>(b.length + 1).fill(empty)];
  for (const letter of a) {
    const row = [empty];
    for (let j = 0; j < b.length; j++) {
      const isSame = letter === b[j] && letter !== 'X';
      const gapped = row[j].score > above[j + 1].score ? row[j] : above[j + 1];
      const options = [
        { score: above[j].score + (isSame ? MATCH : MISMATCH), count: above[j].count + Number(isSame) },
        { score: gapped.score + GAP, count: gapped.count },
      ];
      row.push(options.reduce((most, one) => (one.score > most.score ? one : most), empty));
      if (row[j + 1].score > best.score) best = row[j + 1];
    }
    above = row;
  }
  return best.score >= SIGNIFICANT ? best.count : 0;
}
