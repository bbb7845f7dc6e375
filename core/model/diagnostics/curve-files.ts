// The sentences about the rows and columns of a curve's file. Columns and lines count from 1.
import { counted, listed, quoted, rounded } from '../../wording';
import type { OfFile, Sentences, Terms } from './terms';

const NAME_COLUMNS = 'Check the columns, and name them in a line above the data, such as "q I error".';

const ROW_FAULTS = {
  number: 'with a value that is not a number',
  q: 'with q ≤ 0',
  sigma: 'with an error ≤ 0',
  zeros: 'padded or masked with zeros in place of data',
  broken: 'incomplete or unreadable',
};

export interface DroppedRows {
  readonly fault: keyof typeof ROW_FAULTS;
  readonly count: number;
  readonly firstLine?: number;
}

type Dropped = { rows: number; dropped: readonly DroppedRows[] };

function droppedRows({ rows, dropped }: Dropped): string {
  const reasons = dropped.map(
    ({ fault, count, firstLine }) =>
      `${count} ${ROW_FAULTS[fault]}${firstLine ? ` (the first on line ${firstLine})` : ''}`,
  );
  return `${dropped.reduce((all, { count }) => all + count, 0)} of ${counted(rows, 'row')} dropped: ${listed(reasons)}`;
}

const USUAL_COLUMNS = 'Its columns should be q, the intensity (not its logarithm) and its error.';

export const CURVE_FILES = {
  'several-tables': ({ file, read, other }: OfFile<{ read: number[]; other: number[] }>) =>
    `${file} holds more than one table. Lines ${read.join(' to ')} are read, and lines ${other.join(' to ')} are not. To use other rows, save them by themselves.`,
  'several-curves': ({ file, count }: OfFile<{ count: number }>) =>
    `${file} holds ${count} curves. Only the first is read: to use another, save it by itself.`,
  'several-intensities': ({ file, names }: OfFile<{ names: string[] }>) =>
    `${file} has several columns of intensity (${listed(names.map(quoted))}). Only the first is read.`,
  'q-out-of-order': ({
    file,
    line,
    q,
    sorted,
    named,
  }: OfFile<{ line: number; q: number; sorted: number; named: boolean }>) =>
    `${file}, line ${line}: column ${q} is not in order, as q would be, but column ${sorted} is. ` +
    (named
      ? 'It is read as q, as the heading says: check that the heading is right.'
      : 'Put a line above the data that names the columns, such as "I q error".'),
  'heading-overruled': ({
    file,
    objection,
    intensity,
    sigma,
  }: OfFile<{ objection?: string; intensity: number; sigma: number }>) =>
    `${file}: the heading does not match the numbers, since ${objection ?? 'its errors would be as large as the intensities'}. Column ${intensity} is read as the intensity, and column ${sigma} as its error. ${NAME_COLUMNS}`,
  'doubtful-intensity': ({ file, objection, intensity }: OfFile<{ objection: string; intensity: number }>) =>
    `${file}: column ${intensity} is read as the intensity, but ${objection}. ${NAME_COLUMNS}`,
  'column-order': ({ file, q, intensity, sigma }: OfFile<{ q: number; intensity: number; sigma?: number }>) =>
    `${file}: q is column ${q}, the intensity column ${intensity}${sigma ? `, and its error column ${sigma}` : ''}.`,
  'column-taken-for-fit': ({ file, column }: OfFile<{ column: number }>) =>
    `${file}: column ${column} is as large as the intensities, so it is taken for a fit and not for errors. If it holds errors, put "q I error" above the data.`,
  'large-errors': ({ file, column }: OfFile<{ column: number }>) =>
    `${file}: column ${column} is read as errors, though they are as large as the intensities. Check that both are on one scale. If it is a fit, put "q I fit" above the data.`,
  'errors-converted': ({ file, column, readAs }: OfFile<{ column: number; readAs: string }>) =>
    `${file}: column ${column} is read as ${readAs}, as its name says.`,
  'errors-estimated': ({ file, floor }: OfFile<{ floor: number }>) =>
    `${file} has no errors. They are estimated from the scatter of neighbouring points, with ${100 * floor}% of the intensity added in quadrature, so χ² is only relative.`,
  'equal-errors': ({ file, sigma }: OfFile<{ sigma: number }>) =>
    `${file}: every error is ${sigma}. Unless those are the real errors, χ² means little.`,
  'outer-rows': ({ file, count }: OfFile<{ count: number }>) =>
    `${file}: ${counted(count, 'outer row')} far beyond the rest in q, not read as data.`,
  'stray-rows': ({ file, count, firstLine }: OfFile<{ count: number; firstLine: number }>) =>
    `${file}: ${counted(count, 'row')} alone in the header or footer, not read as data (the first on line ${firstLine}).`,
  'rows-dropped': (values: OfFile<Dropped>) => `${values.file}: ${droppedRows(values)}.`,
  'too-few-rows': (values: OfFile<Dropped>) =>
    `${values.file} has too few usable rows${values.dropped.length ? ` (${droppedRows(values)})` : ''}. ${USUAL_COLUMNS}`,
  'no-positive-intensity': ({ file }: OfFile) => `${file} has no positive intensity. ${USUAL_COLUMNS}`,
  'rows-sorted': ({ file }: OfFile) => `${file}: the rows are sorted into ascending q.`,
  'q-restarts': ({ file }: OfFile) =>
    `${file}: q starts again part-way through. If the file holds several curves, save each by itself.`,
  'q-repeated': ({ file, count, many }: OfFile<{ count: number; many: boolean }>) =>
    `${file}: ${counted(count, 'row')} with the q of another, kept.${many ? ' The file may hold several curves, or q with too few digits.' : ''}`,
  'unlike-curve': ({ file, reason }: OfFile<{ reason: string }>) =>
    `${file} does not look like a scattering curve: ${reason}. If it is one, put "q I error" above its columns.`,
  'neutron-data': ({ file, reason }: OfFile<{ reason?: string }>, terms: Terms) =>
    `${file} seems to hold neutron data${reason ? `, since ${reason}` : ''}, but is taken for X-rays. If it does, ${terms.choose('radiation', 'neutron')}.`,
  'xray-data': ({ file, reason }: OfFile<{ reason: string }>, terms: Terms) =>
    `${file} is taken for neutrons, but ${reason}. If that is right, ${terms.choose('radiation', 'xray')}.`,
  'taken-for-neutrons': ({ file, reason, others = [] }: OfFile<{ reason: string; others?: string[] }>) =>
    `${file} is taken for neutrons, since ${reason}.${others.length > 0 ? ` So ${others.length > 1 ? 'are' : 'is'} ${listed(others)}.` : ''}`,
  'slit-ignored': ({ file, length }: OfFile<{ length: number }>) =>
    `${file} was measured with a slit, whose length it gives as ${rounded(length)}, but the model is not smeared by it. Describe the beam in the curve's "smearing" in a project (Kratky geometry in the app), or give desmeared data.`,
  'beam-centred': ({ file, centre }: OfFile<{ centre: number }>) =>
    `${file}: the middle of the beam is taken at its mean position, ${rounded(centre)}.`,
} satisfies Sentences;
