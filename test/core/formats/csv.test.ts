import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatCsv } from '../../../core/formats/csv';

it('leaves numbers as numbers, and what is absent empty', () =>
  expect(formatCsv(['a', 'b', 'c', 'd'], [[-1.5, undefined, true, 'x, "y"']])).toBe(
    'a,b,c,d\n-1.5,,true,"x, ""y"""\n',
  ));

it('loses no text, and lets none begin a formula', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@ \t\r\n",a1') });
  const check = (given) => {
    const [, inner] = /^h\n"((?:[^"]|"")*)"\n$/.exec(formatCsv(['h'], [[given]]));
    const cell = inner.replaceAll('""', '"');
    expect(cell.trimStart()).not.toMatch(/^[=+\-@]/);
    expect(cell.replace(/^'/, '')).toBe(given);
  };
  fc.assert(fc.property(text, check), { seed: 1, examples: [['=SUM(A1)'], [' =1'], ['-2+3'], ['@x']] });
});
