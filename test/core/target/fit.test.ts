import fc from 'fast-check';
import { expect, it } from 'vitest';
import { longestRun, runProbability } from '../../../core/maths/correlation-map';
import { dotProduct } from '../../../core/maths/numbers';
import { projectSchema } from '../../../core/model/settings';
import { scatterersOf } from '../../../core/scattering/atomic-groups';
import { qGridFor } from '../../../core/scattering/q-grid';
import { intensityIn } from '../../../core/scattering/solvent';
import { discrepancyOf, fitScale, pointWeights } from '../../../core/target/discrepancy';
import { fitIntensity, fitSeries, particleIntensities } from '../../../core/target/fit-curve';
import { simulate, sphere } from '../../support/curves';
import { lump } from '../../support/problems';
import { readText } from '../../support/structures';

it('has a reduced χ² equal to the sum over points, in any unit, with or without a constant', () => {
  const qGrid = qGridFor(0.3, 70, 1.25);
  fc.assert(
    fc.property(
      fc.integer({ min: 5, max: 400 }),
      fc.boolean(),
      fc.integer({ min: -12, max: 12 }),
      fc.integer({ min: 25, max: 33 }),
      (count, constant, power, radius) => {
        const curve = { ...simulate((q) => 10 ** power * (sphere(q, 30) + 0.002), { count, noise: 0.03 }), constant };
        const model = qGrid.s.map((s) => sphere(s, radius));
        const { fit, quality } = fitIntensity(curve, qGrid, model);
        const residuals = fit.map((value, i) => (value - curve.intensity[i]) / curve.sigma[i]);
        expect(quality.chi2).toBeCloseTo(dotProduct(residuals, residuals) / (count - 1), 9);
        expect(fitScale(discrepancyOf(curve, pointWeights(curve, qGrid)), model).chi2 / quality.chi2).toBeCloseTo(1, 6);
      },
    ),
    { seed: 4, numRuns: 30 },
  );
});

it('has the chance of a long run that counting gives', () => {
  const runs = Array.from({ length: 2 ** 12 }, (_, bits) =>
    longestRun(Array.from({ length: 12 }, (__, i) => ((bits >> i) & 1) - 0.5)),
  );
  for (let length = 1; length <= 12; length++) {
    expect(runProbability(12, length)).toBeCloseTo(runs.filter((run) => run >= length).length / 2 ** 12, 12);
  }
});

const { scatterers } = scatterersOf((await readText(lump(60))).structure, 'lump.pdb');

function fitTo(truth, settings = {}) {
  const { qGrid, partials } = particleIntensities(scatterers, 0.5);
  const q = Float64Array.from({ length: 100 }, (_, i) => 0.005 * (i + 1));
  const atKnots = intensityIn({ density: 0.334, ...truth }, partials);
  const intensity = Float64Array.from(pointWeights({ q }, qGrid), (row) => 3 * dotProduct(row, atKnots) + 500);
  const curve = { q, intensity, sigma: intensity.map((value) => 0.01 * value), constant: true };
  return fitSeries(scatterers, [curve], projectSchema.parse({ solvent: settings }).solvent)[0].quality;
}

it('finds the solvent parameters, the scale and the constant that made a curve', () => {
  const { solvent, scale, constant, warnings } = fitTo({ volume: 1.04, radius: 1.1, contrast: 0.03 });
  expect([solvent.volume, solvent.radius, 10 * solvent.contrast, scale / 3, constant / 500]).toEqual(
    [1.04, 1.1, 0.3, 1, 1].map((value) => expect.closeTo(value, 2)),
  );
  expect(warnings).toEqual([]);
});

it('keeps a fixed parameter, and warns of one that is pressed toward a bound', () => {
  const { solvent, warnings } = fitTo({ volume: 1, radius: 1, contrast: 0.08 }, { volume: 1, radius: 1 });
  expect(solvent).toEqual({ volume: 1, radius: 1, contrast: expect.closeTo(0.046, 2) });
  expect(warnings).toEqual([expect.stringContaining('layer contrast ended near its upper bound')]);
});
