// Looks for the few arrangements of bodies without links that fit the data best together. The fast model proposes them, from a pool and by annealing one
// state against what the others leave unexplained. They are then built in full, and chosen by their true curves.
import { newWalker, unpackPoses } from '../backends/backend';
import { bestSubsets, type Subset } from '../maths/best-subsets';
import { dotProduct, mean, sum } from '../maths/numbers';
import { concatenate } from '../maths/points';
import { keyFor, randomStream } from '../maths/random';
import type { State } from '../model/assembly';
import type { MethodParameters } from '../model/parameters';
import { intensityIn, type Solvent } from '../scattering/solvent';
import { fitScale, type Discrepancy } from '../target/discrepancy';
import { shareErrors } from '../target/fit-mixture';
import { isScored, selectionOf, type Conformer, type Selection } from './conformer';
import { drawPool, flexibleMoves, type PoolMember } from './conformer-pool';
import type { SearchContext } from './context';
import { levelFactor } from '../target/solvent-shapes';
import type { Task } from './task';

const bestOf = (all: readonly Selection[]): Selection => all.reduce((a, b) => (b.chi2 < a.chi2 ? b : a));

/** All the curves as one linear problem, each at the scale that `typical` needs. That must fit: one state of several may get 0. */
function stacked(discrepancies: readonly Discrepancy[], typical: readonly Float64Array[]) {
  const scales = discrepancies.map((discrepancy, i) => fitScale(discrepancy, typical[i]).scale);
  return {
    target: concatenate(discrepancies.map(({ data }) => data)),
    columnOf: (curves: readonly Float64Array[]): Float64Array =>
      concatenate(discrepancies.map(({ matrix }, i) => matrix.map((row) => scales[i] * dotProduct(row, curves[i])))),
  };
}

export class StateSearch {
  /** Of the members of the pool that were built, in Å. */
  poolRg: number[] = [];
  private pool: PoolMember[] = [];
  private readonly built: Conformer[] = [];
  private starts: Conformer[] = [];
  private draws = 100;
  private readonly random: () => number;

  private readonly parameters: MethodParameters['states'];

  /** `onBuilt` is called for each conformer. */
  constructor(
    private readonly context: SearchContext,
    private readonly task: Task,
    private readonly onBuilt: () => void,
  ) {
    this.parameters = context.inputs.parameters.states;
    this.random = randomStream(keyFor(context.inputs.project.search.seed ?? 0, 0, 0, 1));
  }

  private async conformer(poses: State): Promise<Conformer> {
    const { pool, sampling } = this.context;
    const build = () => pool.run((worker) => worker.conformer(sampling, poses), this.task.signal);
    const conformer = await this.task.remember(`conformer ${this.draws++}`, build);
    this.onBuilt();
    return conformer;
  }

  private async build(requests: readonly State[]): Promise<Conformer[]> {
    const conformers: Conformer[] = [];
    try {
      await Promise.all(requests.map(async (request, k) => (conformers[k] = await this.conformer(request))));
      return conformers;
    } finally {
      this.built.push(...conformers.filter(isScored));
    }
  }

  private anyOf<T>(items: readonly T[]): T {
    return items[Math.floor(this.random() * items.length)];
  }

  /** The pool is drawn from the first start. */
  async begin(starts: readonly State[]): Promise<void> {
    await this.build(starts);
    this.starts = [...this.built];
    this.pool = await drawPool(this.context, starts[0], this.task.signal);
    const members = await this.build(
      Array.from({ length: this.parameters.builtMembers }, () => this.anyOf(this.pool).poses),
    );
    this.poolRg = members.map(({ rg }) => rg);
  }

  /** Whether no conformer could be scored. */
  get isEmpty(): boolean {
    return this.built.length === 0;
  }

  private subsetsOf(
    all: readonly (readonly Float64Array[])[],
    { target, columnOf }: ReturnType<typeof stacked>,
    size: number,
    known: readonly number[] = [],
  ): Subset[] {
    const indices = [...all.keys()];
    const starts = Array.from({ length: size > 1 ? this.parameters.subsetStarts : 0 }, () =>
      Array.from({ length: size }, () => this.anyOf(indices)),
    );
    return bestSubsets(all.map(columnOf), target, size, [known, ...starts]);
  }

  private bestAlone(conformers: readonly Conformer[]): Selection {
    const { inputs, sampling } = this.context;
    return bestOf(conformers.map((one) => selectionOf(inputs, sampling, [one], [1])));
  }

  /** The best of those that are built, if that is better than `before`. */
  select(size: number, before?: Selection): Selection {
    const { inputs, sampling } = this.context;
    const candidates = this.built;
    const old = before?.states.every((state) => candidates.includes(state)) ? before : this.bestAlone(candidates);
    const curves = candidates.map(({ partials }) => partials.map((own, i) => intensityIn(old.solvents[i], own)));
    const subsets = this.subsetsOf(
      curves,
      stacked(old.discrepancies, old.intensities),
      size,
      old.states.map((state) => candidates.indexOf(state)),
    );
    const proposed = subsets.slice(0, this.parameters.proposals).flatMap(({ members, amounts }) => {
      const order = [...members.keys()].sort((a, b) => amounts[b] - amounts[a]);
      const states = order.map((k) => candidates[members[k]]);
      const weights = order.map((k) => amounts[k] / sum(amounts));
      return states.length > 0 ? [selectionOf(inputs, sampling, states, weights)] : [];
    });
    return bestOf([old, ...proposed]);
  }

  /** A conformer's true curves at the level of the fast model. */
  private levelled({ partials, fast }: Conformer, solvents: readonly Solvent[]): Float64Array[] {
    return partials.map((own, i) => {
      const values = intensityIn(solvents[i], own);
      const factor = levelFactor(values, fast[i], own);
      return values.map((value) => factor * value);
    });
  }

  /** For curves at the level of the fast model. */
  private stackedLevelled({ states, weights, solvents, discrepancies }: Selection): ReturnType<typeof stacked> {
    const all = states.map((state) => this.levelled(state, solvents));
    const mixed = all[0].map((own, i) => own.map((_, k) => sum(all.map((curves, j) => weights[j] * curves[i][k]))));
    return stacked(discrepancies, mixed);
  }

  /** The pool's curves, corrected by how the fast model errs on average, and their best subsets. */
  private fromPool(size: number, like: Selection): { curves: Float64Array[][]; subsets: Subset[] } {
    const sample = this.built
      .slice(0, this.parameters.builtMembers)
      .map((one) => ({ fast: one.fast, exact: this.levelled(one, like.solvents) }));
    const offsets = sample[0].fast.map((own, i) =>
      own.map((_, k) => mean(sample.map(({ fast, exact }) => exact[i][k] - fast[i][k]))),
    );
    const curves = this.pool.map(({ intensities }) =>
      intensities.map((own, i) => own.map((value, k) => value + offsets[i][k])),
    );
    return { curves, subsets: this.subsetsOf(curves, this.stackedLevelled(like), size) };
  }

  private async annealed(
    { states, weights, solvents, discrepancies: forgiving }: Selection,
    index: number,
  ): Promise<State[]> {
    const { inputs, sampling, cpu } = this.context;
    const { cooling, lightest } = this.parameters;
    const { poses, fast } = states[index];
    const moves = flexibleMoves(this.context, false);
    if (moves.length === 0 || weights[index] < lightest) return [];
    const all = states.map((state) => this.levelled(state, solvents));
    const discrepancies = forgiving.map((discrepancy, i) => ({
      ...discrepancy,
      offset: fast[i].map((own, k) => sum(all.map((curves, j) => weights[j] * curves[i][k])) / weights[index] - own),
    }));
    const settings = { weights: { ...sampling.weights, shift: 0 }, discrepancies, moves };
    const mutations = Math.ceil(this.parameters.mutations * inputs.complexity);
    const draws = cooling.map(() => this.draws++);
    // Each walker joins at a later, colder step: the first may go far, and the last stays near.
    return Promise.all(
      draws.map((draw, late) =>
        this.task.remember(`poses ${draw}`, async () => {
          let walker = newWalker(keyFor(inputs.project.search.seed ?? 0, draw), poses);
          for (const [temperature, size] of cooling.slice(late)) {
            const step = { temperature, mutations, successes: mutations, sizes: [size / 8, size] as const };
            [{ walker }] = await cpu.advance(settings, [walker], step, this.task.signal);
          }
          return unpackPoses(walker.best);
        }),
      ),
    );
  }

  /** The best ensemble of at most `size` states that can be found. `smaller` has one fewer. `onRound` is told the best so far. */
  async improve(size: number, smaller: Selection | undefined, onRound: (best: Selection) => void): Promise<Selection> {
    if (size === 1) await this.refineStarts(onRound);
    let best = this.select(size, smaller);
    if (size > 1 && this.pool.length > 1) {
      const proposed = this.fromPool(size, best).subsets.slice(0, this.parameters.proposals);
      await this.build(proposed.flatMap(({ members }) => members.map((member) => this.pool[member].poses)));
    }
    const { mostRounds, idleRounds, leastGain } = this.parameters;
    const chi2: number[] = [];
    for (let round = 0; round < mostRounds; round++) {
      const present = (best = this.select(size, best));
      chi2.push(present.chi2);
      onRound(present);
      if (chi2[round] > (1 - leastGain) * chi2[round - idleRounds]) break;
      await this.variantsOf([present]);
    }
    return this.select(size, best);
  }

  /** One round. For each selection, it builds conformers that differ from one of its states in their poses. */
  private async variantsOf(selections: readonly Selection[]): Promise<Conformer[][]> {
    const moved = await Promise.all(
      selections.map((one) => Promise.all(one.states.map((_, index) => this.annealed(one, index)))),
    );
    const requests = moved.map((own) => own.flat());
    const all = await this.build(requests.flat());
    return requests.map(({ length }) => all.splice(0, length).filter(isScored));
  }

  /** Refines each start alone, and keeps on with the better ones. */
  private async refineStarts(onRound: (best: Selection) => void): Promise<void> {
    let leaders = this.starts.map((one) => this.bestAlone([one]));
    for (const count of leaders.length > 1 ? this.parameters.survivorsByRound : []) {
      leaders = leaders.toSorted((a, b) => a.chi2 - b.chi2).slice(0, count);
      onRound(leaders[0]);
      const variants = await this.variantsOf(leaders);
      leaders = leaders.map(({ states }, k) => this.bestAlone([...states, ...variants[k]]));
    }
  }

  /**
   * Standard errors of the weights: of these very states, and from the other ensembles of their size that fit within `margin`
   * in χ², whose states are matched to these by their order in Rg. `level` is the variance of the noise over the stated one.
   */
  weightErrors(selection: Selection, level: number, margin: number): number[] {
    const { states, weights, solvents, discrepancies } = selection;
    const curvesOf = (one: Conformer): Float64Array[] => this.levelled(one, solvents);
    const problem = this.stackedLevelled(selection);
    const points = mean(discrepancies.map((one) => one.points));
    const linear = shareErrors(states.map(curvesOf).map(problem.columnOf), weights, Math.sqrt(points / level));
    const explicit = this.built.map(curvesOf);
    const { curves, subsets } =
      this.pool.length > 1
        ? this.fromPool(states.length, selection)
        : { curves: explicit, subsets: this.subsetsOf(explicit, problem, states.length) };
    const bySize = (some: readonly (readonly Float64Array[])[]): number[] =>
      [...some.keys()].sort((a, b) => some[a][0][1] / some[a][0][0] - some[b][0][1] / some[b][0][0]);
    const own = bySize(states.map(curvesOf));
    const others = subsets
      .filter(
        ({ members, cost }) =>
          members.length === states.length && cost < subsets[0].cost + margin * discrepancies.length,
      )
      .map(({ members, amounts }) =>
        bySize(members.map((member) => curves[member])).map((k) => amounts[k] / sum(amounts)),
      );
    return weights.map((weight, k) =>
      Math.sqrt(linear[k] ** 2 + (mean(others.map((other) => (other[own.indexOf(k)] - weight) ** 2)) || 0)),
    );
  }
}
