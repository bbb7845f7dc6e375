// Gives refined conformers their atoms. The true curves then correct the coarse ones, and the refinement goes on with those.
import * as L from '../../backends/chains/layout';
import { sum } from '../../maths/numbers';
import { strainOf } from '../../model/flexible/conformation';
import { SOUND } from '../../model/flexible/relax';
import type { Phases } from '../../model/parameters/models';
import { chi2Of, type Built, type ChainSearch, type Weighed } from './chain-search';
import { doubtCostOf } from './evolve';
import type { Candidate } from './scorer';

/** Builds the candidates, and refines them with their own corrections, several times. It gives the best that each line reached. */
export async function realised(
  search: ChainSearch,
  given: readonly Candidate[],
  stages: Phases,
): Promise<Weighed<Built>[]> {
  const { strainCost } = search.parameters;
  const doubtCost = doubtCostOf(search.context.inputs, given[0].states.length);
  const costOf = ({ cost, states }: Candidate<Built>): number =>
    cost +
    sum(
      states.map(
        ({ conformation, result }) =>
          10 * strainCost * Math.max(0, strainOf(conformation) / SOUND - 1) ** 2 + doubtCost * result[L.RESULT_DOUBT],
      ),
    );
  let [lines, present]: [Candidate<Built>[], Candidate[]] = [[], [...given]];
  let origins = [...given.keys()];
  let scorer = search.scorerAt(search.weighed(given[0]).locals);
  for (let stage = 0, before = Infinity; ; stage++) {
    const built = await Promise.all(
      present.map(({ states }) => Promise.all(states.map((state) => search.build(state)))),
    );
    const best = search.weighed(
      built
        .map((states) => scorer.candidateOf(states))
        .concat(lines)
        .reduce((a, b) => (costOf(b) < costOf(a) ? b : a)),
    );
    search.watcher.onBest(best);
    scorer = search.scorerAt(best.locals);
    lines = lines.map(({ states }) => scorer.candidateOf(states));
    const fresh = built.map((states) => scorer.candidateOf(states));
    fresh.forEach(
      (one, k) => !(lines[origins[k]] && costOf(lines[origins[k]]) < costOf(one)) && (lines[origins[k]] = one),
    );
    const isDone =
      stage === stages.length ||
      search.isAtNoise(best) ||
      (!stages[stage - 1]?.[2] && search.isSlight(before - chi2Of(best), best));
    before = chi2Of(best);
    if (isDone) return lines.toSorted((a, b) => costOf(a) - costOf(b)).map((one) => search.weighed(one));
    const [rounds, count, heat] = stages[stage];
    origins = [...lines.keys()].sort((a, b) => costOf(lines[a]) - costOf(lines[b])).slice(0, count);
    const starts = origins.map((k) => lines[k]);
    present = await search.evolved(scorer, starts, {
      rounds: rounds * starts[0].states.length,
      survivors: starts.length,
      largestTurn: heat > 0 ? 1 : search.parameters.correctingTurn,
      heat,
    });
    origins = present.map(
      ({ states }) => origins[starts.findIndex((start) => start.states[0].correction === states[0].correction)],
    );
  }
}
