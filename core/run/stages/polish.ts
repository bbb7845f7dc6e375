// The polishing stage: from the sampling's solutions to the candidates that are to be listed.
import { startOf } from '../../model/inputs';
import type { RankingMethod } from '../../model/plan';
import { posteriorWeights } from '../../search/calibrate';
import { MOST_LISTED, type Candidate, type Candidates } from '../../search/candidates';
import { unfinishedSolutions } from '../../search/classic';
import { recurrenceOf } from '../../search/cluster';
import type { SearchContext } from '../../search/context';
import { effortFor } from '../../search/effort';
import { ClusterPolisher } from '../../search/polish-clusters';
import { quench } from '../../search/quench';
import { finalSampling } from '../../search/standings';
import { allSolutions, byTarget, type Found, type SearchState } from '../../search/strategy';
import type { Task } from '../../search/task';
import type { PreparedSearch } from './prepare';

export const TOO_EARLY: RankingMethod = {
  kind: 'fit',
  reason: 'The search ended too early to weigh its arrangements.',
};

function unweighed(method: RankingMethod, solutions: readonly Found[]): Candidates {
  const listed = solutions.map(({ poses, found, run }) => ({ poses, found, run, runs: 1, spread: 0, freeEnergy: 0 }));
  return { method, listed, runs: 0, unlistedFrom: 0 };
}

/** The best clusters, with room kept for the best rival of the first, however many variants come before it. */
function shortlist({ compare, inputs }: SearchContext, ranked: readonly Candidate[]): Candidate[] {
  const most = MOST_LISTED.clusters;
  const rival = ranked.findIndex(
    ({ poses }) => compare(poses, ranked[0].poses).apart > inputs.parameters.clusters.variantRadius,
  );
  return rival < most ? ranked.slice(0, most) : [...ranked.slice(0, most - 1), ranked[rival]];
}

/** The unguided solutions are polished on the scattering alone. */
async function polishClusters(context: SearchContext, state: SearchState, task: Task): Promise<Candidates> {
  const { inputs, problem } = context;
  const solutions = allSolutions(state);
  const sampling = finalSampling(context, state);
  const weights = posteriorWeights(inputs);
  const [own, others] = [false, true].map((flag) => solutions.filter(({ unguided = false }) => unguided === flag));
  const guided = new ClusterPolisher(context, task, 'guided', own, weights, effortFor(inputs, problem).polished);
  const unguided = new ClusterPolisher(
    context,
    task,
    'unguided',
    others,
    posteriorWeights(inputs, 0),
    inputs.parameters.polish.mostUnguided,
  );
  const finished = await task.finishes(() =>
    Promise.all([
      guided.polish(sampling, (part) => task.update('Polishing the best clusters', part)),
      unguided.polish(sampling),
    ]),
  );
  const clusters = guided.clusters();
  if (clusters.length === 0) return unweighed(TOO_EARLY, own.slice(0, 1));
  const candidates = clusters.map((one): Candidate => ({
    ...{ poses: one.poses, run: one.members[0].run, terms: one.polished, ...recurrenceOf(one) },
    freeEnergy: one.freeEnergy - clusters[0].freeEnergy,
  }));
  const listed = shortlist(context, candidates);
  const last = listed.at(-1)!.freeEnergy;
  // A short list holds all that was found, unless that is only the few arrangements that the calibration run keeps.
  const isWhole = listed.length < MOST_LISTED.clusters && own.some(({ run }) => run > 0);
  const ranked = {
    method: inputs.choices.ranking,
    listed,
    runs: new Set(own.map(({ run }) => run)).size,
    unlistedFrom: isWhole ? Math.max(last, guided.gapToRest) : last,
  };
  if (!finished || weights.interface === 0) return ranked;
  const byScattering = unguided.clusters();
  const all = [...clusters, ...byScattering].map(({ polished }) => polished!);
  return { ...ranked, guided: { all, unguided: byScattering.at(0)?.poses } };
}

export async function polishSolutions(
  { inputs, context, control, monitor }: PreparedSearch,
  task: Task,
): Promise<Candidates> {
  const { state } = control.checkpoint;
  const { sampler, ranking } = inputs.choices;
  const solutions = [...allSolutions(state), ...unfinishedSolutions(state)].sort(byTarget);
  const [best = { poses: monitor.leader?.poses ?? startOf(inputs), target: 0, found: 1, run: 1 }] = solutions;
  if (sampler.kind === 'chains') return unweighed(ranking, [{ ...best, poses: startOf(inputs) }]);
  if (sampler.kind === 'none') return unweighed(ranking, [best]);
  if (!context || solutions.length === 0)
    return unweighed(TOO_EARLY, [solutions.find(({ unguided }) => !unguided) ?? best]);
  if (sampler.kind !== 'classic') return polishClusters(context, state, task);
  let runs = solutions.slice(0, MOST_LISTED.runs);
  await task.finishes(async () => (runs = await quench(context, runs, task.signal)));
  return unweighed(ranking, runs);
}
