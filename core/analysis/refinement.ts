// What came of refining a structure that bends, and its ranking.
import { placeAll } from '../maths/pose';
import { superpose } from '../maths/superpose';
import type { Planned } from '../model/plan';
import { coordinatesOf } from '../model/structure/residues';
import type { Comparison } from '../search/compare';
import type { ScoredModel } from '../search/score';
import { isSignificant } from './ensemble';
import type { Ranking } from './rank-models';

export interface Refined extends ScoredModel {
  /** The model that it came from, its RMSD from that in Å, and the domains that were turned. */
  readonly origin: { readonly alternative: number; readonly rmsd: number; readonly domains: readonly string[] };
  /** In kT. It compares among the models of one refinement. */
  readonly cost: number;
}

export interface Refinement {
  /** The best first, and the start of each. */
  readonly models: readonly Refined[];
  readonly starts: readonly ScoredModel[];
  /** Of each alternative that was scored. */
  readonly chi2: readonly number[][];
  /** Those that agree, the likeliest first. */
  readonly groups: readonly (readonly number[])[];
  /** Whether its molecules were free to move against each other. */
  readonly docked: boolean;
}

/** By their CA and P atoms. */
export function betweenModels(
  { subunits: [{ structure, centre }] }: Planned,
  from: ScoredModel,
  to: ScoredModel,
): Comparison {
  const { trace, atoms } = structure;
  const [a, b] = [from, to].map(({ poses, turned }) =>
    placeAll(poses[0], coordinatesOf(turned![0], trace.length > 2 ? trace : [...atoms.keys()]), centre),
  );
  const { rmsd, pose } = superpose(a, b);
  return { rmsd: from.turned === to.turned ? 0 : rmsd, apart: rmsd, pose };
}

export function rankRefined(inputs: Planned, { models, docked }: Refinement): Ranking {
  const [first] = models;
  const isPlausible = ({ cost }: Refined): boolean =>
    !docked || cost < first.cost - Math.log(inputs.parameters.probabilities.rivalShare);
  return {
    kind: 'fit',
    models: models.map((model, i) => ({
      ...{ ...model, found: 0, runs: 0, spread: 0, cluster: i + 1 },
      fromFirst: betweenModels(inputs, model, first),
      competitive: isPlausible(model) && !isSignificant(inputs, model, first),
    })),
  };
}
