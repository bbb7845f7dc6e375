// Damaged copies of a file, for the property that a reader gives a result or a UserError and nothing else.
import fc from 'fast-check';
import { isUserError } from '../../core/errors';

const SCRAPS = [
  '',
  '',
  '\n',
  ' ',
  ',',
  ';',
  '"',
  '-',
  '.',
  '0',
  '9',
  'e99',
  'NaN',
  '{',
  ']',
  '\\',
  '#',
  '\0',
  'é',
  'null',
];

/** A few stretches replaced by scraps of text, and sometimes the end cut off. */
export function mutations(bytes) {
  const edit = fc.tuple(fc.nat(bytes.length), fc.nat(12), fc.constantFrom(...SCRAPS));
  return fc
    .tuple(fc.array(edit, { maxLength: 4 }), fc.option(fc.nat(bytes.length), { freq: 2 }))
    .map(([edits, end]) => {
      const apply = (part, [at, length, scrap]) =>
        Buffer.concat([part.subarray(0, at), Buffer.from(scrap), part.subarray(at + length)]);
      return edits.reduce(apply, Buffer.from(bytes)).subarray(0, end ?? undefined);
    });
}

export function expectResultOrRefusal(work) {
  try {
    work();
  } catch (error) {
    if (!isUserError(error)) throw error;
  }
}
