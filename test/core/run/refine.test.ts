// Structures that bend, against curves that are Debye sums over a known conformation.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { formatStructure } from '../../../core/formats/structure/write-mmcif';
import { centroid } from '../../../core/maths/points';
import { placeAll, rotationFromEuler } from '../../../core/maths/pose';
import { superpose } from '../../../core/maths/superpose';
import { distance, pointAt } from '../../../core/maths/vectors';
import { coordinatesOf } from '../../../core/model/structure/residues';
import { ROOT } from '../../support/requirements';
import { debyeCurve, errorsOf, loadSample, measured, ubiquitins } from '../../support/samples';
import { searchInMemory, timeless } from '../../support/searches';
import { readText } from '../../support/structures';

const [closed, open] = [1, 3].map((k) => readFileSync(join(ROOT, `examples/hinges/conformer-${k}.cif`), 'utf8'));
const structureOf = async (text) => (await readText(text)).structure;

async function sampleOf(subunit, models, truth) {
  const settings = {
    subunits: [{ bends: true, ...subunit }],
    curves: [{ file: 'c.dat' }],
    search: { seed: 1, backend: 'cpu' },
  };
  return loadSample(settings, { ...models, 'c.dat': measured([[1, await debyeCurve(truth)]]) });
}

it('closes an open structure until it fits, keeps its bonds, and ends the same when it is resumed', async () => {
  const inputs = await sampleOf({ file: 'open.cif' }, { 'open.cif': open }, closed);
  const result = await searchInMemory(inputs);
  const { models: [first], refinement } = result.summary; // prettier-ignore
  expect([first.start.chi2[0] > 10, first.chi2[0] < 1.5, refinement.outcome]).toEqual([true, true, 'adjusted']);
  const [start, end] = await Promise.all(
    [first.start.written, first.file].map((file) => structureOf(result.files[file])),
  );
  const traces = [start, end].map((one) => coordinatesOf(one, one.trace));
  expect(superpose(traces[0], traces[1]).rmsd).toBeCloseTo(first.start.rmsd, 1);
  let [strain, clashes] = [0, 0];
  for (let a = 0; a < end.atoms.length; a++)
    for (let b = 0; b < a; b++) {
      const [before, after] = [start, end].map(({ xyz }) => distance(pointAt(xyz, a), pointAt(xyz, b)));
      if (before < 1.9) strain = Math.max(strain, Math.abs(after - before));
      else if (after < 2) clashes++;
    }
  expect([strain < 0.1, clashes]).toEqual([true, 0]);
  const resumed = await searchInMemory(inputs, { resume: result.checkpointsBefore.write.at(-1) });
  expect(timeless(resumed)).toEqual(timeless(result));
});

it('leaves a model that fits as it is, with its own B factors, and names it among the others', async () => {
  const own = await structureOf(closed);
  const marked = formatStructure({ ...own, atoms: own.atoms.map((atom) => ({ ...atom, chain: 'Q', bFactor: 77 })) });
  const inputs = await sampleOf(
    { file: 'open.cif', alternatives: [{ file: 'closed.cif', iptm: 0.5 }] },
    { 'open.cif': open, 'closed.cif': marked },
    closed,
  );
  const { summary, files } = await searchInMemory(inputs, {}, { overrides: { 'bending.mostGroups': 1 } });
  expect(summary.models[0].start).toMatchObject({ file: 'closed.cif', rmsd: 0 });
  expect(summary.verdict.headline).toBe('The data agree with closed.cif as it is: no change is needed.');
  expect(summary.refinement).toMatchObject({
    outcome: 'confirmed',
    alternatives: [
      { file: 'closed.cif', group: 1, iptm: 0.5 },
      { file: 'open.cif', group: 2 },
    ],
  });
  const written = await structureOf(files['model-1.cif']);
  expect([superpose(written.xyz, own.xyz).rmsd < 0.002, written.atoms[0].bFactor]).toEqual([true, 77]);
});

it('docks the molecules of a prediction only where their interface is in doubt', async () => {
  const truth = ubiquitins([0, 0, 0], [27, 0, 0]);
  const apart = await structureOf(ubiquitins([0, 0, 0], [36, 0, 0]));
  // Its frame must not matter.
  const xyz = placeAll(
    { rotation: rotationFromEuler([40, 70, 10]), position: [90, 0, 0] },
    apart.xyz,
    centroid(apart.xyz),
  );
  const models = { 'p.cif': formatStructure({ ...apart, xyz }) };
  const { summary } = await searchInMemory(await sampleOf({ file: 'p.cif', iptm: 0.2 }, models, truth));
  expect([summary.refinement.docked, summary.models[0].chi2[0] < summary.models[0].start.chi2[0] / 10]).toEqual([
    true,
    true,
  ]);
  const sure = await searchInMemory(await sampleOf({ file: 'p.pdb', iptm: 0.9 }, { 'p.pdb': truth }, truth));
  expect(sure.summary.refinement).toMatchObject({ docked: false, outcome: 'confirmed' });
});

it.each([
  [{ alternatives: [{ file: 'open.cif' }] }, {}, /open.cif is no other model of u.cif: they differ in \d+ atoms/],
  [{ domains: ['A:1-30', 'A:5-9'] }, {}, /No residue of u.cif is in the domain "A:5-9"/],
  [{}, { symmetry: 'P2' }, /cannot be combined with a symmetry/],
  [{ bends: false, alternatives: [{ file: 'u.cif' }] }, {}, /only a subunit that bends can use/],
])('refuses %j with %j', async (subunit, more, message) => {
  const settings = { subunits: [{ file: 'u.cif', bends: true, ...subunit }], ...more };
  expect(await errorsOf(settings, { 'open.cif': open })).toEqual([expect.stringMatching(message)]);
});
