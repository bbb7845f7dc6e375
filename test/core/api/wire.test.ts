import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decode, encode } from '../../../core/api/wire';

const files = fc.array(
  fc.record({ name: fc.string({ unit: 'grapheme' }), bytes: fc.uint8Array() }, { noNullPrototype: true }),
);

it('carries text and bytes unchanged', () => {
  fc.assert(
    fc.property(files, (value) => void expect(decode(encode({ value }))).toEqual({ value })),
    { seed: 1 },
  );
});

it("takes Node's buffers as bytes", () => {
  expect(decode(encode({ value: Buffer.from('abc').subarray(1) }))).toEqual({ value: Uint8Array.of(98, 99) });
});

it('refuses a message that is cut short anywhere', () => {
  const frame = encode({ a: Uint8Array.of(1, 2, 3), b: 'text' });
  for (let end = 0; end < frame.length; end++) expect(() => decode(frame.subarray(0, end))).toThrow('cut short');
});
