// Puts the finished models in their order, once and last, and weighs each against the first.
import { sum } from '../maths/numbers';
import { strainOf } from '../model/flexible/conformation';
import { SOUND, STRAINED } from '../model/flexible/relax';
import type { Planned } from '../model/plan';
import type { BuiltModel, BuiltModels } from '../search/candidates';
import { cluster, recurrenceOf, type Recurrence } from '../search/cluster';
import type { Compare, Comparison } from '../search/compare';
import type { Score, ScoredModel } from '../search/score';
import { byTarget } from '../search/strategy';
import { competes } from './credibility';
import { probabilitiesOf } from './probabilities';

export interface RankedModel extends ScoredModel, Recurrence {
  /** Counted from 1, in the order of the clusters' best models. */
  readonly cluster: number;
  readonly fromFirst: Comparison;
  readonly competitive: boolean;
}

/** The free energy is in kT above the first model's. The probability is that the true arrangement is in the model's cluster. */
export type WeighedModel = RankedModel & { readonly freeEnergy: number; readonly probability: number };

export interface ByProbability {
  readonly kind: 'probability';
  readonly models: readonly WeighedModel[];
  /** The probability of an arrangement that further runs would find. */
  readonly unfound: number;
  /** In Å: how far the first model's links were bent from the arrangement that its probability belongs to. */
  readonly bent: number;
  /** Where the interface score had weight: the RMSD from the first model of each different arrangement that fits about as well. */
  readonly scatteringRivals?: readonly number[];
  /** The best that was found without that score. */
  readonly bestFitting?: Score;
}

export type Ranking =
  | ByProbability
  | { readonly kind: 'free-energy'; readonly models: readonly Omit<WeighedModel, 'probability'>[] }
  | { readonly kind: 'fit' | 'runs'; readonly models: readonly RankedModel[] };

interface Judge {
  readonly inputs: Planned;
  readonly compare: Compare;
}

/** Beside a refined conformation, those whose links cannot be built are left out. */
const isBuildable = (model: ScoredModel, refined?: ScoredModel): boolean =>
  !refined || strainOf(model) <= STRAINED * Math.max(SOUND, strainOf(refined));

function againstFirst<T extends ScoredModel>({ inputs, compare }: Judge, first: ScoredModel, model: T) {
  return { ...model, fromFirst: compare(model.poses, first.poses), competitive: competes(inputs, first, model) };
}

/** Every run, by its target. A refined conformation takes the place of the run that it came from. */
function rankRuns(judge: Judge, [best, ...others]: readonly BuiltModel[], refined?: ScoredModel): RankedModel[] {
  const runs = [{ ...best, ...refined }, ...others.filter((model) => isBuildable(model, refined))];
  return cluster(runs, judge.compare, judge.inputs.parameters.clusters.classicRadius, Infinity)
    .flatMap((group, i) => group.members.map((run) => ({ run, more: { ...recurrenceOf(group), cluster: i + 1 } })))
    .sort((a, b) => runs.indexOf(a.run) - runs.indexOf(b.run))
    .map(({ run, more }) => againstFirst(judge, runs[0], { ...run, ...more }));
}

/** A refined conformation takes the place of the model in whose cluster it lies, if there is one. */
function rankByFit(judge: Judge, models: readonly BuiltModel[], refined?: ScoredModel): RankedModel[] {
  const best = refined ?? models.toSorted(byTarget)[0];
  const gaps = models.map(({ poses }) => judge.compare(poses, best.poses).apart);
  const nearest = Math.min(...gaps);
  const origin = nearest < judge.inputs.parameters.clusters.radius ? models[gaps.indexOf(nearest)] : undefined;
  const others = models.filter((model) => model !== origin && isBuildable(model, best)).sort(byTarget);
  return [{ ...(origin ?? { found: 0, runs: 0, spread: 0 }), ...best }, ...others].map((model, i) =>
    againstFirst(judge, best, { ...model, cluster: i + 1 }),
  );
}

/** The error of a mixture's shares grows by how far the probable arrangements disagree on them. */
function withRivalShares({ curves }: Score, all: readonly Score[], probabilities: readonly number[]): Score['curves'] {
  return curves.map((fit, i) => {
    const variance = (c: number): number =>
      sum(all.map((other, k) => probabilities[k] * (other.curves[i].fractions![c] - fit.fractions![c]) ** 2)) /
      sum(probabilities);
    return fit.fractionErrors
      ? { ...fit, fractionErrors: fit.fractionErrors.map((error, c) => Math.sqrt(error ** 2 + variance(c))) }
      : fit;
  });
}

/** A refined conformation is docked as the first model is, and so takes its place and its probability. */
function rankByProbability({ inputs, compare }: Judge, built: BuiltModels, refined?: ScoredModel): ByProbability {
  const { clusters, probabilities: parameters } = inputs.parameters;
  const weighing = { ...built, clusters: [...built.models, ...built.unbuilt] };
  const { listed, unfound } = probabilitiesOf(weighing, parameters);
  const probabilities = listed.slice(0, built.models.length);
  const first = { ...built.models[0], ...refined };
  const models = [first, ...built.models.slice(1)]
    .map((model, i) => ({
      ...model,
      curves: withRivalShares(model, built.models, probabilities),
      fromFirst: compare(model.poses, first.poses),
      probability: probabilities[i],
      competitive: probabilities[i] >= parameters.rivalShare * probabilities[0],
    }))
    .filter(
      (model, i) => !refined || i === 0 || (isBuildable(model, refined) && model.fromFirst.apart >= clusters.radius),
    )
    .map((model, i) => ({ ...model, cluster: i + 1 }));
  const ranking = {
    kind: 'probability',
    models,
    unfound,
    bent: compare(first.poses, built.models[0].poses).apart,
  } as const;
  const { terms } = first;
  if (!built.guided || !terms) return ranking;
  const alike = built.guided.all.filter(
    ({ misfit, penalty }) =>
      misfit < terms.misfit + parameters.fitsAsWell && penalty < terms.penalty + 2 * parameters.fitsAsWell,
  );
  // The first model's own cluster is no rival, however far it has been bent.
  const scatteringRivals = cluster([built.models[0], ...alike], compare, clusters.variantRadius, Infinity)
    .slice(1)
    .map(({ members }) => compare(members[0].poses, first.poses))
    .filter(({ apart }) => !refined || apart > clusters.variantRadius)
    .map(({ rmsd }) => rmsd);
  return { ...ranking, scatteringRivals, bestFitting: built.bestFitting };
}

/** `refined` is the best single conformation of a sample with links. Its `others`, if it has any list, take the place of the built models. */
export function rankModels(
  judge: Judge,
  built: BuiltModels,
  refined?: ScoredModel,
  others?: readonly ScoredModel[],
): Ranking {
  const { kind } = built.method;
  if (others) {
    const once = { found: 0, runs: 0, spread: 0, run: 0, freeEnergy: 0 };
    const apart = others.filter(({ poses }) => poses.length === 1 || judge.compare(poses, refined!.poses).apart > 1);
    const models = [refined!, ...apart];
    return {
      kind: 'fit',
      models: models.map((model, i) => againstFirst(judge, refined!, { ...once, ...model, cluster: i + 1 })),
    };
  }
  if (kind === 'runs') return { kind, models: rankRuns(judge, built.models, refined) };
  if (kind === 'fit') return { kind, models: rankByFit(judge, built.models, refined) };
  const ranking = rankByProbability(judge, built, refined);
  return kind === 'probability' ? ranking : { kind, models: ranking.models };
}
