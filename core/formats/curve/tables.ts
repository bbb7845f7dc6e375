// Finds the tables of numbers in a text file, whatever its header and footer hold.
import { UserError } from '../../errors';
import { decimalMarkOf, readNumber, splitCells, type DecimalMark } from '../cells';
import { LIMITS } from '../limits';

export interface Table {
  /** Equally long. A missing value or a cell of text is NaN. */
  readonly rows: readonly (readonly number[])[];
  readonly startsWithText: boolean;
  /** Counted from 1. */
  readonly firstLine: number;
  readonly lastLine: number;
  /** The lines of text just above it, the nearest first. */
  readonly headings: readonly string[];
  /** The lines within it that are not rows like the others. */
  readonly brokenLines: readonly number[];
}

interface Row {
  readonly line: number;
  readonly values: number[];
  /** For each cell, n for a number or t for text. */
  readonly pattern: string;
}

const COMMENT = /^\s*"?(#(?![\w/]+[!?]?[,;\t])|!|%|\/\/|REMARK)/;
const BLANK = /^[\s,;|"]*$/;
/** A table of data has no longer rows, and footers have lines of any length. */
const LONGEST_ROW = 20_000;

function readRow(text: string, line: number, mark: DecimalMark, fileName: string): Row | undefined {
  if (text.length > LONGEST_ROW || !/\d/.test(text) || COMMENT.test(text)) return undefined;
  // Fixed-width Fortran leaves no blank before a minus sign.
  const spaced = text.replace(/\s[#!]\s.*|\s[#!][a-z]{2,}(\s.*)?$/, '').replace(/([ed][+-]\d\d)(?=-\d?\.\d)/gi, '$1 ');
  const cells = splitCells(spaced, mark);
  const values = cells.map((cell) => readNumber(cell, mark));
  const numbers = values.filter((value, i) => value !== undefined && cells[i] !== '');
  const leading = values[cells.findIndex((cell) => cell !== '')];
  if (numbers.length < 2 || (leading === undefined && 2 * numbers.length <= cells.length)) return undefined;
  const doubtful = mark === ',' && cells.find((cell) => /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(cell));
  if (doubtful && leading !== undefined && cells.some((cell) => cell.includes(','))) {
    throw new UserError(
      `${fileName}, line ${line}: the file has decimal commas, so the point in ${doubtful} could mark decimals or thousands. Save it without thousands separators.`,
    );
  }
  const pattern = values.map((value) => (value === undefined ? 't' : 'n')).join('');
  return { line, values: values.map((value) => value ?? NaN), pattern: pattern.replace(/t+$/, '') };
}

/** The rows of a run that have its commonest pattern. */
function likeRows(run: readonly Row[]): Row[] {
  const counts = new Map<string, number>();
  for (const { pattern } of run) counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  // GNOM's extrapolated rows have two cells and may outnumber the measured ones, which follow them.
  const last = run[run.length - 1].pattern;
  const extrapolated = run[0].pattern === 'nn' && last === 'nnnnn' && (counts.get(last) ?? 0) > 4;
  const [commonest] = [...counts].reduce((a, b) => (b[1] >= a[1] ? b : a));
  return run.filter(({ pattern }) => pattern === (extrapolated ? last : commonest));
}

/** Whether the rows of `next` carry on from those of `rows`, after a comment or a repeated heading. */
function carriesOn(rows: readonly Row[], next: readonly Row[]): boolean {
  const [first, last] = [rows[0], rows[rows.length - 1]];
  if (next[0].pattern !== last.pattern || next[0].line - last.line > 6) return false;
  // Some column, which is q, must keep its direction and take no sudden leap.
  return last.values.some((value, column) => {
    const step = next[0].values[column] - value;
    const span = rows.length > 1 ? value - first.values[column] : (next.at(-1)?.values[column] ?? NaN) - value;
    const steady = rows
      .slice(-20)
      .every((row, i, tail) => !i || (row.values[column] - tail[i - 1].values[column]) * span >= 0);
    return steady && step * span > 0 && Math.abs(step) <= 1.5 * Math.abs(span);
  });
}

function headingsAbove(lines: readonly string[], line: number): string[] {
  const above = lines.slice(Math.max(0, line - 12), line - 1).reverse();
  return above.filter((text) => /\p{L}/u.test(text) && text.length < LONGEST_ROW).slice(0, 4);
}

/** Every table in the lines, and the lines that belong to none. */
export function findTables(lines: readonly string[], fileName: string): { tables: Table[]; prose: string[] } {
  const mark = decimalMarkOf(lines);
  const runs: Row[][] = [[]];
  const prose: string[] = [];
  let count = 0;
  lines.forEach((text, i) => {
    if (BLANK.test(text)) return;
    const row = readRow(text, i + 1, mark, fileName);
    if (!row?.pattern.startsWith('n')) prose.push(text);
    if (row) runs[runs.length - 1].push(row);
    else if (runs[runs.length - 1].length > 0) runs.push([]);
    if (row && ++count > 2 * LIMITS.points) throw tooManyPoints(fileName);
  });
  const groups: { start: number; rows: Row[] }[] = [];
  for (const run of runs.filter(({ length }) => length > 0)) {
    const [rows, previous] = [likeRows(run), groups.at(-1)];
    if (previous && carriesOn(previous.rows, rows)) for (const row of rows) previous.rows.push(row);
    else groups.push({ start: run[0].line, rows });
  }
  const tables = groups.map(({ start, rows }): Table => {
    const [firstLine, lastLine] = [rows[0].line, rows[rows.length - 1].line];
    const taken = new Set(rows.map(({ line }) => line));
    const brokenLines = [];
    // The line after the last row counts if it starts like one: the file was cut short there.
    for (let line = firstLine; line <= Math.min(lastLine + 1, lines.length); line++) {
      const text = lines[line - 1];
      const suspect = line > lastLine ? /^[\s"]*\d*[.,]\d/.test(text) : /\d/.test(text) && !COMMENT.test(text);
      if (suspect && !taken.has(line)) brokenLines.push(line);
    }
    const values = rows.map(({ values, pattern }) => values.slice(0, pattern.length));
    const startsWithText = rows[0].pattern.startsWith('t');
    return { rows: values, startsWithText, firstLine, lastLine, headings: headingsAbove(lines, start), brokenLines };
  });
  return { tables, prose };
}

export function tooManyPoints(fileName: string): UserError {
  return new UserError(
    `${fileName} has more than the limit of ${LIMITS.points} points. Rebin the curve, or check that it is the right file.`,
  );
}
