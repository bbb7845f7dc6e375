// Decides which columns of a table are q, the intensity and its error: by their names, else by order and content.
import { UserError } from '../../errors';
import { errorOf, noteOf, Refusal, warningOf, type Diagnostic } from '../../model/diagnostics';
import { quoted } from '../../wording';
import { objectionTo } from './check-columns';
import { columnNames, columnsWith, type ColumnName, type Role } from './column-names';
import { findErrors, type ErrorColumn } from './error-column';
import { isGrid, isRowNumber, steadiness } from './order';
import { refuseOtherTables } from './other-tables';
import { furtherCurves } from './further-curves';
import { findResolution, findSlit, type ResolutionColumn } from './resolution-column';
import type { StatedUnit } from './stated-unit';
import type { Table } from './tables';

/** As in the file: unsorted, in its own unit, and with NaN for a missing value. */
export interface Columns {
  readonly q: readonly number[];
  readonly intensity: readonly number[];
  readonly sigma?: readonly number[];
  readonly resolution?: ResolutionColumn;
  /** The length of a slit that smears the data, in the unit of q. */
  readonly slit?: number;
  /** Whether the file itself calls its columns q and intensity. */
  readonly isNamed: boolean;
  /** The text that names q or its unit, if the file has any. */
  readonly qLabel?: string;
  /** The unit that the format always has. */
  readonly unit?: StatedUnit;
  readonly brokenLines: readonly number[];
  readonly diagnostics: readonly Diagnostic[];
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

/** A title such as "Sample x intensity" can pass for names. Its q then fails to rise, while the first column does. */
function believable(names: ColumnName[], all: readonly number[][]): ColumnName[] {
  const rises = (values: readonly number[]): boolean =>
    steadiness(values) === 1 && values[0] < values[values.length - 1];
  const q = names.findIndex(({ role }) => role === 'q');
  if (q <= 0 || !rises(all[0]) || isRowNumber(all[0])) return names;
  if (!['intensity', 'sigma'].includes(names[0].role ?? '')) return rises(all[q]) ? names : [];
  // Where q falls, the intensities or errors before it may well rise, but not in even steps.
  return steadiness(all[q]) === 1 && (isGrid(all[q]) || !isGrid(all[0])) ? names : [];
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

/** Refuses a column that cannot be q. One that is out of order beside a sorted one is refused or, if named, warned of. */
function checkQ(all: readonly number[][], q: number, named: boolean, file: string, line: number): Diagnostic[] {
  if (all[q].length < 10) return [];
  if (isRowNumber(all[q])) {
    throw new UserError(
      `${file}, line ${line}: column ${q + 1} holds whole numbers, such as channels, frames or residues, and not q. If it is a curve, export it against q.`,
    );
  }
  if (steadiness(all[q]) >= 0.9) return [];
  const sorted = all.findIndex((values) => steadiness(values) === 1 && !isRowNumber(values));
  if (sorted < 0) return [];
  const disorder = { file, line, q: q + 1, sorted: sorted + 1, named };
  if (named) return [warningOf('q-out-of-order', disorder)];
  throw new Refusal(errorOf('q-out-of-order', disorder));
}

interface Choice {
  readonly names: readonly ColumnName[];
  readonly q: number;
  readonly intensity: number;
  readonly errors: ErrorColumn;
  /** How many unnamed columns are curves too. */
  readonly further: number;
  readonly objection?: string;
}

/** By the names, and in the order q, I, error among the `usable` columns that have none. */
function choose(
  all: readonly number[][],
  usable: readonly number[],
  names: readonly ColumnName[],
  fileName: string,
): Choice | undefined {
  const named = (role: Role): number[] => columnsWith(names, role);
  const free = usable.filter((column) => !names[column]?.role || named('q').indexOf(column) > 0);
  const q = named('q')[0] ?? free.shift();
  const intensity = named('intensity')[0] ?? free.shift() ?? named('fit')[0];
  if (q === undefined || intensity === undefined) return undefined;
  const curves = furtherCurves(all, intensity, free);
  const own = free.filter((column) => column < (curves[0] ?? Infinity));
  const errors = findErrors(all, names, intensity, own, fileName);
  const others = usable.filter((column) => column !== q && column !== intensity && !curves.includes(column));
  const objection = objectionTo({ intensity, sigma: errors.column }, all, others);
  return { names, q, intensity, errors, further: curves.length, objection };
}

/** Where the numbers contradict the heading and bear out the usual order, that order is taken. Any doubt is a warning. */
function settle(byName: Choice, byOrder: Choice | undefined, file: string): { choice: Choice; doubts: Diagnostic[] } {
  const { objection, errors, intensity } = byName;
  const sound = byOrder?.q === byName.q && byOrder.errors.sigma && !byOrder.errors.large && !byOrder.objection;
  if ((objection || errors.large) && sound && byOrder.intensity !== intensity) {
    const doubt = warningOf('heading-overruled', {
      file,
      objection,
      intensity: byOrder.intensity + 1,
      sigma: byOrder.errors.column! + 1,
    });
    return { choice: byOrder, doubts: [doubt] };
  }
  const doubts = objection ? [warningOf('doubtful-intensity', { file, objection, intensity: intensity + 1 })] : [];
  return { choice: byName, doubts };
}

const CRYSOL_UNIT: StatedUnit = { unit: '1/A', words: 'Dif/Atom/Shape', reason: "as in any of CRYSOL's .int files" };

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

  const namesCurve = hasQ && names.some(({ role }) => role === 'intensity');
  const usable = filled.slice(numbered ? 1 : 0);
  refuseOtherTables(
    usable.map((column) => all[column]),
    table.headings,
    namesCurve,
    place,
  );

  // The further columns of CRYSOL's .int are the terms of a computed curve.
  const computed = table.headings.some((heading) => heading.includes(CRYSOL_UNIT.words));
  const byName = choose(all, computed ? usable.slice(0, 2) : usable, names, fileName);
  if (!byName) {
    throw new UserError(`${place}: the table needs a column of q and one of intensities. Check that it is a curve.`);
  }
  const { choice, doubts } = settle(byName, names.length > 0 ? choose(all, usable, [], fileName) : undefined, fileName);
  const { q, intensity, errors } = choice;
  const [file, sigma] = [fileName, errors.column];
  const diagnostics = [...doubts, ...checkQ(all, q, hasQ, file, table.firstLine), ...errors.diagnostics];
  const curves = columnsWith(choice.names, 'intensity').map((column) => names[column].text);
  if (curves.length > 1) diagnostics.push(warningOf('several-intensities', { file, names: curves.slice(0, 5) }));
  else if (choice.further > 0) diagnostics.push(warningOf('several-curves', { file, count: choice.further + 1 }));
  if (q !== 0 || intensity !== 1 || (sigma ?? 2) !== 2) {
    const columns = { q: q + 1, intensity: intensity + 1, sigma: sigma === undefined ? undefined : sigma + 1 };
    diagnostics.push(noteOf('column-order', { file, ...columns }));
  }
  const range = dataRange(all[q]);
  const skipped = table.rows.length - range[1] + range[0];
  if (skipped > 0) diagnostics.push(noteOf('outer-rows', { file, count: skipped }));
  const stray = table.strayLines;
  if (stray.length > 0) diagnostics.push(noteOf('stray-rows', { file, count: stray.length, firstLine: stray[0] }));
  const inRange = all.map((values) => values.slice(...range));
  return {
    q: inRange[q],
    intensity: inRange[intensity],
    sigma: errors.sigma?.slice(...range),
    resolution: computed ? undefined : findResolution(inRange, choice.names, { q, intensity, sigma }),
    slit: sigma === undefined ? undefined : findSlit(inRange[sigma + 1]),
    isNamed: namesCurve || computed,
    qLabel: names[q]?.text,
    ...(computed && { unit: CRYSOL_UNIT }),
    brokenLines: table.brokenLines,
    diagnostics,
  };
}
