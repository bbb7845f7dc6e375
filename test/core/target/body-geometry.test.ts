import fc from 'fast-check';
import { expect, it } from 'vitest';
import { clearanceGrid, STEPS_PER_ANGSTROM } from '../../../core/target/body-geometry';

/** Coarse, so that atoms often share a coordinate, or coincide. */
const coordinate = fc.integer({ min: -8, max: 8 }).map((steps) => 0.7 * steps);
const anyAtoms = fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 1, maxLength: 30 });

it('gives each cell the distance to its nearest atom', () =>
  fc.assert(
    fc.property(anyAtoms, fc.constantFrom(4, 7.5, 14), (atoms, farthest) => {
      const { corner, size, cells } = clearanceGrid(Float64Array.from(atoms.flat()), farthest);
      const errors = Array.from(cells, (steps, i) => {
        const cell = [Math.floor(i / size[2] / size[1]), Math.floor(i / size[2]) % size[1], i % size[2]];
        const [x, y, z] = cell.map((index, axis) => index + corner[axis]);
        const squares = atoms.map((atom) => (atom[0] - x) ** 2 + (atom[1] - y) ** 2 + (atom[2] - z) ** 2);
        return Math.abs(steps - STEPS_PER_ANGSTROM * Math.min(farthest, Math.sqrt(Math.min(...squares))));
      });
      expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(0.501);
    }),
    { seed: 1, numRuns: 25 },
  ));
