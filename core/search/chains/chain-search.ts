// From a pool to what is reported of a flexible sample: its reweighting, the best single conformations, and the best few together.
// Atoms are built only for a few conformers, whose true curves correct the coarse ones of their like.
import { joinedFloats, resultWords, STANDING } from '../../backends/chains/chain-backend';
import { solvated } from '../../backends/chains/channels';
import * as L from '../../backends/chains/layout';
import { packChains } from '../../backends/chains/pack-chains';
import { bestSubsets } from '../../maths/best-subsets';
import { mean, sum } from '../../maths/numbers';
import { keyFor, randomStream } from '../../maths/random';
import { strainOf, type Conformation } from '../../model/flexible/conformation';
import { SOUND } from '../../model/flexible/relax';
import type { Corrections } from '../../model/parameters/models';
import { mixedPartials } from '../../scattering/solvent';
import { shareErrors } from '../../target/fit-mixture';
import type { Task } from '../task';
import { PURPOSE, rgOf, rowOf, type ChainContext } from './context';
import { doubtCostOf, evolve, type Evolution } from './evolve';
import { corrected, Fitter, meanCorrection, type Correction, type Local } from './fitter';
import type { PoolRun } from './pool';
import { byCost, gainOf, Scorer, type Candidate, type Conformer } from './scorer';
import { reweight, spectrumOf, type Reweighting } from './reweight';

export interface Built extends Conformer {
  readonly conformation: Conformation;
}

/** The heaviest first. */
export interface Weighed<State extends Conformer = Conformer> {
  readonly states: readonly State[];
  readonly weights: readonly number[];
  readonly locals: readonly Local[];
}

export interface Watcher {
  onRound(mutations: number): void;
  onBuilt(): void;
  /** The best of its size so far, with its atoms. */
  onBest(best: Weighed<Built>): void;
}

const chi2Of = ({ locals }: Pick<Weighed, 'locals'>): number => sum(locals.map(({ fit }) => fit.robustChi2));

export class ChainSearch {
  readonly results: Float32Array[];
  private readonly fitter: Fitter;
  /** The members of the pool that can be built, each with its place in it. */
  private kept: (Omit<Conformer, 'correction'> & { index: number })[] = [];
  private typical: readonly Built[] = [];
  private common!: Correction;
  private readonly random: () => number;
  private draws = 0;
  private evolutions = 0;

  constructor(
    private readonly context: ChainContext,
    runs: readonly PoolRun[],
    private readonly task: Task,
    private readonly watcher: Watcher,
  ) {
    const [words, torsions] = [resultWords(context.packed), context.packed[L.TORSIONS]];
    this.results = [];
    for (const { results, angles, kept } of runs) {
      for (let i = 0; i < results.length / words; i++) this.results.push(rowOf(results, i, words));
      for (let k = 0, index = this.results.length - kept; k < kept; k++, index++)
        this.kept.push({ index, result: this.results[index], angles: rowOf(angles, k, torsions) });
    }
    this.fitter = new Fitter(context);
    this.random = randomStream(keyFor(context.inputs.project.search.seed ?? 0, PURPOSE.choice));
  }

  private get parameters() {
    return this.context.inputs.parameters.chains;
  }

  /** A descendant of a built conformer gets the same side chains, so that its ancestor's correction holds for it. */
  private async build({
    angles,
    result,
    correction,
  }: Omit<Conformer, 'correction'> & Partial<Conformer>): Promise<Built> {
    const draw = correction?.draw ?? this.draws++;
    const own = angles.slice();
    const { conformation, partials } = await this.context.pool.run(
      (worker) => worker.atomsOf(own, draw),
      this.task.signal,
    );
    this.watcher.onBuilt();
    return { angles, result, conformation, correction: { partials, coarse: this.fitter.coarseOf(result), draw } };
  }

  private meanCurves(weights: ArrayLike<number>): Float64Array {
    const total = new Float64Array(this.fitter.coarseOf(this.results[0]).length);
    const first = this.results[0].length - total.length;
    this.results.forEach((result, i) => {
      for (let k = 0; k < total.length; k++) total[k] += weights[i] * result[first + k];
    });
    return total;
  }

  /** `before` is the fit of the pool as it was drawn. `onStep` is told of each weighting on the way. */
  async distribution(
    onStep: (weights: Float64Array, locals: readonly Local[]) => void,
  ): Promise<Reweighting & Record<'locals' | 'before', Local[]>> {
    const { fitter, parameters, kept, results } = this;
    const spectrum = spectrumOf(results.map(fitter.coarseOf), parameters.components);
    const fitOf = (weights: Float64Array): Local[] => fitter.fit(corrected(this.common, this.meanCurves(weights)));
    const calibrate = async (weights: Float64Array, count: number): Promise<Local[]> => {
      // Each is drawn once at most, and the weights are softened, so that no odd conformer decides.
      const drawn = kept
        .map((one) => ({ one, cost: -Math.log(this.random()) / Math.sqrt(weights[one.index]) }))
        .sort(byCost);
      this.typical = await Promise.all(drawn.slice(0, count).map(({ one }) => this.build(one)));
      this.common = meanCorrection(this.typical.map(({ correction }) => correction));
      const locals = fitOf(weights);
      onStep(weights, locals);
      return locals;
    };
    const equal = new Float64Array(results.length).fill(1 / results.length);
    const rough = reweight(
      fitter,
      await calibrate(equal, parameters.typical[0]),
      this.common,
      spectrum,
      parameters,
      false,
    );
    const near = await calibrate(rough.weights, parameters.typical[1]);
    const final = reweight(fitter, near, this.common, spectrum, parameters, true);
    const locals = fitOf(final.weights);
    onStep(final.weights, locals);
    return { ...final, locals, before: final.theta < Infinity ? fitOf(equal) : locals };
  }

  /** From here on the beads scatter as they do in the solvent of a fit, which makes their curves about three times as accurate. They also take up all their room. */
  async solvate(locals: readonly Local[]): Promise<void> {
    const { problem, packed, backend } = this.context;
    await backend.reload(
      packChains({
        ...problem,
        diameter: this.parameters.stateDiameter,
        ...solvated(
          problem,
          locals.map(({ solvent }) => solvent),
        ),
      }),
    );
    const all = [...this.kept, ...this.typical];
    const batch = { keys: new Uint32Array(2 * all.length), angles: joinedFloats(all.map(({ angles }) => angles)) };
    const { results } = await backend.bend(batch, STANDING, this.task.signal);
    const resultOf = (k: number): Float32Array => rowOf(results, k, resultWords(packed));
    this.common = meanCorrection(
      this.typical.map(({ correction }, k) => ({
        ...correction,
        coarse: this.fitter.coarseOf(resultOf(this.kept.length + k)),
      })),
    );
    const clashes = Float32Array.from(this.kept, (_, k) => resultOf(k)[L.RESULT_CLASHES]).sort()[this.kept.length >> 2];
    this.kept = this.kept
      .map((one, k) => ({ ...one, result: resultOf(k) }))
      .filter(({ result }) => result[L.RESULT_CLASHES] <= clashes);
  }

  private weighed<State extends Conformer>({ states, amounts }: Candidate<State>): Weighed<State> {
    const order = [...states.keys()]
      .filter((k) => amounts[k] > 0 || states.length === 1)
      .sort((a, b) => amounts[b] - amounts[a]);
    const weights = order.map((k) => amounts[k] / sum(amounts) || 1);
    const all = order.map((k) => corrected(states[k].correction, this.fitter.coarseOf(states[k].result)));
    const locals = this.fitter.fit(
      all[0].map((_, channel) =>
        mixedPartials(
          all.map((own) => own[channel]),
          weights,
        ),
      ),
    );
    return { states: order.map((k) => states[k]), weights, locals };
  }

  /** Whether a change of the summed χ² is too small to work for. */
  private isSlight = (change: number, fit: Weighed): boolean => change < this.parameters.slightGain * chi2Of(fit);

  private isAtNoise = (fit: Weighed): boolean =>
    this.isSlight(chi2Of(fit) - sum(fit.locals.map((one) => one.fit.noise.chi2)), fit);

  private scorerAt = (locals: readonly Local[]): Scorer => new Scorer(this.fitter, this.fitter.linear(locals));

  private evolved(
    scorer: Scorer,
    starts: readonly Candidate[],
    given: Omit<Evolution, 'number'>,
  ): Promise<Candidate[]> {
    const evolution = { ...given, number: this.evolutions++ };
    const { context, task, watcher } = this;
    return evolve(
      context,
      scorer,
      starts.map(({ states }) => scorer.candidateOf(states)),
      evolution,
      task.signal,
      watcher.onRound,
    );
  }

  /** Builds the candidates, and refines them with their own corrections, several times. It gives the best that each line reached. */
  private async realised(given: readonly Candidate[], stages: Corrections): Promise<Weighed<Built>[]> {
    const { strainCost } = this.parameters;
    const doubtCost = doubtCostOf(this.context.inputs, given[0].states.length);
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
    let scorer = this.scorerAt(this.weighed(given[0]).locals);
    for (let stage = 0, before = Infinity; ; stage++) {
      const built = await Promise.all(
        present.map(({ states }) => Promise.all(states.map((state) => this.build(state)))),
      );
      const best = this.weighed(
        built
          .map((states) => scorer.candidateOf(states))
          .concat(lines)
          .reduce((a, b) => (costOf(b) < costOf(a) ? b : a)),
      );
      this.watcher.onBest(best);
      scorer = this.scorerAt(best.locals);
      lines = lines.map(({ states }) => scorer.candidateOf(states));
      const fresh = built.map((states) => scorer.candidateOf(states));
      fresh.forEach(
        (one, k) => !(lines[origins[k]] && costOf(lines[origins[k]]) < costOf(one)) && (lines[origins[k]] = one),
      );
      const isDone = stage === stages.length || this.isAtNoise(best) || this.isSlight(before - chi2Of(best), best);
      before = chi2Of(best);
      if (isDone) return lines.toSorted((a, b) => costOf(a) - costOf(b)).map((one) => this.weighed(one));
      const [rounds, count] = stages[stage];
      origins = [...lines.keys()].sort((a, b) => costOf(lines[a]) - costOf(lines[b])).slice(0, count);
      const starts = origins.map((k) => lines[k]);
      present = await this.evolved(scorer, starts, {
        rounds: rounds * starts[0].states.length,
        survivors: starts.length,
        largestTurn: this.parameters.correctingTurn,
        heat: 0,
      });
      origins = present.map(
        ({ states }) => origins[starts.findIndex((start) => start.states[0].correction === states[0].correction)],
      );
    }
  }

  private get members(): Conformer[] {
    return this.kept.map((one) => ({ ...one, correction: this.common }));
  }

  /** The best that several lines reached, the best first. With `given`, the skeleton's own conformation is a start, or the only one. */
  async singles(locals: readonly Local[], given?: 'too' | 'alone', retry = 0): Promise<Weighed<Built>[]> {
    const { starts, listed, hopeless, singlePhases, correctingTurn, corrections } = this.parameters;
    const { packed, backend } = this.context;
    const scorer = this.scorerAt(locals);
    const first = this.members
      .map((one) => ({ one, cost: -gainOf(scorer.columnOf(one), scorer.linear.target) }))
      .sort(byCost)
      .filter((_, rank) => rank % (retry + 1) === retry)
      .slice(0, given === 'alone' ? 0 : starts);
    const own =
      given &&
      (await backend.bend(
        { keys: new Uint32Array(2), angles: new Float32Array(packed[L.TORSIONS]) },
        STANDING,
        this.task.signal,
      ));
    const all = [
      ...first.map(({ one }) => one),
      ...(own ? [{ angles: own.angles, result: own.results, correction: this.common }] : []),
    ];
    let lines = all.map((one) => scorer.candidateOf([one]));
    let best = this.weighed(lines[0]);
    // The solvent is fitted anew between the phases, since the problem is linear only near it.
    for (const [phase, [rounds, survivors, heat]] of singlePhases.entries()) {
      const evolution =
        given === 'alone'
          ? { rounds, survivors, heat: 0, largestTurn: correctingTurn }
          : { rounds, survivors, heat, largestTurn: 1 };
      lines = await this.evolved(this.scorerAt(best.locals), lines, evolution);
      best = this.weighed(lines[0]);
      const agree =
        lines.length > 1 && this.isSlight(lines[Math.min(listed, lines.length) - 1].cost - lines[0].cost, best);
      const isOutdone = phase > 0 && chi2Of(best) > hopeless * chi2Of({ locals });
      if (lines[0].states[0].result[L.RESULT_DOUBT] < 0.1 && (agree || isOutdone || this.isAtNoise(best))) break;
    }
    return this.realised(lines.slice(0, listed), corrections);
  }

  /** Where a single conformation could be the answer, it is sought again for as long as other fits show that it may not be the best. */
  async retried(first: Weighed<Built>[], others: readonly (readonly Local[])[]): Promise<Weighed<Built>[]> {
    const { retryGap, listed, hopeless } = this.parameters;
    const retries =
      this.parameters[this.context.inputs.project.search.effort === 'thorough' ? 'thoroughRetries' : 'retries'];
    const least = Math.min(...others.map((locals) => chi2Of({ locals })));
    const isOpen = (best: Weighed): boolean =>
      chi2Of(best) > (1 + retryGap) * least && chi2Of(best) < hopeless * least && !this.isAtNoise(best);
    let all = first;
    for (let retry = 0; retry < retries && isOpen(all[0]); retry++) {
      // Each has other starts, another solvent, and the correction of the best so far.
      this.common = meanCorrection(all.map(({ states: [state] }) => state.correction));
      const locals = others[retry % others.length];
      all = [...all, ...(await this.singles(locals, undefined, retry + 1))]
        .sort((a, b) => chi2Of(a) - chi2Of(b))
        .slice(0, listed);
    }
    return all;
  }

  /** The best ensembles of one more state, by their corrected coarse curves. Nothing is built. */
  async larger(smaller: Weighed): Promise<{ best: Weighed; candidates: Candidate[] }> {
    const { ensembleStarts, ensembleRounds, offered } = this.parameters;
    const [scorer, size] = [this.scorerAt(smaller.locals), smaller.states.length + 1];
    const all = [...smaller.states, ...this.members.slice(0, offered)];
    const anyOf = (): number => Math.floor(this.random() * all.length);
    const starts = [
      [...smaller.states.keys()],
      ...Array.from({ length: ensembleStarts }, () => Array.from({ length: size }, anyOf)),
    ];
    const subsets = bestSubsets(all.map(scorer.columnOf), scorer.linear.target, size, starts).map(({ members }) =>
      scorer.candidateOf([...members, ...Array.from({ length: size - members.length }, anyOf)].map((k) => all[k])),
    );
    const candidates = await this.evolved(this.scorerAt(this.weighed(subsets[0]).locals), subsets, {
      rounds: ensembleRounds * size,
      survivors: 2,
      largestTurn: 1,
      heat: 0,
    });
    return { best: this.weighed(candidates[0]), candidates };
  }

  async builtEnsemble(candidates: readonly Candidate[]): Promise<Weighed<Built>> {
    return (await this.realised(candidates, this.parameters.ensembleCorrections))[0];
  }

  /**
   * Standard errors of the weights: of these very states, and from other ensembles of the pool that fit within `margin` of its best,
   * whose states are matched to these by their order in Rg. `level` is the variance of the noise over the stated one.
   */
  weightErrors({ states, weights, locals }: Weighed, level: number, margin: number): number[] {
    const scorer = this.scorerAt(locals);
    const points = mean(locals.map(({ fit }) => fit.fit.length));
    const linear = shareErrors(states.map(scorer.columnOf), weights, Math.sqrt(points / level));
    const all = [...states, ...this.members.slice(0, this.parameters.offered)];
    const starts = Array.from({ length: this.parameters.ensembleStarts }, () =>
      states.map(() => Math.floor(this.random() * all.length)),
    );
    const subsets = bestSubsets(all.map(scorer.columnOf), scorer.linear.target, states.length, [
      [...states.keys()],
      ...starts,
    ]);
    const bySize = (some: readonly Conformer[]): number[] =>
      [...some.keys()].sort(
        (a, b) => rgOf(this.context.problem, some[a].result) - rgOf(this.context.problem, some[b].result),
      );
    const others = subsets
      .filter(
        ({ members, cost }) => members.length === states.length && cost < subsets[0].cost + margin * locals.length,
      )
      .map(({ members, amounts }) => bySize(members.map((k) => all[k])).map((k) => amounts[k] / sum(amounts)));
    const own = bySize(states);
    return weights.map((weight, k) =>
      Math.sqrt(linear[k] ** 2 + (mean(others.map((other) => (other[own.indexOf(k)] - weight) ** 2)) || 0)),
    );
  }
}
