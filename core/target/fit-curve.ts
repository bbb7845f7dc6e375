// One model's curve against the data, point by point. Every χ² that is reported comes from here.
import { UserError } from '../errors';
import type { FitQuality } from '../formats/project/summary';
import { longestRun, runProbability } from '../maths/correlation-map';
import { dotProduct, sum } from '../maths/numbers';
import { centroid, diameterOf } from '../maths/points';
import { lessBackground } from '../model/background';
import { weightOf, type Curve, type Neutrons } from '../model/dataset';
import { remarksOf, warningOf, type Diagnostic } from '../model/diagnostics';
import { guinierFit } from '../model/guinier';
import type { Scatterers } from '../model/scatterers';
import type { SolventSettings } from '../model/settings';
import { LAYER_REACH } from '../scattering/hydration';
import { interpolationWeights, qGridFor, type QGrid } from '../scattering/q-grid';
import {
  fixedPartials,
  intensityIn,
  mixedPartials,
  partialIntensities,
  seriesTerms,
  type PartialIntensities,
  type Solvent,
} from '../scattering/solvent';
import {
  discrepancyOf,
  fitScale,
  interleaved,
  mixedBy,
  pointWeights,
  reachOf,
  withWeight,
  type Discrepancy,
} from './discrepancy';
import { boundWarnings, fitSolvent, solventPrior, type SolventPrior } from './fit-solvent';
import { noiseOf, type Noise } from './noise';
import { discounting, type Outlier } from './smooth-fit';

export interface CurveFit {
  /** At the data's points. */
  readonly fit: Float64Array;
  /** What was fitted, at its knots and for any solvent. */
  readonly model: { readonly qGrid: QGrid; readonly partials: PartialIntensities };
  readonly quality: FitQuality;
  /** What `quality.warnings` words. */
  readonly diagnostics: readonly Diagnostic[];
  readonly noise: Noise;
  /** With the outliers discounted. Models are judged by it, while `quality` has the plain one. */
  readonly robustChi2: number;
  /** For a mixture: each component's share of the mass, and its standard error. */
  readonly fractions?: readonly number[];
  readonly fractionErrors?: readonly number[];
  /** For a complex with several parts: whether the data demand that one is in excess. If not, they have the complex's ratio. */
  readonly excess?: boolean;
}

/** Finer than a search's knots: interpolation then errs by under 0.02%. */
const OVERSAMPLING = 1.7;

/** Where the Guinier law holds for any shape, Rg follows from two values of I. It is 0 where I rises, as near a match point. */
export function limitingRg(qGrid: QGrid, intensity: Float64Array): number {
  const s = 1 / qGrid.diameter;
  const [forward, near] = interpolationWeights(qGrid, [[[0, 1]], [[s, 1]]]).map((row) => dotProduct(row, intensity));
  return forward > near && near > 0 ? Math.sqrt(3 * Math.log(forward / near)) / s : 0;
}

/** The scale, which is not negative, and the constant that fit best. */
export function linearFit(
  { intensity, sigma, constant }: Curve,
  model: Float64Array,
): { scale: number; constant: number } {
  const weights = sigma.map((error) => error ** -2);
  const [meanModel, meanData] = [model, intensity].map((values) =>
    constant ? dotProduct(weights, values) / sum(weights) : 0,
  );
  const weighted = model.map((value, i) => weights[i] * (value - meanModel));
  const scale = Math.max(0, dotProduct(weighted, intensity) / (dotProduct(weighted, model) || 1));
  return { scale, constant: meanData - scale * meanModel };
}

function outlierWarnings({ q }: Curve, outliers: readonly Outlier[], residuals: Float64Array): Diagnostic[] {
  if (outliers.length === 0) return [];
  const worst = outliers
    .toSorted((a, b) => b.deviation - a.deviation)
    .slice(0, 5)
    .map(({ point }) => ({ q: q[point], residual: residuals[point] }));
  return [warningOf('outliers', { count: outliers.length, worst })];
}

/** Of a fit less a constant, over the data's Guinier region. */
export function guinierRgOf(curve: Curve, fit: Float64Array, constant: number): number | undefined {
  const { guinier } = curve;
  return (
    guinier && guinierFit(lessBackground({ ...curve, intensity: fit }, constant), guinier.first, guinier.points)?.rg
  );
}

/** Fits an intensity given at the knots, in electrons or fm squared. */
export function fitIntensity(
  curve: Curve,
  qGrid: QGrid,
  intensity: Float64Array,
  weights = pointWeights(curve, qGrid),
  noise = noiseOf(curve, weights),
): CurveFit {
  const robust = discounting(curve, noise.outliers);
  const model = Float64Array.from(weights, (row) => dotProduct(row, intensity));
  const { scale, constant } = linearFit(robust, model);
  const fit = model.map((value) => scale * value + constant);
  const residuals = fit.map((value, i) => (curve.intensity[i] - value) / curve.sigma[i]);
  const chi2 = dotProduct(residuals, residuals) / (fit.length - 1);
  if (!Number.isFinite(chi2)) {
    throw new UserError(
      `${curve.file}: χ² is not a finite number. Check that its intensities and errors are of an ordinary size.`,
    );
  }
  const run = longestRun(residuals);
  const diagnostics = outlierWarnings(curve, noise.outliers, residuals);
  const quality = {
    chi2,
    scale,
    constant,
    longestRun: run,
    pValue: runProbability(fit.length, run),
    worstResidual: residuals.reduce((worst, value) => Math.max(worst, Math.abs(value)), 0),
    // Like the data's Rg, it is without the background of neutrons.
    rg:
      (scale > 0 ? guinierRgOf(curve, fit, curve.neutrons ? constant : 0) : undefined) ?? limitingRg(qGrid, intensity),
    warnings: remarksOf(diagnostics).warnings,
  };
  const discounted = fit.map((value, i) => (curve.intensity[i] - value) / robust.sigma[i]);
  const partials = fixedPartials(qGrid.s, intensity);
  return {
    fit,
    model: { qGrid, partials },
    quality,
    diagnostics,
    noise,
    robustChi2: dotProduct(discounted, discounted) / (fit.length - 1),
  };
}

/** Knots up to `sMax` that hold each of the particles, with its hydration layer. */
export function gridHolding(particles: readonly Scatterers[], sMax: number): QGrid {
  return qGridFor(sMax, Math.max(...particles.map(({ xyz }) => diameterOf(xyz))) + 2 * LAYER_REACH, OVERSAMPLING);
}

/** A particle with a hydration layer of its own, in each beam: neutrons, or undefined for X-rays. */
export function intensitiesOn(
  { s }: QGrid,
  scatterers: Scatterers,
  beams: readonly (Neutrons | undefined)[],
): PartialIntensities[] {
  return seriesTerms(scatterers, centroid(scatterers.xyz), s, beams).map((terms, i) =>
    partialIntensities(terms, beams[i]),
  );
}

export function particleIntensities(
  scatterers: Scatterers,
  sMax: number,
  neutrons?: Neutrons,
): { qGrid: QGrid; partials: PartialIntensities } {
  const qGrid = gridHolding([scatterers], sMax);
  return { qGrid, partials: intensitiesOn(qGrid, scatterers, [neutrons])[0] };
}

/** A curve made ready for any model on these knots. */
export interface Measurement {
  readonly curve: Curve;
  readonly qGrid: QGrid;
  readonly weights: Float64Array[];
  readonly noise: Noise;
  readonly discrepancy: Discrepancy;
}

export function measurementOf(curve: Curve, qGrid: QGrid): Measurement {
  const weights = pointWeights(curve, qGrid);
  const noise = noiseOf(curve, weights);
  const discrepancy = withWeight(discrepancyOf(discounting(curve, noise.outliers), weights), weightOf(curve));
  return { curve, qGrid, weights, noise, discrepancy };
}

/** Interleaved, for any solvent. */
export const intensitiesOver =
  (components: readonly PartialIntensities[]) =>
  (solvent: Solvent): Float64Array =>
    interleaved(components.map((own) => intensityIn(solvent, own)));

/** Fits one set of solvent parameters to all the curves, and the `shares` of each one's components. A warning about the solvent stands with the first. */
export function fitInSolvent(
  series: readonly (Measurement & { components: readonly PartialIntensities[] })[],
  prior: SolventPrior,
): { deviates: readonly number[]; fits: CurveFit[]; shares: (readonly number[])[] } {
  const observed = series.map(({ curve, discrepancy, components }) => ({
    discrepancy,
    neutrons: !!curve.neutrons,
    intensity: intensitiesOver(components),
  }));
  const deviates = fitSolvent(prior, observed);
  const solvent = prior.solventAt(deviates);
  const { volume, radius, contrast } = solvent;
  const shares = observed.map(({ discrepancy, intensity }) => fitScale(discrepancy, intensity(solvent)).shares);
  const fits = series.map(({ curve, qGrid, components, weights, noise }, i) => {
    const fitted = fitIntensity(curve, qGrid, mixedBy(shares[i], observed[i].intensity(solvent)), weights, noise);
    const diagnostics = [...fitted.diagnostics, ...(i === 0 ? boundWarnings(prior, deviates) : [])];
    const { warnings } = remarksOf(diagnostics);
    return {
      ...fitted,
      model: { qGrid, partials: mixedPartials(components, shares[i]) },
      diagnostics,
      quality: { ...fitted.quality, solvent: { volume, radius, contrast }, warnings },
    };
  });
  return { deviates, fits, shares };
}

/** One particle against curves that share their solvent. */
export function fitSeries(scatterers: Scatterers, curves: readonly Curve[], settings: SolventSettings): CurveFit[] {
  const qGrid = gridHolding([scatterers], Math.max(...curves.map(reachOf)));
  const partials = intensitiesOn(
    qGrid,
    scatterers,
    curves.map(({ neutrons }) => neutrons),
  );
  const series = curves.map((curve, i) => ({ ...measurementOf(curve, qGrid), components: [partials[i]] }));
  return fitInSolvent(series, solventPrior(settings, [scatterers])).fits;
}
