// Finds further curves among the unnamed columns of a table, as in the frames of a SEC-SAXS run or a series side by side.
import { correlation, median } from '../../maths/numbers';
import { pointScatter } from './estimate-errors';

type Column = readonly number[];

/** Below this many rows, scatter says too little. */
const FEWEST_ROWS = 20;

/**
 * Those of the `free` columns that are measured curves. Each has noise of its own, about as large as that of the first curve,
 * while errors and fits scatter far less. One alone could be a residual, unless errors follow it.
 */
export function furtherCurves(all: readonly Column[], intensity: number, free: readonly number[]): number[] {
  const rows = [...all[intensity].keys()].filter((i) => [intensity, ...free].every((k) => Number.isFinite(all[k][i])));
  if (rows.length < FEWEST_ROWS || free.length < 2) return [];
  const values = (column: number): number[] => rows.map((i) => all[column][i]);
  const noiseOf = (column: number): number => median(pointScatter(Float64Array.from(values(column))));
  const [first, noise] = [values(intensity), noiseOf(intensity)];
  const noisy = free.filter((column) => noiseOf(column) > 0.3 * noise && noiseOf(column) < 30 * noise);
  const alike = noisy.filter((column) => correlation(values(column), first) > 0.8);
  // The first frames of a run are of buffer, and like no other.
  if (noisy.length >= 4) return noisy;
  const hasErrors = (column: number): boolean =>
    column > free[0] && free.includes(column + 1) && all[column + 1].every((value) => !(value < 0));
  return alike.length > 1 || alike.some(hasErrors) ? alike : [];
}
