// Reads a scattering curve in any of the usual formats, recognised by content. q stays in the file's own unit.
import { UserError } from '../../errors';
import type { Points } from '../../model/dataset';
import { errorOf, noteOf, Refusal, warningOf, type Diagnostic } from '../../model/diagnostics';
import type { DroppedRows } from '../../model/diagnostics/curve-files';
import { checkSize, LIMITS } from '../../model/limits';
import { refuseControlFile } from '../atsas/control-files';
import { refuseOtherFormat } from '../other-formats';
import { decodeText } from '../text';
import { columnNames } from './column-names';
import { readColumns, type Columns } from './columns';
import { ERROR_FLOOR, estimateErrors } from './estimate-errors';
import { unlikeCurve } from './evidence';
import { radiationOf, type RadiationEvidence } from './radiation';
import type { ResolutionColumn } from './resolution-column';
import { statedUnits, type StatedUnit } from './stated-unit';
import { findTables, tooManyPoints, type Table } from './tables';
import { readTagged, taggedProse } from './tagged';
import { placeholderRows } from './zeros';

export interface CurveFile {
  /** The usable rows, with q ascending and in the file's unit. */
  readonly points: Points;
  /** Its values follow the points. */
  readonly resolution?: ResolutionColumn;
  /** The length of a slit that smears the data, in the unit of q. */
  readonly slit?: number;
  readonly radiation?: RadiationEvidence;
  /** Why it may be some other table, as a clause. It is then read only where the user has called it a curve. */
  readonly unlikeCurve?: string;
  /** The rows of data in the file, usable or not. */
  readonly rows: number;
  readonly errorsEstimated: boolean;
  readonly stated: readonly StatedUnit[];
  readonly diagnostics: readonly Diagnostic[];
}

const FEWEST_ROWS = 3;
/** Values beyond this, or errors below its inverse, would overflow in sums of squares. */
const HUGE = 1e60;
const GNOM_BANNER = /#\s+G N O M\s/;

/** The table of the curve, among others such as GNOM's search for α and its P(r). */
function columnsOfCurve(
  tables: readonly Table[],
  prose: readonly string[],
  fileName: string,
): Columns & { table: Table } {
  const roles = (table: Table): unknown[] =>
    columnNames(table.headings, table.rows[0].length)?.map(({ role }) => role) ?? [];
  const gnom = prose.some((line) => GNOM_BANNER.test(line));
  const couldBeData = (table: Table): boolean =>
    gnom ? table.rows[0].length > 2 && roles(table).includes('intensity') : !roles(table).includes('distance');
  const candidates = tables.filter((table) => table.rows.length >= FEWEST_ROWS && couldBeData(table));
  if (gnom && candidates.length === 0) {
    throw new UserError(
      `${fileName} is the output of a GNOM run that holds no data table: the run may have been aborted. Give the curve that GNOM read, or run it again.`,
    );
  }
  const longest = candidates.reduce((most, { rows }) => Math.max(most, rows.length), 0);
  const named = candidates.filter((table) => table.rows.length > longest / 10 && roles(table).includes('intensity'));
  const table = named[0] ?? candidates.find(({ rows }) => rows.length > longest / 2);
  // Rows that start with text are a table only under a heading: otherwise they could be any records, such as atoms.
  if (!table || (named.length === 0 && table.startsWithText)) {
    throw new UserError(
      `${fileName} holds no scattering curve. A curve has a row for each point, with q, the intensity and its error.`,
    );
  }
  const columns = { ...readColumns(table, fileName), table };
  const other = candidates.find(
    (rival) => rival !== table && rival.rows.length >= FEWEST_ROWS && rival.rows[0].length === table.rows[0].length,
  );
  if (!other) return columns;
  const [read, unread] = [table, other].map(({ firstLine, lastLine }) => [firstLine, lastLine]);
  const doubt = warningOf('several-tables', { file: fileName, read, other: unread });
  return { ...columns, diagnostics: [...columns.diagnostics, doubt] };
}

function usableRows(columns: Columns): { kept: number[]; dropped: DroppedRows[] } {
  const { q, intensity, sigma } = columns;
  const isNumber = (value: number): boolean => Math.abs(value) < HUGE;
  const placeholders = placeholderRows(columns);
  const faults: [DroppedRows['fault'], (i: number) => boolean][] = [
    ['number', (i) => ![q[i], intensity[i], sigma?.[i] ?? 1].every(isNumber)],
    ['q', (i) => q[i] < 1 / HUGE],
    ['sigma', (i) => (sigma?.[i] ?? 1) < 1 / HUGE],
    ['zeros', (i) => placeholders.has(i)],
  ];
  let kept = q.map((_, i) => i);
  const dropped = faults.flatMap(([fault, applies]) => {
    const before = kept.length;
    kept = kept.filter((i) => !applies(i));
    return kept.length < before ? [{ fault, count: before - kept.length }] : [];
  });
  return { kept, dropped };
}

/** For the rows that are kept. One that has no sound width takes that of the row before. */
function resolutionAt(column: ResolutionColumn, kept: readonly number[], q: Float64Array): ResolutionColumn {
  if (!column.values) return column;
  const widths = kept.map((row) => column.values![row]);
  const sound = widths.map((width, i) => width >= 0 && width <= 1.5 * q[i]);
  let last = widths[sound.indexOf(true)] ?? 0;
  return { ...column, values: widths.map((width, i) => (last = sound[i] ? width : last)) };
}

export function readCurve(bytes: Uint8Array, fileName: string): CurveFile {
  const text = decodeText(bytes, fileName);
  checkSize(text.length, fileName, LIMITS.curveBytes);
  refuseControlFile(text, fileName);
  refuseOtherFormat(text, fileName);
  const lines = text.split('\n', 10 * LIMITS.points);
  if (lines.length === 10 * LIMITS.points) throw tooManyPoints(fileName);
  const tagged = readTagged(text, lines, fileName);
  const { tables, prose } = tagged ? { tables: [], prose: [] } : findTables(lines, fileName);
  const found: Columns & { table?: Table } = tagged ?? columnsOfCurve(tables, prose, fileName);
  if (found.q.length > LIMITS.points) throw tooManyPoints(fileName);
  // A column of zeros is a placeholder, not a reason to drop every row.
  const columns = found.sigma?.some((value) => value !== 0 && !Number.isNaN(value))
    ? found
    : { ...found, sigma: undefined };
  const [file, diagnostics] = [fileName, [...columns.diagnostics]];

  const { kept, dropped } = usableRows(columns);
  const { brokenLines } = columns;
  const rows = columns.q.length + brokenLines.length;
  if (brokenLines.length > 0) dropped.push({ fault: 'broken', count: brokenLines.length, firstLine: brokenLines[0] });
  if (kept.length < FEWEST_ROWS) throw new Refusal(errorOf('too-few-rows', { file, rows, dropped }));
  if (kept.every((i) => columns.intensity[i] <= 0)) throw new Refusal(errorOf('no-positive-intensity', { file }));
  if (dropped.length > 0) {
    const remark = brokenLines.length > 0 || kept.length < 0.9 * rows ? warningOf : noteOf;
    diagnostics.push(remark('rows-dropped', { file, rows, dropped }));
  }
  const steps = kept.slice(1).map((row, i) => columns.q[row] - columns.q[kept[i]]);
  const [falls, rises] = [-1, 1].map((sign) => steps.filter((step) => step * sign > 0));
  if (falls.length > 0) {
    kept.sort((a, b) => columns.q[a] - columns.q[b]);
    diagnostics.push(noteOf('rows-sorted', { file }));
    const span = columns.q[kept[kept.length - 1]] - columns.q[kept[0]];
    const turns = falls.length < rises.length ? falls : rises;
    if (turns.length < steps.length / 10 && turns.some((step) => Math.abs(step) > span / 2)) {
      diagnostics.push(warningOf('q-restarts', { file }));
    }
  }

  const take = (values: readonly number[]): Float64Array => Float64Array.from(kept, (i) => values[i]);
  const [q, intensity] = [take(columns.q), take(columns.intensity)];
  const sigma = columns.sigma ? take(columns.sigma) : estimateErrors(intensity);
  const repeats = q.filter((value, i) => value === q[i - 1]).length;
  if (repeats > 0) {
    const many = repeats > q.length / 4;
    diagnostics.push((many ? warningOf : noteOf)('q-repeated', { file, count: repeats, many }));
  }
  if (!columns.sigma) {
    diagnostics.push(warningOf('errors-estimated', { file, floor: ERROR_FLOOR }));
  } else if (sigma.every((value) => value === sigma[0])) {
    diagnostics.push(warningOf('equal-errors', { file, sigma: sigma[0] }));
  }
  const stated = columns.unit ? [columns.unit] : statedUnits(columns.qLabel ?? '', prose);
  const resolution = columns.resolution && resolutionAt(columns.resolution, kept, q);
  const points = { q, intensity, sigma };
  const { table, isNamed, slit } = columns;
  return {
    points,
    resolution,
    slit,
    radiation: radiationOf(fileName, tagged ? taggedProse(text) : prose, resolution),
    unlikeCurve:
      table && !isNamed ? unlikeCurve(points, !!columns.sigma, table.headings, table.rows[0].length) : undefined,
    rows,
    errorsEstimated: !columns.sigma,
    stated,
    diagnostics,
  };
}
