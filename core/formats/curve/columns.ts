// Decides which columns of a table are q, the intensity and its error: by their names, else by order and content.
import { UserError } from '../../errors';
import { listed, quoted } from '../../wording';
import { columnNames, type ColumnName, type Role } from './column-names';
import { median } from './errors';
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

/** Errors lie well below the strongest intensities. A fit, or a second curve, does not. */
function couldBeErrors(values: readonly number[], intensity: readonly number[]): boolean {
  const rows = intensity.map((_, i) => i).filter((i) => intensity[i] > 0 && Number.isFinite(values[i]));
  const strongest = rows.sort((a, b) => intensity[b] - intensity[a]).slice(0, Math.ceil(rows.length / 5));
  return !(median(strongest.map((i) => values[i] / intensity[i])) > 0.7);
}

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

/** A title such as "Sample x intensity" can pass for names. It then calls q a column that rises less surely than the first. */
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

/** Standard deviations, from a column whose name may say that it holds variances or relative errors. */
function deviations(values: number[], name: string, intensity: number[]): { sigma: number[]; how?: string } {
  if (/varian/i.test(name)) return { sigma: values.map(Math.sqrt), how: 'variances' };
  const factor = /(?<!\d ?)%|percent/i.test(name) ? 0.01 : /(?<![a-z])rel(?![a-z.]* units?)/i.test(name) ? 1 : 0;
  if (!factor) return { sigma: values };
  return { sigma: values.map((value, i) => factor * value * Math.abs(intensity[i])), how: 'relative errors' };
}

export function readColumns(table: Table, fileName: string): Columns {
  const place = `${fileName}, line ${table.firstLine}`;
  const [notes, warnings]: string[][] = [[], []];
  const all = table.rows[0].map((_, column) => table.rows.map((row) => row[column]));
  const filled = all.map((_, column) => column).filter((column) => all[column].some(Number.isFinite));
  const found = believable(columnNames(table.headings, all.length) ?? [], all);
  const hasQ = found.some(({ role }) => role === 'q');
  const numbered = filled.length > 2 && isRowNumber(all[filled[0]]) && (hasQ || steadiness(all[filled[1]]) > 0.98);
  // A heading may leave out the column of row numbers.
  const names = numbered && found.length < all.length && found[0]?.role ? [{ text: '' }, ...found] : found;
  refuseOtherQuantities(names, place);

  const named = (role: Role): number[] => names.flatMap((name, column) => (name.role === role ? [column] : []));
  const free = filled
    .slice(numbered ? 1 : 0)
    .filter((column) => !names[column]?.role || named('q').indexOf(column) > 0);
  const q = named('q')[0] ?? free.shift();
  const intensity = named('intensity')[0] ?? free.shift() ?? named('fit')[0];
  if (q === undefined || intensity === undefined) {
    throw new UserError(`${place}: the table needs a column of q and one of intensities. Check that it is a curve.`);
  }
  if (table.rows.length > 9 && isRowNumber(all[q])) {
    throw new UserError(
      `${place}: column ${q + 1} holds whole numbers, such as channels, and not q. Export the curve against q.`,
    );
  }
  const sorted = filled.find((column) => steadiness(all[column]) === 1 && !isRowNumber(all[column]));
  if (named('q').length === 0 && steadiness(all[q]) < 0.9 && sorted !== undefined && table.rows.length > 9) {
    throw new UserError(
      `${place}: column ${q + 1} is not in order, as q would be, but column ${sorted + 1} is. Put a line above the data that names the columns, such as "I q error".`,
    );
  }
  if (named('intensity').length > 1) {
    const others = listed(
      named('intensity')
        .slice(0, 5)
        .map((column) => quoted(names[column].text)),
    );
    warnings.push(`${fileName} has several columns of intensity (${others}). Only the first is read.`);
  }

  // CRYSOL's .int holds the terms of a computed curve, and older .fit files have the fit in the third column.
  const computed = table.headings.some((heading) => heading.includes('Dif/Atom/Shape'));
  const unnamed = computed ? [] : free.filter((column) => column > intensity).slice(0, 2);
  const guessed = unnamed.find((column) => couldBeErrors(all[column], all[intensity]));
  // "sigma(q)" may be the resolution in q, but where nothing else is the error it is the error at q.
  const atQ = named('resolution').find((column) => /sig|err|σ/i.test(names[column].text));
  const sigma: number | undefined =
    named('sigma').find((column) => column > intensity) ??
    named('sigma')[0] ??
    (atQ === intensity + 1 ? atQ : (guessed ?? atQ));
  if (named('sigma').length === 0 && unnamed.length > 0 && unnamed[0] < (sigma ?? Infinity)) {
    warnings.push(
      `${fileName}: column ${unnamed[0] + 1} is as large as the intensities, so it is taken for a fit and not for errors. If it holds errors, put "q I error" above the data.`,
    );
  }
  const errors = sigma === undefined ? undefined : deviations(all[sigma], names[sigma]?.text ?? '', all[intensity]);
  if (errors?.how) notes.push(`${fileName}: column ${sigma + 1} is read as ${errors.how}, as its name says.`);
  if (q !== 0 || intensity !== 1 || (sigma ?? 2) !== 2) {
    const error = sigma === undefined ? '' : `, and its error column ${sigma + 1}`;
    notes.push(`${fileName}: q is column ${q + 1}, the intensity column ${intensity + 1}${error}.`);
  }
  const range = dataRange(all[q]);
  const skipped = table.rows.length - range[1] + range[0];
  if (skipped > 0)
    notes.push(`${fileName}: ${skipped} of the outermost rows lie far beyond the others in q, and are not data.`);
  return {
    q: all[q].slice(...range),
    intensity: all[intensity].slice(...range),
    sigma: errors?.sigma.slice(...range),
    qLabel: names[q]?.text,
    brokenLines: table.brokenLines,
    notes,
    warnings,
  };
}
