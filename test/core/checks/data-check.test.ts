import { expect, it } from 'vitest';
import { readUserFile } from '../../../cli/files';
import { adviceOn, factsOf, massOfSample } from '../../../core/checks/data-check';
import { candidatesFor, checkAnySymmetry } from '../../../core/analysis/oligomers';
import { projectSchema } from '../../../core/model/settings';
import { loadInputs } from '../../../core/run/load/load-inputs';
import { curveText, simulate, sphere } from '../../support/curves';
import { describeWithShared, shared } from '../../support/requirements';
import { loadSample } from '../../support/samples';
import { readShared } from '../../support/structures';

const withCurve = (shape, settings = {}) =>
  loadSample(
    { curves: [{ file: 'c.dat', unit: '1/A', ...settings }] },
    { 'c.dat': curveText(simulate(shape, { to: 0.5, noise: 0.002 })) },
  );

it('takes a Gaussian chain for flexible and a sphere not, and gives no mass for neutrons', async () => {
  const coil = (q) => (2 * (Math.exp(-((20 * q) ** 2)) - 1 + (20 * q) ** 2)) / (20 * q) ** 4;
  const kindsOf = async (shape) => adviceOn(await withCurve(shape)).map(({ kind }) => kind);
  expect(await kindsOf(coil)).toContain('flexible');
  expect(await kindsOf((q) => sphere(q, 25))).toEqual(['heavier']);
  const neutrons = await withCurve((q) => sphere(q, 25), { radiation: 'neutron', d2o: 1 });
  expect([factsOf(neutrons, neutrons.curves[0]).massKDa, adviceOn(neutrons)]).toEqual([undefined, []]);
});

it('gives no mass for a large particle whose data end early', async () => {
  const massTo = async (to) => {
    const curve = curveText(simulate((q) => sphere(q, 55), { to, noise: 0.002 }));
    const inputs = await loadSample({ curves: [{ file: 'c.dat', unit: '1/A' }] }, { 'c.dat': curve });
    return massOfSample(inputs, inputs.curves[0])?.kDa;
  };
  expect([await massTo(0.12), await massTo(0.16)]).toEqual([undefined, expect.any(Number)]);
});

it('compares no symmetries while a subunit is fixed', () => {
  const project = projectSchema.parse({ subunits: [{ file: 'a.pdb' }, { file: 'b.pdb', movement: 'F' }] });
  expect(() => checkAnySymmetry(project)).toThrow(/^Subunit 2 may not move freely/);
});

describeWithShared('what real curves show by themselves', () => {
  const load = (structure, curve) =>
    loadInputs(
      projectSchema.parse({ subunits: [{ file: shared(structure) }], curves: [{ file: shared(curve) }] }),
      readUserFile,
    );

  // The masses are those of the sequences.
  it.each([
    ['fits/6lyz.pdb', 'fits/lysozyme.dat', 14.3, undefined],
    ['fits/xylanase.pdb', 'fits/xylanase.dat', 20.8, undefined],
    ['cases/glucose-isomerase/subunit.pdb', 'cases/glucose-isomerase/complex.dat', 173, 'a tetramer?'],
  ])('gives the mass of %s within a fifth', async (structure, curve, kDa, guess) => {
    const inputs = await load(structure, curve);
    expect(Math.abs(factsOf(inputs, inputs.curves[0]).massKDa / kDa - 1)).toBeLessThan(0.2);
    expect(adviceOn(inputs).map(({ text }) => text.split(': ').at(-1))).toEqual(guess ? [guess] : []);
  });

  it.each([
    ['cases/achbp', 'P5'],
    ['cases/beta-clamp', 'P2'],
    ['oligomers/paaz', 'P32'],
  ])('allows %s its symmetry, and gives its Dmax within 15%%', async (folder, symmetry) => {
    const inputs = await load(`${folder}/subunit.pdb`, `${folder}/complex.dat`);
    expect(candidatesFor(inputs).symmetries).toContain(symmetry);
    const { xyz, trace } = (await readShared(`${folder}/reference.pdb.gz`)).structure;
    let most = 0;
    for (const i of trace)
      for (const j of trace)
        most = Math.max(
          most,
          (xyz[3 * i] - xyz[3 * j]) ** 2 +
            (xyz[3 * i + 1] - xyz[3 * j + 1]) ** 2 +
            (xyz[3 * i + 2] - xyz[3 * j + 2]) ** 2,
        );
    expect(Math.abs(factsOf(inputs, inputs.curves[0]).dMax / Math.sqrt(most) - 1)).toBeLessThan(0.15);
  });
});
