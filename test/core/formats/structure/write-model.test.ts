import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { formatStructure } from '../../../../core/formats/structure/write-mmcif';
import { formatModel } from '../../../../core/formats/structure/write-model';
import { pdbObstacle } from '../../../../core/formats/structure/write-pdb';
import { pointGroup } from '../../../../core/maths/point-groups';
import { centroid, concatenate } from '../../../../core/maths/points';
import { HOME, matePose, placeAll, rotationFromEuler } from '../../../../core/maths/pose';
import { readTraces } from '../../../../core/report/model-trace';
import { scatterersOf } from '../../../../core/scattering/atomic-groups';
import { describeWith, describeWithShared, hasProgram, shared } from '../../../support/requirements';
import { anyPose, largestDifference, pdbText, peptide, readShared, readText } from '../../../support/structures';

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
const atomsOf = ({ atoms }) => atoms.map((atom) => Object.values({ ...atom, chain: '', reference: '' }).join(' '));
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

/** Chain A lacks residues 3 to 5, and is bonded from 7 to 20. Chain B is its like, and a zinc ion and a free alanine follow. */
function gapped() {
  const chain = (name, y) =>
    [
      [1, 0],
      [6, 19],
      [20, 26.6],
    ].flatMap(([from, x]) => peptide(2, { chain: name, from, at: [x, y, 0] }));
  const zinc = { name: 'ZN', residue: 'ZN', chain: 'B', number: 90, xyz: [0, 11, 0], hetero: true };
  const free = peptide(1, { chain: 'B', from: 99, at: [0, 14, 0] }).map((atom) => ({ ...atom, hetero: true }));
  return tiny([...chain('A', 0), ...chain('B', 8), zinc, ...free]);
}

describe('the polymers of a written model', () => {
  it('share an entity if their sequences are the same, and keep their gaps', async () => {
    const text = formatModel('cif', modelOf([await gapped(), await gapped()], 'P2', [AWAY, HOME]));
    expect(text).toContain('_entity.type\n  1 polymer\n  2 non-polymer\n  3 non-polymer\n#');
    expect(text).toContain('_entity_poly.type\n  1 "polypeptide(L)"\n#');
    expect(text).toContain('  ALA "L-peptide linking"\n  UNK "L-peptide linking"\n  ZN non-polymer\n#');
    const places = Array.from(text.matchAll(/ CA \. ALA H 1 (\d+) /g), ([, place]) => Number(place));
    expect(places).toEqual([1, 2, 6, 7, 8, 9]);
  });

  it('have one TER for each copy where SASpy is to read them, also without a polymer', async () => {
    const ion = await tiny([{ name: 'ZN', residue: 'ZN', xyz: [0, 0, 0], hetero: true }]);
    const text = formatModel('pdb', { ...modelOf([await gapped(), ion], 'P2', [AWAY, AWAY]), oneTerPerCopy: true });
    expect(text.match(/^(?:REMARK Old|TER)/gm).join()).toBe(Array(4).fill('REMARK Old,TER').join());
  });

  it('each end in TER, before their ligands, and stay whole in the report', async () => {
    const text = formatModel('pdb', modelOf([await gapped()], 'P2', [AWAY]));
    const ends = Array.from(text.matchAll(/^.{17}(.{9}).*\nTER$/gm), ([, residue]) => residue);
    expect(ends).toEqual(['A', 'B', 'C', 'D'].map((chain) => `ALA ${chain}  21`));
    expect(readTraces(text, '').map(({ mate, points }) => [mate, points.length])).toEqual([
      [0, 13],
      [1, 13],
    ]);
  });
});

describeWithShared('models of real structures', () => {
  const FILES = ['1a4w.pdb', '1ehz.cif', 'adk_open.pdb', '1blu.pdb', '1LCD.pdb', '3o5r.pdb', '1igy.pdb'];

  it('read back to the same atoms, trace and scatterers, though all their copies clash', async () => {
    const subunits = await Promise.all(FILES.map(async (file) => subunitOf(await readShared(`structures/${file}`))));
    const poses = subunits.map((_, k) => ({ rotation: rotationFromEuler([50 * k, 33, 7]), position: [k, 1, 0] }));
    for (const format of FORMATS) await expectRoundTrip(format, modelOf(subunits, 'P2', poses));
    for (const { structure } of subunits) {
      // A model names no database.
      const atoms = structure.atoms.map((atom) => ({ ...atom, reference: undefined }));
      expect((await readText(formatStructure(structure))).structure).toEqual({ ...structure, atoms });
    }
  });

  it.each([
    ['1ehz.cif', ['polyribonucleotide'], 76],
    ['1LCD.pdb', ['polydeoxyribonucleotide', 'polydeoxyribonucleotide', 'polypeptide(L)'], 11 + 11 + 51],
    ['1igy.pdb', ['polypeptide(L)', 'polypeptide(L)'], 213 + 434],
    ['1A8O.pdb', ['polypeptide(L)'], 70],
  ])('state the polymers of %s', async (file, types, monomers) => {
    const text = formatStructure((await readShared(`structures/${file}`)).structure);
    expect(text.match(/(?<=^ {2}\d+ "?)poly(?!mer)[^"\n]+/gm)).toEqual(types);
    expect(/_entity_poly_seq[^#]*/.exec(text)[0].match(/^ {2}\d+ \d+ \w+ n$/gm).length).toBe(monomers);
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
  it('converts a model to PDB with a SEQRES for each chain', async () => {
    const path = written('cif', modelOf([await gapped()], 'P2', [AWAY]));
    const text = execFileSync('gemmi', ['convert', '--to=pdb', path, '-'], { encoding: 'utf8' });
    expect(text.match(/^SEQRES.*\S/gm)).toEqual(
      ['A', 'B', 'C', 'D'].map((chain) => `SEQRES   1 ${chain}    9  ALA ALA UNK UNK UNK ALA ALA ALA ALA`),
    );
  });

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
