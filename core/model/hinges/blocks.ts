// Small motions of rigid blocks: six figures for each, a shift and then a turn about the origin. Springs between blocks give normal equations.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { gaussianFrom } from '../../maths/random';
import { cross, type Vec3 } from '../../maths/vectors';

export const AXES: readonly Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]; // prettier-ignore

/** How far a point goes along a direction for each of a block's six figures. */
export const slopeAt = (point: Vec3, direction: Vec3): number[] => [...direction, ...cross(point, direction)];

/** Of Σ residuals², about the present poses. */
export class NormalEquations {
  readonly matrix: Float64Array[];
  readonly gradient: Float64Array;

  constructor(blocks: number) {
    this.gradient = new Float64Array(6 * blocks);
    this.matrix = Array.from(this.gradient, () => new Float64Array(6 * blocks));
  }

  /** A residual that grows by `slope` with block a, and falls by as much with block b, if there is one. */
  add(residual: number, slope: readonly number[], a: number, b = -1): void {
    const { matrix, gradient } = this;
    for (let i = 0; i < 6; i++) {
      gradient[6 * a + i] += residual * slope[i];
      if (b >= 0) gradient[6 * b + i] -= residual * slope[i];
      for (let j = 0; j < 6; j++) {
        const product = slope[i] * slope[j];
        matrix[6 * a + i][6 * a + j] += product;
        if (b < 0) continue;
        matrix[6 * b + i][6 * b + j] += product;
        matrix[6 * a + i][6 * b + j] -= product;
        matrix[6 * b + i][6 * a + j] -= product;
      }
    }
  }

  /** A residual with a slope for every figure. */
  addDense(residual: number, slopes: ArrayLike<number>): void {
    this.matrix.forEach((row, i) => {
      this.gradient[i] += residual * slopes[i];
      for (let j = 0; j < row.length; j++) row[j] += slopes[i] * slopes[j];
    });
  }

  /** The Cholesky factor, with each diagonal element raised by this share. */
  lower(damping = 0): number[][] {
    const damped = this.matrix.map((row, i) =>
      Array.from(row, (value, j) => (i === j ? value * (1 + damping) + 1e-9 : value)),
    );
    return new CholeskyDecomposition(new Matrix(damped)).lowerTriangularMatrix.to2DArray();
  }
}

/** A random motion, from the Gaussian whose precision has this Cholesky factor. Soft motions make up most of it. */
export function randomMotion(lower: readonly (readonly number[])[], random: () => number): number[] {
  const motion = lower.map(() => gaussianFrom(random));
  for (let i = lower.length - 1; i >= 0; i--) {
    motion[i] /= lower[i][i];
    for (let j = 0; j < i; j++) motion[j] -= lower[i][j] * motion[i];
  }
  return motion;
}
