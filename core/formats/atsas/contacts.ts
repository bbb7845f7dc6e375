// The text of a contacts file (.cnd): "dist" lines, each followed by the pairs of residue ranges that may meet it.
import { UserError } from '../../errors';
import { checkSize, LIMITS } from '../../model/limits';
import { quoted } from '../../wording';
import { readNumber } from '../cells';

/** As written: a subunit in the file's numbering, then ordinals from 1, with 0 for the last residue, or names such as "A:188". */
export type WrittenRange = readonly [copy: number, first: number | string, last: number | string];

export interface WrittenCondition {
  /** In Å. */
  readonly limit: number;
  readonly alternatives: readonly { readonly line: number; readonly ranges: readonly [WrittenRange, WrittenRange] }[];
}

const DIST = /^dist(?:ance)?(?![a-z])[\s,;:=|]*(.*)$/i;
const PAIR_FORM = 'six whole numbers: a subunit, its first and last residue, then the same for the other subunit';

/** A line without its comment, its quotes, and the empty cells that a spreadsheet adds. */
function contentOf(line: string): string {
  const bare = line
    .slice(0, 1000)
    .normalize('NFKC')
    .replace(/[!#].*|["']/g, '');
  return bare.replace(/^[\s,;|]+|[\s,;|]+$/g, '');
}

const cellsOf = (content: string): string[] => content.split(/[\s,;|]+/);
const isName = (cell: string): boolean => /^[\w-]*:-?\d+[A-Za-z]?$/.test(cell);
const isPair = (content: string): boolean =>
  cellsOf(content).length === 6 && cellsOf(content).every((cell) => /^[\d.]+$/.test(cell) || isName(cell));

export function looksLikeContacts(text: string): boolean {
  const lines = text.slice(0, 20_000).split('\n').map(contentOf).filter(Boolean);
  const isLimit = (line: string): boolean => /^[\d.+-]|^$/.test(DIST.exec(line)?.[1] ?? 'no');
  const own = lines.filter((line) => isLimit(line) || (isPair(line) && !/\.\d*[1-9]/.test(line)));
  return own.some(isLimit) && 2 * own.length >= Math.min(lines.length, 20);
}

function readLimit(text: string, place: string): number {
  const limit = readNumber(text.replace(/\s*(Å|A|angstroms?)$/i, '').replace(',', '.'));
  if (limit !== undefined && limit > 0 && limit <= 1e4) return limit;
  throw new UserError(
    `${place}: "dist" needs one distance in Å, above 0, and has ${quoted(text)}. Write it as "dist 7.0".`,
  );
}

function readPair(content: string, place: string): [WrittenRange, WrittenRange] {
  // A spreadsheet may give whole numbers decimals, as in "1,0;13,0".
  const cells = cellsOf(/[;\t]/.test(content) ? content.replace(/,0+(?!\d)/g, '') : content);
  const numbers = cells.map((cell, k) => (k % 3 > 0 && isName(cell) ? cell : (readNumber(cell) ?? NaN)));
  const isValid = (value: number | string): boolean =>
    typeof value === 'string' || (Number.isSafeInteger(value) && value >= 0);
  if (numbers.length !== 6 || !numbers.every(isValid)) {
    throw new UserError(
      `${place}: ${quoted(content)} is not a condition. A line is "dist" with a distance, or ${PAIR_FORM}.`,
    );
  }
  const [a, b, c, d, e, f] = numbers;
  return [
    [+a, b, c],
    [+d, e, f],
  ];
}

/** Comments start with ! or #. Lines of text above the first condition are titles. */
export function parseContacts(text: string, fileName: string): WrittenCondition[] {
  checkSize(text.length, fileName, LIMITS.settingsBytes);
  const conditions: { line: number; limit: number; alternatives: WrittenCondition['alternatives'][number][] }[] = [];
  const contents = text.split('\n').map(contentOf);
  let pairs = 0;
  contents.forEach((content, i) => {
    const [line, place] = [i + 1, `${fileName}, line ${i + 1}`];
    const [limit, current] = [DIST.exec(content)?.[1], conditions.at(-1)];
    if (limit !== undefined && (current || !/^\p{L}{2}/u.test(limit))) {
      conditions.push({ line, limit: readLimit(limit, place), alternatives: [] });
    } else if (current && content) {
      current.alternatives.push({ line, ranges: readPair(content, place) });
      if (++pairs > LIMITS.contacts) {
        throw new UserError(
          `${place}: there are more than the limit of ${LIMITS.contacts} pairs. Join neighbouring residues into ranges.`,
        );
      }
    } else if (/^\d+([\s,;|]+\d+){3,}$/.test(content)) {
      throw new UserError(`${place}: these residues have no distance. Put a line such as "dist 7.0" above them.`);
    }
  });
  const bare = conditions.find(({ alternatives }) => alternatives.length === 0);
  if (bare)
    throw new UserError(`${fileName}, line ${bare.line}: no residues follow this "dist". Add a line of ${PAIR_FORM}.`);
  if (conditions.length === 0 && contents.some(Boolean)) {
    throw new UserError(
      `${fileName} has no "dist" line, so it is not a contacts file. Check that it is the right file.`,
    );
  }
  return conditions.map(({ limit, alternatives }) => ({ limit, alternatives }));
}
