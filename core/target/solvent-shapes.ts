// A model's intensity as a function of the solvent's deviates, and its likelihood with those integrated over their prior.
import { sum } from '../maths/numbers';
import { intensityIn, type PartialIntensities, type Solvent } from '../scattering/solvent';
import { interleaved, separated } from './discrepancy';
import type { ErrorModel } from './error-model';
import { evidenceFor, type Evidence } from './evidence';
import { beliefFrom, type Belief, type SolventPrior } from './fit-solvent';
import { whitened, type Prediction } from './likelihood';
import { PRIORS } from './priors';

/** What takes an intensity to the level of the fast model's. The first knot is no measure of that near a match point. */
export function levelFactor(values: Float64Array, fast: Float64Array, { neutrons }: PartialIntensities): number {
  const levelOf = (some: Float64Array): number => (neutrons ? sum(some) : some[0]);
  return levelOf(fast) / (levelOf(values) || 1);
}

interface SolventShapes {
  readonly inSolvent: (solvent: Solvent) => Float64Array;
  readonly at: (z: readonly number[]) => number[];
  /** Linear about `z`, for deviates as uncertain as they are believed to be. */
  readonly predict: (z: readonly number[], belief: Belief) => Prediction;
}

/** One curve's components as a function of the solvent's deviates, at the level of the fast model: each has a free scale. */
export function shapesOf(
  prior: SolventPrior,
  partials: readonly PartialIntensities[],
  fast: Float64Array,
): SolventShapes {
  const levels = separated(fast, partials.length);
  const inSolvent = (solvent: Solvent): Float64Array =>
    interleaved(
      partials.map((own, c) => {
        const values = intensityIn(solvent, own);
        const factor = levelFactor(values, levels[c], own);
        return values.map((value) => factor * value);
      }),
    );
  const at = (z: readonly number[]): number[] => [...inSolvent(prior.solventAt(z))];
  const predict = (z: readonly number[], { mean, axes }: Belief): Prediction => {
    const there = at(z);
    const slopes = z.map((value, j) => at(z.with(j, value + 0.01)).map((moved, k) => 100 * (moved - there[k])));
    const along = (step: readonly number[]): number[] =>
      there.map((_, k) => sum(step.map((each, j) => each * slopes[j][k])));
    const back = along(z.map((value, j) => value - mean[j]));
    return { intensity: there.map((value, k) => value - back[k]), changes: axes.map(along) };
  };
  return { inSolvent, at, predict };
}

/** The errors' sizes and the solvent depend on each other, and settle within so many rounds. */
const ROUNDS = 2;

/** Of one finished model on one curve. `belief` is what the curve says of the solvent. */
export function evidenceInSolvent(
  errors: ErrorModel,
  partials: PartialIntensities,
  prior: SolventPrior,
  priors = PRIORS,
): Evidence & { belief: Belief } {
  const usual = beliefFrom(prior, [], prior.usual);
  const intensity = intensityIn(prior.solventAt(usual.mean), partials);
  const largest = Math.max(...intensity) || 1;
  const shapes = shapesOf(
    prior,
    [partials],
    intensity.map((value) => value / largest),
  );
  let belief = usual;
  let evidence = evidenceFor(errors, shapes.predict(belief.mean, usual), priors);
  for (let round = 0; round < ROUNDS && usual.mean.length > 0; round++) {
    const discrepancy = whitened(errors, evidence.tolerance, { intensity: shapes.at(belief.mean), changes: [] });
    belief = beliefFrom(prior, [{ intensity: shapes.inSolvent, discrepancy }], belief.mean);
    evidence = evidenceFor(errors, shapes.predict(belief.mean, usual), priors);
  }
  return { ...evidence, belief };
}
