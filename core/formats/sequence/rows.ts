// One line of a sequence file: its residues in any usual spelling, told apart from numbers, names and remarks.
import { isModifiedResidue, letterOf } from '../../model/flexible/amino-acids';

export interface Row {
  /** In one-letter code and in the file's letter case, with * for a stop, - for a gap and : between chains. */
  readonly residues: string;
  /** Words before the residues, or in their place. */
  readonly words: string;
  /** As the file writes them. The residues have the parent's letter, or X. */
  readonly modified: readonly string[];
  /** A character that has no meaning among residues. */
  readonly stray?: string;
  /** The file has it in three-letter code. */
  readonly inThrees?: boolean;
}

/** No word is so long. */
const LONG = 20;
const CAP = /^(?:H|OH|AC|ACE|NH2|NME|COOH|H2N|N|C)$/i;
const OTHER_CODES: Record<string, string> = { XAA: 'X', UNK: 'X', ASX: 'B', GLX: 'Z', PYL: 'O', SEC: 'U', TER: '*' };
const BRACKETS = /[([{]([^()[\]{}]*)[)\]}](\d*)/g;
const REMARK = /(?:^|\s)(?:[#;!%]|\/\/|<-).*|[([]?(?<![\w.])\d[\d.,]*\s*(?:aa|residues|amino acids|k?Da)\b[)\]]?/gi;
const TERMINUS = /^\s*(?:N|NH2|H2N|H|Ac|5')-(?=[A-Za-z]{5})|(?<=[A-Za-z]{5})-(?:COOH|CONH2|NH2|OH|3')\s*$/g;

const letterOfCode = (code: string): string | undefined => {
  const name = code.toUpperCase();
  return name.length === 3 && letterOf(name) !== 'X' ? (OTHER_CODES[name] ?? letterOf(name)) : OTHER_CODES[name];
};
const isModified = (code: string): boolean => !/^(?:MSE|SEC)$/i.test(code) && isModifiedResidue(code.toUpperCase());

/** Such as "Met-Gly-Ser", "MET GLY SER" or "MetGlySer". A line of one or two counts only after others of the kind. */
function inThreeLetters(text: string, isExpected: boolean): Row | undefined {
  const codes = text
    .replace(/(?<=[A-Z][a-z]{2})(?=[A-Z][a-z]{2})/g, ' ')
    .split(/[^A-Za-z\d]+/)
    .map((code) => code.replace(/^\d+(?=[A-Za-z]{3}|$)|(?<=[A-Za-z]{3})\d+$/g, ''))
    .filter((code) => code && !CAP.test(code));
  const known = codes.filter(letterOfCode).length;
  if (known < (isExpected ? 1 : 3) || known < 0.7 * codes.length || codes.some(({ length }) => length !== 3))
    return undefined;
  const modified = codes.filter(
    (code) => !letterOfCode(code) || (!OTHER_CODES[code.toUpperCase()] && isModified(code)),
  );
  return { residues: codes.map((code) => letterOfCode(code) ?? 'X').join(''), words: '', modified, inThrees: true };
}

/** Brackets hold a residue's code, as "(SEP)", a repeat, as "(G4S)3", a stretch such as a tag, or a change to the residue before. */
function withoutBrackets(text: string, modified: string[]): string {
  return text.replace(BRACKETS, (whole: string, inner: string, times: string, at: number) => {
    const letter = letterOfCode(inner);
    if (times && times.length < 3 && /^(?:[A-Za-z]\d?)+$/.test(inner))
      return (letter ?? inner.replace(/(\D)(\d)/g, (_, one, count) => one.repeat(count))).repeat(Number(times));
    if (/^[A-Z]{4,}$|^[A-Z]{1,2}$/.test(inner) && !/[BJOZ]/.test(inner)) return inner;
    const isAttached = /[A-Za-z)\]]/.test((text[at - 1] ?? '') + (text[at + whole.length] ?? ''));
    if (!letter && (!isAttached || CAP.test(inner))) return '';
    if (!letter || isModified(inner)) modified.push(whole);
    return letter ?? (/^(?:[A-Z\d]{3}|[A-Z\d]{5})$/.test(inner) && /[A-Z]/.test(inner) ? 'X' : '');
  });
}

const lettersIn = (text: string): number => text.replace(/[^A-Za-z]/g, '').length;

/** It is capitalised or has punctuation, or letters that no common residue has. RNA has many a U. */
const isWord = (token: string): boolean =>
  lettersIn(token) < LONG &&
  !/^(?:[ACGUN]+|[acgun]+)$/.test(token) &&
  (/^[A-Z][a-z]+\W*$|[^A-Za-z\d*:/.~|,-]|^.{1,15}:$|[A-Za-z]\d|\d[A-Za-z]|^END$/.test(token) ||
    (token.match(/[BJOUZ]/gi)?.length ?? 0) > lettersIn(token) / 11);

/** Blocks of one length, or stretches such as a tag, a cleavage site and a domain, which are longer than words. */
function areBlocks(tokens: readonly string[]): boolean {
  const sizes = tokens.map((token) => token.replace(/[^A-Za-z.~-]/g, '').length);
  if (sizes.length === 1 || sizes.some((size) => size >= LONG)) return true;
  const isEven = sizes.slice(0, -1).every((size) => size === sizes[0]) && sizes.at(-1)! <= sizes[0];
  if (isEven && (sizes.length > 4 || sizes[0] >= 10)) return true;
  return !/[a-z]/.test(tokens.join('')) && lettersIn(tokens.join('')) >= 5 * tokens.length;
}

/** `inThrees` tells that the line before was in three-letter code. */
export function readRow(line: string, inThrees: boolean): Row {
  const text = line
    .normalize('NFKC')
    .replace(/\s{3,}/g, '  ')
    .replace(/[\u200b\u00ad]/g, '')
    .replace(/[–—−]/g, '-')
    .replace(REMARK, '');
  const spelt = inThreeLetters(text, inThrees);
  if (spelt) return spelt;
  const modified: string[] = [];
  const tokens = withoutBrackets(text.replace(TERMINUS, ''), modified)
    .replace(/^(\s*[A-Z][a-z]+:)(?=\S)/, '$1 ')
    // The first cell of a table is a name, even in capitals.
    .replace(/^(\s*[A-Z]{1,9})(?:[\t,;]| {2})\s*(?=[A-Za-z]{20})/, '$1: ')
    .split(/[\s"'`]+|[,;=](?![a-z]\b)/)
    .map((token) => token.replace(/^\d+(?=[A-Za-z]{10})|(?<=[A-Za-z]{10})\d+$/g, ''))
    .filter((token) => /\p{L}|^[*:/]+$|^[.~-]{5,}$/u.test(token));
  if (!tokens.some(lettersIn)) return { residues: /\d|\|/.test(text) ? '' : tokens.join(''), words: '', modified: [] };
  // Beside a long stretch, words may name it or remark on it.
  const isLong = (token: string): boolean => lettersIn(token) >= LONG && !/[_@]|\/\/|\.[a-z]{2,4}$/.test(token);
  const isBlock = (token: string): boolean => /^[A-Z]{10}$/.test(token);
  const anchor = tokens.findIndex((one, i) => isLong(one) || (isBlock(one) && isBlock(tokens[i + 1] ?? '')));
  const isAside = (token: string): boolean =>
    !isLong(token) && !isBlock(token) && (isWord(token) || (/[a-z]/.test(token) && !/[a-z]/.test(tokens[anchor])));
  const first = anchor < 0 ? 0 : tokens.slice(0, anchor).findLastIndex(isAside) + 1;
  const end = anchor < 0 ? -1 : tokens.findIndex((token, i) => i > anchor && isAside(token));
  const own = tokens.slice(first, end < 0 ? undefined : end);
  if (anchor < 0 && (own.some(isWord) || !areBlocks(own) || /[,=]/.test(text)))
    return { residues: '', words: line.trim(), modified: [] };
  const residues = own.join('').replace(/[.~]/g, '-').replaceAll('/', ':');
  return {
    residues: residues.replace(/[^A-Za-z*:-]/g, ''),
    words: tokens.slice(0, first).join(' '),
    modified,
    stray: /[^A-Za-z\d*:|-]/.exec(residues)?.[0],
  };
}
