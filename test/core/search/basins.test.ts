import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sum } from '../../../core/maths/numbers';
import { DEFAULT_PARAMETERS } from '../../../core/model/parameters';
import { basinsOf } from '../../../core/search/basins';

const { clusters } = DEFAULT_PARAMETERS;

/** Arrangements are points on a line. */
const compare = (a, b) => ({ rmsd: Math.abs(a - b), apart: Math.abs(a - b) });
const basins = (solutions) =>
  basinsOf(
    solutions.map(([poses, energy]) => ({ poses, energy })),
    compare,
    clusters,
    100,
  );

it('adds the Boltzmann weights of solutions that coincide', () => {
  const [first, second] = basins([...new Array(3).fill([0, 5]), [50, 6]]);
  expect(first.freeEnergy).toBeCloseTo(5 - clusters.selectionTemperature * Math.log(3), 9);
  expect(second.freeEnergy).toBeCloseTo(6, 9);
});

it('puts a broad funnel before a deeper hole, and takes its middle for the centre', () => {
  const [first, second] = basins([
    [40, 0],
    [-2, 0.4],
    [0, 0.6],
    [2, 0.5],
  ]);
  expect([first.members[0].poses, first.members.length, second.members[0].poses]).toEqual([0, 3, 40]);
});

it('gives each solution to one basin, and makes up no mass', () => {
  const solution = fc.tuple(fc.integer({ min: 0, max: 40 }), fc.integer({ min: 0, max: 10 }));
  const massOf = (energy) => Math.exp(-energy / clusters.selectionTemperature);
  fc.assert(
    fc.property(fc.array(solution, { minLength: 1, maxLength: 30 }), (solutions) => {
      const found = basins(solutions);
      expect(sum(found.map(({ members }) => members.length))).toBe(solutions.length);
      expect(sum(found.map(({ freeEnergy }) => massOf(freeEnergy)))).toBeLessThanOrEqual(
        1e-9 + sum(solutions.map(([, energy]) => massOf(energy))),
      );
    }),
    { seed: 1 },
  );
});
