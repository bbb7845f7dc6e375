// The flat background of a curve, from its points alone, and the Guinier region above it. Left in, the incoherent background
// of a neutron curve lowers its Rg and raises its I(0). Nothing here depends on the unit of q.
// The share and the limits were chosen on curves simulated for 25 complexes at six contrasts.
import { dotProduct, sum } from '../maths/numbers';
import type { Points } from './dataset';
import { autoGuinier, type GuinierRegion } from './guinier';

/** The share of the range of q that counts as its tail. */
const TAIL = 1 / 3;
/** In q·Rg. Beyond it a compact particle scatters under a tenth of its I(0). */
export const FAR_ENOUGH = 3;
/** Of I(0). */
const MOST_DOUBT = 0.1;

export const lessBackground = <T extends Points>(points: T, background = 0): T => ({
  ...points,
  intensity: points.intensity.map((value) => value - background),
});

/** B, and its standard error, in I = A / qⁿ + B over the tail. A is not negative. */
function levelUnder({ q, intensity, sigma }: Points, power: number): { level: number; error: number } {
  const end = q[q.length - 1];
  const from = Math.max(0, Math.min(q.length - 3, q.filter((at) => at < (1 - TAIL) * end).length));
  const weights = sigma.slice(from).map((error) => error ** -2);
  const [x, y, total] = [q.slice(from).map((at) => (end / at) ** power), intensity.slice(from), sum(weights)];
  const [meanX, meanY] = [x, y].map((values) => dotProduct(weights, values) / total);
  const weighted = x.map((value, i) => weights[i] * (value - meanX));
  const xx = dotProduct(weighted, x);
  return {
    level: meanY - Math.max(0, dotProduct(weighted, y) / xx) * meanX,
    error: Math.sqrt(1 / total + meanX ** 2 / xx),
  };
}

export interface Background {
  readonly level: number;
  /** The curve levels off. If it does not, the level and the region are rough, and not to be shown. */
  readonly known: boolean;
  /** Of the points less that level. Its error allows for the doubt about the level. */
  readonly region?: GuinierRegion;
}

/**
 * The level to which Porod's law falls. Its doubt is its noise, and how much lower it would be under a chain's 1 / q².
 * It is read from `far`, which may go on beyond `points`.
 * `mostRg` keeps a shoulder from passing for the tail of a larger particle.
 */
export function backgroundOf(points: Points, far = points, mostRg = Infinity): Background {
  const { level, error } = levelUnder(far, 4);
  const above = lessBackground(points, level);
  const region = autoGuinier(above);
  const height = region?.i0 ?? above.intensity.reduce((a, b) => Math.max(a, b), 0);
  const doubt = Math.hypot(error, level - levelUnder(far, 2).level) / height;
  const known = doubt < MOST_DOUBT && far.q.at(-1)! * Math.min(region?.rg ?? Infinity, mostRg) >= FAR_ENOUGH;
  // Rg² goes as 1 / I(0).
  return {
    level,
    known,
    region: region && { ...region, rgError: Math.hypot(region.rgError, (region.rg * doubt) / 2) },
  };
}
