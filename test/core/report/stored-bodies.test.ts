// What is taken from a search's stored models, against the inputs that they were made from.
import { strFromU8, unzipSync } from 'fflate';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eulerFromRotation, HOME, placeAll } from '../../../core/maths/pose';
import { renderReport } from '../../../core/report';
import { separationOf } from '../../../core/report/separation';
import { contactsAmong, storedBodies } from '../../../core/report/stored-bodies';
import { tellingPairsOf } from '../../../core/report/telling-section';
import { describeWithShared, ROOT, shared } from '../../support/requirements';
import { loadSample, modelText, ubiquitinAt, ubiquitins } from '../../support/samples';
import { anyPose, largestDifference, pdbText, peptide, readText } from '../../support/structures';

const FILES = { 'pair.pdb': ubiquitins([0, 0, 0], [30, 0, 0]), 'rod.pdb': pdbText(peptide(12)) };
const TWO = [{ file: 'pair.pdb' }, { file: 'rod.pdb' }];
const at = (...position) => ({ ...HOME, position });

/** The part of a summary that these models need, and the reader of their files. */
function stored(inputs, states, more = {}) {
  const texts = states.map((poses) => modelText(inputs, { poses }));
  const models = states.map((poses, i) => ({
    ...{ file: `${i}`, cluster: i, competitive: true, contacts: [] },
    poses: poses.map(({ rotation, position }) => ({ euler: eulerFromRotation(rotation), position })),
  }));
  return [{ project: inputs.project, models, ...more }, async (file) => texts[file]];
}

it.each([
  { subunits: TWO },
  { symmetry: 'P3', subunits: [{ file: 'pair.pdb', symmetry: 'P1' }, { file: 'rod.pdb' }] },
  { symmetry: 'P2', subunits: TWO, links: [{ from: 2, residues: 'GSG' }] },
])('gives back each subunit about its centre, in either format: %j', async (settings) => {
  for (const modelFormat of ['cif', 'pdb']) {
    const inputs = await loadSample({ ...settings, modelFormat }, FILES);
    const bodies = await storedBodies(
      ...stored(inputs, fc.sample(fc.tuple(anyPose, anyPose), { seed: 3, numRuns: 1 })),
    );
    const names = ({ atoms }) => atoms.map(({ name, element, residueName }) => `${name} ${element} ${residueName}`);
    inputs.subunits.forEach(({ structure, centre, mates }, i) => {
      expect([names(bodies[i].structure), bodies[i].structure.trace, bodies[i].mates]).toEqual([
        names(structure),
        structure.trace,
        mates,
      ]);
      expect(largestDifference(bodies[i].structure.xyz, placeAll(HOME, structure.xyz, centre))).toBeLessThan(0.002);
    });
  }
});

describeWithShared('real structures', () => {
  // A tRNA with modified bases, a protease with ligands and insertion codes, and more chains than PDB format has letters.
  it.each([
    ['1ehz.cif', 'P2'],
    ['1a4w.pdb', 'P1'],
    ['1LCD.pdb', 'P432'],
  ])('come back with the same residues: %s in %s', async (file, symmetry) => {
    for (const modelFormat of ['cif', 'pdb']) {
      const files = { [file]: readFileSync(shared('structures', file)) };
      const inputs = await loadSample({ symmetry, modelFormat, subunits: [{ file }] }, files);
      const [{ structure, mates }] = await storedBodies(...stored(inputs, [[at(90, 50, 20)]]));
      const [given] = inputs.subunits;
      expect([structure.trace, mates]).toEqual([given.structure.trace, undefined]);
      expect(largestDifference(structure.xyz, placeAll(HOME, given.structure.xyz, given.centre))).toBeLessThan(0.002);
    }
  });
});

it("finds a contact's residues where a linker has changed the order of a subunit's chains", async () => {
  const files = { ...FILES, 'mixed.pdb': pdbText(peptide(9, { at: [0, 40, 0] }), ubiquitinAt([0, 0, 0], 'B')) };
  const links = [{ from: 1, to: 2, before: 'B:1', residues: 20 }];
  const inputs = await loadSample({ subunits: [{ file: 'rod.pdb' }, { file: 'mixed.pdb' }], links }, files);
  const poses = [at(0, 0, 35), at(0, 0, 0)];
  const residues = [
    { subunit: 1, mate: 1, ordinal: 3, label: 'ALA A 3' },
    { subunit: 2, mate: 1, ordinal: 9 + 48, label: 'LYS B 48' },
  ];
  const [a, b] = residues.map(({ subunit, ordinal }) => {
    const { structure, centre } = inputs.subunits[subunit - 1];
    return placeAll(poses[subunit - 1], structure.xyz.slice(3 * structure.trace[ordinal - 1]).slice(0, 3), centre);
  });
  const contacts = [{ residues, distance: Math.hypot(...a.map((value, axis) => value - b[axis])) }];
  const [summary, read] = stored(inputs, [poses]);
  const [found] = contactsAmong(await storedBodies(summary, read), 'P1', { ...summary.models[0], contacts });
  // Ubiquitin now comes first.
  expect(found.residues.map(({ ordinal }) => ordinal)).toEqual([3, 48]);
});

it('corrects the telling distances of an older search, which measured to one chain', async () => {
  const inputs = await loadSample({ subunits: TWO }, FILES);
  // The second arrangement is the first, but on the other chain.
  const states = [-15, 15].map((x) => [at(0, 0, 0), at(x, 0, 25)]);
  const residues = [
    { subunit: 1, mate: 1, ordinal: 48, label: 'LYS A 48' },
    { subunit: 2, mate: 1, ordinal: 6, label: 'ALA A 6' },
  ];
  const between = async (poses, chain) => {
    const { atoms, xyz } = (await readText(modelText(inputs, { poses }))).structure;
    const [a, b] = [
      [chain, 48],
      ['C', 6],
    ].map(([name, number]) =>
      atoms.findIndex((atom) => atom.name === 'CA' && atom.chain === name && atom.residueNumber === number),
    );
    return Math.hypot(...[0, 1, 2].map((axis) => xyz[3 * a + axis] - xyz[3 * b + axis]));
  };
  const distances = await Promise.all(states.map((poses) => between(poses, 'A')));
  expect(distances[1] - distances[0]).toBeGreaterThan(10);
  const { pairs, caution } = await tellingPairsOf(
    ...stored(inputs, states, { verdict: { tellingPairs: [{ residues, distances }] } }),
  );
  expect(pairs).toEqual([
    {
      residues,
      copies: [2, 1],
      distances: [distances[0], await between(states[1], 'B')].map((value) => expect.closeTo(value, 2)),
    },
  ]);
  expect(caution).toMatch(/corrected/);
});

it('superposes the models of two searches only if their subunits were the same', async () => {
  const settings = { subunits: [{ file: 'u.cif' }, { file: 'rod.pdb' }] };
  const [inputs, edited] = await Promise.all(
    [FILES['rod.pdb'], pdbText(peptide(13))].map((text) => loadSample(settings, { 'rod.pdb': text })),
  );
  const [near, far] = [30, 40].map((x) => [at(0, 0, 0), at(x, 0, 0)]);
  // Two bodies part by 10 Å along the line between their centres.
  const share = 60 / (60 + inputs.subunits[0].structure.atoms.length);
  expect(await separationOf(stored(inputs, [near]), stored(inputs, [far]))).toBeCloseTo(
    10 * Math.sqrt(share * (1 - share)),
    2,
  );
  expect(await separationOf(stored(inputs, [near]), stored(edited, [far]))).toBeUndefined();
});

function archived(version, run) {
  const files = unzipSync(readFileSync(join(ROOT, `test/main/store/format-${version}.rigidsas`)));
  const read = async (file) => strFromU8(files[`format-${version}/results/${run}/${file}`]);
  return read('summary.json').then((text) => [
    JSON.parse(text),
    read,
    strFromU8(files[`format-${version}/subunit.pdb`]),
  ]);
}

it.each([
  [1, 'run-001'],
  [1, 'run-002'],
  [2, 'run-001'],
  [2, 'run-002'],
])('reads the bodies and contacts of format %d, %s', async (version, run) => {
  const [summary, read, subunit] = await archived(version, run);
  const bodies = await storedBodies(summary, read);
  const { structure } = await readText(subunit);
  expect(bodies[0].structure.trace).toHaveLength(structure.trace.length);
  for (const model of summary.models)
    expect(contactsAmong(bodies, summary.project.symmetry, model)).toEqual(model.contacts);
});

it("pictures an ensemble's states in the report, and no single model", async () => {
  const [summary, read] = await archived(2, 'run-001');
  const html = await renderReport(summary, read);
  expect([...html.matchAll(/aria-label="(\w+ \d), view 1"/g)].map(([, name]) => name)).toEqual(['State 1', 'State 2']);
  expect(html).toMatch(/<h2>Conformations.*state-1.cif · weight 84 ± 32%.*<h2>Single models/s);
});
