// What a table without the names of q and I must show to be taken for a scattering curve. The limits are by judgement, and wide.
import { median } from '../../maths/numbers';
import type { Points } from '../../model/dataset';
import { quoted, rounded } from '../../wording';
import { splitCells } from '../cells';
import { pointScatter } from './estimate-errors';

/** The first columns of chromatograms, spectra, melting curves, light scattering, trajectories and tables of scores. */
const OTHER_AXIS =
  /^(?:(?:elution |retention |lag |delay |correlation )?(?:time|volume)|tau|lag|ml|min|wavelength|lambda|wavenumber|temp(?:erature)?|frames?|residues?|m\/z|mass|conc(?:entration)?|ppm|rmsd|energy|score|rank)\b[^\d=:]*$/i;
/** In 1/nm, which gives the larger numbers. A curve that starts later has no small angles. */
const LATEST_START = 3;
const HIGHEST_END = 300;
/** So many points make a trend. */
const FEWEST_POINTS = 10;

/** A heading has a name for each column, unlike a title or a line of a header. */
function otherAxis(headings: readonly string[], width: number): string | undefined {
  const label = /xaxis\s+label\s+"([^"]*)"/.exec(headings.join('\n'))?.[1];
  const line = (headings[0] ?? '').replace(/^[\s#!%]+/, '');
  const names = [splitCells(line), line.split(/\s+(?![\s([/])/)].find(({ length }) => length === width);
  const name = label ?? (names?.every((one) => /\p{L}/u.test(one) && !/[=:]$/.test(one)) ? names[0] : '');
  return OTHER_AXIS.test(name) ? name : undefined;
}

/** Near a match point a curve is flat, and only its errors show that it is a measurement. */
function behavesAsIntensity({ intensity, sigma }: Points, hasErrors: boolean): boolean {
  const third = Math.ceil(intensity.length / 3);
  const scatter = pointScatter(intensity);
  const fall = median(intensity.subarray(0, third)) - median(intensity.subarray(-third));
  if (fall > median(scatter) && fall > 0.1 * Math.abs(median(intensity.subarray(0, third)))) return true;
  const inErrors = median(scatter.map((size, i) => size / sigma[i + 2]));
  return hasErrors && inErrors > 0.1 && inErrors < 3;
}

/** Why the points are unlike a curve, as a clause, if they are. `width` is the number of columns of their table. */
export function unlikeCurve(
  points: Points,
  hasErrors: boolean,
  headings: readonly string[],
  width: number,
): string | undefined {
  const { q } = points;
  const [first, last] = [q[0], q[q.length - 1]];
  const axis = otherAxis(headings, width);
  if (axis) return `its first column is ${quoted(axis)}, and not q`;
  if (q.every(Number.isInteger)) return 'its first column holds whole numbers, such as those of residues, and not q';
  if (first > LATEST_START || last > HIGHEST_END)
    return `its first column runs from ${rounded(first)} to ${rounded(last)}, which is no range of q`;
  if (q.length < FEWEST_POINTS || behavesAsIntensity(points, hasErrors)) return undefined;
  return 'its second column does not fall as an intensity does, and has no errors that match its scatter';
}
