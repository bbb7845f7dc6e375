import fc from 'fast-check';
import { expect, it } from 'vitest';
import { effectiveSize, maximumEntropy, reweighted } from '../../../core/maths/maximum-entropy';
import { gaussians } from '../../support/curves';

const deviate = gaussians(3);
const features = { size: 1, values: Float64Array.from({ length: 20_000 }, deviate) };

it('shifts a Gaussian as Bayes’ rule does, and leaves exp(−shift²) of it effective', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(between(-1, 1), between(100, 1000), between(100, 1000), (wanted, precision, theta) => {
      const { means, weights } = maximumEntropy(
        features,
        { precision: [[precision]], pull: [precision * wanted] },
        theta,
        reweighted(features, [0]),
      );
      const shift = (precision * wanted) / (precision + theta);
      expect(Math.abs(means[0] - shift)).toBeLessThan(0.03);
      expect(Math.abs(effectiveSize(weights) / weights.length - Math.exp(-(shift ** 2)))).toBeLessThan(0.05);
    }),
    { seed: 1, numRuns: 20 },
  );
});
