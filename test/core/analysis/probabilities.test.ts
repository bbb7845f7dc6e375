import fc from 'fast-check';
import { expect, it } from 'vitest';
import { probabilitiesOf } from '../../../core/analysis/probabilities';
import { sum } from '../../../core/maths/numbers';
import { DEFAULT_PARAMETERS } from '../../../core/model/parameters';

const { probabilities: usual } = DEFAULT_PARAMETERS;
const ascending = (values) => values.toSorted((a, b) => a - b);
/** As a search lists them: ten at most, and the rest begin at the last of a full list. */
const listed = (energies) => probabilitiesOf(energies.slice(0, 10), energies[9] ?? Infinity, usual);

it("follows Boltzmann's law, and leaves a share for what was not listed", () => {
  const gap = 2 * Math.log(3);
  const [first, second] = probabilitiesOf([0, gap], gap, { ...usual, temperature: 2, unlisted: 2, neverSure: 0 });
  expect([first, second]).toEqual([expect.closeTo(3 / 6, 9), expect.closeTo(1 / 6, 9)]);
});

it('falls with the free energy, ignores its zero, and never adds up to 1', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 0, max: 500 }), { minLength: 1, maxLength: 12 }), (values) => {
      const energies = ascending(values);
      const probabilities = listed(energies);
      expect(probabilities).toEqual(probabilities.toSorted((a, b) => b - a));
      expect(listed(energies.map((energy) => energy - 1e4))[0]).toBeCloseTo(probabilities[0], 9);
      expect(sum(probabilities)).toBeLessThan(1);
    }),
    { seed: 1 },
  );
});

it('never makes the first less probable when restraints raise its rivals, or rule them out', () => {
  const rival = fc.tuple(fc.nat(20), fc.constantFrom(0, 1, 5, Infinity));
  fc.assert(
    fc.property(fc.array(rival, { maxLength: 15 }), (rivals) => {
      const before = rivals.map(([energy]) => energy);
      const after = rivals.map(([energy, rise]) => energy + rise).filter(Number.isFinite);
      expect(listed([0, ...ascending(after)])[0]).toBeGreaterThanOrEqual(listed([0, ...ascending(before)])[0] - 1e-12);
    }),
    { seed: 1 },
  );
  expect(listed([0])[0]).toBeGreaterThan(0.99);
});
