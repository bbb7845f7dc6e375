// Finds the resolution in q among the columns of a table, as neutron instruments write it: after the errors, and often unnamed.
import { median } from '../../maths/numbers';
import { columnsWith, type ColumnName } from './column-names';

type Column = readonly number[];

export interface ResolutionColumn {
  /** Where it is, such as "column 4". */
  readonly source: string;
  /** One standard deviation for each row, in the unit of q. Absent where the file names a resolution that cannot be one. */
  readonly values?: Column;
  /** The file gives full widths at half maximum. */
  readonly fullWidths?: boolean;
}

/** A Gaussian's full width at half maximum, in standard deviations. */
export const FULL_WIDTH = Math.sqrt(8 * Math.LN2);

/** Unlike a flag, a mean q or a negative slit length, a resolution is a modest share of q, and hardly ever more than q. */
export function couldBeResolution(values: Column, q: Column): boolean {
  const shares = q.flatMap((at, i) => (at > 0 && Number.isFinite(values[i]) ? [values[i] / at] : []));
  const usual = median(shares);
  const odd = shares.filter((share) => share < 0 || share > 1.5).length;
  return shares.length >= 0.9 * q.length && usual > 0.001 && usual < 0.5 && odd <= 0.02 * q.length;
}

/** Unlike a fit or further errors, it does not fall with q, nor follow the data. */
function behavesAsResolution(values: Column, q: Column, intensity: Column, sigma: Column): boolean {
  const rows = [...q.keys()].filter((i) => Number.isFinite(q[i] + values[i])).sort((a, b) => q[a] - q[b]);
  const ordered = rows.map((i) => values[i]);
  const fifth = Math.ceil(rows.length / 5);
  const rises = median(ordered.slice(-fifth)) >= 0.95 * median(ordered.slice(0, fifth));
  const followsData = median(rows.map((i) => Math.abs(values[i] - intensity[i]) / sigma[i])) < 1.5;
  const isErrors = rows.every((i) => values[i] === sigma[i]);
  return rises && !followsData && !isErrors;
}

/** A column as standard deviations in the unit of q. Its name may say that it holds full widths, or shares of q. */
function readAs(name: string, values: Column, q: Column): { values: Column; fullWidths: boolean } {
  const fullWidths = /fwhm/i.test(name);
  const divisor = (fullWidths ? FULL_WIDTH : 1) * (name.includes('%') ? 100 : 1);
  const relative = /\/\s*q|%/i.test(name);
  return { values: values.map((value, i) => ((relative ? q[i] : 1) * value) / divisor), fullWidths };
}

/** `chosen` gives the columns of q, the intensity and its error, counted from 0. */
export function findResolution(
  all: readonly Column[],
  names: readonly ColumnName[],
  chosen: { q: number; intensity: number; sigma?: number },
): ResolutionColumn | undefined {
  const q = all[chosen.q];
  const read = (column: number) => ({
    source: `column ${column + 1}`,
    ...readAs(names[column]?.text ?? '', all[column], q),
  });
  const named = columnsWith(names, 'resolution').filter(
    (column) => column !== chosen.sigma && !/mean|bar/i.test(names[column].text) && all[column].some(Boolean),
  );
  if (named.length > 0)
    return named.map(read).find(({ values }) => couldBeResolution(values, q)) ?? { source: read(named[0]).source };
  if (chosen.sigma === undefined) return undefined;
  const next = chosen.sigma + 1;
  if (next >= all.length || next === chosen.intensity || names[next]?.role) return undefined;
  const found = read(next);
  return couldBeResolution(found.values, q) &&
    behavesAsResolution(all[next], q, all[chosen.intensity], all[chosen.sigma])
    ? found
    : undefined;
}

/** NIST marks slit-smeared data by the negative of the slit's length, in the place of every resolution. */
export function findSlit(values: Column = []): number | undefined {
  return values[0] < 0 && values[0] > -1 && values.every((value) => value === values[0]) ? -values[0] : undefined;
}
