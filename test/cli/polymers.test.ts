// Glycans and nucleic acids, from bare files to models that other programs read.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { readStructure } from '../../core/formats/structure/read-structure';
import { superpose } from '../../core/maths/superpose';
import { helicesIn } from '../../core/model/hinges/helices';
import { coordinatesOf, heavyAtomsOf, residuesOf } from '../../core/model/structure/residues';
import { put, scratch } from '../main/support';
import { BARE_PROTEIN, glycoproteinCurve } from '../support/glycoprotein';
import { describeWith, describeWithShared, hasProgram, shared } from '../support/requirements';
import { readJson, succeeds } from './search-support';

async function searched(files, flags, ...runFlags) {
  const project = join(scratch(), 'job');
  await succeeds('new', project, ...files, ...flags);
  await succeeds('run', project, '--seed', '1', '--backend', 'cpu', '--effort', 'quick', ...runFlags);
  const run = join(project, 'results/run-001');
  const summary = readJson(run, 'summary.json');
  return { run, summary, best: join(run, summary.models[0].file) };
}
const geometryOf = async (path) => (await import(shared('tools', 'geometry.mjs'))).geometry(path);
const structureAt = async (path) => (await readStructure(readFileSync(path), path)).structure;

describe('a protein with six glycans', () => {
  let files, result;
  beforeAll(async () => {
    const folder = put(scratch(), { 'protein.pdb': BARE_PROTEIN, 'curve.dat': await glycoproteinCurve() });
    files = ['protein.pdb', 'curve.dat'].map((name) => join(folder, name));
    result = await searched(files, ['--glycans', 'complex']);
  });

  it('misses its curve without them, and is asked about them', async () => {
    expect(await succeeds('new', join(scratch(), 'bare'), ...files)).toMatch(/6 free sequons.*--glycans complex/);
    expect(JSON.parse(await succeeds('fit', ...files, '--json')).chi2).toBeGreaterThan(20);
  });

  it('fits within the noise with them, in an ordinary layer', () => {
    const { project, distribution, verdict, models, warnings, polymers } = result.summary;
    expect([project.glycans.length, polymers, verdict.fit, verdict.causes, warnings]).toEqual([
      6,
      ['glycan'],
      'noise',
      [],
      [],
    ]);
    expect(distribution.chi2[0]).toBeLessThan(1.3);
    expect(Math.abs(models[0].quality[0].solvent.contrast - 0.015)).toBeLessThan(0.01);
    expect(models[0].geometry.brokenBonds).toBe(0);
  });

  describeWith('gemmi and PyMOL', hasProgram('gemmi') && hasProgram('pymol'), 'as other programs read it', () => {
    it('has a branched entity, and its sixty glycosidic bonds', () => {
      const pdb = join(scratch(), 'converted.pdb');
      execFileSync('gemmi', ['convert', result.best, pdb]);
      expect(readFileSync(pdb, 'utf8').match(/^LINK {9}(?:ND2 ASN|O[2346] {2}\w{3}).{23}C1 /gm)).toHaveLength(60);
      const text = readFileSync(result.best, 'utf8');
      expect([text.match(/^ {2}\d+ branched$/gm).length, text.match(/ C1 O1 \d+ \w+ O\d HO\d sing$/gm).length]).toEqual(
        [1, 9],
      );
      const env = { ...process.env, PATH: `/usr/bin:${process.env.PATH}` };
      const count =
        'print("bonds", *(cmd.count_atoms(f"name C1 and bound_to name {names}") for names in ("ND2", "O2+O3+O4+O6")))';
      expect(`${execFileSync('pymol', ['-cq', result.best, '-d', count], { env })}`).toMatch(/^bonds 6 54$/m);
    });
  });

  it('is described in the report', async () => {
    await succeeds('report', result.run);
    expect(readFileSync(join(result.run, 'report.html'), 'utf8')).toMatch(/Glycans \(6 complex \(FA2G2\) glycans\)/);
  });
});

describeWithShared('measured samples', () => {
  it('bends an RNA at its junctions, and keeps its helices', async () => {
    const files = ['rna.pdb.gz', 'rna.dat'].map((name) => shared('chains', 'trunc2a', name));
    const { summary, best } = await searched(files, ['--hinges']);
    const [{ quality: [quality] }] = summary.models; // prettier-ignore
    expect(await geometryOf(best)).toMatchObject({ clashes: 0, phosphodiesters: 79 });
    expect(Math.abs(quality.rg / summary.curves[0].rg - 1)).toBeLessThan(0.05);
    // Its errors are too large: the points scatter as a χ² of 0.075.
    expect(quality.chi2).toBeLessThan(1.5 * 0.075);
    const [start, end] = await Promise.all([files[0], best].map(structureAt));
    const residues = residuesOf(start);
    const helices = helicesIn(start, residues);
    expect(helices.filter((helix) => helix >= 0).length).toBeGreaterThanOrEqual(20);
    for (const helix of new Set(helices.filter((one) => one >= 0))) {
      const atoms = residues.flatMap((residue, k) => (helices[k] === helix ? heavyAtomsOf(start, residue) : []));
      expect(superpose(...[start, end].map((one) => coordinatesOf(one, atoms))).rmsd).toBeLessThan(0.5);
    }
  });

  it('finds the four arms of a tRNA', async () => {
    const structure = await structureAt(shared('structures', '1ehz.cif'));
    const helices = helicesIn(structure, residuesOf(structure));
    // Of the cloverleaf: a pair in the middle of each arm, and a nucleotide of each loop.
    expect(
      [
        [3, 70],
        [11, 24],
        [29, 41],
        [51, 63],
      ].map((pair) => pair.map((number) => helices[number - 1])),
    ).toEqual([0, 1, 2, 3].map((k) => [k, k]));
    expect([17, 35, 47, 57, 75].map((number) => helices[number - 1])).toEqual([-1, -1, -1, -1, -1]);
  });

  it('completes an RNA from its sequence, and frees a stretch of it', async () => {
    const lines = `${gunzipSync(readFileSync(shared('chains', 'trunc2a', 'rna.pdb.gz')))}`.split('\n');
    const numberOf = (line) => (line.startsWith('ATOM') ? Number(line.slice(22, 26)) : 10);
    const letters = lines.filter((line) => / C4' /.test(line)).map((line) => line[17]);
    const folder = put(scratch(), {
      'short.pdb': lines.filter((line) => numberOf(line) > 2 && numberOf(line) < 77).join('\n'),
      'rna.fasta': `>rna\n${letters.join('')}\n`,
    });
    const files = [join(folder, 'short.pdb'), join(folder, 'rna.fasta'), shared('chains', 'trunc2a', 'rna.dat')];
    const { summary, best } = await searched(files, ['--flexible', 'A:24-30'], '--states', '1');
    expect(summary.project.links.map(({ residues }) => residues).sort()).toEqual(
      [
        [0, 2],
        [23, 30],
        [76, 80],
      ]
        .map((range) => letters.slice(...range).join(''))
        .sort(),
    );
    expect(await geometryOf(best)).toMatchObject({ clashes: 0, phosphodiesters: 79 });
    expect(summary.models[0].chi2[0]).toBeLessThan(0.5);
  });

  it('keeps the glycan of a file on its residue when that becomes flexible', async () => {
    const [file, folder] = [shared('structures', '1igy.pdb'), join(scratch(), 'job')];
    const stdout = await succeeds('new', folder, file, shared('chains', 'igg4', 'igg4.dat'), '--flexible', 'B:312-316');
    expect(stdout).toMatch(/Glycan 1: \d+ sugars on ASN B 314/);
    expect(stdout).not.toMatch(/left out/);
    writeFileSync(
      join(folder, 'project.json'),
      JSON.stringify({ ...readJson(folder, 'project.json'), modelFormat: 'pdb' }),
    );
    await succeeds('run', folder, '--seed', '1', '--backend', 'cpu', '--runs', '1', '--states', '1');
    const [given, best] = await Promise.all([file, join(folder, 'results/run-001/best.pdb')].map(geometryOf));
    expect(best).toMatchObject({ atoms: given.atoms, glycosidic: given.glycosidic });
    expect(best.clashes).toBeLessThanOrEqual(given.clashes + 2);
  });
});
