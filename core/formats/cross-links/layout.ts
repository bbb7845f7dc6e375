// Finds where a table's cross-links start and what its columns hold: by its heading, or else by the look of its rows.
import { columnsNamed, type Columns, type SplitEnds } from './headings';
import { likeliestSeparator, linesOf, residueIn, residuesIn, rowOf, SEPARATORS, type Row } from './rows';

export interface Layout extends Columns {
  readonly rows: readonly Row[];
  readonly hasHeading: boolean;
  /** It has the marks of a table of cross-links, and could hardly be anything else. */
  readonly isEvident: boolean;
}

/** The links may follow so many rows of titles. */
const MOST_TITLES = 10;
/** A layout is judged by so many rows. */
const SAMPLE = 200;
/** Far more than any program writes. */
const MOST_COLUMNS = 500;

/** The first is our own. AlphaLink and PyXlinkViewer put the residue first. */
// prettier-ignore
const ORDERS: readonly SplitEnds[] = [
  { kind: 'split', proteins: [0, 2], residues: [1, 3] },
  { kind: 'split', proteins: [1, 3], residues: [0, 2] },
  { kind: 'split', proteins: [0, 1], residues: [2, 3] },
  { kind: 'split', residues: [0, 1] },
];

const hasResidues = ({ residues }: SplitEnds, { cells }: Row): boolean =>
  residues.every((k) => residuesIn(cells[k]).every(Number.isInteger));

/** Rows of bare numbers might be a curve. They count only as two residues, with at most a false discovery rate after them. */
function fits(ends: SplitEnds, row: Row): boolean {
  const { cells } = row;
  // Many a wide table has two words and two numbers, so the other orders may have only a score or a distance after them.
  if (!hasResidues(ends, row) || (ends !== ORDERS[0] && cells.filter(Boolean).length > 5)) return false;
  if (ends.proteins) return ends.proteins.every((k) => /\p{L}/u.test(cells[k]) && Number.isNaN(Number(cells[k])));
  const [a, b, rate = '0.0', ...rest] = cells.filter(Boolean);
  return [a, b].every((cell) => /^[A-Za-z]{0,3}[1-9]\d{0,3}$/.test(cell)) && /^0?\.\d+$/.test(rate) && !rest.length;
}

/** Channels and frames go up in equal steps, and residues do not. */
function hasEqualSteps(rows: readonly Row[]): boolean {
  const steps = rows.slice(1).map(({ cells }, i) => residueIn(cells[0]) - residueIn(rows[i].cells[0]));
  return steps.filter((step) => step !== 0 && step === steps[0]).length >= 0.8 * steps.length;
}

function unheaded(rows: readonly Row[]): Layout {
  const sample = rows.slice(0, SAMPLE);
  const fitting = ORDERS.map((ends) => sample.filter((row) => fits(ends, row)));
  const best = fitting.reduce((most, { length }, k) => (length > fitting[most].length ? k : most), 0);
  const ends = ORDERS[best];
  // A damaged link is no title, but a heading's cell may end in the number of its end.
  const isTitle = (row: Row): boolean =>
    !hasResidues(ends, row) &&
    ends.residues.every((k) => !/\b(?:[A-Z]|[A-Z][a-z]{2})?\d/.test(row.cells[k]?.replace(/(?<=\D)[12]$/, '') ?? ''));
  const titles = Math.max(
    0,
    rows.slice(0, MOST_TITLES + 1).findIndex((row) => !isTitle(row)),
  );
  const [found, all] = [fitting[best].length, sample.length - titles];
  const isEvident = ends.proteins ? found > all / 2 : found >= 0.9 * all && !hasEqualSteps(fitting[best]);
  return { ends, decoys: [], rows: rows.slice(titles), hasHeading: false, isEvident };
}

/** Prose may have the words of a heading too. */
const isBorneOut = ({ ends }: Columns, rows: readonly Row[]): boolean =>
  ends.kind === 'joined' ||
  rows.filter(({ cells }) => Number.isInteger(residuesIn(cells[ends.residues[0]])[0])).length >= rows.length / 2;

export function layoutOf(text: string): Layout {
  const lines = linesOf(text);
  for (const separator of SEPARATORS) {
    for (const [i, line] of lines.slice(0, MOST_TITLES + 1).entries()) {
      const { cells } = rowOf(line, separator);
      if (cells.length < 2 || cells.length > MOST_COLUMNS || !/prot|res|pos|site/i.test(line.text)) continue;
      const rowsTo = (end?: number): Row[] => lines.slice(i + 1, end).map((below) => rowOf(below, separator));
      const sample = rowsTo(SAMPLE);
      const columns = columnsNamed(cells, sample);
      if (columns && isBorneOut(columns, sample))
        return { ...columns, rows: rowsTo(), hasHeading: true, isEvident: true };
    }
  }
  const separator = likeliestSeparator(lines);
  return unheaded(lines.map((line) => rowOf(line, separator)));
}
