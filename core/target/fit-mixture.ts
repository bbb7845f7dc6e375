// Several particles against a series of curves: a mixture, whose shares are fitted as OLIGOMER fits them, or an ensemble of
// given weights. One solvent serves them all, since a solvent for each would trade against the shares.
import { inverse, Matrix } from 'ml-matrix';
import { nonNegativeFit } from '../maths/non-negative';
import { dotProduct, mean, sum } from '../maths/numbers';
import type { Curve, Dataset } from '../model/dataset';
import { massOf, type Scatterers } from '../model/scatterers';
import type { SolventSettings } from '../model/settings';
import { mixedPartials, type PartialIntensities } from '../scattering/solvent';
import {
  balanceOf,
  fitScale,
  forComponents,
  interleaved,
  mixedBy,
  reachOf,
  recipesOf,
  type Balance,
} from './discrepancy';
import { errorModelOf } from './error-model';
import { evidenceFor } from './evidence';
import {
  fitInSolvent,
  gridHolding,
  intensitiesOn,
  intensitiesOver,
  measurementOf,
  type CurveFit,
  type Measurement,
} from './fit-curve';
import { solventPrior, type SolventPrior } from './fit-solvent';
import { EXCESS_COST, whitened } from './likelihood';

export interface MixtureFit extends CurveFit {
  /** Each component's share of the mass. */
  readonly fractions: number[];
}

/** Interleaved, and each for as much mass as the heaviest has. */
export function perMass(intensities: readonly Float64Array[], masses: readonly number[]): Float64Array {
  const heaviest = masses.reduce((a, b) => Math.max(a, b));
  return interleaved(intensities.map((own, c) => own.map((value) => (value * heaviest) / masses[c])));
}

function partialsPerMass(partials: readonly PartialIntensities[], masses: readonly number[]): PartialIntensities[] {
  const heaviest = masses.reduce((a, b) => Math.max(a, b));
  return partials.map((own, c) => mixedPartials([own], [heaviest / masses[c]]));
}

/** `partials[curve][component]`. */
export function fitMixture(
  measurements: readonly Measurement[],
  partials: readonly (readonly PartialIntensities[])[],
  masses: readonly number[],
  prior: SolventPrior,
  balance?: Balance,
): { fits: MixtureFit[]; deviates: readonly number[] } {
  const series = measurements.map((measurement, i) => ({
    ...measurement,
    discrepancy: forComponents(measurement.discrepancy, masses.length, balance),
    components: partialsPerMass(partials[i], masses),
  }));
  const { deviates, fits, shares } = fitInSolvent(series, prior);
  return { deviates, fits: fits.map((fit, i) => ({ ...fit, fractions: [...shares[i]] })) };
}

/** No share is less certain than one that could be anything. */
export const UNKNOWN_SHARE = 0.5;

/** Standard errors of the shares x / Σx in a least-squares fit of Σ x · column, where rows have unit variance. */
export function shareErrors(columns: readonly Float64Array[], shares: readonly number[], scale: number): number[] {
  const normal = columns.map((a, i) => columns.map((b, j) => scale ** 2 * dotProduct(a, b) + (i === j ? 1e-3 : 0)));
  const covariance = inverse(new Matrix(normal)).to2DArray();
  return shares.map((share, i) => {
    const slopes = shares.map((_, j) => Number(i === j) - share);
    return Math.min(
      UNKNOWN_SHARE,
      Math.sqrt(Math.max(0, sum(covariance.map((row, j) => slopes[j] * dotProduct(row, slopes))))),
    );
  });
}

/** That of unbound subunits. A close fit is no sign of a smaller error, since the shares absorb any that resembles their own effect. */
const LEAST_TOLERANCE = 1;

/** From the noise, the model's own error, and the ways in which the solvent may change the mixture. `ratios` tie the parts. */
export function judgeFractions(
  { curve, qGrid, weights }: Omit<Measurement, 'noise' | 'discrepancy'>,
  values: Float64Array,
  fractions: readonly number[],
  changes: readonly (readonly number[])[] = [],
  ratios?: readonly number[],
): { fractionErrors: number[]; cost: number } {
  const [model, prediction] = [
    errorModelOf({ curve, qGrid, weights }),
    { intensity: [...mixedBy(fractions, values)], changes },
  ];
  const { tolerance, cost } = evidenceFor(model, prediction);
  const discrepancy = whitened(model, { ...tolerance, error: Math.max(LEAST_TOLERANCE, tolerance.error) }, prediction);
  const recipes = ratios ? recipesOf(ratios) : fractions.map((_, c) => fractions.map((__, k) => Number(k === c)));
  const columns = recipes.map((recipe) =>
    Float64Array.from(discrepancy.matrix, (row) => dotProduct(row, mixedBy(recipe, values))),
  );
  const shares = recipes.map((recipe) => sum(fractions.filter((_, c) => recipe[c] > 0)));
  const errors = shareErrors(columns, shares, fitScale(discrepancy, prediction.intensity).scale);
  // Those are the errors of the shares that allow for the model's error. The reported ones minimise the plain χ², and the
  // difference between the two is independent of the first.
  const amounts = nonNegativeFit(columns, discrepancy.data);
  const whole = errors.map((error, k) =>
    Math.min(UNKNOWN_SHARE, Math.hypot(error, amounts[k] / sum(amounts) - shares[k] || 0)),
  );
  return { fractionErrors: [...mixedBy(whole, interleaved(recipes))], cost };
}

/** Each particle is the weighted sum of its states. */
function observe(particles: readonly (readonly Scatterers[])[], weights: readonly number[], curves: readonly Curve[]) {
  const qGrid = gridHolding(particles.flat(), Math.max(...curves.map(reachOf)));
  const beams = curves.map(({ neutrons }) => neutrons);
  const byParticle = particles.map((states) => states.map((state) => intensitiesOn(qGrid, state, beams)));
  return {
    measurements: curves.map((curve) => measurementOf(curve, qGrid)),
    partials: curves.map((_, i) =>
      byParticle.map((states) =>
        mixedPartials(
          states.map((own) => own[i]),
          weights,
        ),
      ),
    ),
  };
}

/** Each component has the same weighted states. With the shares' errors. The free parts of a complex have its own ratio, unless the curves are much more likely without that. */
export function fitComponents(
  states: readonly (readonly Scatterers[])[],
  weights: readonly number[],
  curves: readonly Dataset[],
  settings: SolventSettings,
): CurveFit[] {
  const particles = states.map(([first]) => first);
  const [{ measurements, partials }, masses, prior] = [
    observe(states, weights, curves),
    particles.map(massOf),
    solventPrior(settings, particles),
  ];
  function fitted(balance?: Balance) {
    const { fits, deviates } = fitMixture(measurements, partials, masses, prior, balance);
    return fits.map((fit, i) => {
      const inSolvent = intensitiesOver(partialsPerMass(partials[i], masses));
      const valuesAt = (z: readonly number[]): Float64Array => inSolvent(prior.solventAt(z));
      const here = mixedBy(fit.fractions, valuesAt(deviates));
      const changes = deviates.map((z, k) =>
        Array.from(mixedBy(fit.fractions, valuesAt(deviates.with(k, z + 1))), (value, j) => value - here[j]),
      );
      return {
        ...fit,
        ...judgeFractions(measurements[i], valuesAt(deviates), fit.fractions, changes, balance?.ratios),
      };
    });
  }
  const [free, balance] = [fitted(), balanceOf(curves[0], masses, Infinity)];
  if (!balance) return free;
  const tied = fitted(balance);
  const excess = mean(free.map(({ cost }, i) => tied[i].cost - cost)) > EXCESS_COST;
  return (excess ? free : tied).map((fit) => ({ ...fit, excess }));
}

export function fitEnsemble(
  states: readonly Scatterers[],
  weights: readonly number[],
  curves: readonly Curve[],
  settings: SolventSettings,
): CurveFit[] {
  const { measurements, partials } = observe([states], weights, curves);
  const series = measurements.map((measurement, i) => ({
    ...measurement,
    components: partials[i],
  }));
  return fitInSolvent(series, solventPrior(settings, states)).fits;
}
