// The q grid: the few values of s, its knots, at which intensities are computed, and the interpolation to any other s.
//
// I(s) is band-limited by the particle's diameter D, so knots a little closer than π/D determine it.
// That is the sampling theorem. The interpolation is kriging, with a covariance of our own choice.
import { CholeskyDecomposition } from 'ml-matrix';
import { UserError } from '../errors';
import { solveCholesky } from '../maths/triangular';
import { LIMITS } from '../model/limits';

export interface QGrid {
  /** At (k + ½) × spacing, in 1/Å; a multiple of four, to fill SIMD lanes. */
  readonly s: Float64Array;
  /** The largest distance within the particle that they resolve, in Å. */
  readonly diameter: number;
}

/** The knots go on this many spacings past the data, since interpolation is poor at their end. */
const OVERHANG = 1.5;
/** Keeps the interpolation from amplifying rounding. */
const NUGGET = 1e-7;

/** `oversampling` is how much closer than π/D the knots lie. */
export function qGridFor(sMax: number, diameter: number, oversampling: number): QGrid {
  if (sMax * diameter > LIMITS.qTimesDiameter) {
    throw new UserError(
      `The particle spans ${diameter.toFixed(0)} Å and q reaches ${sMax.toFixed(2)} 1/Å, and their product may be at most ${LIMITS.qTimesDiameter}. ` +
        `Check the positions and the angular unit, or end the range at ${(Math.floor((1000 * LIMITS.qTimesDiameter) / diameter) / 1000).toFixed(3)} 1/Å with qMax.`,
    );
  }
  const count = 4 * Math.ceil(((oversampling * sMax * diameter) / Math.PI + 0.5 + OVERHANG) / 4);
  const spacing = sMax / (count - 0.5 - OVERHANG);
  return { s: Float64Array.from({ length: count }, (_, k) => (k + 0.5) * spacing), diameter };
}

/** The Fourier transform of (1 − r²)² on [−1, 1], scaled to 1 at 0. */
function covariance(x: number): number {
  if (Math.abs(x) < 0.3) return 1 - x ** 2 / 14 + x ** 4 / 504 - x ** 6 / 33264 + x ** 8 / 3459456;
  return (15 * ((3 - x * x) * Math.sin(x) - 3 * x * Math.cos(x))) / (x * x * x * x * x);
}

/**
 * For each mixture Σ weight × I(s), the weights on the knots that give it: the best linear estimate (kriging) for
 * an even, band-limited function that falls as a scattering curve does.
 */
export function interpolationWeights(
  { s, diameter }: QGrid,
  mixtures: readonly (readonly (readonly [s: number, weight: number])[])[],
): Float64Array[] {
  const envelope = (at: number): number => 1 / (1 + ((at * diameter) / 8) ** 2);
  const band = 1.1 * diameter;
  const kernel = (a: number, b: number): number => covariance((a - b) * band) + covariance((a + b) * band);
  const between = Array.from(s, (a, i) => Array.from(s, (b, j) => kernel(a, b) + (i === j ? NUGGET : 0)));
  const factor = new CholeskyDecomposition(between).lowerTriangularMatrix.to2DArray();
  const lower = factor.map((row) => Float64Array.from(row));
  const envelopes = s.map(envelope);
  const toKnots = new Float64Array(s.length);
  return mixtures.map((parts) => {
    toKnots.fill(0);
    for (const [at, weight] of parts) {
      const share = weight * envelope(at);
      for (let k = 0; k < s.length; k++) toKnots[k] += share * kernel(s[k], at);
    }
    const weights = solveCholesky(lower, toKnots);
    for (let k = 0; k < s.length; k++) weights[k] /= envelopes[k];
    return weights;
  });
}
