// Two ubiquitins on three residues, in random poses that the restraints allow.
import { expect, it } from 'vitest';
import { Kernel } from '../../../core/backends/cpu/kernel';
import { keyFor, randomStream } from '../../../core/maths/random';
import { add, distance, pointAt, subtract } from '../../../core/maths/vectors';
import { anchorOf } from '../../../core/model/flexible/anchors';
import { conformationOf, isStrained } from '../../../core/model/flexible/conformation';
import { planned } from '../../../core/model/plan';
import { plainSampling, prepare } from '../../../core/run/workers/prepare';
import { comparer } from '../../../core/search/compare';
import { joinedConformation } from '../../../core/search/joined-conformation';
import { randomStart } from '../../../core/search/random-start';
import { loadSample, modelText } from '../../support/samples';
import { readText } from '../../support/structures';

const inputs = planned(
  await loadSample({
    subunits: ['F', 'N'].map((movement) => ({ file: 'u.cif', movement })),
    links: [{ from: 1, to: 2, residues: 'GSA' }],
  }),
);
const { problem, packed } = prepare(inputs);
const context = { inputs, problem, kernel: await Kernel.load(packed), compare: comparer(inputs, problem.geometry) };
const [plain, random, [{ from, to }]] = [plainSampling(inputs, problem), randomStream(keyFor(1)), inputs.links];

const states = [];
while (states.length < 24) {
  const poses = randomStart(inputs, 20, random);
  const [end, start] = [from, to].map(
    ({ subunit: i, residue }) => anchorOf(inputs.subunits[i], residue, poses[i]).atoms.CA,
  );
  const step = add(
    subtract(end, start),
    [0, 1, 2].map(() => 24 * random() - 12),
  );
  const near = [poses[0], { ...poses[1], position: add(poses[1].position, step) }];
  const { cross, contacts } = context.kernel.evaluate(plain, near).penalties;
  if (cross < 0.01 && contacts === 0) states.push(near);
}
const strained = states.filter((poses) => isStrained(conformationOf(inputs, poses, 0)));

/** In Å: how far the written peptide bonds about the linker are from Engh and Huber's length, at worst. */
async function worstBond(conformation) {
  const { atoms, xyz } = (await readText(modelText(inputs, conformation))).structure;
  const at = (number, name) =>
    pointAt(
      xyz,
      atoms.findIndex((atom) => atom.residueNumber === number && atom.name === name),
    );
  return Math.max(
    ...[71, 72, 73, 74].map((number) => Math.abs(distance(at(number, 'C'), at(number + 1, 'N')) - 1.329)),
  );
}

it('joins most poses that a short linker cannot, by moving the free body no further than it may', async () => {
  const joined = strained.map((poses) => joinedConformation(context, plain, poses, 0, undefined, 3));
  const sound = joined.filter((one) => !isStrained(one));
  expect(strained.length).toBeGreaterThan(5);
  expect(sound.length).toBeGreaterThan(strained.length / 2);
  for (const one of sound) expect(await worstBond(one)).toBeLessThan(0.15);
  joined.forEach(({ poses }, k) => {
    expect(poses[0]).toEqual(strained[k][0]);
    expect(context.compare(poses, strained[k]).apart).toBeLessThan(3);
  });
});

it('moves no body that is fixed', () => {
  const subunits = inputs.project.subunits.map((one) => ({ ...one, movement: 'F' }));
  const held = { ...context, inputs: { ...inputs, project: { ...inputs.project, subunits } } };
  for (const poses of strained.slice(0, 3)) expect(joinedConformation(held, plain, poses, 0).poses).toEqual(poses);
});
