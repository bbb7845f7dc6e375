// Computes an arrangement's curves with a hydration layer of its own and fitted solvent, and measures how the search's fast model,
// whose subunits carry the layers they have alone, errs there.
import type { SamplingSettings } from '../backends/backend';
import type { Kernel } from '../backends/cpu/kernel';
import type { Problem } from '../backends/problem';
import { sum } from '../maths/numbers';
import type { State } from '../model/assembly';
import { componentsOf, mapSeries } from '../model/dataset';
import { conformationOf } from '../model/flexible/conformation';
import { hasOwnLayer } from '../model/inputs';
import type { Planned } from '../model/plan';
import { intensityIn, meanPartials, type PartialIntensities, type Solvent } from '../scattering/solvent';
import { fitScale, forComponents, interleaved, mixedBy, separated, withWeight } from '../target/discrepancy';
import { beliefFrom, descend, solventPrior, type Belief, type SolventPrior } from '../target/fit-solvent';
import { evidenceFor, likelyBalance, whitened, type Prediction, type Tolerance } from '../target/likelihood';
import type { Compare } from './compare';
import { ownLayerIntensities } from './own-layer';

/** What a worker needs to rescore and polish. */
export interface WorkerContext {
  readonly inputs: Planned;
  readonly problem: Problem;
  readonly kernel: Kernel;
  readonly compare: Compare;
}

/** For one curve, at its knots, in the units of the fast model. Plain arrays, since checkpoints store them. */
export interface Correction extends Prediction {
  /** The true intensity less the fast one: with the solvent that is expected without this curve, and with the solvent fitted. */
  readonly offset: readonly number[];
  readonly fittedOffset: readonly number[];
  readonly tolerance: Tolerance;
  /** For a mixture: the offsets are interleaved, and the prediction is of the components in these shares. */
  readonly shares?: readonly number[];
}

/** What takes an intensity to the level of the fast model's. The first knot is no measure of that near a match point. */
export function levelFactor(values: Float64Array, fast: Float64Array, { neutrons }: PartialIntensities): number {
  const levelOf = (some: Float64Array): number => (neutrons ? sum(some) : some[0]);
  return levelOf(fast) / (levelOf(values) || 1);
}

/** One curve's components as a function of the solvent's deviates, at the level of the fast model: each has a free scale. */
function shapesOf(prior: SolventPrior, partials: readonly PartialIntensities[], fast: Float64Array) {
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
  /** Linear about `z`, for deviates as uncertain as they are believed to be. */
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

/** The kernels judge each curve alone. So that a series shares its solvent, each is given what the others say of it. */
function correct(
  context: WorkerContext,
  series: readonly number[],
  poses: State,
  fast: readonly Float64Array[],
): Correction[] {
  const { inputs, problem } = context;
  const errors = series.map((curve) => problem.constructs[curve].errors!);
  const first = inputs.curves[series[0]];
  const components = componentsOf(first);
  const mixed = ({ intensity, changes }: Prediction, shares: readonly number[]): Prediction => ({
    intensity: [...mixedBy(shares, intensity)],
    changes: changes.map((change) => [...mixedBy(shares, change)]),
  });
  const plainShares = (i: number, intensity: ArrayLike<number>): readonly number[] =>
    fitScale(problem.constructs[series[i]].discrepancy, intensity).shares;
  function corrected(i: number, each: Prediction, fitted: readonly number[], shares: readonly number[]): Correction {
    const prediction = mixed(each, shares);
    return {
      ...prediction,
      offset: each.intensity.map((value, k) => value - fast[i][k]),
      fittedOffset: fitted.map((value, k) => value - fast[i][k]),
      tolerance: evidenceFor(errors[i], prediction).tolerance,
      ...(shares.length > 1 && { shares }),
    };
  }
  if (!hasOwnLayer(inputs, first))
    return fast.map((own, i) => corrected(i, { intensity: [...own], changes: [] }, [...own], plainShares(i, own)));

  const parts = first.assembly.map(({ subunit }) => inputs.subunits[subunit].scatterers);
  const prior = solventPrior(inputs.project.solvent, parts);
  const length = inputs.links.length > 0 ? inputs.parameters.links.averagedChains : 1;
  const conformations = Array.from({ length }, (_, draw) => conformationOf(inputs, poses, draw));
  const byComponent = components.map((assembly) =>
    conformations.map((one) => ownLayerIntensities(context, series, assembly, one)),
  );
  const observed = series.map((_, i) => {
    const shapes = shapesOf(
      prior,
      byComponent.map((draws) => meanPartials(draws.map((partials) => partials[i]))),
      fast[i],
    );
    const each = shapes.predict(prior.usual, beliefFrom(prior, [], prior.usual));
    const rough = mixed(each, plainShares(i, each.intensity));
    const discrepancy = whitened(errors[i], evidenceFor(errors[i], rough).tolerance, { ...rough, changes: [] });
    const balance = likelyBalance(problem.constructs[series[i]].discrepancy);
    return {
      shapes,
      intensity: shapes.inSolvent,
      discrepancy: withWeight(forComponents(discrepancy, components.length, balance), errors[i].weight),
    };
  });
  const fitted = descend(prior, observed, 1, prior.usual);
  return observed.map(({ shapes, discrepancy }, i) => {
    const there = shapes.at(fitted);
    return corrected(
      i,
      shapes.predict(fitted, beliefFrom(prior, observed.toSpliced(i, 1), fitted)),
      there,
      fitScale(discrepancy, there).shares,
    );
  });
}

/** One for each curve. `plain` is any sampling settings that take in all the bands. */
export function rescore(context: WorkerContext, plain: SamplingSettings, poses: State): Correction[] {
  const { intensities } = context.kernel.evaluate(plain, poses);
  return mapSeries(context.inputs.curves, (series) =>
    correct(
      context,
      series,
      poses,
      series.map((curve) => intensities[curve]),
    ),
  );
}
