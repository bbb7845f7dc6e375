import fc from 'fast-check';
import { expect, it } from 'vitest';
import { boundShare, dissociationsOf } from '../../../core/analysis/dissociation';
import { loadSample } from '../../support/samples';

it('solves the quadratics of a heterodimer and of a homodimer', () =>
  fc.assert(
    fc.property(fc.integer({ min: -30, max: 30 }), (tenths) => {
      const [total, kd] = [5 * 10 ** (tenths / 10), 5];
      const free = (Math.sqrt(kd * kd + 4 * kd * total) - kd) / 2;
      expect(boundShare([1, 1], total, kd)).toBeCloseTo(1 - free / total, 8);
      const monomer = (Math.sqrt(kd * kd + 16 * kd * total) - kd) / 4;
      expect(boundShare([2], total, kd)).toBeCloseTo(1 - monomer / (2 * total), 8);
    }),
    { seed: 1 },
  ));

it('gives the Kd of a half-dissociated dimer, and none from a share that could be anything or beside an excess', async () => {
  const curve = { file: 'any.dat', unit: '1/A', components: [{}, { symmetry: 'P1' }], concentration: 0.8 };
  const inputs = await loadSample({ symmetry: 'P2', curves: [curve] });
  const found = (error, excess?) =>
    dissociationsOf(inputs, [{ fractions: [0.5, 0.5], fractionErrors: [error, error], excess }]);
  // Of 100 µM chains of 8 kDa, 50 µM are free and 25 µM of dimers remain: 50² / 25.
  expect(Math.abs(found(0.02)[0].kdMicromolar - 100)).toBeLessThan(2);
  expect([found(0.5), found(0.02, true)]).toEqual([[], []]);
});
