// The rows of a table of cross-links, and their cells.
import { splitAt } from '../cells';

export interface Line {
  /** Where it starts in the file, from 1. */
  readonly line: number;
  readonly text: string;
}

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** Undefined stands for blanks. */
export const SEPARATORS = [/\t/, /;/, /,/, /\|/, undefined] as const;
type Separator = (typeof SEPARATORS)[number];

/** A cell in quotes may go on over so many lines. Past that, its quote is a stray one. */
const MOST_LINES = 20;

const hasOddQuotes = (text: string): boolean => text.split('"').length % 2 === 0;

/** Without comments and empty rows. */
export function linesOf(text: string): Line[] {
  const all = text.split('\n');
  const lines: Line[] = [];
  for (let i = 0; i < all.length; i++) {
    const isOpen = hasOddQuotes(all[i]) && /(?:^|[\t;,])"/.test(all[i]);
    const more = isOpen ? all.slice(i + 1, i + MOST_LINES).findIndex(hasOddQuotes) + 1 : 0;
    lines.push({ line: i + 1, text: all.slice(i, i + more + 1).join(' ') });
    i += more;
  }
  return lines.filter((row) => !/^(?:[#!]|```|[\s,;|:-]*$)/.test(row.text.trimStart()));
}

export function rowOf({ line, text }: Line, separator: Separator): Row {
  const balanced = hasOddQuotes(text) ? text.replaceAll('"', '') : text;
  const cells = separator ? splitAt(balanced, separator) : splitAt(balanced.trim(), /[\s,;]+/);
  return { line, cells: cells.map((cell) => cell.trim()) };
}

/** For a table without a heading. It has one separator throughout, since a cell may hold another. */
export function likeliestSeparator(lines: readonly Line[]): Separator {
  const first = lines.slice(0, 50);
  const rowsWith = (separator: Separator): number =>
    first.filter((line) => rowOf(line, separator).cells.length > 3).length;
  const [best] = SEPARATORS.slice(0, -1).toSorted((a, b) => rowsWith(b) - rowsWith(a));
  // UniProt's names have bars in them too.
  const isSure = best?.test('|') ? first.some(({ text }) => /\|\s*\d+\s*\|/.test(text)) : rowsWith(best) > 0;
  return isSure ? best : undefined;
}

/** Such as "123", "K123" or "LYS 123", else NaN. MeroX marks a terminus with a bracket in place of the letter. */
export function residueIn(cell = ''): number {
  // A spreadsheet may show a whole number with decimals, or with an exponent.
  const [, digits] =
    /^(?:[A-Za-z{}[\]]|[A-Za-z]{3})?\s?(-?\d{1,6}(?:[.,]0+|(?:[.,]\d+)?[Ee]\+0?[0-5])?)$/.exec(
      cell.normalize('NFKC'),
    ) ?? [];
  const number = Number(digits?.replace(',', '.'));
  return Number.isInteger(number) ? number : NaN;
}

/** One residue, or several of which one reacted. "1,234" may be either, and is NaN. */
export function residuesIn(cell = ''): number[] {
  if (!Number.isNaN(residueIn(cell)) || /^\d,\d{3}$/.test(cell)) return [residueIn(cell)];
  const items = cell.split(/[;,+|/]|\bor\b/).flatMap((item) => item.trim() || []);
  return items.length > 0 ? items.map((item) => residueIn(item)) : [NaN];
}
