// The few values of s at which intensities are computed, and the interpolation from them to any other s.
//
// I(s) is band-limited by the particle's diameter D, so shells a little closer than π/D determine it.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';

export interface Shells {
  /** At (k + ½) × spacing, in 1/Å; a multiple of four, to fill SIMD lanes. */
  readonly s: Float64Array;
  /** The largest distance within the particle that they resolve, in Å. */
  readonly diameter: number;
}
export const Q = { extra: 1.5, power: 1, nugget: 1e-7, taper: 2, knee: 8 };

/** `oversampling` is how much closer than π/D the shells lie. */
export function shellsFor(sMax: number, diameter: number, oversampling: number): Shells {
  const count = 4 * Math.ceil(((oversampling * sMax * diameter) / Math.PI + 0.5 + Q.extra) / 4);
  const spacing = sMax / (count - 0.5 - Q.extra);
  return { s: Float64Array.from({ length: count }, (_, k) => (k + 0.5) * spacing), diameter };
}

/** The Fourier transform of (1 − r²)² on [−1, 1], scaled to 1 at 0. */
function covariance(x: number): number {
  if (Math.abs(x) < 0.3) return 1 - x ** 2 / 14 + x ** 4 / 504 - x ** 6 / 33264 + x ** 8 / 3459456;
  return (15 * ((3 - x * x) * Math.sin(x) - 3 * x * Math.cos(x))) / x ** 5;
}

/**
 * For each mixture Σ weight × I(s), the weights on the shells that give it: the best linear estimate (kriging) for
 * an even, band-limited function that falls as a scattering curve does.
 */
export function interpolationWeights(
  { s, diameter }: Shells,
  mixtures: readonly (readonly (readonly [s: number, weight: number])[])[],
): Float64Array[] {
  const envelope = (at: number): number => (1 + ((at * diameter) / Q.knee) ** 2) ** -Q.power;
  const band = 1.1 * diameter;
  const kernel = (a: number, b: number): number => covariance((a - b) * band) + covariance((a + b) * band);
  const between = Array.from(s, (a, i) => Array.from(s, (b, j) => kernel(a, b) + (i === j ? Q.nugget : 0)));
  const toPoints = Array.from(s, (shell) =>
    mixtures.map((parts) => parts.reduce((sum, [at, weight]) => sum + weight * envelope(at) * kernel(shell, at), 0)),
  );
  const solved = new CholeskyDecomposition(between).solve(new Matrix(toPoints));
  return mixtures.map((_, point) => s.map((shell, k) => solved.get(k, point) / envelope(shell)));
}
