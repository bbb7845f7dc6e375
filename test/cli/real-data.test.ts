// The built command on measured and simulated data, judged by a scorer that shares no code with it.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { put, scratch } from '../main/support';
import { describeWithShared, shared } from '../support/requirements';
import { readJson, succeeds } from './search-support';

async function model(name, ...flags) {
  const out = scratch();
  await succeeds(
    'run',
    shared('cases', name, 'project.json'),
    '--out',
    out,
    '--seed',
    '1',
    '--backend',
    'cpu',
    '--threads',
    '1',
    ...flags,
  );
  const summary = readJson(out, 'summary.json');
  const score = ({ file }) =>
    JSON.parse(
      execFileSync(process.execPath, [shared('tools/score.mjs'), shared('cases', name), join(out, file)], {
        encoding: 'utf8',
      }),
    );
  return { out, summary, score };
}

describeWithShared('real data', () => {
  it.each([
    ['fits/6lyz.pdb', 'fits/lysozyme.dat', 0.5, 0.21],
    ['fits/xylanase.pdb', 'fits/xylanase.dat', 0.5, 1.25],
    ['cases/glucose-isomerase/reference.pdb.gz', 'cases/glucose-isomerase/complex.dat', 0.5, 1.1],
    ['cases/beta-clamp/reference.pdb.gz', 'cases/beta-clamp/complex.dat', 0.5, 1.1],
    // With a free solvent it reaches 3. The priors may cost 5%.
    ['cases/main-protease/reference.pdb.gz', 'cases/main-protease/complex.dat', 0.3, 3.15],
  ])('fits %s to %s up to %f within χ² %f', async (structure, curve, qMax, most) => {
    const { chi2 } = JSON.parse(
      await succeeds('fit', shared(structure), shared(curve), '--q-max', `${qMax}`, '--json'),
    );
    expect(chi2).toBeLessThanOrEqual(most);
  });

  it.each([
    ['glucose-isomerase', 2],
    ['synthetase-trna', 3],
  ])('finds %s within %i Å in 8 classic runs', async (name, most) => {
    const { summary, score } = await model(name, '--strategy', 'classic', '--runs', '8');
    expect(Math.max(...summary.models[0].chi2)).toBeLessThanOrEqual(1.2);
    expect(score(summary.models[0]).rmsd).toBeLessThan(most);
  });

  it('finds achbp, with its buried interfaces, and says that it stands out', async () => {
    const { out, summary, score } = await model('achbp');
    const [first] = summary.models;
    const { rmsd, overlapPercent, rigid } = score(first);
    expect([rmsd < 1.5, overlapPercent < 2, rigid]).toEqual([true, true, true]);
    expect([summary.verdict.kind, summary.stop.reason]).toEqual(['unique', 'converged']);
    const { chi2 } = JSON.parse(
      await succeeds('fit', join(out, first.file), shared('cases/achbp/complex.dat'), '--json'),
    );
    expect(Math.abs(chi2 / first.chi2[0] - 1)).toBeLessThan(0.02);
  });

  it('says the same of achbp with one point 30 σ off, and names the point', async () => {
    const [subunit, curve] = [shared('cases/achbp/subunit.pdb'), shared('faults/achbp-spike.dat')];
    const project = put(scratch(), {
      'project.json': { symmetry: 'P5', subunits: [{ file: subunit }], curves: [{ file: curve }] },
    });
    await succeeds('run', project, '--seed', '1', '--effort', 'quick');
    const { verdict, warnings } = readJson(project, 'results/run-001/summary.json');
    expect(verdict.kind).toBe('unique');
    expect(warnings).toEqual([expect.stringMatching(/q = 0.3 1\/Å \((29|30|31) σ/)]);
  });

  it('says that several beta-clamps fit the scattering alone, and which residues would tell them apart', async () => {
    const [subunit, curve] = ['subunit.pdb', 'complex.dat'].map((file) => ({ file: shared('cases/beta-clamp', file) }));
    const settings = { subunits: [{ ...subunit, start: 'origin' }], curves: [{ ...curve, qMax: 0.3 }] };
    const project = put(scratch(), { 'project.json': { ...settings, symmetry: 'P2', penalties: { interface: 0 } } });
    await succeeds('run', project, '--seed', '1', '--effort', 'quick');
    const { verdict } = readJson(project, 'results/run-001/summary.json');
    expect(verdict.kind).toBe('ambiguous');
    const [{ distances }] = verdict.tellingPairs;
    expect(Math.max(...distances) - Math.min(...distances)).toBeGreaterThan(15);
  });

  it("says that nothing fits another protein's curve", async () => {
    const [subunit, curve] = [shared('cases/main-protease/subunit.pdb'), shared('cases/actin-dbp/complex.dat')];
    const project = put(scratch(), {
      'project.json': { symmetry: 'P2', subunits: [{ file: subunit }], curves: [{ file: curve }] },
    });
    await succeeds('run', project, '--seed', '1', '--effort', 'quick');
    expect(readJson(project, 'results/run-001/summary.json').verdict.kind).toBe('no-fit');
  });
});
