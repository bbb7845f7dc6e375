// What the fits of a flexible sample share: its pool, and the means to refine, build and fit conformers. Atoms are built only for a
// few, whose true curves correct the coarse ones of their like.
import { joinedFloats, resultWords, rowOf, STANDING } from '../../backends/chains/chain-backend';
import { solvated } from '../../backends/chains/channels';
import * as L from '../../backends/chains/layout';
import { packChains } from '../../backends/chains/pack-chains';
import { sum } from '../../maths/numbers';
import { keyFor, randomStream } from '../../maths/random';
import type { Conformation } from '../../model/flexible/conformation';
import type { MethodParameters } from '../../model/parameters';
import { mixedPartials } from '../../scattering/solvent';
import type { Task } from '../task';
import { PURPOSE, type ChainContext } from './context';
import { evolve, type Evolution } from './evolve';
import { corrected, Fitter, meanCorrection, type Correction, type Local } from './fitter';
import type { PoolRun } from './pool';
import { byCost, Scorer, type Candidate, type Conformer } from './scorer';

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
  onRounds(rounds: number, mutations: number): void;
  onBuilt(): void;
  /** The best of its size so far, with its atoms. */
  onBest(best: Weighed<Built>): void;
}

export const chi2Of = ({ locals }: Pick<Weighed, 'locals'>): number => sum(locals.map(({ fit }) => fit.robustChi2));

const noiseOf = ({ locals }: Weighed): number => sum(locals.map(({ fit }) => fit.noise.chi2));

export class ChainSearch {
  readonly results: Float32Array[];
  readonly fitter: Fitter;
  /** The members of the pool that can be built, each with its place in it. */
  private kept: (Omit<Conformer, 'correction'> & { index: number })[] = [];
  private typical: readonly Built[] = [];
  /** The correction of a conformer that has none of its own. */
  common!: Correction;
  readonly random: () => number;
  private draws = 0;
  private evolutions = 0;

  constructor(
    readonly context: ChainContext,
    runs: readonly PoolRun[],
    readonly task: Task,
    readonly watcher: Watcher,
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

  get parameters(): MethodParameters['chains'] {
    return this.context.inputs.parameters.chains;
  }

  /** A descendant of a built conformer gets the same side chains, so that its ancestor's correction holds for it. */
  async build({ angles, result, correction }: Omit<Conformer, 'correction'> & Partial<Conformer>): Promise<Built> {
    const draw = correction?.draw ?? this.draws++;
    const own = angles.slice();
    const { conformation, partials } = await this.context.pool.run(
      (worker) => worker.atomsOf(own, draw),
      this.task.signal,
    );
    this.watcher.onBuilt();
    return { angles, result, conformation, correction: { partials, coarse: this.fitter.coarseOf(result), draw } };
  }

  /** Builds some members of the pool, drawn by these weights, for the correction that is common to all. */
  async calibrate(weights: Float64Array, count: number): Promise<void> {
    // Each is drawn once at most, and the weights are softened, so that no odd conformer decides.
    const drawn = this.kept
      .map((one) => ({ one, cost: -Math.log(this.random()) / Math.sqrt(weights[one.index]) }))
      .sort(byCost);
    this.typical = await Promise.all(drawn.slice(0, count).map(({ one }) => this.build(one)));
    this.common = meanCorrection(this.typical.map(({ correction }) => correction));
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

  weighed<State extends Conformer>({ states, amounts }: Candidate<State>): Weighed<State> {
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
  isSlight = (change: number, fit: Weighed): boolean => change < this.parameters.slightGain * chi2Of(fit);

  isAtNoise = (fit: Weighed): boolean => this.isSlight(chi2Of(fit) - noiseOf(fit), fit);

  isAdequate = (fit: Weighed): boolean =>
    chi2Of(fit) < this.context.inputs.parameters.states.adequateMisfit * noiseOf(fit);

  scorerAt = (locals: readonly Local[]): Scorer => new Scorer(this.fitter, this.fitter.linear(locals));

  evolved(scorer: Scorer, starts: readonly Candidate[], given: Omit<Evolution, 'number'>): Promise<Candidate[]> {
    const evolution = { ...given, number: this.evolutions++ };
    const { context, task, watcher } = this;
    return evolve(
      context,
      scorer,
      starts.map(({ states }) => scorer.candidateOf(states)),
      evolution,
      task.signal,
      watcher.onRounds,
    );
  }

  get members(): Conformer[] {
    return this.kept.map((one) => ({ ...one, correction: this.common }));
  }
}
