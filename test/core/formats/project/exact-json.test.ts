import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatExactly, parseExactly } from '../../../../core/formats/project/exact-json';

it('gives back every number as it was, in arrays, typed arrays and views of them', () => {
  const typed = fc.float64Array({ minLength: 1 }).map((values) => values.subarray(1));
  const data = fc.record(
    { one: fc.double(), some: fc.array(fc.double()), typed, text: fc.string() },
    { noNullPrototype: true },
  );
  fc.assert(
    fc.property(data, (value) => void expect(parseExactly(formatExactly(value))).toEqual(value)),
    { seed: 1, examples: [[{ one: -0, some: [Infinity, NaN], typed: new Float64Array(5000).fill(0.1), text: '' }]] },
  );
});
