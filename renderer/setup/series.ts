// The notes that several curves or subunits have in common, and what the names of a series suggest.
import { stemOf } from '../../core/formats/names';
import type { Diagnostic } from '../../core/model/diagnostics';

const FEWEST_ALIKE = 2;

/** Notes are alike if they differ only in their numbers, and in the evidence after a colon. */
const kindOf = ({ code, values }: Diagnostic): string =>
  JSON.stringify([
    code,
    Object.values(values).map((value) =>
      typeof value === 'number' ? 0 : typeof value === 'string' ? value.split(':')[0] : value,
    ),
  ]);

/** The notes that are alike for several curves, or subunits. A warning always stays with its own. */
export function alikeNotes(problems: readonly Diagnostic[], list: 'curves' | 'subunits' = 'curves'): Diagnostic[][] {
  const notes = problems.filter(
    ({ severity, code, path }) => severity === 'note' && code !== 'text' && path[0] === list && path.length > 1,
  );
  return [...new Set(notes.map(kindOf))]
    .map((kind) => notes.filter((note) => kindOf(note) === kind))
    .filter((alike) => alike.length >= FEWEST_ALIKE);
}

const NUMBER = String.raw`(\d+(?:[.,p]\d+)?)`;
const BEFORE = new RegExp(String.raw`(?<![a-z\d])${NUMBER}(?:%|pct|pc|p|percent)?[ _-]?d2o`, 'i');
const AFTER = new RegExp(String.raw`d2o[ _-]?${NUMBER}(?:%|pct|pc|percent)?(?![a-z\d]|[.,]\d)`, 'i');

/**
 * The D2O fractions in names such as "d2o-42.dat", "42pcD2O.dat" or "kinase_H2O.dat". They are per cent if any is above 1.
 * Undefined where a name has none, or leaves a doubt.
 */
export function d2oInNames(files: readonly string[]): (number | undefined)[] {
  const names = files.map(stemOf);
  const numbers = names.map((name) => {
    const found = [BEFORE, AFTER].flatMap((pattern) => pattern.exec(name)?.[1] ?? []);
    const value = found.length === 1 ? Number(found[0].replace(/\D/, '.')) : NaN;
    return value <= 100 ? value : undefined;
  });
  const whole = numbers.some((number) => number! > 1) ? 100 : 1;
  return numbers.map((number, i) =>
    number === undefined
      ? /h2o/i.test(names[i]) && !/d2o|\d[ _%-]?h2o/i.test(names[i])
        ? 0
        : undefined
      : number / whole,
  );
}
