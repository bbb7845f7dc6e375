// Bonds, clashes and restraints on flexible residues. Distances are read from the text of the written models.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { HOME } from '../../../core/maths/pose';
import { cross, distance, dot, pointAt, subtract } from '../../../core/maths/vectors';
import { conformationOf } from '../../../core/model/flexible/conformation';
import { startOf } from '../../../core/model/inputs';
import { planned } from '../../../core/model/plan';
import { faultsOf } from '../../../core/model/stereochemistry/faults';
import { finished } from '../../../core/search/finish';
import { geometryOf } from '../../../core/target/geometry';
import { errorsOf, loadSample, modelText, ubiquitinAt } from '../../support/samples';
import { anyPose, pdbText, readText } from '../../support/structures';

async function written(inputs, conformation) {
  const { atoms, xyz } = (await readText(modelText(inputs, conformation))).structure;
  const all = atoms.map((atom, i) => ({ ...atom, at: pointAt(xyz, i) }));
  const find = (chain, number, name) =>
    all.find((one) => one.chain === chain && one.residueNumber === number && one.name === name).at;
  const isApart = (a, b) => a.chain !== b.chain || Math.abs(a.residueNumber - b.residueNumber) > 1;
  const clashes = all.flatMap((a, i) =>
    all.slice(0, i).filter((b) => distance(a.at, b.at) < 2.2 && isApart(a, b) && a.name + b.name !== 'SGSG'),
  );
  return { all, find, clashes: clashes.length };
}

const finish = (inputs, poses) =>
  finished(planned(inputs), geometryOf(inputs), poses, (own, eased) => conformationOf(own, eased, 0));

describe('clashes', () => {
  it('are counted as the written atoms have them, and relieved with no change to a backbone or a bond', async () => {
    const inputs = await loadSample({ subunits: [{ file: 'u.cif' }, { file: 'u.cif' }] });
    let relieved = 0;
    const property = fc.asyncProperty(anyPose, async ({ rotation }) => {
      const posesAt = (apart) => [HOME, { rotation, position: [apart, 0, 0] }];
      let apart = 36;
      while (faultsOf(inputs, { poses: posesAt(apart), chains: [] }).clashes < 5) apart -= 0.5;
      const given = { poses: posesAt(apart), chains: [] };
      const [before, after] = [await written(inputs, given), await written(inputs, finish(inputs, given.poses))];
      expect([before.clashes, after.clashes]).toEqual([faultsOf(inputs, given).clashes, 0]);
      before.all.forEach((a, i) => {
        const bonded = before.all
          .slice(Math.max(0, i - 8), i)
          .filter((b) => b.chain === a.chain && distance(a.at, b.at) < 1.9);
        for (const b of bonded)
          expect(distance(after.all[i].at, after.all[before.all.indexOf(b)].at)).toBeCloseTo(distance(a.at, b.at), 2);
        if (a.name === 'CA') expect(distance(a.at, after.all[i].at)).toBeLessThan(2);
      });
      relieved += before.clashes;
    });
    await fc.assert(property, { seed: 2, numRuns: 4 });
    expect(relieved).toBeGreaterThanOrEqual(20);
  });

  it('stay where the classic strategy is asked for', async () => {
    const inputs = await loadSample({
      subunits: [{ file: 'u.cif' }, { file: 'u.cif' }],
      search: { strategy: 'classic' },
    });
    const poses = [HOME, { ...HOME, position: [18, 0, 0] }];
    expect(finish(inputs, poses)).toEqual({ poses, chains: [] });
  });
});

describe('bonds', () => {
  it('hold a backbone together where it is cut', async () => {
    const inputs = await loadSample({ subunits: ['1-62', '63-71'].map((residues) => ({ file: 'u.cif', residues })) });
    expect(inputs.bonds).toMatchObject([{ kind: 'backbone', labels: ['GLN A 62', 'LYS A 63'] }]);
    const [first, second] = startOf(inputs);
    const torn = [first, { ...second, position: second.position.map((x) => x - 0.6) }];
    expect(faultsOf(inputs, { poses: torn, chains: [] }).brokenBonds).toBe(1);
    const { find } = await written(inputs, finish(inputs, torn));
    expect(distance(find('A', 62, 'C'), find('A', 63, 'N'))).toBeLessThan(1.55);
  });

  it.each([
    [
      'between two tails',
      {
        subunits: [{ file: 'u.cif' }, { file: 'far.pdb' }],
        links: [1, 2].map((from) => ({ from, residues: 'GSAKGSACPAG' })),
        disulfides: [{ between: ['1/A:79', '2/A:79'] }],
      },
      ['B', 79],
    ],
    [
      'across a two-fold axis',
      {
        symmetry: 'P2',
        subunits: [{ file: 'u.cif', position: [17, 0, 0] }],
        links: [{ from: 1, residues: 'GSAKGSAGSAKGCPAG' }],
        disulfides: [{ between: ['A:84', 'A:84'] }],
      },
      ['B', 84],
    ],
    [
      'within a tail',
      { links: [{ from: 1, residues: 'GSACGSAKGSACG' }], disulfides: [{ between: ['A:75', 'A:83'] }] },
      ['A', 83],
    ],
  ])('make a stated disulfide %s, of L amino acids', async (_, settings, [chain, number]) => {
    const inputs = await loadSample(settings, { 'far.pdb': pdbText(ubiquitinAt([0, 35, 0])) });
    const draws = [0, 1, 2, 3].map((draw) => conformationOf(inputs, startOf(inputs), draw));
    const best = draws.find(({ chains }) => chains.every(({ strain }) => strain < 0.12));
    const { all, find, clashes } = await written(inputs, best);
    const own = Number(settings.disulfides[0].between[0].replace(/.*:/, ''));
    expect(distance(find('A', own, 'SG'), find(chain, number, 'SG'))).toBeCloseTo(2.04, 0.5);
    expect(clashes).toBe(0);
    for (const { chain, residueNumber, at } of all.filter(({ name }) => name === 'CB')) {
      const [N, C, CB] = [find(chain, residueNumber, 'N'), find(chain, residueNumber, 'C'), at].map((point) =>
        subtract(point, find(chain, residueNumber, 'CA')),
      );
      expect(dot(N, cross(C, CB))).toBeGreaterThan(1);
    }
  });

  it.each([
    [['A:6', 'A:75'], /LYS A 6, which has no SG/],
    [['A:75', 'A:200'], /"A:200", which is in no subunit/],
    [['A:75', 'A:75'], /only across a two-fold axis/],
  ])('refuse the disulfide %j', async (between, message) => {
    expect(await errorsOf({ links: [{ from: 1, residues: 'GSACG' }], disulfides: [{ between }] })).toEqual([
      expect.stringMatching(message),
    ]);
  });
});

it('draws a tail to the residue that a contact names', async () => {
  const settings = { links: [{ from: 1, residues: 'GSAKGSAEGSAKGSAEGSAK' }], contacts: { file: 'c.cnd' } };
  const inputs = await loadSample(settings, { 'c.cnd': 'dist 9\n1 A:91 A:91 1 20 20\n' });
  const distances = [];
  for (let draw = 0; draw < 6; draw++) {
    const { find } = await written(inputs, conformationOf(inputs, startOf(inputs), draw));
    distances.push(distance(find('A', 91, 'CA'), find('A', 20, 'CA')));
  }
  expect(distances.sort((a, b) => a - b)[3]).toBeLessThan(9.1);
});

it('keeps the names of the files’ chains where they are asked for, and finds free ones for copies', async () => {
  const files = { 'h.pdb': pdbText(ubiquitinAt([30, 0, 0], 'H')), 'a.pdb': pdbText(ubiquitinAt([0, 30, 30], 'A')) };
  const chainsWith = async (chainNames) => {
    const inputs = await loadSample(
      { symmetry: 'P2', chainNames, subunits: [{ file: 'h.pdb' }, { file: 'a.pdb' }] },
      files,
    );
    return [
      ...new Set((await written(inputs, { poses: startOf(inputs), chains: [] })).all.map(({ chain }) => chain)),
    ].join('');
  };
  expect([await chainsWith(undefined), await chainsWith('given')]).toEqual(['ABCD', 'HBAC']);
});

it('names a domain that is given twice', async () => {
  const tandem = pdbText(
    ubiquitinAt(),
    ubiquitinAt([60, 0, 0])
      .map((atom) => ({ ...atom, residue: 'ALA', number: atom.number + 71 }))
      .filter(({ name }) => /^ (N|CA|C|O)$/.test(name)),
  );
  const codesWith = async (file) =>
    (await loadSample({ subunits: [{ file }, { file: 'u.cif' }] }, { 'two.pdb': tandem })).diagnostics.map(
      ({ code }) => code,
    );
  expect(await codesWith('two.pdb')).toContain('domain-given-twice');
  expect(await codesWith('u.cif')).not.toContain('domain-given-twice');
});
