// Whole searches for neighbouring chains of the example's B pentamer. Their curves are Debye sums, and their truth the crystal's.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { parseExactly } from '../../../core/formats/project/exact-json';
import { concatenate } from '../../../core/maths/points';
import { placeAll } from '../../../core/maths/pose';
import { superpose } from '../../../core/maths/superpose';
import { distance, pointAt, rotate, rotationAbout } from '../../../core/maths/vectors';
import { ROOT } from '../../support/requirements';
import { debyeCurve, loadSample, measured } from '../../support/samples';
import { searchInMemory, timeless } from '../../support/searches';
import { pdbText, readText } from '../../support/structures';

const example = async (file) => (await readText(readFileSync(join(ROOT, 'examples/complex', file), 'utf8'))).structure;
const pentamer = await example('b-pentamer.cif');

/** Its atoms for `pdbText`, as `move` places them. Each chain lacks other residues at its end, so that no two are alike. */
const chain = (name, last, move = (xyz) => xyz) =>
  pentamer.atoms.flatMap(({ name: atom, element, residueName: residue, residueNumber: number, chain }, i) =>
    chain === name && number <= last
      ? [{ name: ` ${atom}`, element, residue, number, chain, xyz: move(pointAt(pentamer.xyz, i)) }]
      : [],
  );
const CHAINS = [['D', 98], ['E', 97], ['F', 96]] as const; // prettier-ignore
const truth = CHAINS.map(([name, last]) => chain(name, last));
const turned = CHAINS.map(([name, last], i) =>
  chain(name, last, (xyz) => rotate(rotationAbout([0.6, 0, 0.8], 1 + 2 * i), xyz)),
);
const curveOf = async (...parts) => measured([[1, await debyeCurve(pdbText(...parts))]]);
const [whole, pair] = [await curveOf(...truth), await curveOf(truth[1], truth[2])];

async function search(subunits, settings = {}, host = {}, files = {}) {
  const inputs = await loadSample(
    {
      subunits: subunits.map((own, i) => ({ file: `${i}.pdb`, start: 'origin', ...own })),
      curves: [{ file: 'whole.dat', unit: '1/A' }],
      solvent: { contrast: 0 },
      ...settings,
      search: { effort: 'quick', runs: 1, seed: 1, backend: 'cpu', ...settings['search'] },
    },
    {
      ...Object.fromEntries(turned.map((atoms, i) => [`${i}.pdb`, pdbText(atoms)])),
      ...{ 'placed.pdb': pdbText(truth[0]), 'whole.dat': whole, 'pair.dat': pair, ...files },
    },
  );
  const result = await searchInMemory(inputs, host);
  const { build } = JSON.parse(result.files['checkpoint.json']).outputs;
  const poses = build ? parseExactly(build)['models'][0].poses : inputs.subunits.map(({ start }) => start);
  const xyz = concatenate(inputs.subunits.map(({ structure, centre }, i) => placeAll(poses[i], structure.xyz, centre)));
  return { ...result, inputs, poses, xyz };
}

const trueXyz = concatenate(truth.flat().map(({ xyz }) => xyz));
/** A ring's chains may take each other's places, so any order of the three counts. */
function rmsdFromTruth(xyz) {
  const alphas = (all) =>
    truth.map((atoms, k) => {
      const first = truth.slice(0, k).flat().length;
      return concatenate(
        atoms.flatMap(({ name, number }, i) => (name === ' CA' && number <= 96 ? [pointAt(all, first + i)] : [])),
      );
    });
  const [found, known] = [alphas(xyz), concatenate(alphas(trueXyz))];
  return Math.min(
    ...['012', '021', '102', '120', '201', '210'].map(
      (order) => superpose(concatenate([...order].map((k) => found[k])), known).rmsd,
    ),
  );
}

describe('three free chains', () => {
  let unbroken;
  beforeAll(async () => void (unbroken = await search([{}, {}, {}])));

  it('are found, one interface at a time, and shown as they grow', () => {
    const { summary, reports, xyz } = unbroken;
    expect([summary.plan.docking.kind, rmsdFromTruth(xyz) < 2]).toEqual(['assembly', true]);
    const growing = reports.filter(({ growing }) => growing);
    expect(growing.length).toBeGreaterThan(0);
    for (const { stage, growing: poses } of growing)
      expect([stage, poses.every(({ position }) => distance(position, [0, 0, 0]) < 150)]).toEqual(['sample', true]);
  });

  it('reach the same result from the checkpoint of a search that was stopped while an assembly grew', async () => {
    const stop = new AbortController();
    const onProgress = ({ activity }) => /^Run 1: docking/.test(activity) && stop.abort();
    const stopped = await search([{}, {}, {}], {}, { signal: stop.signal, onProgress });
    expect(stopped.summary.stop.reason).toBe('interrupted');
    const resumed = await search([{}, {}, {}], {}, { resume: stopped.files['checkpoint.json'] });
    expect(timeless(resumed).files).toEqual(timeless(unbroken).files);
  });
});

it('leaves a fixed chain where it is, and uses the curve of a sub-complex', async () => {
  const curves = [{ file: 'whole.dat', unit: '1/A' }, { file: 'pair.dat', unit: '1/A', subunits: [2, 3] }]; // prettier-ignore
  const { xyz, summary } = await search([{ file: 'placed.pdb', start: 'file', movement: 'F' }, {}, {}], { curves });
  expect(distance(pointAt(xyz, 0), truth[0][0].xyz)).toBeLessThan(0.002);
  expect(rmsdFromTruth(xyz)).toBeLessThan(2);
  expect(Math.max(...summary.models[0].chi2)).toBeLessThan(2);
});

it('keeps a chain on its axis', async () => {
  const { xyz, poses, inputs } = await search([{}, { movement: 'Z' }, {}]);
  const [x, y] = inputs.subunits[1].start.position;
  expect(distance(poses[1].position, [x, y, poses[1].position[2]])).toBeLessThan(0.002);
  expect(distance(rotate(poses[1].rotation, [0, 0, 1]), [0, 0, 1])).toBeLessThan(1e-4);
  expect(rmsdFromTruth(xyz)).toBeLessThan(2);
});

it('finds a helix and the rest of its chain under a fivefold axis, with a contact that names a mate', async () => {
  const [helices, rests] = [(number) => number >= 60 && number <= 76, (number) => number <= 54 || number >= 82].map(
    (takes, k) =>
      [...'DEFGH'].map((name) =>
        chain(name, 98).flatMap((atom) => (takes(atom.number) ? [{ ...atom, chain: 'XY'[k] }] : [])),
      ),
  );
  const alphasOf = (atoms) => atoms.filter(({ name }) => name === ' CA');
  const across = alphasOf(rests[0]).flatMap((own, i) =>
    alphasOf(helices[0]).map((other, j) => ({ i: i + 1, j: j + 1, length: distance(own.xyz, other.xyz) })),
  );
  const { i, j } = across.reduce((best, one) => (one.length < best.length ? one : best));
  const ring = [...rests, ...helices].map((atoms, k) => atoms.map((atom) => ({ ...atom, chain: 'ABCDEFGHIJ'[k] })));
  // Subunit 8 is the helix's third mate.
  const files = {
    '0.pdb': pdbText(rests[0]),
    '1.pdb': pdbText(helices[0]),
    'mate.cnd': `dist 7\n1 ${i} ${i} 8 ${j} ${j}\n`,
  };
  const settings = { symmetry: 'P5', contacts: { file: 'mate.cnd' } };
  const { summary } = await search([{}, {}], settings, {}, { ...files, 'whole.dat': await curveOf(...ring) });
  const [first] = summary.models;
  expect([summary.plan.docking.kind, first.contacts[0].met, first.chi2[0] < 2]).toEqual(['assembly', true, true]);
});
