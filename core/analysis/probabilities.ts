// The probability that each of the auto strategy's clusters holds the truth.
import { logSumExp, sum } from '../maths/numbers';
import type { MethodParameters } from '../model/parameters';

export interface Weighing {
  /** The listed clusters: their free energies in kT, and how many of the `runs` found each. */
  readonly clusters: readonly { readonly freeEnergy: number; readonly runs: number }[];
  readonly runs: number;
  /** The free energy from which the clusters that were found, but are not listed, begin. */
  readonly unlistedFrom: number;
}

export interface Probabilities {
  readonly listed: number[];
  /** That the truth is an arrangement which further runs would find. */
  readonly unfound: number;
}

/**
 * The odds that runs which find a cluster only so often have all missed another like it. If runs were independent and all funnels
 * equally wide, the trials would be their number, as in the estimate of Horvitz and Thompson (1952). Deep funnels are often narrow,
 * so they are fewer. One run shows no recurrence, and counts as one of two.
 */
function unfoundFor(found: number, runs: number, mostTrials: number): number {
  const all = Math.max(2, runs, found);
  const missed = (1 - Math.max(1, found) / all) ** Math.min(all, mostTrials);
  return missed / (1 - missed);
}

/** The listed add up to less than 1. */
export function probabilitiesOf(
  { clusters, runs, unlistedFrom }: Weighing,
  { temperature, unlisted, unfound, trials, leadScale, mostLead, neverSure }: MethodParameters['probabilities'],
): Probabilities {
  const logs = [
    ...clusters.map(({ freeEnergy }) => -freeEnergy / temperature),
    Math.log(unlisted) - unlistedFrom / temperature,
  ];
  const total = logSumExp(logs);
  const shares = clusters.map((_, i) => Math.exp(logs[i] - total));
  // An arrangement that leads all others by far is no chance minimum, however seldom it was found.
  const lead = Math.min(clusters[1]?.freeEnergy ?? Infinity, unlistedFrom) - (clusters[0]?.freeEnergy ?? 0);
  const like = sum(clusters.map((cluster, i) => shares[i] * unfoundFor(cluster.runs, runs, trials)));
  const odds = unfound * like * Math.exp(-Math.min(lead, mostLead) / leadScale);
  return { listed: shares.map((share) => ((1 - neverSure) * share) / (1 + odds)), unfound: odds / (1 + odds) };
}
