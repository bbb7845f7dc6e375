// The stage of the states for bodies without links: the best single conformation, and then ensembles of more states for as long as the data demand them.
import { overCurves } from '../../analysis/credibility';
import type { Distributed } from '../../analysis/distribution';
import { demandedOf, isAdequate, stateMarginOf, type Ensembles } from '../../analysis/ensemble';
import { sum } from '../../maths/numbers';
import type { Conformation } from '../../model/flexible/conformation';
import type { Planned } from '../../model/plan';
import { faultsOf } from '../../model/stereochemistry/faults';
import type { BuiltModel } from '../../search/candidates';
import type { Conformer, Selection } from '../../search/conformer';
import type { ScoredModel } from '../../search/score';
import { StateSearch } from '../../search/state-search';
import type { Task } from '../../search/task';
import type { CurveFit } from '../../target/fit-curve';
import { counted } from '../../wording';
import type { PreparedSearch } from './prepare';

export interface FittedStates {
  /** With links: the best single conformation. */
  readonly refined?: ScoredModel;
  /** Where the links alone were sampled: the best that the other starts reached. */
  readonly others?: readonly ScoredModel[];
  readonly distribution?: Distributed;
  /** Where more than one state was tried. */
  readonly ensembles?: Ensembles;
  /** The number of states whose fitting was cut short, unless that could not have changed the answer. */
  readonly cutAt?: number;
  readonly conformers: number;
  /** With links: those of the whole search, which a resumed one would lack. */
  readonly evaluations?: number;
}

type Fitted = Selection & { readonly curves: readonly CurveFit[] };

/** A guess at how many conformers it takes to fit up to so many states. A size usually needs twice its idle rounds. */
function expectedConformers({ parameters }: Planned, starts: number, sizes: number): number {
  const { builtMembers, survivorsByRound, idleRounds, cooling } = parameters.states;
  const rounds =
    (starts > 1 ? sum(survivorsByRound.map((most) => Math.min(most, starts))) : 0) + idleRounds * sizes * (sizes + 1);
  return starts + builtMembers + rounds * cooling.length;
}

export async function fitStates(
  { inputs, pool, context, monitor }: PreparedSearch,
  models: readonly BuiltModel[],
  task: Task,
): Promise<FittedStates> {
  const { states: plan } = inputs.choices;
  if (plan.kind === 'rigid' || !context) return { conformers: 0, cutAt: plan.kind === 'rigid' ? undefined : 1 };
  const { count } = plan;
  const starts = plan.from === 'every' ? models : models.slice(0, 1);
  let bySize: Fitted[] = [];
  let latest: Selection | undefined;
  let conformers = 0;
  const search = new StateSearch(context, task, () => {
    const size = bySize.length + 1;
    const expected = expectedConformers(inputs, starts.length, count === 'auto' ? Math.max(2, size + 0.3) : count);
    task.update(
      `Fitting ${counted(size, 'state')}: ${counted(++conformers, 'conformer')} built`,
      conformers / Math.max(expected, 1.15 * conformers),
    );
  });
  const written = new WeakMap<Conformer, Promise<Conformation>>();
  function asWritten(state: Conformer): Promise<Conformation> {
    if (!written.has(state))
      written.set(
        state,
        pool.run((worker) => worker.finish({ poses: state.poses, chains: [] }, true)),
      );
    return written.get(state)!;
  }
  async function fitted(selection: Selection): Promise<Fitted> {
    const conformations = await Promise.all(selection.states.map(asWritten));
    return { ...selection, curves: await pool.run((worker) => worker.fitStates(conformations, selection.weights)) };
  }
  function show(best: Selection): void {
    if (latest && latest.chi2 <= best.chi2) return;
    latest = best;
    monitor.showFits(best.states[0], monitor.fitsOf(context!, best.intensities), 0);
  }
  const isDue = ({ length } = bySize): boolean =>
    count === 'auto'
      ? length < inputs.parameters.states.mostStates && length <= demandedOf(inputs, bySize)
      : length < count;

  const finished = await task.finishes(async () => {
    await search.begin(starts.map(({ poses }) => poses));
    while (!search.isEmpty && isDue()) {
      const larger = await search.improve(bySize.length + 1, bySize.at(-1), show);
      // What was built for the larger may serve the smaller too, and they must have had the same chance.
      bySize = await Promise.all([...bySize.map((smaller, k) => search.select(k + 1, smaller)), larger].map(fitted));
    }
  });
  const last = bySize.at(-1);
  const cutAt = finished || (count === 'auto' && last && isAdequate(inputs, last)) ? undefined : bySize.length + 1;
  if (search.isEmpty || !last) return { cutAt, conformers };
  // The best that was seen of the unfinished size counts too.
  if (cutAt && latest?.states.length === cutAt) bySize = [...bySize, await fitted(latest)];
  if (bySize.length === 1) return { cutAt, conformers };

  const demanded = demandedOf(inputs, bySize);
  const chosen = bySize[Math.min(count === 'auto' ? demanded : count, bySize.length) - 1];
  const level = overCurves(inputs, chosen, ({ noise }) => noise.level);
  const weightErrors =
    chosen.states.length > 1 ? search.weightErrors(chosen, level, stateMarginOf(inputs, chosen)) : [0];
  const built = await Promise.all(chosen.states.map(asWritten));
  const states = built.map((state, k) => ({ ...state, rg: chosen.states[k].rg, faults: faultsOf(inputs, state) }));
  const ensembles = {
    ...{
      bySize: bySize.map(({ curves }) => ({ curves })),
      demanded,
      rg: bySize[0].states[0].rg,
      poolRg: search.poolRg,
    },
    chosen: { states, weights: chosen.weights, weightErrors, curves: chosen.curves },
  };
  return { ensembles, cutAt, conformers };
}
