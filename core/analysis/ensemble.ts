// How many conformations the data demand. Each further state must improve the fit beyond the noise and the model's own error.
import { sum } from '../maths/numbers';
import { isStrained, type Conformation } from '../model/flexible/conformation';
import type { Planned } from '../model/plan';
import type { Faults } from '../model/stereochemistry/faults';
import type { Score } from '../search/score';
import { brokenRestraints, misfitOf, overCurves } from './credibility';

type Fit = Pick<Score, 'curves'>;

export interface Ensembles {
  /** The best fit of one state, of two, and so on. */
  readonly bySize: readonly Fit[];
  /** The fewest states that the data demand, of those that were tried. */
  readonly demanded: number;
  /** That of the demanded size, or of the size that was asked for. The heaviest state comes first. */
  readonly chosen: Fit & {
    readonly states: readonly (Conformation & { readonly rg: number; readonly faults: Faults })[];
    readonly weights: readonly number[];
    readonly weightErrors: readonly number[];
  };
  /** In Å: of the best single conformation, and of those of the pool. */
  readonly rg: number;
  readonly poolRg: readonly number[];
  /** The χ² of a model that is docked otherwise, and alone fits about as well as several states of the first. */
  readonly soleRival?: readonly number[];
}

/** What chance and the forward model could make of a difference in χ². */
export const stateMarginOf = (inputs: Planned, fit: Fit): number =>
  overCurves(inputs, fit, ({ noise }) => noise.level) *
  (inputs.parameters.verdict.modelError +
    (2 * inputs.parameters.states.features) / sum(fit.curves.map((curve) => curve.fit.length)));

export const isAdequate = ({ parameters }: Planned, fit: Fit): boolean =>
  misfitOf(fit) <= parameters.states.adequateMisfit;

export function isSignificant(inputs: Planned, fewer: Fit, more: Fit): boolean {
  const [before, after] = [fewer, more].map((fit) => overCurves(inputs, fit, ({ robustChi2 }) => robustChi2));
  const unexplained = Math.max(0, after - overCurves(inputs, more, ({ noise }) => noise.chi2));
  const margin = stateMarginOf(inputs, more) + inputs.parameters.states.unexplainedShare * unexplained;
  return !isAdequate(inputs, fewer) && before - after > margin;
}

export const demandedOf = (inputs: Planned, bySize: readonly Fit[]): number =>
  bySize.reduce((size, fit, k) => (k > 0 && isSignificant(inputs, bySize[size - 1], fit) ? k + 1 : size), 1);

/**
 * With links, states keep the molecules docked as in the first model. They show no flexibility if they only make up for that
 * docking, and so must also fit significantly better than each other sound model.
 */
export const soleRivalOf = <T extends Score>(inputs: Planned, models: readonly T[], ensemble: Fit): T | undefined =>
  models
    .slice(1)
    .find(
      (model) =>
        !isStrained(model) && brokenRestraints(inputs, model).length === 0 && !isSignificant(inputs, model, ensemble),
    );
