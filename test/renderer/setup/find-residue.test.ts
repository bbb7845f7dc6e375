import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { draftOf, rangeOf } from '../../../renderer/setup/contact-draft';
import { findResidue } from '../../../renderer/setup/find-residue';
import { traceOf } from '../../support/traces';

const structure = traceOf(['MET A -1', 'GLY A 31', 'PRO A 32', 'ASP A 32A', 'LEU B 31', 'SER B 40', 'ALA b 40']);

describe('finding a residue as it is typed', () => {
  it.each([
    ['32', 2],
    ['Pro32', 2],
    [' a:32 ', 2],
    ['32a', 3],
    ['-1', 0],
    ['B 31', 4],
    ['gly 31', 1],
    ['B 40', 5],
    ['b 40', 6],
  ])('takes "%s" for ordinal %i', (text, ordinal) => expect(findResidue(structure, text)).toEqual({ ordinal }));

  it('never guesses between chains, nor past a wrong name', () => {
    expect(findResidue(structure, '31')).toEqual({ fault: 'Which one: GLY A 31 or LEU B 31?' });
    expect(findResidue(structure, 'LYS 32').fault).toContain('PRO A 32');
    expect(findResidue(structure, '2').fault).toContain('MET A -1');
  });

  it('gives back any range that is opened and saved unchanged', () => {
    const ordinal = fc.nat(structure.trace.length - 1);
    const property = fc.property(ordinal, ordinal, (a, b) => {
      const range = { subunit: 0, mate: 1, first: Math.min(a, b), last: Math.max(a, b) };
      const parts = { subunits: [{ structure }], links: [] };
      expect(rangeOf(draftOf(range, parts), parts)).toEqual(range);
    });
    fc.assert(property, { seed: 1 });
  });
});
