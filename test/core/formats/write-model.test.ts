import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { formatStructure } from '../../../core/formats/write-mmcif';
import { formatModel } from '../../../core/formats/write-model';
import { pdbObstacle } from '../../../core/formats/write-pdb';
import { pointGroup } from '../../../core/geometry/point-groups';
import { centroid, concatenate } from '../../../core/geometry/points';
import { HOME, matePose, placeAll, rotationFromEuler } from '../../../core/geometry/pose';
import { scatterersOf } from '../../../core/scattering/atomic-groups';
import { describeWith, describeWithShared, hasProgram, shared } from '../../support/requirements';
import { anyPose, largestDifference, pdbText, peptide, readShared, readText } from '../../support/structures';

const FORMATS = ['cif', 'pdb'];
const penalties = { cross: 0.25, disconnectivity: 0, contacts: 0, anisometry: 0, shift: 1e-9 };
const header = { seed: 77, chi2: [1.04, 2.5], target: 4.27, penalties, description: 'Łódź "x" it\'s\nATOM 1' };
const subunitOf = ({ structure }) => ({ name: 'my "bödy" \n1', structure, centre: centroid(structure.xyz) });
const modelOf = (subunits, symmetry, poses) => ({ subunits, poses, group: pointGroup(symmetry), header });
const tiny = async (atoms = peptide(2)) => subunitOf(await readText(pdbText(atoms)));
const AWAY = { ...HOME, position: [30, 41, 55] };

const folder = mkdtempSync(join(tmpdir(), 'rigidsas-models-'));
afterAll(() => rmSync(folder, { recursive: true }));
function written(format, model) {
  const path = join(folder, `model.${format}`);
  writeFileSync(path, formatModel(format, model));
  return path;
}

function groupsOf(structure) {
  const { kind, groups } = scatterersOf(structure, '').scatterers;
  return Array.from(kind, (k) => groups[k].element + groups[k].hydrogens);
}
const atomsOf = ({ atoms }) => atoms.map((atom) => Object.values({ ...atom, chain: '' }).join(' '));
const traceOf = ({ atoms, trace }) => Array.from(trace, (i) => atoms[i].residueNumber);
const chainCount = ({ atoms }) => new Set(atoms.map(({ chain }) => chain)).size;

async function expectRoundTrip(format, model) {
  const { structure } = await readText(formatModel(format, model));
  const copies = model.subunits.flatMap((subunit, k) =>
    model.group.operations.map((operation) => ({ ...subunit, pose: matePose(operation, model.poses[k]) })),
  );
  for (const listOf of [atomsOf, traceOf, groupsOf]) {
    const [read, given] = [listOf(structure), copies.flatMap((copy) => listOf(copy.structure))];
    expect([read.length, given.filter((item, i) => item !== read[i]).slice(0, 5)]).toEqual([given.length, []]);
  }
  const xyz = concatenate(copies.map((copy) => placeAll(copy.pose, copy.structure.xyz, copy.centre)));
  expect(largestDifference(xyz, structure.xyz)).toBeLessThan(0.000501);
  expect(chainCount(structure)).toBe(copies.reduce((sum, copy) => sum + chainCount(copy.structure), 0));
}

describe('a written model', () => {
  it('reads back in any pose and group, past 62 chains too', async () => {
    const two = [...peptide(2, { from: -1 }), ...peptide(3, { chain: 'Z', from: 9997, at: [0, 6, 0] })];
    const subunits = [await tiny(), await tiny(two)];
    const symmetry = fc.constantFrom('P1', 'P3', 'P222', 'P432', 'Pico');
    const property = fc.asyncProperty(fc.constantFrom(...FORMATS), symmetry, anyPose, anyPose, (format, name, a, b) =>
      expectRoundTrip(format, modelOf(subunits, name, [a, b])),
    );
    await fc.assert(property, { seed: 2, numRuns: 40 });
  });

  it("gives centres and angles in SASpy's columns, which reproduce a point of a real model", async () => {
    const { structure } = await tiny(peptide(1, { at: [36.358, 36.175, 42.305] }));
    const pose = { rotation: rotationFromEuler([216.985, 119.118, 79.457]), position: [47.834, 28.229, 61.118] };
    const subunit = { name: 'a', structure, centre: [35.853, 54.626, 48.694] };
    const text = formatModel('pdb', modelOf([subunit], 'P2', [pose]));
    expect(text).toContain(
      'REMARK Old center positioned at  35.853  54.626  48.694\n' +
        'REMARK Rotated by Euler angles  216.985 119.118  79.457\n' +
        'REMARK New center positioned at  47.834  28.229  61.118\nATOM      1  N   ALA A   1 ',
    );
    const first = (await readText(text)).structure.xyz.slice(0, 3);
    expect(largestDifference(first, [38.69, 39.963, 48.461])).toBeLessThan(0.0021);
    expect(text).toContain('REMARK Rotated by Euler angles   36.985 119.118  79.457\n');
    expect(text.match(/^TER$/gm).length).toBe(2);
    expect(text).toMatch(/^(?:[ -~]{1,80}\n)+$/);
  });

  it('says how it was made and where each chain came from', async () => {
    const model = modelOf([await tiny(peptide(2, { chain: 'Q' }))], 'P2', [AWAY]);
    expect(formatModel('pdb', model)).toMatch(/RigidSAS.*seed: 77.*Chi\^2 = 1.04.*cross: 0.25.*mate 2.*B from Q/s);
    expect(formatModel('cif', model)).toMatch(
      /RigidSAS.*seed 77.*1 1.04.*cross 0.25.*B 1 .chain Q of subunit 1.*mate 2/s,
    );
  });

  it('keeps its columns far from the origin, and never holds NaN', async () => {
    const at = async (position) => formatModel('pdb', modelOf([await tiny()], 'P1', [{ ...HOME, position }]));
    const { xyz } = (await readText(await at([-5000, 12000, 0]))).structure;
    expect(largestDifference(centroid(xyz), [-5000, 12000, 0])).toBeLessThan(0.01);
    await expect(at([NaN, 0, 0])).rejects.toThrow('not finite');
  });

  it('knows what PDB format cannot hold', async () => {
    const one = await tiny();
    const changed = (change) => [{ structure: { atoms: one.structure.atoms.map((a) => ({ ...a, ...change })) } }];
    const many = [{ structure: { atoms: Array(2000).fill(one.structure.atoms[0]) } }];
    expect(pdbObstacle([one], pointGroup('Pico'))).toBeUndefined();
    expect(pdbObstacle([one, one], pointGroup('Pico'))).toContain('120 chains');
    expect(pdbObstacle(many, pointGroup('Pico'))).toContain('120000 atoms');
    expect(pdbObstacle(changed({ residueName: 'A1AAA' }), pointGroup('P1'))).toContain('A1AAA');
    expect(pdbObstacle(changed({ residueNumber: 10000 }), pointGroup('P1'))).toContain('10000');
  });
});

describeWithShared('models of real structures', () => {
  const FILES = ['1a4w.pdb', '1ehz.cif', 'adk_open.pdb', '1blu.pdb', '1LCD.pdb', '3o5r.pdb', '1igy.pdb'];

  it('read back to the same atoms, trace and scatterers, though all their copies clash', async () => {
    const subunits = await Promise.all(FILES.map(async (file) => subunitOf(await readShared(`structures/${file}`))));
    const poses = subunits.map((_, k) => ({ rotation: rotationFromEuler([50 * k, 33, 7]), position: [k, 1, 0] }));
    for (const format of FORMATS) await expectRoundTrip(format, modelOf(subunits, 'P2', poses));
    for (const { structure } of subunits) {
      expect((await readText(formatStructure(structure))).structure).toEqual(structure);
    }
  });

  it('are read by the scoring tool', async () => {
    const path = shared('cases/synthetase-trna');
    const { subunits } = JSON.parse(readFileSync(join(path, 'project.json'), 'utf8'));
    const read = async ({ file }) => subunitOf(await readShared(`cases/synthetase-trna/${file}`));
    const model = modelOf(await Promise.all(subunits.map(read)), 'P2', [AWAY, AWAY]);
    for (const format of FORMATS) {
      const args = [shared('tools/score.mjs'), path, written(format, model)];
      expect(JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })).rigid).toBe(true);
    }
  });
});

describeWith('gemmi', hasProgram('gemmi'), 'gemmi', () => {
  it('reads an icosahedral model whole, past 99,999 atoms and 62 chains', async () => {
    const model = modelOf([await tiny(peptide(200)), await tiny(peptide(150))], 'Pico', [AWAY, AWAY]);
    for (const format of FORMATS) {
      const report = execFileSync('gemmi', ['contents', written(format, model)], { encoding: 'utf8', stdio: 'pipe' });
      expect(report).toMatch(/Residue count.* 21000\n/);
      expect(report).toMatch(/Heavy .* 105000\.0/);
    }
    execFileSync('gemmi', ['validate', join(folder, 'model.cif')]);
  });
});
