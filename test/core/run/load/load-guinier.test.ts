// The sizes of a sphere over an incoherent background, wherever they are shown.
import { expect, it } from 'vitest';
import { inspectCurve } from '../../../../cli/inspect/curves';
import { factsOf } from '../../../../core/checks/data-check';
import { startOf } from '../../../../core/model/inputs';
import { planned } from '../../../../core/model/plan';
import { describeInputs } from '../../../../core/run/describe';
import { loadInputs } from '../../../../core/run/load/load-inputs';
import { projectSchema } from '../../../../core/model/settings';
import { scoreFit } from '../../../../core/search/score';
import { geometryOf } from '../../../../core/target/geometry';
import { bytesOf, curveText, readerOf, simulate, sphere } from '../../../support/curves';
import { labelledPair } from '../../../support/neutrons';
import { loadSample } from '../../../support/samples';

const RADIUS = 26;
const RG = RADIUS * Math.sqrt(0.6);
const textOf = (background, to = 0.3) =>
  curveText(simulate((q) => sphere(q, RADIUS) + background, { to, noise: 0.002 }));
const load = (text, settings = {}) =>
  loadSample(
    { curves: [{ file: 'c.dat', unit: '1/A', radiation: 'neutron', d2o: 1, ...settings }] },
    { 'c.dat': text },
  );
const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);
/** Guinier's law itself overstates a sphere's Rg by 2%. */
const expectNear = (value, exact, share = 0.03) => expect(Math.abs(value / exact - 1)).toBeLessThan(share);

it.each([0.3, 3])('gives Rg, I(0) and Dmax without a background of %f times I(0)', async (background) => {
  const inputs = await load(textOf(background));
  expectNear(Number(/Rg ([\d.]+) Å above a background/.exec(describeInputs(planned(inputs)).join())[1]), RG);
  const alone = inspectCurve(bytesOf(textOf(background)), 'c.dat', 'neutron').facts;
  expectNear(alone.rg, RG);
  for (const facts of [factsOf(inputs, inputs.curves[0]), alone]) {
    expectNear(facts.i0, 1);
    expectNear(facts.background, background, 0.01);
    expectNear(facts.dMax, 2 * RADIUS, 0.1);
  }
});

it('gives no size where the curve ends before its background shows, unless it is said to have none', async () => {
  const early = await load(textOf(1, 0.1));
  expect([early.curves[0].guinier, factsOf(early, early.curves[0]).dMax]).toEqual([undefined, undefined]);
  expect(codes(early)).toContain('background-unknown');
  expectNear((await load(textOf(0, 0.1), { constant: false })).curves[0].guinier.rg, RG);
});

it('reads the background beyond the fitted range', async () =>
  expectNear((await load(textOf(1), { qMax: 0.1 })).curves[0].guinier.rg, RG));

it('warns of a high background that is left in', async () => {
  const alone = (background) => codes(inspectCurve(bytesOf(textOf(background)), 'c.dat'));
  expect(alone(1)).toContain('background-left-in');
  expect(alone(0.02)).not.toContain('background-left-in');
  expect(codes(await load(textOf(1), { constant: false }))).toContain('background-left-in');
});

it("gives a model the data's Rg, whatever the background", async () => {
  const { project, files } = await labelledPair([0], { background: 2 });
  const inputs = await loadInputs(projectSchema.parse(project), readerOf(files));
  const [{ quality }] = scoreFit(inputs, geometryOf(inputs), { poses: startOf(inputs), chains: [] }).curves;
  expectNear(quality.rg, inputs.curves[0].guinier.rg, 0.05);
  expect(quality.rg).toBeGreaterThan(10);
});
