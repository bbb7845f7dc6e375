import fc from 'fast-check';
import { expect, it } from 'vitest';
import { probabilitiesOf } from '../../../core/analysis/probabilities';
import { sum } from '../../../core/maths/numbers';
import { DEFAULT_PARAMETERS } from '../../../core/model/parameters';

const { probabilities: usual } = DEFAULT_PARAMETERS;
const ascending = (values) => values.toSorted((a, b) => a - b);
/** By default every one of four runs found each cluster. */
const weighing = (energies, unlistedFrom, { found = 4, ...more } = {}) => ({
  ...{ clusters: energies.map((freeEnergy) => ({ freeEnergy, runs: found })), runs: 4, unlistedFrom },
  ...more,
});
/** As a search lists them: ten at most, and the rest begin at the last of a full list. */
const listed = (energies) => probabilitiesOf(weighing(energies.slice(0, 10), energies[9] ?? Infinity), usual).listed;
const plain = {
  ...usual,
  temperature: 2,

  unlisted: 2,
  unfound: 1,
  trials: 4,
  mostLead: 0,
  neverSure: 0,
};

it("follows Boltzmann's law, and leaves a share for what was not listed", () => {
  const gap = 2 * Math.log(3);
  const [first, second] = probabilitiesOf(weighing([0, gap], gap), plain).listed;
  expect([first, second]).toEqual([expect.closeTo(3 / 6, 9), expect.closeTo(1 / 6, 9)]);
});

it('leaves to what is unfound the chance that so many runs miss a cluster like the first', () => {
  const unfound = [1, 2, 3, 4].map((found) => probabilitiesOf(weighing([0], Infinity, { found }), plain).unfound);
  expect(unfound).toEqual([81 / 256, 16 / 256, 1 / 256, 0].map((chance) => expect.closeTo(chance, 9)));
  const lone = probabilitiesOf({ ...weighing([0], Infinity, { found: 1 }), runs: 1 }, plain);
  expect([lone.unfound, lone.listed[0]]).toEqual([0.25, 0.75]);
});

it('doubts a seldom found arrangement less, the farther it leads', () => {
  const [near, far] = [2, 30].map((lead) => probabilitiesOf(weighing([0, lead], lead, { found: 1 }), usual).unfound);
  expect([near > 0.5, far < near / 1.5]).toEqual([true, true]);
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
