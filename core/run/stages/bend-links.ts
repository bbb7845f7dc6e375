// The stage of the states for a sample with links: its pool is reweighted, and the best single conformations and ensembles are refined.
import { overCurves } from '../../analysis/credibility';
import { findingsIn, histogramOf, type Distributed } from '../../analysis/distribution';
import {
  demandedOf,
  isAdequate,
  isSignificant,
  soleRivalOf,
  stateMarginOf,
  type Ensembles,
} from '../../analysis/ensemble';
import { effectiveSize } from '../../maths/maximum-entropy';
import { gyrationRadius } from '../../maths/points';
import { isStrained, templatesOf, type Conformation } from '../../model/flexible/conformation';
import { faultsOf, flawsIn } from '../../model/stereochemistry/faults';
import { particleOf } from '../../scattering/assemble';
import { coresOf } from '../../search/bending';
import type { BuiltModel } from '../../search/candidates';
import { ChainSearch, type Built, type Weighed } from '../../search/chains/chain-search';
import { dMaxOf, rgOf, separationOf, type ChainContext } from '../../search/chains/context';
import { reweightedPool } from '../../search/chains/distribution';
import { largerEnsemble, retriedEnsemble, weightErrors, type Estimate } from '../../search/chains/ensembles';
import type { Local } from '../../search/chains/fitter';
import { realised } from '../../search/chains/realise';
import { bestSingles, retriedSingles } from '../../search/chains/singles';
import type { ScoredModel } from '../../search/score';
import type { Task } from '../../search/task';
import { counted } from '../../wording';
import { chainContext, PoolFiller } from './draw-pool';
import type { PreparedSearch } from './prepare';
import type { FittedStates } from './states';

/** Of subunits, whose distances are given. */
const MOST_PAIRS = 300;
/** So many values of the pool's Rg are listed one by one. */
const LISTED_RG = 500;

const flawsOf = (model: ScoredModel): number => flawsIn(model.faults) + Number(isStrained(model)) / 2;

const curvesOf = (locals: readonly Local[]) => ({ curves: locals.map(({ fit }) => fit) });

async function distributionOf(
  { control }: PreparedSearch,
  { problem }: ChainContext,
  search: ChainSearch,
  show: (locals: readonly Local[]) => void,
) {
  const measure = (of: (result: Float32Array) => number): Float64Array => Float64Array.from(search.results, of);
  const sizes = measure((result) => rgOf(problem, result));
  const found = await reweightedPool(search, (weights, locals) => {
    control.show({
      pool: {
        size: sizes.length,
        rg: histogramOf(sizes, { weights }),
        effectiveSize: Math.round(effectiveSize(weights)),
      },
    });
    show(locals);
  });
  const { bodies } = problem.skeleton;
  const order = [...bodies.keys()].sort((a, b) => bodies[a].subunit - bodies[b].subunit);
  const pairs = order.flatMap((a, k) =>
    order.slice(k + 1).flatMap((b) => (bodies[a].group === bodies[b].group ? [] : [[a, b]])),
  );
  const rg = histogramOf(sizes, found);
  const distribution: Distributed = {
    ...{ poolSize: sizes.length, effectiveSize: Math.round(effectiveSize(found.weights)) },
    ...(found.theta < Infinity && { theta: Number(found.theta.toPrecision(3)) }),
    poolChi2: found.before.map(({ fit }) => fit.quality.chi2),
    ...{
      rg,
      dMax: histogramOf(
        measure((result) => dMaxOf(problem, result)),
        found,
      ),
    },
    distances: pairs.slice(0, MOST_PAIRS).map((pair) => ({
      subunits: [bodies[pair[0]].subunit + 1, bodies[pair[1]].subunit + 1],
      ...histogramOf(
        measure((result) => separationOf(result, pair)),
        found,
      ),
    })),
    ...{ ...findingsIn(rg), ...curvesOf(found.locals) },
  };
  // Short loops alone keep their shapes, and so have none.
  return {
    distribution: problem.skeleton.torsions.length > 0 ? distribution : undefined,
    locals: found.locals,
    poolRg: [...sizes.filter((_, i) => i % Math.ceil(sizes.length / LISTED_RG) === 0)],
  };
}

/** What has been found so far, which a stop leaves as it is. */
interface Found {
  spread?: Awaited<ReturnType<typeof distributionOf>>;
  singles: Weighed<Built>[];
  /** From two states on, by their corrected coarse curves. */
  larger: Estimate[];
  ensemble?: Weighed<Built>;
}

export async function bendLinks(
  prepared: PreparedSearch,
  models: readonly BuiltModel[],
  task: Task,
): Promise<FittedStates> {
  const { inputs, pool, control, monitor, geometry } = prepared;
  const { sampler, states: plan } = inputs.choices;
  const count = plan.kind === 'fitted' ? plan.count : 1;
  const [first] = models;
  const found: Found = { singles: [], larger: [] };
  const fitsBySize = () =>
    [found.singles[0], ...found.larger.map(({ best }) => best)].map(({ locals }) => curvesOf(locals));
  let [conformers, rounds, activity, begun] = [0, 0, '', 0];
  let search: ChainSearch | undefined;
  let hasSingles = false;
  const progress = (): void =>
    task.update(activity, begun + ((1 - begun) * rounds) / (rounds + (count === 1 ? 15 : 40)));
  const show = (locals: readonly Local[], state: Partial<Conformation> & Pick<Conformation, 'poses'> = first): void =>
    monitor.showFits(
      state,
      locals.map(({ fit }) => fit.fit),
      0,
    );

  const finished = await task.finishes(async () => {
    const docked = {
      poses: first.poses,
      cores: coresOf(inputs, geometry, first.poses),
      templates: templatesOf({ chains: [], ...first }),
    };
    const context = chainContext(prepared, await prepared.openChains(docked));
    const filler = new PoolFiller(prepared, context);
    const share = sampler.kind === 'chains' ? 0 : 0.4;
    // A pool that the time budget ended is left as it is.
    const isCut = filler.finished.length > 0 && control.checkpoint.stop?.reason === 'time';
    await filler.fill(
      task,
      (run) => !isCut && (run === 1 || !task.hasDeadline || sampler.kind === 'chains'),
      (text, part) => task.update(text, share * part),
    );
    [activity, begun] = ['Reweighting the pool', share];
    progress();
    search = new ChainSearch(context, filler.finished, task, {
      onRounds: (done, mutations) => (monitor.count(mutations), (rounds += done), progress()),
      onBuilt: () => conformers++,
      onBest(best) {
        show(best.locals, best.states[0].conformation);
        if (best.states.length > 1) found.ensemble = best;
        else if (!hasSingles) found.singles = [best];
      },
    });
    found.spread = await distributionOf(prepared, context, search, show);
    activity = 'Fitting 1 state';
    await search.solvate(found.spread.locals);
    found.singles = await bestSingles(
      search,
      found.spread.locals,
      sampler.kind === 'local' ? 'alone' : sampler.kind === 'chains' ? undefined : 'too',
    );
    hasSingles = true;
    const isDue = (size: number): boolean =>
      count === 'auto'
        ? size <= inputs.parameters.states.mostStates &&
          size <= demandedOf(inputs, fitsBySize()) + 1 &&
          !isAdequate(inputs, fitsBySize().at(-1)!)
        : size <= count;
    for (let size = 2; isDue(size); size++) {
      activity = `Fitting ${counted(size, 'state')}`;
      found.larger.push(await largerEnsemble(search, found.larger.at(-1)?.best ?? found.singles[0]));
    }
    // An ensemble or a single state that was sought too briefly would pass for evidence of a further state.
    for (let size = count === 'auto' ? demandedOf(inputs, fitsBySize()) - 1 : 0; size > 1; size--) {
      activity = `Fitting ${counted(size, 'state')}`;
      found.larger[size - 2] = await retriedEnsemble(search, found.larger[size - 2], found.larger[size - 1]);
    }
    if ((count === 'auto' || count === 1) && sampler.kind === 'chains') {
      activity = 'Fitting 1 state';
      const others = [found.spread.locals, ...found.larger.map(({ best }) => best.locals)];
      found.singles = await retriedSingles(
        search,
        found.singles,
        others,
        ({ locals }) => demandedOf(inputs, fitsBySize().with(0, curvesOf(locals))) > 1,
      );
    }
    const size = count === 'auto' ? demandedOf(inputs, fitsBySize()) : count;
    activity = `Building ${counted(size, 'state')}`;
    if (size > 1)
      found.ensemble = (
        await realised(search, found.larger[size - 2].candidates, inputs.parameters.chains.ensembleCorrections)
      )[0];
  });
  const { spread, singles, larger, ensemble } = found;
  const cutAt = finished ? undefined : singles.length === 0 ? 1 : larger.length + 2;
  if (singles.length === 0) return { cutAt, conformers, distribution: spread?.distribution };

  const asWritten = ({ conformation }: Built, rebuilds = true): Promise<Conformation> =>
    pool.run((worker) => worker.finish(conformation, rebuilds));
  const listed = sampler.kind === 'chains' ? singles : singles.slice(0, 1);
  const [scored, states] = await Promise.all([
    Promise.all(
      listed.map(({ states: [state] }, k) =>
        asWritten(state, k === 0).then((built) => pool.run((worker) => worker.score(built.poses, built))),
      ),
    ),
    Promise.all((ensemble?.states ?? []).map((state) => asWritten(state))),
  ]);
  const [refined, ...others] = [
    ...scored,
    ...(sampler.kind === 'chains' || flawsOf(first) >= flawsOf(scored[0]) || isSignificant(inputs, first, scored[0])
      ? []
      : [first]),
  ].sort((a, b) => flawsOf(a) - flawsOf(b) || a.target - b.target);
  const result = {
    refined,
    others: sampler.kind === 'chains' ? others.filter((model) => flawsOf(model) === 0) : undefined,
    cutAt,
    conformers,
    evaluations: monitor.evaluations,
    distribution: spread!.distribution,
  };
  if (count === 1 || (cutAt && larger.length === 0)) return result;

  const rgOfAtoms = (state: Conformation): number =>
    gyrationRadius(
      inputs.curves
        .map(({ assembly }) => particleOf(inputs, assembly, state).xyz)
        .reduce((a, b) => (b.length > a.length ? b : a)),
    );
  const single = { chains: [], ...refined };
  const together =
    states.length > 1 ? { curves: await pool.run((worker) => worker.fitStates(states, ensemble!.weights)) } : undefined;
  const bySize = fitsBySize().map((estimate, k) =>
    k === 0 ? { curves: refined.curves } : together && k === states.length - 1 ? together : estimate,
  );
  const holds = together && isSignificant(inputs, refined, together);
  const soleRival =
    holds && plan.kind === 'fitted' && plan.from === 'first' && sampler.kind !== 'chains'
      ? soleRivalOf(inputs, models, together)?.chi2
      : undefined;
  const demanded = !holds || soleRival ? 1 : count === 'auto' ? states.length : demandedOf(inputs, bySize);
  const alone = {
    states: [{ ...single, rg: rgOfAtoms(single) }],
    weights: [1],
    weightErrors: [0],
    curves: refined.curves,
  };
  const chosen: Ensembles['chosen'] =
    together && (count !== 'auto' || demanded > 1)
      ? {
          ...{ ...together, weights: ensemble!.weights },
          states: states.map((state) => ({ ...state, rg: rgOfAtoms(state), faults: faultsOf(inputs, state) })),
          weightErrors: weightErrors(
            search!,
            ensemble!,
            overCurves(inputs, together, ({ noise }) => noise.level),
            stateMarginOf(inputs, together),
          ),
        }
      : alone;
  return {
    ...result,
    ensembles: { bySize, demanded, chosen, soleRival, rg: alone.states[0].rg, poolRg: spread!.poolRg },
  };
}
