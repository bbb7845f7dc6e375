// The single conformations that fit best.
import { STANDING } from '../../backends/chains/chain-backend';
import * as L from '../../backends/chains/layout';
import { isStrained } from '../../model/flexible/conformation';
import type { Phases } from '../../model/parameters/models';
import { chi2Of, type Built, type ChainSearch, type Weighed } from './chain-search';
import { meanCorrection, type Local } from './fitter';
import { gainOf } from './projection';
import { realised } from './realise';
import { byCost, type Conformer } from './scorer';

/** The members of the pool that fit best. Each further attempt has others. */
function startsFor(search: ChainSearch, locals: readonly Local[], attempt: number): Conformer[] {
  const scorer = search.scorerAt(locals);
  return search.members
    .map((one) => ({ one, cost: -gainOf(scorer.columnOf(one), scorer.linear.target) }))
    .sort(byCost)
    .filter((_, rank) => rank % (attempt + 1) === attempt)
    .slice(0, search.parameters.starts)
    .map(({ one }) => one);
}

/** The skeleton's own conformation. */
async function unbentOf({ context: { packed, backend }, task, common }: ChainSearch): Promise<Conformer> {
  const batch = { keys: new Uint32Array(2), angles: new Float32Array(packed[L.TORSIONS]) };
  const { angles, results } = await backend.bend(batch, STANDING, task.signal);
  return { angles, result: results, correction: common };
}

interface Annealing {
  /** The fit of the pool, or of several states. */
  readonly locals: readonly Local[];
  /** With the common correction, and then with each line's own. */
  readonly phases: Phases;
  readonly builtPhases: Phases;
  readonly largestTurn: number;
}

async function annealed(
  search: ChainSearch,
  starts: readonly Conformer[],
  { locals, phases, builtPhases, largestTurn }: Annealing,
): Promise<Weighed<Built>[]> {
  const { listed, listedIfOutdone, hopeless, corrections } = search.parameters;
  const scorer = search.scorerAt(locals);
  let lines = starts.map((one) => scorer.candidateOf([one]));
  let best = search.weighed(lines[0]);
  // The solvent is fitted anew between the phases, since the problem is linear only near it.
  for (const [phase, [rounds, survivors, heat]] of phases.entries()) {
    lines = await search.evolved(search.scorerAt(best.locals), lines, { rounds, survivors, heat, largestTurn });
    best = search.weighed(lines[0]);
    const agree =
      lines.length > 1 && search.isSlight(lines[Math.min(listed, lines.length) - 1].cost - lines[0].cost, best);
    const isOutdone = phase > 0 && chi2Of(best) > hopeless * chi2Of({ locals });
    const isEnough = search.isAdequate(best) && chi2Of(best) < chi2Of({ locals });
    const isDone = agree || isOutdone || isEnough || search.isAtNoise(best);
    if (isDone && lines[0].states[0].result[L.RESULT_DOUBT] < 0.1)
      return realised(search, lines.slice(0, isOutdone ? listedIfOutdone : listed), corrections);
  }
  return realised(search, lines.slice(0, listed), [...builtPhases, ...corrections]);
}

/** The best that several lines reached, the best first. With `given`, the skeleton's own conformation is a start, or the only one. */
export async function bestSingles(
  search: ChainSearch,
  locals: readonly Local[],
  given?: 'too' | 'alone',
): Promise<Weighed<Built>[]> {
  const { singlePhases, builtPhases, correctingTurn } = search.parameters;
  const own = given ? [await unbentOf(search)] : [];
  if (given !== 'alone')
    return annealed(search, [...startsFor(search, locals, 0), ...own], {
      locals,
      phases: singlePhases,
      builtPhases,
      largestTurn: 1,
    });
  const phases: Phases = singlePhases.map(([rounds, survivors]) => [rounds, survivors, 0]);
  return annealed(search, own, { locals, phases, builtPhases: [], largestTurn: correctingTurn });
}

/**
 * Where a single conformation could be the answer, it is sought again, and more slowly, for as long as it is strained, fits worse
 * than the pool, or `isOutdone` by an ensemble. `others` are the fits of the pool and then of the ensembles.
 */
export async function retriedSingles(
  search: ChainSearch,
  first: Weighed<Built>[],
  others: readonly (readonly Local[])[],
  isOutdone: (single: Weighed) => boolean,
): Promise<Weighed<Built>[]> {
  const { retryGap, retryPhases, retryBuiltPhases, listed, hopeless, retries, quickRetries, thoroughRetries } =
    search.parameters;
  const { effort } = search.context.inputs.project.search;
  const most = effort === 'thorough' ? thoroughRetries : effort === 'quick' ? quickRetries : retries;
  const rivals = others.map((locals) => chi2Of({ locals }));
  const isFlawed = ({ states: [state] }: Weighed<Built>): boolean => isStrained(state.conformation);
  // The more attempts have failed, the nearer it must be to deserve another.
  const isOpen = (best: Weighed<Built>, retry: number): boolean =>
    chi2Of(best) < hopeless ** (1 / (retry + 1)) * Math.min(...rivals) &&
    !search.isAtNoise(best) &&
    (isFlawed(best) || isOutdone(best) || chi2Of(best) > (1 + retryGap) * rivals[0]);
  let all = first;
  for (let retry = 0; retry < most && isOpen(all[0], retry); retry++) {
    // Each has other starts, another solvent, and the correction of the best so far.
    search.common = meanCorrection(all.map(({ states: [state] }) => state.correction));
    const locals = others[retry % others.length];
    const again = { locals, phases: retryPhases, builtPhases: retryBuiltPhases, largestTurn: 1 };
    all = [...all, ...(await annealed(search, startsFor(search, locals, retry + 1), again))]
      .sort((a, b) => Number(isFlawed(a)) - Number(isFlawed(b)) || chi2Of(a) - chi2Of(b))
      .slice(0, listed);
  }
  return all;
}
