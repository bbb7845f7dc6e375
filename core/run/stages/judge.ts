// The judging stage: why the search ended, its verdict, and what to warn of.
import { diagnoseModel, type Diagnosed, type ModelDiagnosis } from '../../analysis/diagnose-model';
import { dissociationsOf } from '../../analysis/dissociation';
import { modelWarnings } from '../../analysis/model-warnings';
import type { Ranking } from '../../analysis/rank-models';
import type { Refinement } from '../../analysis/refinement';
import { summariseRefinement } from '../../analysis/refinement-findings';
import { verdictOn } from '../../analysis/verdict';
import type { Dissociation, Summary } from '../../formats/project/summary';
import { warningOf, type Diagnostic } from '../../model/diagnostics';
import type { BuiltModels } from '../../search/candidates';
import { counted, listed } from '../../wording';
import type { PreparedSearch } from './prepare';
import { INTERRUPTED } from './sample';
import type { FittedStates } from './states';

export interface Judgement extends Pick<Summary, 'stop' | 'verdict'> {
  readonly warnings: readonly Diagnostic[];
  readonly dissociation: Dissociation[];
  readonly refinement?: Summary['refinement'];
}

/** What was being done, and what that leaves open. */
function unfinishedWork({ control }: PreparedSearch, { cutAt }: FittedStates): [work: string, doubt: string][] {
  const { cutShort } = control.checkpoint;
  const rigid = control.stoppedIn && control.stoppedIn !== 'states';
  const all: [boolean, string, string][] = [
    [cutShort.includes('polish') || !!rigid, 'polishing', 'the models may fit worse than they could'],
    [cutShort.includes('build'), 'building of the models', 'some models may be missing'],
    [cutAt === 1, 'fitting of 1 state', 'no ensemble was tried'],
    [!!cutAt && cutAt > 1, `fitting of ${counted(cutAt ?? 0, 'state')}`, 'the data may demand more states'],
  ];
  return all.flatMap(([applies, work, doubt]) => (applies ? [[work, doubt]] : []));
}

export function judge(
  search: PreparedSearch,
  built: Pick<BuiltModels, 'faults' | 'listed' | 'start'>,
  states: FittedStates,
  ranking: Ranking,
  refinement?: Refinement,
): Judgement {
  const { inputs, geometry, context, chains, control, monitor } = search;
  const { stop: sampled = INTERRUPTED, state } = control.checkpoint;
  const { ensembles, distribution } = states;
  const open = unfinishedWork(search, states);
  const cut = `The time budget of ${inputs.project.search.maxSeconds} s ran out in the ${listed(open.map(([work]) => work))}.`;
  const stop: Summary['stop'] = control.stoppedIn
    ? INTERRUPTED
    : open.length > 0 && (context ?? chains ?? refinement)
      ? { reason: 'time', text: `${sampled.text} ${cut}` }
      : sampled;
  const [cause, advice] = control.stoppedIn
    ? ['The search was stopped', 'Resume the search']
    : ['The time budget ran out', 'Give the search more time'];
  const unfinished =
    open.length > 0 ? ([`${cause}, so ${listed(open.map(([, doubt]) => doubt))}.`, `${advice}.`] as const) : undefined;
  const diagnoses = new Map<Diagnosed, ModelDiagnosis>();
  const diagnose = (model: Diagnosed): ModelDiagnosis =>
    diagnoses.get(model) ?? diagnoses.set(model, diagnoseModel(inputs, ranking, model)).get(model)!;

  const dissociation = dissociationsOf(inputs, ranking.models[0].curves);
  const runs = Object.keys(state.runs).length;
  const { evaluations } = monitor;
  const start = built.start && {
    ...built.start,
    rmsd: search.compare(ranking.models[0].poses, built.start.poses).rmsd,
  };
  const outcome = {
    inputs,
    geometry,
    ranking,
    ensembles,
    distribution,
    dissociation,
    stop,
    unfinished,
    runs,
    evaluations,
    diagnose,
    refinement,
    start,
  };
  const verdict = verdictOn(outcome);
  const diameters = (distribution ? undefined : context)?.problem.constructs.map(({ qGrid }) => qGrid.diameter) ?? [];
  const ensemble = ensembles && ensembles.chosen.states.length > 1 ? ensembles.chosen : undefined;
  const { faults } = built;
  const warnings = [
    ...(faults.length > 0
      ? [warningOf('models-unscored', { count: faults.length, total: built.listed.length, cause: faults[0] })]
      : []),
    ...modelWarnings({ inputs, geometry, diameters }, ranking.models, ensemble),
  ];
  return { stop, verdict, warnings, dissociation, refinement: refinement && summariseRefinement(outcome, refinement) };
}
