// Decides which columns of a table are q, the intensity and its error: by their names, else by order and content.
import { UserError } from '../../errors';
import { counted, listed, quoted } from '../../wording';
import { columnNames, columnsWith, type ColumnName, type Role } from './column-names';
import { findErrors } from './error-column';
import type { Table } from './tables';

/** As in the file: unsorted, in its own unit, and with NaN for a missing value. */
export interface Columns {
  readonly q: readonly number[];
  readonly intensity: readonly number[];
  readonly sigma?: readonly number[];
  /** The text that names q or its unit, if the file has any. */
  readonly qLabel?: string;
  readonly brokenLines: readonly number[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** The share of steps that go the commoner way: 1 for a sorted column, and about a half for noise. */
function steadiness(values: readonly number[]): number {
  const finite = values.filter(Number.isFinite);
  const steps = finite.slice(1).map((value, i) => Math.sign(value - finite[i]));
  const [up, down] = [1, -1].map((sign) => steps.filter((step) => step === sign).length);
  return up + down > steps.length / 4 ? Math.max(up, down) / (up + down) : 0;
}

const isRowNumber = (values: readonly number[]): boolean => values.every(Number.isInteger) && steadiness(values) === 1;

/** Rows of counts or settings that stand just above or below the data, and are as wide, have no q like theirs. */
function dataRange(q: readonly number[]): [number, number] {
  const margin = Math.min(3, q.length >> 2);
  const inner = q.slice(margin, q.length - margin).filter(Number.isFinite);
  const highest = inner.reduce((a, b) => Math.max(a, b), 0);
  if (q.length < 12 || steadiness(inner) < 1) return [0, q.length];
  const stray = (value: number): boolean => value > 5 * highest || (value > 1.5 * highest && Number.isInteger(value));
  const trailing = q.slice(-margin).findIndex(stray);
  return [q.slice(0, margin).findLastIndex(stray) + 1, trailing < 0 ? q.length : q.length - margin + trailing];
}

/** A title such as "Sample x intensity" can pass for names. Its q then fails to rise, while the first column does. */
function believable(names: ColumnName[], all: readonly number[][]): ColumnName[] {
  const rises = (values: readonly number[]): boolean =>
    steadiness(values) === 1 && values[0] < values[values.length - 1];
  const q = names.findIndex(({ role }) => role === 'q');
  return q > 0 && !names[0].role && rises(all[0]) && !isRowNumber(all[0]) && !rises(all[q]) ? [] : names;
}

function refuseOtherQuantities(names: readonly ColumnName[], place: string): void {
  const named = (role: Role): ColumnName | undefined => names.find((name) => name.role === role);
  const [angle, derived] = [named('angle'), named('derived')];
  if (angle && !named('q')) {
    throw new UserError(`${place}: ${quoted(angle.text)} is an angle. Convert it to q = 4π sin θ / λ first.`);
  }
  if (derived && !(named('q') && named('intensity'))) {
    throw new UserError(
      `${place}: ${quoted(derived.text)} is not plain q or intensity. Export q, I and the error of I.`,
    );
  }
}

/** Refuses a column that cannot be q. Without a name, one that is out of order beside a sorted one is in doubt. */
function checkQ(all: readonly number[][], q: number, named: boolean, place: string): void {
  if (all[q].length < 10) return;
  if (isRowNumber(all[q])) {
    throw new UserError(
      `${place}: column ${q + 1} holds whole numbers, such as channels, and not q. Export the curve against q.`,
    );
  }
  if (named || steadiness(all[q]) >= 0.9) return;
  const sorted = all.findIndex((values) => steadiness(values) === 1 && !isRowNumber(values));
  if (sorted < 0) return;
  throw new UserError(
    `${place}: column ${q + 1} is not in order, as q would be, but column ${sorted + 1} is. Put a line above the data that names the columns, such as "I q error".`,
  );
}

export function readColumns(table: Table, fileName: string): Columns {
  const place = `${fileName}, line ${table.firstLine}`;
  const all = table.rows[0].map((_, column) => table.rows.map((row) => row[column]));
  const filled = all.map((_, column) => column).filter((column) => all[column].some(Number.isFinite));
  const found = believable(columnNames(table.headings, all.length) ?? [], all);
  const hasQ = found.some(({ role }) => role === 'q');
  const numbered = filled.length > 2 && isRowNumber(all[filled[0]]) && (hasQ || steadiness(all[filled[1]]) > 0.98);
  // A heading may leave out the column of row numbers.
  const names = numbered && found.length < all.length && found[0]?.role ? [{ text: '' }, ...found] : found;
  refuseOtherQuantities(names, place);

  const named = (role: Role): number[] => columnsWith(names, role);
  const free = filled
    .slice(numbered ? 1 : 0)
    .filter((column) => !names[column]?.role || named('q').indexOf(column) > 0);
  const q = named('q')[0] ?? free.shift();
  const intensity = named('intensity')[0] ?? free.shift() ?? named('fit')[0];
  if (q === undefined || intensity === undefined) {
    throw new UserError(`${place}: the table needs a column of q and one of intensities. Check that it is a curve.`);
  }
  checkQ(all, q, hasQ, place);

  // The further columns of CRYSOL's .int are the terms of a computed curve.
  const computed = table.headings.some((heading) => heading.includes('Dif/Atom/Shape'));
  const errors = findErrors(all, names, intensity, computed ? [] : free, fileName);
  const [sigma, notes, warnings] = [errors.column, [...errors.notes], [...errors.warnings]];
  const curves = named('intensity').map((column) => quoted(names[column].text));
  if (curves.length > 1) {
    warnings.push(
      `${fileName} has several columns of intensity (${listed(curves.slice(0, 5))}). Only the first is read.`,
    );
  }
  if (q !== 0 || intensity !== 1 || (sigma ?? 2) !== 2) {
    const error = sigma === undefined ? '' : `, and its error column ${sigma + 1}`;
    notes.push(`${fileName}: q is column ${q + 1}, the intensity column ${intensity + 1}${error}.`);
  }
  const range = dataRange(all[q]);
  const skipped = table.rows.length - range[1] + range[0];
  if (skipped > 0)
    notes.push(`${fileName}: ${counted(skipped, 'outer row')} far beyond the rest in q, not read as data.`);
  return {
    q: all[q].slice(...range),
    intensity: all[intensity].slice(...range),
    sigma: errors.sigma?.slice(...range),
    qLabel: names[q]?.text,
    brokenLines: table.brokenLines,
    notes,
    warnings,
  };
}
