import fc from 'fast-check';
import { expect, it } from 'vitest';
import { measuredMatch } from '../../../core/checks/match-point';

const FRACTIONS = [0, 0.15, 0.3, 0.8, 1];
const seriesMatchedAt = (match, scale = 1) =>
  FRACTIONS.map((d2o) => ({ d2o, amplitude: scale * Math.abs(d2o - match) }));
const anyMatch = fc.integer({ min: 35, max: 125 }).map((points) => points / 100);

it('finds the match point on any scale, within the series or beyond it', () => {
  const property = fc.property(anyMatch, fc.integer({ min: -6, max: 6 }), (match, power) => {
    const found = measuredMatch(seriesMatchedAt(match, 10 ** power));
    expect([found.matchPoint, found.stray]).toEqual([expect.closeTo(match, 8), undefined]);
  });
  fc.assert(property, { seed: 1 });
});

it('names one curve that is off the scale', () => {
  const points = seriesMatchedAt(0.5);
  points[1].amplitude *= Math.sqrt(3);
  expect(measuredMatch(points)).toMatchObject({
    matchPoint: expect.closeTo(0.5, 8),
    stray: { index: 1, ratio: expect.closeTo(3, 8) },
  });
});

it('finds none in curves that were normalised, are each on their own scale, or are too few', () => {
  expect(measuredMatch([0, 0.05, 0.95, 1].map((d2o) => ({ d2o, amplitude: 1 })))).toBeUndefined();
  expect(measuredMatch(FRACTIONS.map((d2o, i) => ({ d2o, amplitude: [1, 9, 2, 7, 3][i] })))).toBeUndefined();
  expect(measuredMatch(seriesMatchedAt(0.5).slice(0, 2))).toBeUndefined();
});
