// The ways in which a curve may differ from that of the right model: its noise, a constant, the sample's faults, and the model's
// own error, which is smooth in q and often far above the noise.
//
// That error, relative to the intensity, is a Gaussian process with a Matérn 3/2 covariance (Rasmussen and Williams 2006, section 4.2).
import { clamp, dotProduct, sum } from '../maths/numbers';
import { weightOf, type Curve } from '../model/dataset';
import type { QGrid } from '../scattering/q-grid';
import { discrepancyOf, type Discrepancy } from './discrepancy';
import { withMeasuredErrors, type Noise } from './noise';
import { PRIORS, type Fault, type Priors } from './priors';
import { faultResponses } from './sample-faults';

export interface ErrorModel {
  /** Of the noise alone, as it was measured: Σ residuals² is summed over the points, and no constant is fitted. */
  readonly noise: Discrepancy;
  /** Of the model's error between knots, at a tolerance of 1. */
  readonly covariance: readonly Float64Array[];
  /** The size of the constant: the last intensity, the largest for neutrons, or 0 where none may be fitted. */
  readonly background: number;
  readonly faults: Readonly<Record<Fault, readonly Float64Array[]>>;
  /** How many of the rows the data constrain. */
  readonly channels: number;
  /** The curve's: the likelihood is raised to this power. */
  readonly weight: number;
}

/** At a tolerance of 1: the relative error at this q in 1/Å, for each unit of its length. It is about what unbound subunits need. */
const UNIT_ERROR = { q: 0.15, amplitude: 0.019 };

const largestOf = ({ intensity }: Curve): number =>
  intensity.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;

/** The data's level about each knot and its error, over the largest intensity. */
function levelsAt(curve: Curve, { s }: QGrid): { level: number; doubt: number }[] {
  const [{ q, intensity, sigma }, unit] = [curve, largestOf(curve)];
  const width = 0.5 * (s[1] - s[0]);
  return Array.from(s, (knot) => {
    const centre = clamp(knot, q[0], q[q.length - 1]);
    const weights = q.map((at) => (1 + ((at - centre) / width) ** 2) ** -4);
    const doubt = Math.sqrt(sum(weights.map((weight, i) => (weight * sigma[i]) ** 2)));
    return { level: dotProduct(weights, intensity) / sum(weights) / unit, doubt: doubt / sum(weights) / unit };
  });
}

/** An incoherent background may dwarf a neutron curve, and says nothing of the model. The curve's lowest level is taken off. */
function withoutBackground(curve: Curve, qGrid: QGrid): Curve {
  if (!curve.neutrons || !curve.constant) return curve;
  const least = Math.min(...levelsAt(curve, qGrid).map(({ level }) => level)) * largestOf(curve);
  return { ...curve, intensity: curve.intensity.map((value) => value - least) };
}

/** What the model's error is relative to at each knot, and the q at which the fitted scale makes it vanish. */
function errorScale(curve: Curve, qGrid: QGrid, tail: number): { sizes: number[]; anchor: number } {
  const levels = levelsAt(curve, qGrid);
  if (!curve.neutrons) return { sizes: levels.map(({ level, doubt }) => Math.hypot(level, doubt)), anchor: curve.q[0] };
  // The particle's own tail went with the background.
  const coherent = levels.map(({ level, doubt }) => Math.hypot(level + (curve.constant ? tail : 0), doubt));
  // Where contrasts cancel, the amplitude is small but its error is not: δI = 2·√I·δA, and δA follows the curve's envelope.
  const sizes = coherent.map((value, k) => Math.sqrt(value * Math.max(...coherent.slice(k))));
  const peak = coherent.indexOf(Math.max(...coherent));
  return { sizes, anchor: peak > 0 ? Math.max(curve.q[0], qGrid.s[peak]) : curve.q[0] };
}

/** `weights` interpolate from the knots to the points. `tail` is about the share of its largest intensity at which a model ends. */
export function errorModelOf(
  {
    curve: measured,
    qGrid,
    weights,
    noise,
  }: { curve: Curve; qGrid: QGrid; weights: readonly Float64Array[]; noise?: Noise },
  tail = 0,
  { doubling, length }: Priors = PRIORS,
): ErrorModel {
  const curve = withoutBackground(measured, qGrid);
  const { s, diameter } = qGrid;
  const [first, last] = [curve.q[0], curve.q[curve.q.length - 1]];
  const reduced = discrepancyOf({ ...withMeasuredErrors(curve, weights, noise), constant: false }, weights);
  const summed = (values: Float64Array): Float64Array => values.map((value) => value * Math.sqrt(reduced.points - 1));
  const rg = (curve.neutrons ? undefined : curve.guinier?.rg) ?? diameter / 3.5;
  const amplitude = (q: number): number => (UNIT_ERROR.amplitude * length * (doubling + q)) / (doubling + UNIT_ERROR.q);
  const matern = (a: number, b: number): number => {
    const x = (Math.abs(a - b) * rg) / length;
    return amplitude(a) * amplitude(b) * (1 + x) * Math.exp(-x);
  };
  const { sizes, anchor } = errorScale(curve, qGrid, tail);
  const relative = (a: number, b: number): number =>
    matern(a, b) - matern(a, anchor) - matern(anchor, b) + matern(anchor, anchor);
  return {
    noise: { ...reduced, matrix: reduced.matrix.map(summed), data: summed(reduced.data), floor: 0 },
    covariance: Array.from(s, (a, i) => s.map((b, j) => sizes[i] * sizes[j] * relative(a, b))),
    background: !curve.constant ? 0 : curve.neutrons ? 1 : sizes[s.length - 1],
    faults: faultResponses(qGrid, rg),
    weight: weightOf(curve),
    channels: clamp(((last - first) * diameter) / Math.PI, 1, reduced.points),
  };
}
