import { expect, it } from 'vitest';
import { mean } from '../../../core/maths/numbers';
import { misfitOf } from '../../../core/run/credibility';
import { shellsFor } from '../../../core/scattering/shells';
import { fitIntensity } from '../../../core/target/fit-curve';
import { simulate, sphere } from '../../support/curves';

const shells = shellsFor(0.3, 70, 1.7);
const measured = (options = {}) => ({
  ...simulate((q) => sphere(q, 30) + 0.002, { noise: 0.02, ...options }),
  constant: true,
});

/** Of a sphere of this radius; the data are those of 30 Å. */
function judge(curve, radius = 30) {
  const fit = fitIntensity(
    curve,
    shells,
    shells.s.map((s) => sphere(s, radius)),
  );
  return { ...fit.noise, misfit: misfitOf({ curves: [fit], chi2: [fit.quality.chi2] }) };
}

it.each([30, 50, 80, 400])('finds the true model within the noise of %i points', (count) => {
  const misfits = Array.from({ length: 20 }, (_, seed) => judge(measured({ count, seed: seed + 1 })).misfit);
  expect(Math.abs(mean(misfits) - 1)).toBeLessThan(0.12);
  expect(Math.max(...misfits)).toBeLessThan(1.7);
});

it.each([0.1, 10])('sees through errors that are %f times the true ones', (factor) => {
  const curve = measured();
  const misstated = { ...curve, sigma: curve.sigma.map((value) => factor * value) };
  expect(judge(misstated).level * factor ** 2).toBeCloseTo(1, 0.4);
  expect(judge(misstated, 32).misfit / judge(curve, 32).misfit).toBeCloseTo(1, 6);
  expect(judge(misstated, 32).misfit).toBeGreaterThan(2.5);
});

it('lets no outlier excuse a wrong model', () => {
  const curve = measured();
  const spiked = { ...curve, intensity: curve.intensity.with(150, curve.intensity[150] + 60 * curve.sigma[150]) };
  expect(judge(spiked, 32).misfit).toBeGreaterThan(0.4 * judge(curve, 32).misfit);
});

it('takes the errors of a smoothed or computed curve at their word', () => {
  const curve = measured();
  const exact = curve.q.map((q) => sphere(q, 30) + 0.002);
  const deviations = Array.from(exact, (value, i) => (curve.intensity[i] - value) / curve.sigma[i]);
  const smoothed = exact.map((value, i) => value + curve.sigma[i] * mean(deviations.slice(Math.max(0, i - 2), i + 3)));
  for (const intensity of [exact, smoothed]) {
    const { level, misfit } = judge({ ...curve, intensity });
    expect([level, misfit < 1.1]).toEqual([1, true]);
  }
});
