// Fits the solvent parameters of one model to one curve, or to a contrast series. They lie in a long valley, in which priors keep them physical.
import { CholeskyDecomposition, inverse } from 'ml-matrix';
import { centralDifferences, minimise } from '../maths/least-squares';
import { dotProduct, mean, sum } from '../maths/numbers';
import { warningOf, type Diagnostic } from '../model/diagnostics';
import { nucleicShare, type Scatterers } from '../model/scatterers';
import type { SolventSettings } from '../model/settings';
import { startingSolvent, type Solvent } from '../scattering/solvent';
import { componentCount, fitScale, type Discrepancy } from './discrepancy';
import { PRIORS } from './priors';

const SOLVENT_BOUNDS = { volume: [0.9, 1.1], radius: [0.7, 1.5], contrast: [0, 0.05] } as const;
type Parameter = keyof typeof SOLVENT_BOUNDS;

function fittedParameters(settings: SolventSettings): Parameter[] {
  const idle = settings.density === 0 ? ['volume', 'radius'] : settings.volume === 0 ? ['radius'] : [];
  return (['volume', 'radius', 'contrast'] as const).filter((name) => settings[name] === 'fit' && !idle.includes(name));
}

/** Counter-ions make a nucleic acid's layer heavier and more variable: its prior is that of a protein times this. */
const NUCLEIC_LAYER = 2;

export interface SolventPrior {
  /** The fitted parameters, and zero for each. */
  readonly names: readonly Parameter[];
  readonly usual: readonly number[];
  /** Each parameter is given as a standard normal deviate. A logistic curve maps it into its bounds. */
  readonly solventAt: (z: readonly number[]) => Solvent;
}

export const layerFactor = (parts: readonly Scatterers[]): number => 1 + (NUCLEIC_LAYER - 1) * nucleicShare(parts);

export function solventPrior(
  settings: SolventSettings,
  parts: readonly Scatterers[],
  { solvent: usual } = PRIORS,
): SolventPrior {
  const [names, start] = [fittedParameters(settings), startingSolvent(settings)];
  const heavier = layerFactor(parts);
  const valueAt = names.map((name) => {
    const [least, most] = SOLVENT_BOUNDS[name];
    const [centre, width] = usual[name].map((value) => (name === 'contrast' ? heavier : 1) * value);
    const [odds, slope] = [
      (most - centre) / (centre - least),
      (width * (most - least)) / (most - centre) / (centre - least),
    ];
    return (z: number): number => least + (most - least) / (1 + odds * Math.exp(-slope * z));
  });
  return {
    names,
    usual: names.map(() => 0),
    solventAt(z) {
      const solvent = { ...start };
      names.forEach((name, k) => (solvent[name] = valueAt[k](z[k])));
      return solvent;
    },
  };
}

/** A model's intensity at one curve's knots, and that curve. */
export interface Observation {
  readonly intensity: (solvent: Solvent) => Float64Array;
  readonly discrepancy: Discrepancy;
  readonly neutrons?: boolean;
}

/** Of all the curves, each at its own best scale, and then of the prior. */
function residualsOf({ solventAt }: SolventPrior, series: readonly Observation[], pull: number) {
  return (z: readonly number[]): number[] => [
    ...series.flatMap(({ intensity, discrepancy }) => [...fitScale(discrepancy, intensity(solventAt(z))).residuals]),
    ...z.map((value) => pull * value),
  ];
}

/** Minimises Σ residuals² + pull² × Σ z². */
export function descend(
  prior: SolventPrior,
  series: readonly Observation[],
  pull: number,
  start: readonly number[],
): readonly number[] {
  const residuals = residualsOf(prior, series, pull);
  const floor = sum(series.map(({ discrepancy }) => discrepancy.floor));
  const done = (before: number, after: number): boolean => before - after < 1e-6 * (after + floor);
  return minimise({ residuals, jacobian: centralDifferences(residuals, 1e-3), iterations: 40, done }, start).x;
}

/** A Gaussian in the deviates: its mean, and independent directions, each one standard deviation long. */
export interface Belief {
  readonly mean: readonly number[];
  readonly axes: readonly (readonly number[])[];
}

/** What whitened curves say of the deviates, by Laplace's approximation. With none, it is the prior. */
export function beliefFrom(prior: SolventPrior, series: readonly Observation[], start: readonly number[]): Belief {
  const { usual } = prior;
  if (series.length === 0 || usual.length === 0) return { mean: usual, axes: usual.map((_, k) => usual.with(k, 1)) };
  const best = descend(prior, series, 1, start);
  const columns = centralDifferences(residualsOf(prior, series, 1), 1e-3)(best);
  const precision = columns.map((a) => columns.map((b) => dotProduct(a, b)));
  return { mean: best, axes: inverse(new CholeskyDecomposition(precision).lowerTriangularMatrix).to2DArray() };
}

/**
 * What a model leaves unexplained is smooth, and weighs against the prior as only this many independent errors would. With the
 * smaller number, the χ² of a measured X-ray curve in `npm run bench:misfits` lies up to a quarter above its minimum.
 */
const SMOOTH_ERRORS = { loose: 400, firm: 80 };
const ROUNDS = 4;

/** In a reported fit, one standard deviation of a prior costs as much as one point off by its noise, or one smooth error. */
export function pullOf(series: readonly (Omit<Observation, 'intensity'> & { intensity: Float64Array })[]): number {
  const costs = series.map(({ intensity, discrepancy, neutrons }) => {
    const { floor, points } = discrepancy;
    // A loose solvent would make up for a wrong contrast, or trade against a mixture's shares.
    const isFirm = neutrons || componentCount(discrepancy) > 1;
    return floor / points + (fitScale(discrepancy, intensity).chi2 - floor) / SMOOTH_ERRORS[isFirm ? 'firm' : 'loose'];
  });
  return Math.sqrt(mean(costs));
}

/** The deviates of a reported fit. */
export function fitSolvent(prior: SolventPrior, series: readonly Observation[]): readonly number[] {
  let z = prior.usual;
  for (let round = 0; round < ROUNDS && z.length > 0; round++) {
    const solvent = prior.solventAt(z);
    const pull = pullOf(series.map((one) => ({ ...one, intensity: one.intensity(solvent) })));
    z = descend(prior, series, pull, z);
  }
  return z;
}

/** In standard deviations of the prior. One of 24 known structures reaches it on its measured curve. */
const IMPLAUSIBLE = 7;

/** One for each fitted parameter that the data press toward a bound. */
export function boundWarnings({ names }: SolventPrior, z: readonly number[]): Diagnostic[] {
  return names.flatMap((name, k) => {
    const [side, bound] =
      z[k] > 0 ? (['upper', SOLVENT_BOUNDS[name][1]] as const) : (['lower', SOLVENT_BOUNDS[name][0]] as const);
    return Math.abs(z[k]) > IMPLAUSIBLE ? [warningOf('solvent-at-bound', { name, side, bound })] : [];
  });
}
