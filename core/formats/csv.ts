// Writes tables for spreadsheets, as in RFC 4180.

export type CsvCell = string | number | boolean | undefined;

/** A spreadsheet takes such text for a formula, even in quotes. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;

function written(cell: CsvCell): string {
  if (typeof cell === 'number') return `${Number(cell.toPrecision(6))}`;
  if (typeof cell !== 'string') return `${cell ?? ''}`;
  return `"${FORMULA.test(cell) ? "'" : ''}${cell.replaceAll('"', '""')}"`;
}

/** `heads` are plain words. An apostrophe keeps text that looks like a formula as text. */
export const formatCsv = (heads: readonly string[], rows: readonly (readonly CsvCell[])[]): string =>
  [heads.join(), ...rows.map((row) => row.map(written).join()), ''].join('\n');
