// What the heading of a table says that its columns hold.
import { splitCells } from '../cells';

export type Role = 'q' | 'intensity' | 'sigma' | 'fit' | 'resolution' | 'angle' | 'distance' | 'derived';

export interface ColumnName {
  readonly text: string;
  readonly role?: Role;
}

/** Tried in order on a name in lower case, without its unit and with blanks between its words. */
const ROLES: readonly (readonly [Role, RegExp])[] = [
  ['resolution', /^(d|δ|delta|sig(ma)?|σ|err(or)?|mean) ?[qx]\b|^[qx] ?(dev|err|sig|res|bar|mean)|resolution/],
  ['derived', /^(log|ln|lg)(10)? ?[iq]?\b|^[qs] ?[2²]\b|^[qs] ?²|^i [qs] ?[2²]/],
  [
    'sigma',
    /err|sig|σ|uncert|fehler|varian|\b(e?sd|std(dev|ev)?|dev|deviation|su|sem?)\b|^(d|δ|delta|s|u) ?[iy](exp)?\b|^[iy] ?dev|^e$/,
  ],
  ['fit', /fit|model|calc|comp\b|theo|reg\b|smooth|\bsim/],
  ['angle', /^(2|two) ?(θ|th(eta)?)\b|^2 ?θ|^theta|^tth/],
  ['distance', /^r$|^p r$|^pr$/],
  [
    'q',
    /^([qsxh]|mod q)( ?(exp|obs|values?|vector|axis))?( |$)|^q(nm|a|ang)|momentum|(scattering|wave) ?vector|streuvektor/,
  ],
  [
    'intensity',
    /^[ijy]( ?(exp|obs|meas|abs|sub|[qs]|\d+))?( |$)|intens|^int$|counts|^(exp|data|signal)$|cross section/,
  ],
];

function roleOf(name: string): Role | undefined {
  const words = name
    .toLowerCase()
    .replace(/\(([qsiyrx]|i\([qs]\))\)/g, ' $1 ')
    .replace(/[([{].*/, '')
    .replace(/signal/, 'intensity')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
  return ROLES.find(([, pattern]) => pattern.test(words))?.[0];
}

/** Ways to cut a heading into names, the surest first. */
function cuts(heading: string): string[][] {
  const line = heading
    .replace(/^\s*(REMARK\s*\d*|[#!%/]+)/, '')
    .replace(/^.*\bcolumns?\s*(are|[:=])|^\s*columns\b|^[\p{L} ]{4,}:/iu, '')
    .replace(/(\/\/|\|)?\s*\bchi\S*\s*[=:].*/i, '');
  const plain = line.trim();
  // A unit, bracketed or not, stays with the name before it.
  const words = plain.split(/\s+(?![\s([{/]|1\/|(?:exp|reg|in)\b|\S*-1\b)(?![^([]*[)\]])(?<!\/\s+)/i);
  return [splitCells(line), line.split('\t'), plain.split(/\t+/), plain.split(/\s{2,}/), words];
}

/** The names of `width` columns, from the nearest heading that has as many and names one that we know. */
export function columnNames(headings: readonly string[], width: number): ColumnName[] | undefined {
  const candidates = headings
    .filter(({ length }) => length < 2000)
    .flatMap(cuts)
    .map((texts) => texts.map((text): ColumnName => ({ text: text.trim(), role: roleOf(text) })));
  const has = (names: ColumnName[], ...roles: Role[]): boolean =>
    names.some(({ role }) => role && roles.includes(role));
  const telling = candidates.filter(
    (names) => has(names, 'q', 'angle', 'distance', 'derived') && names.filter(({ role }) => role).length > 1,
  );
  const whole = (names: ColumnName[]): boolean => names.length < width && names.every(({ role }) => role);
  const exact = telling.find(({ length }) => length === width);
  // Columns of text at the end of a row are not part of its width.
  return (
    exact ??
    telling.find((names) => names.slice(0, width).every(({ role }) => role) && names.length > width)?.slice(0, width) ??
    telling.find(whole)
  );
}

/** The indices of the columns that have a role. */
export function columnsWith(names: readonly ColumnName[], role: Role): number[] {
  return names.flatMap((name, column) => (name.role === role ? [column] : []));
}
