import { expect, it } from 'vitest';
import { unpackPoses } from '../../../core/backends/backend';
import { Kernel } from '../../../core/backends/cpu/kernel';
import { norm } from '../../../core/geometry/vectors';
import { after, entering, legOf, LEGS, newCohort, planOf } from '../../../core/search/anneal';
import { autoMoves } from '../../../core/search/auto-moves';
import { keyFor } from '../../../core/search/random';
import { makeCase } from '../../support/problems';

it('keeps most chains together on data that nothing fits, and ends on the weights that were given', async () => {
  const { inputs, problem, packed, plan, posesWithin } = await makeCase({
    symmetry: 'P222',
    residues: [16],
    qMax: 0.2,
  });
  const kernel = await Kernel.load(packed);
  // A floor this high makes a plateau of every arrangement.
  const discrepancies = plan.discrepancies.map((one) => ({ ...one, floor: 1e5 }));
  const flat = {
    weights: { ...plan.weights, shift: 0 },
    discrepancies,
    moves: autoMoves(inputs, problem.geometry, true),
  };
  const starts = Array.from({ length: 9 }, (_, i) => ({ key: keyFor(i), poses: posesWithin(20, i) }));
  const first = newCohort(flat, 0.02, starts);
  function medianRadius(planFor) {
    let cohort = first;
    for (const leg of [0, 1, 2]) {
      const advance = (chain) => kernel.advance(planFor(leg), chain, legOf(inputs.project, 1, leg));
      cohort = after(cohort, entering(cohort, leg).map(advance));
    }
    return cohort.chains.map(({ poses }) => norm(unpackPoses(poses)[0].position)).sort((a, b) => a - b)[4];
  }
  expect(medianRadius((leg) => planOf(first, leg))).toBeLessThan(30);
  expect(medianRadius(() => flat)).toBeGreaterThan(60);
  expect(planOf(first, LEGS - 1).weights).toEqual(flat.weights);
});
