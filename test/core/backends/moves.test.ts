import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openProject } from '../../../cli/files';
import { mutate } from '../../../core/backends/moves';
import { mean } from '../../../core/maths/numbers';
import { pointGroup } from '../../../core/maths/point-groups';
import { concatenate } from '../../../core/maths/points';
import { compose, HOME, matePose, placeAll } from '../../../core/maths/pose';
import { keyFor, randomStream, uniform } from '../../../core/maths/random';
import { superpose } from '../../../core/maths/superpose';
import { cross, distance, norm, normalise, rotate, rotationAbout, subtract } from '../../../core/maths/vectors';
import { loadInputs } from '../../../core/run/load/load-inputs';
import { planned } from '../../../core/model/plan';
import { autoMoves } from '../../../core/search/auto-moves';
import { classicMoves } from '../../../core/search/classic-moves';
import { cluster } from '../../../core/search/cluster';
import { comparer } from '../../../core/search/compare';
import { randomStart } from '../../../core/search/random-start';
import { closestApproach } from '../../../core/target/contacts';
import { geometryOf } from '../../../core/target/geometry';
import { makeCase, range } from '../../support/problems';
import { ROOT } from '../../support/requirements';

it('draws uniform numbers, unrelated between slots, counters and walkers', () => {
  const draws = (walker, slot, from) =>
    Array.from({ length: 20_000 }, (_, i) => uniform(keyFor(1, walker), from + i, slot) - 0.5);
  const base = draws(0, 0, 0);
  expect(mean(base)).toBeCloseTo(0, 2);
  expect(12 * mean(base.map((value) => value ** 2))).toBeCloseTo(1, 1.5);
  for (const other of [draws(0, 1, 0), draws(0, 0, 1), draws(1, 0, 0)]) {
    expect(Math.abs(12 * mean(base.map((value, i) => value * other[i])))).toBeLessThan(0.03);
  }
});

it.each(['classic', 'auto'])('honours every movement limit in the %s strategy', async (strategy) => {
  const link = (a, b) => ({ limit: 5, alternatives: [[range(a, 0, 0), range(b, 0, 1)]] });
  const made = await makeCase({
    symmetry: 'P2',
    residues: [9, 10, 11, 12, 13],
    conditions: [link(0, 4), link(1, 4), link(2, 3), link(3, 4)],
  });
  const limits = [{ movement: 'F' }, { movement: 'D' }, { angularStep: 0 }, { spatialStep: 0 }, {}];
  const subunits = made.inputs.project.subunits.map((settings, i) => ({ ...settings, ...limits[i] }));
  const inputs = { ...made.inputs, project: { ...made.inputs.project, subunits } };
  const { geometry } = made.problem;
  const random = randomStream(keyFor(2));
  const starts = inputs.subunits.map(({ start }) => start);
  const moves = strategy === 'auto' ? autoMoves(planned(inputs), geometry, true) : classicMoves(subunits);
  const from = strategy === 'auto' ? randomStart(inputs, 30, random) : starts;
  const poses = moves.reduce((now, move) => mutate(geometry.group, now, move, [0.5, 1], random), from);

  const shift = (i) => subtract(poses[i].position, starts[i].position);
  const turned = (i, axis = [1, 0, 0]) => distance(rotate(poses[i].rotation, axis), axis);
  expect(poses[0]).toEqual(starts[0]);
  for (const still of [norm(cross(shift(1), [1, 1, 1])), turned(1, [1, 1, 1]), turned(2), norm(shift(3))])
    expect(still).toBeLessThan(1e-9);
  for (const moved of [norm(shift(1)), turned(1), norm(shift(2)), turned(3), norm(shift(4)), turned(4)])
    expect(moved).toBeGreaterThan(1e-4);
});

it('has moves that carry a chain of domains and keep all of its contacts', async () => {
  const conditions = [0, 1, 2].map((i) => ({ limit: 4, alternatives: [[range(i, 0, 8), range(i + 1, 0, 0)]] }));
  const {
    inputs,
    problem: { geometry },
    posesWithin,
  } = await makeCase({ residues: [9, 10, 11, 12], conditions });
  const lengths = (poses) => conditions.map((condition) => closestApproach(geometry, condition, poses).distance);
  const [poses, random] = [posesWithin(30, 1), randomStream(keyFor(3))];
  const keeping = autoMoves(planned(inputs), geometry, true).filter((move) =>
    lengths(mutate(geometry.group, poses, move, [1, 1], random)).every(
      (length, i) => Math.abs(length - lengths(poses)[i]) < 1e-6,
    ),
  );
  const carried = new Set(keeping.map(({ members }) => members.toSorted().join('')));
  expect([...carried].sort()).toEqual(['0', '01', '012', '1', '123', '2', '23', '3']);
});

it('compares arrangements by their all-atom RMSD, whatever the frame and the numbering of copies', async () => {
  const {
    inputs,
    problem: { geometry },
    posesWithin,
  } = await makeCase({ symmetry: 'P3', residues: [20, 12, 20] });
  const compare = comparer(inputs, geometry);
  const poses = posesWithin(40, 4);
  const nudged = poses.with(1, compose(poses[1], { rotation: rotationAbout([1, 0, 0], 0.4), position: [1, 2, 0] }));
  const { operations } = pointGroup('P3');
  const atoms = (some) =>
    concatenate(
      some.flatMap((pose, i) =>
        operations.map((q) => placeAll(matePose(q, pose), inputs.subunits[i].structure.xyz, inputs.subunits[i].centre)),
      ),
    );
  const flip = { rotation: rotationAbout([0.6, 0.8, 0], Math.PI), position: [0, 0, 17] };
  const disguised = [nudged[2], matePose(operations[1], nudged[1]), matePose(operations[2], nudged[0])].map((pose) =>
    compose(flip, pose),
  );
  expect(compare(disguised, poses).rmsd).toBeCloseTo(superpose(atoms(nudged), atoms(poses)).rmsd, 5);

  const items = [poses, posesWithin(40, 5), disguised].map((some) => ({ poses: some }));
  expect(cluster(items, compare, 4, 10).map(({ members }) => members)).toEqual([[items[0], items[2]], [items[1]]]);
});

it('takes an oligomer turned about its own axis for the same, and a small subunit moved far for different', async () => {
  const folder = join(ROOT, 'examples/complex');
  const { project, read } = await openProject(folder);
  const loaded = await loadInputs(project, read);
  const small = (await makeCase({ residues: [9] })).inputs.subunits[0];
  const inputs = { ...loaded, subunits: [loaded.subunits[0], small], conditions: [] };
  const geometry = geometryOf(inputs);
  const compare = comparer(inputs, geometry);
  const poses = [HOME, { ...HOME, position: [45, 0, 0] }];
  // The pentamer is a disc, so its five-fold is its shortest axis.
  const turned = { ...HOME, rotation: rotationAbout(normalise(geometry.bodies[0].axes[2]), 0.4 * Math.PI) };
  expect(compare(poses.with(0, turned), poses).apart).toBeLessThan(1);
  const { rmsd, apart } = compare(poses.with(1, { ...HOME, position: [80, 0, 0] }), poses);
  expect([rmsd < 4, apart > 10]).toEqual([true, true]);
});

it('starts free subunits beside a fixed one, wherever that lies on the axis', async () => {
  const { inputs } = await makeCase({ symmetry: 'P2', residues: [9, 10] });
  const subunits = inputs.project.subunits.with(0, { ...inputs.project.subunits[0], movement: 'F' });
  const far = inputs.subunits.with(0, { ...inputs.subunits[0], start: { ...HOME, position: [7, 0, 300] } });
  const [, free] = randomStart(
    { ...inputs, subunits: far, project: { ...inputs.project, subunits } },
    20,
    randomStream(keyFor(1)),
  );
  expect(distance(free.position, [0, 0, 300])).toBeLessThan(20);
});
