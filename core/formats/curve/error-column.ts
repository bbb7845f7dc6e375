// Finds the errors among the columns of a table. A fit or a resolution taken for them would make χ² silently wrong.
import { columnsWith, type ColumnName } from './column-names';
import { median } from './estimate-errors';

type Column = readonly number[];

export interface ErrorColumn {
  /** Counted from 0. Absent, like `sigma`, where the table has no errors. */
  readonly column?: number;
  readonly sigma?: Column;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** Errors lie well below the strongest intensities. A fit, or a second curve, does not. */
function couldBeErrors(values: Column, intensity: Column): boolean {
  const rows = intensity.map((_, i) => i).filter((i) => intensity[i] > 0 && Number.isFinite(values[i]));
  const strongest = rows.sort((a, b) => intensity[b] - intensity[a]).slice(0, Math.ceil(rows.length / 5));
  return !(median(strongest.map((i) => values[i] / intensity[i])) > 0.7);
}

/** Standard deviations, from a column whose name may say that it holds variances or relative errors. */
function deviations(values: Column, name: string, intensity: Column): { sigma: Column; readAs?: string } {
  if (/varian/i.test(name)) return { sigma: values.map(Math.sqrt), readAs: 'variances' };
  const factor = /(?<!\d ?)%|percent/i.test(name) ? 0.01 : /(?<![a-z])rel(?![a-z.]* units?)/i.test(name) ? 1 : 0;
  if (!factor) return { sigma: values };
  return { sigma: values.map((value, i) => factor * value * Math.abs(intensity[i])), readAs: 'relative errors' };
}

/** `intensity` is the index of that column, and `free` lists those that have no known name. */
export function findErrors(
  all: readonly Column[],
  names: readonly ColumnName[],
  intensity: number,
  free: readonly number[],
  fileName: string,
): ErrorColumn {
  const named = columnsWith(names, 'sigma');
  // Older .fit files have the fit in the third column, and the errors in the fourth or nowhere.
  const unnamed = named.length > 0 ? [] : free.filter((column) => column > intensity).slice(0, 2);
  const guessed = unnamed.find((column) => couldBeErrors(all[column], all[intensity]));
  // "sigma(q)" may be the resolution in q, but where nothing else is the error it is the error at q.
  const atQ = columnsWith(names, 'resolution').find((column) => /sig|err|σ/i.test(names[column].text));
  const column =
    named.find((index) => index > intensity) ?? named.at(0) ?? (atQ === intensity + 1 ? atQ : (guessed ?? atQ));
  const passedOver = `${fileName}: column ${unnamed[0] + 1} is as large as the intensities, so it is taken for a fit and not for errors. If it holds errors, put "q I error" above the data.`;
  const warnings = unnamed[0] < (column ?? Infinity) ? [passedOver] : [];
  if (column === undefined) return { notes: [], warnings };
  const { sigma, readAs } = deviations(all[column], names[column]?.text ?? '', all[intensity]);
  const notes = readAs ? [`${fileName}: column ${column + 1} is read as ${readAs}, as its name says.`] : [];
  return { column, sigma, notes, warnings };
}
