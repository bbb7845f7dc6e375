import fc from 'fast-check';
import { CholeskyDecomposition, Matrix, pseudoInverse } from 'ml-matrix';
import { expect, it } from 'vitest';
import { dotProduct, logSumExp, mean } from '../../../core/maths/numbers';
import { qGridFor } from '../../../core/scattering/q-grid';
import { fitScale, pointWeights } from '../../../core/target/discrepancy';
import { errorModelOf } from '../../../core/target/error-model';
import { evidenceFor } from '../../../core/target/evidence';
import { studentForm, whitened } from '../../../core/target/likelihood';
import { withMeasuredErrors } from '../../../core/target/noise';
import { FAULTS, PRIORS } from '../../../core/target/priors';
import { simulate, sphere } from '../../support/curves';

const qGrid = qGridFor(0.3, 70, 1.25);
/** Spheres of a few sizes, so that the curve has no zeros. */
const shape = (radius) => (q) => mean([0.85, 1, 1.1].map((factor) => sphere(q, factor * radius)));
const measured = (options = {}, distortion = () => 1) => ({
  ...simulate((q) => shape(30)(q) * distortion(q), { noise: 0.002, ...options }),
  constant: true,
});
const modelOf = (curve) => errorModelOf({ curve, qGrid, weights: pointWeights(curve, qGrid) });
const prediction = (radius) => ({ intensity: [...qGrid.s.map(shape(radius))], changes: [] });

it('equals the Gaussian likelihood that a full covariance over the points gives', () => {
  const curve = measured({ count: 60 });
  const [weights, model] = [pointWeights(curve, qGrid), modelOf(curve)];
  const { sigma } = withMeasuredErrors(curve, weights);
  const unit = Math.max(...curve.intensity);
  const toPoints = new Matrix(weights.map((row, i) => row.map((value) => (unit * value) / sigma[i])));
  function direct(error, radius) {
    const atKnots = new Matrix(model.covariance).mul(error ** 2).add((0.2 * model.background) ** 2);
    const total = toPoints.mmul(atKnots).mmul(toPoints.transpose());
    const cholesky = new CholeskyDecomposition(total.add(total.transpose()).mul(0.5).add(Matrix.eye(60)));
    const data = curve.intensity.map((value, i) => value / sigma[i]);
    const fit = toPoints.mmul(Matrix.columnVector(prediction(radius).intensity)).getColumn(0);
    const product = (a, b) => dotProduct(a, cholesky.solve(Matrix.columnVector([...b])).getColumn(0));
    const squares = product(data, data) - product(fit, data) ** 2 / product(fit, fit);
    return cholesky.lowerTriangularMatrix.diag().reduce((cost, value) => cost + Math.log(value), squares / 2);
  }
  function ours(error, radius) {
    const discrepancy = whitened(model, { error, constant: 0.2 }, prediction(radius));
    return fitScale(discrepancy, prediction(radius).intensity).chi2 / 2 + discrepancy.logDeterminant;
  }
  fc.assert(
    fc.property(fc.constantFrom(0.1, 1, 8), fc.integer({ min: 28, max: 33 }), (error, radius) => {
      expect(ours(error, radius) - ours(1, 30)).toBeCloseTo(direct(error, radius) - direct(1, 30), 2);
    }),
    { seed: 1, numRuns: 12 },
  );
});

it('sums over all sizes and faults as a full covariance over the points does, one case at a time', () => {
  const curve = measured({ count: 40, noise: 0.005 }, (q) => 1 + 0.06 * Math.exp(-((q * 40) ** 2)));
  const [weights, model] = [pointWeights(curve, qGrid), modelOf(curve)];
  const { sigma } = withMeasuredErrors(curve, weights);
  const unit = Math.max(...curve.intensity);
  const toPoints = new Matrix(weights.map((row, i) => row.map((value) => (unit * value) / sigma[i])));
  const seen = (atKnots) => toPoints.mmul(Matrix.columnVector([...atKnots]));
  const smooth = toPoints.mmul(new Matrix(model.covariance)).mmul(toPoints.transpose());
  // The scatter from point to point is measured, so the factor on the noise is for the smooth part alone.
  const projector = toPoints.mmul(pseudoInverse(toPoints));
  const some = ({ values, probabilities }, ...kept) => ({
    values: kept.map((k) => values[k]),
    probabilities: kept.map((k) => probabilities[k]),
  });
  const faults = Object.fromEntries(FAULTS.map((fault) => [fault, some(PRIORS.faults[fault], 0, 1)]));
  const priors = {
    ...PRIORS,
    error: some(PRIORS.error, 2, 5),
    noise: some(PRIORS.noise, 0, 1),
    constant: some(PRIORS.constant, 0),
    faults,
  };
  const cases = [priors.error, priors.noise, priors.constant, ...Object.values(faults)].reduce(
    (all, { values, probabilities }) =>
      all.flatMap(([p, ...chosen]) => values.map((value, k) => [p * probabilities[k], ...chosen, value])),
    [[1]],
  );
  function direct(radius) {
    const { intensity } = prediction(radius);
    const { scale } = fitScale(model.noise, intensity);
    const shapes = FAULTS.map((fault) => seen(model.faults[fault].map((row) => scale * dotProduct(row, intensity))));
    const logs = cases.map(([p, error, noise, constant, ...amounts]) => {
      const symmetric = Matrix.mul(smooth, error ** 2).add(Matrix.mul(projector, noise ** 2 - 1));
      const total = Matrix.add(symmetric, symmetric.transpose()).mul(0.5).add(Matrix.eye(40));
      const flat = seen(qGrid.s.map(() => constant * model.background));
      const data = Matrix.columnVector([...curve.intensity.map((value, i) => value / sigma[i])]);
      const rest = data.clone();
      const fit = seen(intensity);
      const length = (vector) => Math.log(vector.dot(new CholeskyDecomposition(total).solve(vector))) / 2;
      // The scale has a flat prior, in units of the one that makes the model as long as the data.
      const unitScale = length(data) - length(fit);
      total.add(flat.mmul(flat.transpose()));
      amounts.forEach(([centre, width], k) => {
        total.add(shapes[k].mmul(shapes[k].transpose()).mul(width ** 2));
        rest.sub(Matrix.mul(shapes[k], centre));
      });
      const cholesky = new CholeskyDecomposition(total);
      const squares =
        rest.dot(cholesky.solve(rest)) - fit.dot(cholesky.solve(rest)) ** 2 / fit.dot(cholesky.solve(fit));
      return { p, squares, cholesky, norm: length(fit) + unitScale };
    });
    return -logSumExp(
      logs.map(({ p, squares, cholesky, norm }) =>
        cholesky.lowerTriangularMatrix
          .diag()
          .reduce((log, value) => log - Math.log(value), Math.log(p) - squares / 2 - norm),
      ),
    );
  }
  const ours = (radius) => evidenceFor(model, prediction(radius), priors).cost;
  for (const radius of [29.5, 30.5, 31])
    expect(Math.abs(ours(radius) - ours(30) - direct(radius) + direct(30))).toBeLessThan(0.01);
});

it('stays sharp on precise data from an exact model', () => {
  const model = modelOf(measured());
  const exact = evidenceFor(model, prediction(30));
  expect(exact.tolerance.error).toBeLessThan(0.3);
  for (const radius of [29.6, 30.4])
    expect(evidenceFor(model, prediction(radius)).cost).toBeGreaterThan(exact.cost + 4);
});

it('forgives a smooth error far above the noise, and still tells the size', () => {
  const curve = measured({}, (q) => 1 + 0.3 * Math.sin(12 * q) ** 2);
  const model = modelOf(curve);
  const [right, wrong] = [30, 33].map((radius) => evidenceFor(model, prediction(radius)));
  expect(fitScale(model.noise, prediction(30).intensity).chi2).toBeGreaterThan(300);
  expect(right.cost - evidenceFor(modelOf(measured()), prediction(30)).cost).toBeLessThan(30);
  expect(wrong.cost).toBeGreaterThan(right.cost + 4);
});

it('measures errors that are wrong by a factor that varies with q', () => {
  const curve = measured({ count: 600 });
  const stated = { ...curve, sigma: curve.sigma.map((value, i) => value / (1 + (9 * i) / 600)) };
  const { sigma } = withMeasuredErrors(stated, pointWeights(curve, qGrid));
  for (const point of [150, 300, 450, 580])
    expect(Math.abs(Math.log(sigma[point] / curve.sigma[point]))).toBeLessThan(0.25);
});

it('gives the kernels a form whose first bands bound the whole from below', () => {
  const model = modelOf(measured());
  const discrepancy = whitened(model, { error: 1, constant: 0.2 }, prediction(30));
  fc.assert(
    fc.property(fc.integer({ min: 22, max: 38 }), (radius) => {
      const costs = [1, 2, 3].map(
        (bands) => fitScale(studentForm(model, discrepancy, bands, 1), prediction(radius).intensity).chi2,
      );
      expect(costs).toEqual(costs.toSorted((a, b) => a - b));
    }),
    { seed: 1, numRuns: 15 },
  );
});
