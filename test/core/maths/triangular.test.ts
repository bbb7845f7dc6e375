import fc from 'fast-check';
import { CholeskyDecomposition, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, it } from 'vitest';
import { dotProduct } from '../../../core/maths/numbers';
import { choleskyFactor, orthonormalBasis, solveCholesky, upperFactor } from '../../../core/maths/triangular';
import { gaussians } from '../../support/curves';

/** Of a given rank, which may be less than their number or their length. */
const anyColumns = fc
  .tuple(...[1000, 12, 8, 8].map((max) => fc.integer({ min: 1, max })))
  .map(([seed, length, count, rank]) => {
    const [left, right] = [[length, rank], [rank, count]].map(([a, b], k) => Matrix.rand(a, b, { random: gaussians(seed + 1000 * k) })); // prettier-ignore
    return left.mmul(right);
  });
const columnsOf = (matrix) =>
  matrix
    .transpose()
    .to2DArray()
    .map((column) => Float64Array.from(column));
const holds = (test) => fc.assert(fc.property(anyColumns, test), { seed: 1, numRuns: 60 });

it('gives an R with the products of the columns, whatever their rank', () => {
  holds((matrix) => {
    const r = new Matrix(upperFactor(columnsOf(matrix)));
    expect(r.transpose().mmul(r).sub(matrix.transpose().mmul(matrix)).abs().max()).toBeLessThan(1e-10);
  });
});

it('finds an orthonormal basis of as many vectors as there are singular values', () => {
  holds((matrix) => {
    const basis = orthonormalBasis(columnsOf(matrix), 1e-10);
    const { diagonal } = new SingularValueDecomposition(matrix, { autoTranspose: true });
    expect(basis).toHaveLength(diagonal.filter((value) => value > 1e-10 * diagonal[0]).length);
    basis.forEach((a, i) => basis.forEach((b, j) => expect(dotProduct(a, b)).toBeCloseTo(Number(i === j), 10)));
    for (const column of columnsOf(matrix))
      expect(Math.hypot(...basis.map((unit) => dotProduct(unit, column)))).toBeCloseTo(Math.hypot(...column), 8);
  });
});

it('solves by a Cholesky factor', () => {
  holds((matrix) => {
    const normal = matrix.mmul(matrix.transpose()).add(Matrix.eye(matrix.rows));
    const x = solveCholesky(new CholeskyDecomposition(normal).lowerTriangularMatrix.to2DArray(), matrix.getColumn(0));
    expect(
      normal
        .mmul(Matrix.columnVector([...x]))
        .sub(matrix.getColumnVector(0))
        .abs()
        .max(),
    ).toBeLessThan(1e-9);
  });
});

it('factorises a positive definite matrix as the library does', () => {
  holds((matrix) => {
    const products = matrix.transpose().mmul(matrix).add(Matrix.eye(matrix.columns));
    const own = choleskyFactor(columnsOf(products));
    const right = new CholeskyDecomposition(products).lowerTriangularMatrix;
    own.forEach((row, i) => row.forEach((value, j) => expect(value).toBeCloseTo(right.get(i, j), 9)));
  });
});
