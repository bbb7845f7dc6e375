// Long names for a narrow column. Those of predictions differ only in a word or two, somewhere in the middle.

const LONGEST = 28;

/** Each word has the separators before it. */
const wordsOf = (name: string): string[] => name.match(/[\s_./-]*[^\s_./-]*/g)!.filter(Boolean);

/**
 * A long name keeps its first word, and each word at which it parts from another name, with the word before a bare number.
 * "…" stands for the rest. Names that differ stay different.
 */
export function shortNames(names: readonly string[]): string[] {
  const beginnings = names.map((name) => wordsOf(name).map((_, k, words) => words.slice(0, k + 1).join('')));
  const sharing = new Map<string, number>();
  for (const beginning of beginnings.flat()) sharing.set(beginning, (sharing.get(beginning) ?? 0) + 1);
  const short = names.map((name, i) => {
    if (name.length <= LONGEST) return name;
    const words = wordsOf(name);
    const counts = beginnings[i].map((beginning) => sharing.get(beginning)!);
    const parts = (k: number): boolean => k === 0 || counts[k] < counts[k - 1];
    const kept = words.map((_, k) => parts(k) || (parts(k + 1) && /^\W*_*\d+$/.test(words[k + 1])));
    const text = (): string =>
      words
        .map((word, k) =>
          !kept[k] ? (kept[k - 1] ? '…' : '') : k > 0 && !kept[k - 1] ? word.replace(/^[\s_./-]+/, '') : word,
        )
        .join('');
    // What room is left goes to the words at its start.
    for (let k = 1; k < words.length; k++) {
      if (!kept[k] && text().length + words[k].length > LONGEST) break;
      kept[k] = true;
    }
    return text();
  });
  return short.map((name, i) => (short.indexOf(name) === short.lastIndexOf(name) ? name : names[i]));
}
