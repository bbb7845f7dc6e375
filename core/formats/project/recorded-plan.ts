// The kinds of method behind a stored result. One that is older than its `plan` shows them by what it holds.
import { askedSampler, type Choices } from '../../model/plan';
import type { Summary } from './summary';

type Kinds = { [Topic in 'sampler' | 'objective' | 'ranking']: Choices[Topic]['kind'] };

export function recordedKinds({ plan, project, objective, models: [first] }: Summary): Kinds {
  if (plan) return { sampler: plan.sampler.kind, objective: plan.objective.kind, ranking: plan.ranking.kind };
  const sampler = askedSampler(project).kind;
  if (sampler === 'classic') return { sampler, objective: 'chi2', ranking: 'runs' };
  if (first?.freeEnergy === undefined) return { sampler, objective: 'chi2', ranking: 'fit' };
  const ranking = first.probability === undefined ? 'free-energy' : 'probability';
  return { sampler, objective: objective?.closestFit ? 'closest-fit' : 'free-energy', ranking };
}

/** In seconds, without pauses. The oldest results know only that of the sampling. */
export const secondsOf = ({ timings, annealSeconds }: Summary): number =>
  timings ? timings.setup + timings.sampling + timings.host : annealSeconds;

/** Whether its models are solutions that were counted and clustered, and not a few refined examples. */
export const hasClusters = (summary: Summary): boolean =>
  !['chains', 'hinges'].includes(recordedKinds(summary).sampler);
