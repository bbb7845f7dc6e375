// How a sample's common faults change its curve. Those between particles multiply the square of the particle's mean amplitude,
// as in the decoupling approximation (Kotlarchyk and Chen, 1983). A sphere of the same Rg stands in for that amplitude.
import { dotProduct } from '../maths/numbers';
import { interpolationWeights, type QGrid } from '../scattering/q-grid';
import type { Fault } from './priors';

export type Interference = Exclude<Fault, 'size'>;

/** In units of Rg: from one particle of a dimer to the other, an aggregate's correlation length, and the least distance of repelling particles. */
export const USUAL_REACH: Record<Interference, number> = { oligomer: 1.9, aggregates: 5, repulsion: 2.6 };

const SPHERE_RADIUS = Math.sqrt(5 / 3);
const sphere = (x: number): number => (x < 1e-3 ? 1 : (3 * (Math.sin(x) - x * Math.cos(x))) / x ** 3);

/** S(q) − 1 for an amount of 1, at x = q × reach: all the mass in dimers, I(0) doubled by a mass fractal of dimension 2.5, or I(0) taken away. */
const STRUCTURE_FACTORS: Record<Interference, (x: number) => number> = {
  oligomer: (x) => (x > 0 ? Math.sin(x) / x : 1),
  aggregates: (x) => (1 + x * x) ** -1.25,
  repulsion: (x) => -sphere(x),
};

/** The change of intensity at each s, as a share of I(0). */
export const interference = (
  fault: Interference,
  s: Float64Array,
  rg: number,
  reach = USUAL_REACH[fault],
): Float64Array => s.map((at) => sphere(SPHERE_RADIUS * rg * at) ** 2 * STRUCTURE_FACTORS[fault](reach * rg * at));

/** Of an intensity at the knots. */
export const forwardOf = ({ s }: QGrid, rg: number, intensity: ArrayLike<number>): number =>
  intensity[0] / sphere(SPHERE_RADIUS * rg * s[0]) ** 2;

/** For each knot, the weights that give Σ weight × I(factor × s) there. A particle that is larger by a factor scatters as I(factor × s). */
export const stretching = (
  qGrid: QGrid,
  terms: readonly (readonly [factor: number, weight: number])[],
): Float64Array[] =>
  interpolationWeights(
    qGrid,
    Array.from(qGrid.s, (at) => terms.map(([factor, weight]) => [factor * at, weight] as const)),
  );

/** For each fault, the matrix that takes an intensity at the knots to its change for an amount of 1, to first order. */
export function faultResponses(qGrid: QGrid, rg: number): Record<Fault, Float64Array[]> {
  const onForward = (fault: Interference): Float64Array[] =>
    Array.from(interference(fault, qGrid.s, rg), (change) => Float64Array.of(forwardOf(qGrid, rg, [change])));
  const step = 1e-3;
  return {
    oligomer: onForward('oligomer'),
    aggregates: onForward('aggregates'),
    repulsion: onForward('repulsion'),
    size: stretching(qGrid, [
      [1 + step, 0.5 / step],
      [1 - step, -0.5 / step],
    ]),
  };
}

/** A row may be shorter than the intensity. */
export const applied = (matrix: readonly Float64Array[], intensity: ArrayLike<number>): Float64Array =>
  Float64Array.from(matrix, (row) => dotProduct(row, intensity));
