// Computes an arrangement's curves with a hydration layer of its own and fitted solvent, and measures how the search's fast model,
// whose subunits carry the layers they have alone, errs there.
import type { SamplingSettings } from '../backends/backend';
import type { Kernel } from '../backends/cpu/kernel';
import type { Problem } from '../backends/problem';
import type { State } from '../model/assembly';
import { componentsOf, mapSeries } from '../model/dataset';
import { conformationOf } from '../model/flexible/conformation';
import { hasOwnLayer } from '../model/inputs';
import type { Planned } from '../model/plan';
import { mixedPartials } from '../scattering/solvent';
import { fitScale, forComponents, mixedBy, withWeight } from '../target/discrepancy';
import { evidenceFor } from '../target/evidence';
import { beliefFrom, descend, solventPrior } from '../target/fit-solvent';
import { likelyBalance, whitened, type Prediction, type Tolerance } from '../target/likelihood';
import { shapesOf } from '../target/solvent-shapes';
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
      byComponent.map((draws) => mixedPartials(draws.map((partials) => partials[i]))),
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
