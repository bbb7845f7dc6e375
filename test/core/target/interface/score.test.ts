// The interface score and its field, against plain sums over pairs of atoms.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pointGroup } from '../../../../core/maths/point-groups';
import { compose, HOME, placeAll } from '../../../../core/maths/pose';
import { add, pointAt, scale } from '../../../../core/maths/vectors';
import { copiesOf, pairsOf } from '../../../../core/target/geometry';
import { CHEMISTRIES } from '../../../../core/target/interface/atom-types';
import { interfaceField, readField } from '../../../../core/target/interface/field';
import { LABELS, termAt } from '../../../../core/target/interface/potential';
import { interfaceScore } from '../../../../core/target/interface/score';
import { POTENTIAL, potentialOf } from '../../../support/potentials';
import { makeCase } from '../../../support/problems';
import { anyPose } from '../../../support/structures';

/** What an atom at `point` with these two labels scores against all the sites. */
function pairSum([x, y, z], own, { xyz, labels }) {
  const terms = [0, 0];
  for (let j = 0; j < xyz.length / 3; j++) {
    const distance = Math.sqrt((xyz[3 * j] - x) ** 2 + (xyz[3 * j + 1] - y) ** 2 + (xyz[3 * j + 2] - z) ** 2);
    for (const k of [0, 1]) terms[k] += termAt(POTENTIAL, own[k], labels[2 * j + k], distance);
  }
  return terms;
}

const make = (settings) => makeCase({ qMax: 0.1, potential: POTENTIAL, ...settings });

describe('two atoms', () => {
  const potential = potentialOf((mobility) => (mobility ? [4, 2, -1, -0.5, -0.3] : [1, 1, -2, -1, -0.6]));
  const atom = { xyz: new Float64Array(3), labels: Uint8Array.of(0, CHEMISTRIES.length) };
  const [group, body] = [pointGroup('P1'), { reach: 0, atoms: 1, probes: atom.xyz }];
  function scoreAt(distance, chains) {
    const geometry = { group, bodies: [body, body], pairs: pairsOf([body, body], group, () => true, chains) };
    const poses = [HOME, { ...HOME, position: scale([0.6, 0, -0.8], distance) }];
    return interfaceScore(geometry, { potential, sites: [atom, atom] }, poses);
  }

  // The distance, the score between chains, and that within one.
  it.each([
    [0.5, 5, 4],
    [2, 4, 3],
    [3.3, -3, 0],
    [3.75, -2.25, 0],
    [5.9, -0.45, 0],
    [6.51, 0, 0],
  ])('score as the line between the knots says at %d Å', (distance, apart, joined) => {
    expect(scoreAt(distance, [0, 1])).toBeCloseTo(apart, 10);
    expect(scoreAt(distance, [0, 0])).toBeCloseTo(joined, 10);
  });
});

it.each([
  ['P1', [20, 12, 9], []],
  ['P1', [20, 12, 9], [0, 1]],
  ['P4', [12, 9], []],
  ['P32', [12, 9], []],
  ['P23', [9], []],
])(
  'is the sum over the whole particle, or the share of two asymmetric units, in a %s assembly of %j with %j held',
  async (symmetry, residues, held) => {
    const { problem, posesWithin } = await make({ symmetry, residues, held });
    const { geometry, interface: model } = problem;
    for (const seed of [1, 2]) {
      const poses = posesWithin(12, seed);
      const copies = copiesOf(geometry.group, poses).flatMap((mates, subunit) =>
        mates.map((pose) => ({
          ...model.sites[subunit],
          subunit,
          xyz: placeAll(pose, model.sites[subunit].xyz),
        })),
      );
      let total = 0;
      copies.forEach(({ xyz, labels, subunit }, index) => {
        for (const other of copies.slice(0, index)) {
          if (held.includes(subunit) && held.includes(other.subunit)) continue;
          for (let i = 0; i < xyz.length / 3; i++)
            for (const term of pairSum(pointAt(xyz, i), labels.subarray(2 * i), other)) total += term;
        }
      });
      expect(Math.abs(total)).toBeGreaterThan(0.1);
      expect(interfaceScore(geometry, model, poses)).toBeCloseTo(
        total * Math.min(1, 2 / geometry.group.operations.length),
        8,
      );
    }
  },
);

it('does not change when all subunits move as one', async () => {
  const { problem, posesWithin } = await make({ residues: [20, 12, 9] });
  const scoreOf = (poses) => interfaceScore(problem.geometry, problem.interface, poses);
  fc.assert(
    fc.property(anyPose, fc.nat(), (motion, seed) => {
      const poses = posesWithin(6, seed);
      expect(scoreOf(poses)).not.toBe(0);
      expect(scoreOf(poses.map((pose) => compose(motion, pose)))).toBeCloseTo(scoreOf(poses), 8);
    }),
    { seed: 1, numRuns: 25 },
  );
});

it.each([1, 1.7])(
  'has a field of %d Å cells that holds the pair sum for each label, and 0 on its faces',
  async (spacing) => {
    const [sites] = (await make({ residues: [12] })).problem.interface.sites;
    const field = interfaceField(sites, POTENTIAL, spacing);
    const cells = fc.sample(fc.tuple(...field.size.map((size) => fc.nat(size - 1))), {
      seed: 1,
      numRuns: 1500,
      unbiased: true,
    });
    let filled = 0;
    cells.forEach((cell, i) => {
      const labels = Uint8Array.of(
        i % CHEMISTRIES.length,
        CHEMISTRIES.length + ((i >> 4) % (LABELS.length - CHEMISTRIES.length)),
      );
      const point = add(field.corner, scale(cell, spacing));
      const found = readField(field, add(point, scale([0.45, -0.45, 0.3], spacing)), labels);
      if (cell.some((at, axis) => at === 0 || at === field.size[axis] - 1)) expect(found).toEqual([0, 0]);
      pairSum(point, labels, sites).forEach((term, k) => {
        // A byte holds up to 127 steps of 1/32 kT. The rest of the error is from binning the distances.
        expect(Math.abs(found[k] - Math.max(-127 / 32, Math.min(127 / 32, term)))).toBeLessThan(0.05);
        filled += Number(Math.abs(term) > 0.2);
      });
    });
    expect(filled).toBeGreaterThan(100);
  },
);
