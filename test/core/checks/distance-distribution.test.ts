import { expect, it } from 'vitest';
import { distanceDistribution } from '../../../core/checks/distance-distribution';
import { simulate, sphere } from '../../support/curves';

it.each([15, 30, 60])('gives the closed form of a sphere of %i Å, with its Rg and diameter', (radius) => {
  const points = simulate((q) => sphere(q, radius), {
    from: 0.2 / radius,
    to: 12 / radius,
    count: 300,
    noise: 0.003,
    seed: radius,
  });
  const { r, p, dMax, dMaxLeast, rg } = distanceDistribution(points);
  const exact = r
    .map((at) => at / radius)
    .map((x) => (x < 2 ? ((3 * x * x) / radius) * (1 - 0.75 * x + x ** 3 / 16) : 0));
  expect(Math.max(...p.map((value, i) => Math.abs(value - exact[i])))).toBeLessThan(0.03 * Math.max(...exact));
  expect(Math.abs(dMax / (2 * radius) - 1)).toBeLessThan(0.1);
  expect(dMaxLeast).toBeUndefined();
  expect(Math.abs(rg / (radius * Math.sqrt(0.6)) - 1)).toBeLessThan(0.01);
});

it('gives a range that holds the diameter where a trace of aggregates draws P(r) out', () => {
  const points = simulate((q) => sphere(q, 30) + 0.03 * sphere(q, 60), { from: 0.005, to: 0.17, noise: 0.002 });
  const { dMax, dMaxLeast } = distanceDistribution(points);
  expect(dMax).toBeGreaterThan(1.3 * 60);
  expect(Math.abs(dMaxLeast / 60 - 1)).toBeLessThan(0.15);
});

it('gives none where the data end within the Guinier region', () =>
  expect(distanceDistribution(simulate((q) => sphere(q, 20), { to: 0.1 }))).toBeUndefined());
