// Splits a line of a table into cells and reads numbers, as programs, people and spreadsheets write them.

export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** Fortran writes D for double precision, and drops the letter before a three-digit exponent. */
const FORTRAN = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:d([+-]?\d+)|(?<=\.\d+)([+-]\d{3}))$/i;
const GROUPED = { '.': /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ',': /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
const SPACED = /^[+-]?\d{1,3}([\s'’]\d{3})+([.,]\d*)?$/;
/** What C, Fortran, Python, R, CIF and spreadsheets write where there is no number. */
const MISSING =
  /^([+-]?(nan(\(\w*\))?|inf(inity)?|∞|1\.#\w+\+?\d*)|n\/?a|null|none|#n\/?[av]|#[a-z/0]+[!?]|\*+|-*|\?|\.)$/i;

/** The value of a cell; NaN where it marks a missing value; undefined where it is text. */
export function readNumber(cell: string, mark: DecimalMark = '.'): number | undefined {
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  if (cell.length > 60) return undefined;
  let text = cell.normalize('NFKC').replace(/[−–]/g, '-');
  if (SPACED.test(text)) text = text.replace(/[\s'’]/g, '');
  else if (GROUPED[mark].test(text)) text = text.replaceAll(mark === '.' ? ',' : '.', '');
  text = text.replace(mark, '.');
  if (PLAIN.test(text)) return Number(text);
  const fortran = FORTRAN.exec(text);
  if (fortran) return Number(`${fortran[1]}e${fortran[2] ?? fortran[3]}`);
  return MISSING.test(text) ? NaN : undefined;
}

/** Splits at a separator that lies outside double quotes. */
export function splitAt(line: string, separator: RegExp): string[] {
  if (!line.includes('"')) return line.split(separator);
  const cells = [''];
  line.split('"').forEach((part, i) => {
    const [first, ...rest] = i % 2 ? [part] : part.split(separator);
    cells[cells.length - 1] += first;
    for (const cell of rest) cells.push(cell);
  });
  return cells;
}

const isNumber = (cell: string): boolean =>
  !cell.endsWith(',') && (readNumber(cell) ?? readNumber(cell, ',')) !== undefined;

function separatorOf(line: string, mark: DecimalMark): RegExp | undefined {
  const bare = line.replace(/"[^"]*"/g, '"');
  // Between tabs, a cell of text may hold any punctuation.
  if (bare.split('\t').filter((cell) => /\d/.test(cell) && isNumber(cell.trim())).length > 1) return undefined;
  if (bare.includes(';')) return /;/;
  if (bare.includes('|')) return /\|/;
  // A comma within a number is a decimal mark, or marks thousands where blanks part the cells.
  const withinNumbers = !/(?<!\d),|,(?!\d)/.test(bare) && (mark === ',' || /\d[ \t]+[+-]?\d*\.\d/.test(bare));
  return bare.includes(',') && !withinNumbers ? /,/ : undefined;
}

/** Whether semicolons, bars or commas part the cells, so that an empty one keeps its place. Blanks and tabs run together. */
export const isDelimited = (line: string, mark: DecimalMark): boolean => separatorOf(line, mark) !== undefined;

/** A space between tabs, or a no-break one anywhere, may lie within a name, or group the thousands of a number. */
function splitAtBlanks(line: string): string[] {
  const parts = splitAt(line, line.includes('\t') ? /\t[ \t]*/ : / +/).map((part) => part.trim());
  if (line.includes('"')) return parts;
  return parts.flatMap((part) => {
    const words = part.split(/\s+/);
    return words.length > 1 && !SPACED.test(part) && words.every(isNumber) ? words : part;
  });
}

export function splitCells(line: string, mark: DecimalMark = '.'): string[] {
  const [separator, text] = [separatorOf(line, mark), line.trim().replace(/^\|/, '')];
  const parts = separator ? splitAt(text, separator) : splitAtBlanks(text);
  const cells = parts.map((cell) => cell.trim().replace(/^'(.*)'$|^'/, '$1'));
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** The mark that more of the lines use. "0,5;2,1" and "0,5 2,1" have decimal commas; "1,5,2" and "0.5,2" do not. */
export function decimalMarkOf(lines: readonly string[]): DecimalMark {
  const step = Math.ceil(lines.length / 2000);
  let lead = 0;
  for (let i = 0; i < lines.length; i += step) {
    if (!/^[\s"';,|+-]*[\d.]/.test(lines[i]) && !/[;,\t]/.test(lines[i])) continue;
    const cells = splitCells(lines[i], ',').filter((cell) => cell.length < 60);
    const having = (pattern: RegExp): number => cells.filter((cell) => pattern.test(cell)).length;
    // "1,234" and "1.234" could be thousands, so they have no vote.
    const commas = having(/^[+−-]?(?![1-9]\d{0,2},\d{3}$)[\d.]*,\d+([ed][+-]?\d+)?$/i);
    const points = having(/^[+−-]?(?![1-9]\d{0,2}\.\d{3}$)[\d,]*\.\d+([ed][+-]?\d+)?$/i);
    // A spreadsheet that writes decimal commas keeps the points of the cells that it took for text.
    if (cells.length > 1) lead += commas > 0 && /[;\t]/.test(lines[i]) ? 1 : Math.sign(commas - points);
  }
  return lead > 0 ? ',' : '.';
}
