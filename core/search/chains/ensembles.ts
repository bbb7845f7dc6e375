// The few conformations that fit best together, and how well the data know their weights.
import { bestSubsets } from '../../maths/best-subsets';
import { mean, sum } from '../../maths/numbers';
import { shareErrors } from '../../target/fit-mixture';
import { chi2Of, type ChainSearch, type Weighed } from './chain-search';
import { rgOf } from './context';
import type { Candidate, Conformer } from './scorer';

/** Of one size, by their corrected coarse curves: the best, and it with its nearest rival. Nothing is built. */
export interface Estimate {
  readonly best: Weighed;
  readonly candidates: readonly Candidate[];
}

async function refined(search: ChainSearch, starts: readonly Candidate[]): Promise<Estimate> {
  const candidates = await search.evolved(search.scorerAt(search.weighed(starts[0]).locals), starts, {
    rounds: search.parameters.ensembleRounds * starts[0].states.length,
    ...{ survivors: 2, largestTurn: 1, heat: search.parameters.ensembleHeat },
  });
  return { best: search.weighed(candidates[0]), candidates };
}

/** With one more state. */
export function largerEnsemble(search: ChainSearch, smaller: Weighed): Promise<Estimate> {
  const { ensembleStarts, offered } = search.parameters;
  const [scorer, size] = [search.scorerAt(smaller.locals), smaller.states.length + 1];
  const all = [...smaller.states, ...search.members.slice(0, offered)];
  const anyOf = (): number => Math.floor(search.random() * all.length);
  const starts = [
    [...smaller.states.keys()],
    ...Array.from({ length: ensembleStarts }, () => Array.from({ length: size }, anyOf)),
  ];
  const subsets = bestSubsets(all.map(scorer.columnOf), scorer.linear.target, size, starts).map(({ members }) =>
    scorer.candidateOf([...members, ...Array.from({ length: size - members.length }, anyOf)].map((k) => all[k])),
  );
  // Where all starts lead to one subset, it is annealed twice.
  return refined(search, subsets.length > 1 ? subsets : [...subsets, ...subsets]);
}

/** Seeks an ensemble again, from itself and from a larger one without each of its states in turn. */
export async function retriedEnsemble(
  search: ChainSearch,
  own: Estimate,
  { best, candidates: [{ states }] }: Estimate,
): Promise<Estimate> {
  const scorer = search.scorerAt(best.locals);
  const size = own.candidates[0].states.length;
  const starts = [
    ...states.map((_, k) => states.toSpliced(k, 1).slice(0, size)),
    ...own.candidates.map((one) => one.states),
  ]
    .map((some) => scorer.candidateOf(some))
    .sort((a, b) => a.cost - b.cost);
  const again = await refined(search, [...starts, ...starts]);
  return chi2Of(again.best) < chi2Of(own.best) ? again : own;
}

/**
 * Standard errors of the weights: of these very states, and from other ensembles of the pool that fit within `margin` of its best,
 * whose states are matched to these by their order in Rg. `level` is the variance of the noise over the stated one.
 */
export function weightErrors(
  search: ChainSearch,
  { states, weights, locals }: Weighed,
  level: number,
  margin: number,
): number[] {
  const scorer = search.scorerAt(locals);
  const points = mean(locals.map(({ fit }) => fit.fit.length));
  const linear = shareErrors(states.map(scorer.columnOf), weights, Math.sqrt(points / level));
  const all = [...states, ...search.members.slice(0, search.parameters.offered)];
  const starts = Array.from({ length: search.parameters.ensembleStarts }, () =>
    states.map(() => Math.floor(search.random() * all.length)),
  );
  const subsets = bestSubsets(all.map(scorer.columnOf), scorer.linear.target, states.length, [
    [...states.keys()],
    ...starts,
  ]);
  const bySize = (some: readonly Conformer[]): number[] =>
    [...some.keys()].sort(
      (a, b) => rgOf(search.context.problem, some[a].result) - rgOf(search.context.problem, some[b].result),
    );
  const others = subsets
    .filter(({ members, cost }) => members.length === states.length && cost < subsets[0].cost + margin * locals.length)
    .map(({ members, amounts }) => bySize(members.map((k) => all[k])).map((k) => amounts[k] / sum(amounts)));
  const own = bySize(states);
  return weights.map((weight, k) =>
    Math.sqrt(linear[k] ** 2 + (mean(others.map((other) => (other[own.indexOf(k)] - weight) ** 2)) || 0)),
  );
}
