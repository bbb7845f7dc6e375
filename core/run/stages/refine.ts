// The refinement of a structure that bends. Its alternative models are ranked and grouped, and the best of each group is changed by
// as little as fits. A change is kept only if it improves the fit significantly.
import { misfitOf, overCurves } from '../../analysis/credibility';
import { isAdequate, isSignificant } from '../../analysis/ensemble';
import { betweenModels, type Refined, type Refinement } from '../../analysis/refinement';
import type { Platform } from '../../backends/platform';
import { flawsIn } from '../../model/stereochemistry/faults';
import { looseUnits, type Units } from '../../search/bend/loose-units';
import type { Start } from '../../search/bend/refiner';
import type { ScoredModel } from '../../search/score';
import type { Task } from '../../search/task';
import type { PreparedSearch } from './prepare';
import { redock } from './redock';

const flawsOf = ({ faults }: ScoredModel): number => flawsIn(faults);

class StructureRefinement {
  private readonly starts: ScoredModel[] = [];
  /** What has been reached, which a stop leaves as it is. */
  private refined: Refined[] = [];
  /** For each group of the starts, its members. Each lies near its first. */
  private groups: number[][] = [];
  private docked = false;

  constructor(
    private readonly search: PreparedSearch,
    private readonly platform: Platform,
    private readonly task: Task,
  ) {}

  private get inputs() {
    return this.search.inputs;
  }

  /** In kT, among models that fit alike. */
  private costOf(model: ScoredModel, alternative: number, moved = 0): number {
    const { chi2Worth, iptmWorth, motionCost } = this.inputs.parameters.bending;
    const chi2 = overCurves(this.inputs, model, ({ robustChi2, noise }) => robustChi2 / noise.level);
    return (
      chi2Worth * chi2 + motionCost * moved - iptmWorth * (this.inputs.bending!.alternatives[alternative].iptm ?? 0)
    );
  }

  private get order(): number[] {
    return [...this.starts.keys()].sort((a, b) => this.costOf(this.starts[a], a) - this.costOf(this.starts[b], b));
  }

  /** Groups the starts, and begins with the best of each group. */
  private begin(): void {
    const groups: number[][] = [];
    for (const k of this.order) {
      const own = groups.find(
        ([first]) =>
          betweenModels(this.inputs, this.starts[k], this.starts[first]).rmsd <
          this.inputs.parameters.bending.groupRadius,
      );
      if (own) own.push(k);
      else groups.push([k]);
    }
    this.groups = groups;
    this.refined = groups
      .slice(0, this.inputs.parameters.bending.mostGroups)
      .map(([k]) => this.withOrigin(this.starts[k], k));
  }

  private async score(start: Start): Promise<ScoredModel> {
    const model = await this.search.pool.run((worker) => worker.scoreStructure(start), this.task.signal);
    this.search.monitor.offer(model);
    return model;
  }

  private withOrigin(model: ScoredModel, alternative: number, domains: string[] = []): Refined {
    const { rmsd } = betweenModels(this.inputs, model, this.starts[alternative]);
    return { ...model, origin: { alternative, rmsd, domains }, cost: this.costOf(model, alternative, rmsd) };
  }

  /** The different motions that improve its fit, or else itself. */
  private async bent(given: Refined, name: string): Promise<Refined[]> {
    const { inputs, task, search: { pool } } = this; // prettier-ignore
    if (isAdequate(inputs, given)) return [given];
    const { alternative } = given.origin;
    const start = { alternative, xyz: given.turned![0].xyz };
    // The finest cuts take longest.
    const cuts = [
      ...Array(
        inputs.bending!.domains ? inputs.project.subunits[0].domains!.length : inputs.parameters.bending.mostDomains,
      ).keys(),
    ].reverse();
    const turns = await task.remember(`${name} turns`, async () => {
      const all = await Promise.all(cuts.map((cut) => pool.run((worker) => worker.turns(start, cut), task.signal)));
      return pool.run((worker) => worker.chosenTurns(start, all.flat()), task.signal);
    });
    const models = await Promise.all(
      (turns.length > 0 ? turns : [undefined]).map(async (turn, k) => {
        const { xyz, domains } = await task.remember(`${name} atoms ${k}`, () =>
          pool.run((worker) => worker.builtTurn(start, turn), task.signal),
        );
        return this.withOrigin(await this.score({ alternative, xyz }), alternative, domains);
      }),
    );
    const better = models.filter((model) => isSignificant(inputs, given, model));
    const least = Math.min(...better.map(({ cost }) => cost));
    // They keep the order of their turns, whose first errs least on average.
    return better.length > 0 ? better.map((model, k) => ({ ...model, cost: least + k * 1e-6 })) : [given];
  }

  private async redocked(units: Units, anew: boolean): Promise<Refined[]> {
    const { inputs, task, search } = this;
    const { startCost, iptmWorth } = inputs.parameters.bending;
    const costs = this.starts.map(
      (start, k) => startCost * Math.log(misfitOf(start)) - iptmWorth * (inputs.bending!.alternatives[k].iptm ?? 0),
    );
    const all = await redock(search, this.platform, { units, order: this.order, costs, anew }, task);
    return Promise.all(
      all.map(async ({ alternative, xyz: rough, moved, freeEnergy }) => {
        const start = this.starts[alternative];
        const xyz = await search.pool.run((worker) => worker.relieved({ alternative, xyz: rough }), task.signal);
        const model = await this.score({ alternative, xyz });
        const stays = moved < inputs.parameters.bending.groupRadius && !isSignificant(inputs, start, model);
        return { ...this.withOrigin(stays ? start : model, alternative), cost: freeEnergy };
      }),
    );
  }

  private async dock(units: Units): Promise<void> {
    const { inputs } = this;
    const fits = (model: ScoredModel): boolean => misfitOf(model) <= inputs.parameters.verdict.noFitMisfit;
    this.refined = await this.redocked(units, false);
    this.docked = true;
    if (!this.refined.some(fits)) {
      const others = (await this.redocked(units, true)).filter((other) =>
        this.refined.every((near) => isSignificant(inputs, near, other)),
      );
      if (others.length > 0) this.refined = others;
    }
    const [first, ...rest] = this.ranked;
    if (fits(first)) return;
    this.task.update('Bending the docked model', 0.75);
    this.refined = [
      ...(await this.bent(first, 'docked')).map((one, k) => ({ ...one, cost: first.cost + k * 1e-6 })),
      ...rest,
    ];
  }

  private async bendEach(): Promise<void> {
    const leaders = this.refined;
    for (const [k, leader] of leaders.entries()) {
      this.task.update(
        leaders.length > 1 ? `Bending model ${k + 1} of ${leaders.length}` : 'Bending the structure',
        0.1 + (0.9 * k) / leaders.length,
      );
      const models = await this.bent(leader, `${leader.origin.alternative}`);
      this.refined = [...this.refined.filter((one) => one !== leader), ...models];
    }
  }

  /** Sound models come first, and among them those that the data do not set behind another. A docked model's cost has weighed its fit already. */
  private get ranked(): Refined[] {
    const { inputs, refined } = this;
    const isBehind = (model: Refined): boolean =>
      (!this.docked || misfitOf(model) > inputs.parameters.verdict.noFitMisfit) &&
      refined.some((other) => flawsOf(other) <= flawsOf(model) && isSignificant(inputs, model, other));
    const sorted = refined.toSorted(
      (a, b) =>
        Math.sign(flawsOf(a)) - Math.sign(flawsOf(b)) || Number(isBehind(a)) - Number(isBehind(b)) || a.cost - b.cost,
    );
    const distinct: Refined[] = [];
    for (const one of sorted)
      if (distinct.every((other) => betweenModels(inputs, one, other).rmsd > inputs.parameters.bending.groupRadius))
        distinct.push(one);
    return distinct;
  }

  async refine(): Promise<Refinement> {
    const { inputs, task, starts } = this;
    const { length } = inputs.bending!.alternatives;
    await task.finishes(async () => {
      const scoring = Array.from({ length }, (_, alternative) => this.score({ alternative }));
      const taking = scoring.reduce(
        (before, model, k) =>
          before.then(
            async () => (
              starts.push(await model),
              task.update(`Scoring model ${k + 1} of ${length}`, (0.1 * k) / length)
            ),
          ),
        Promise.resolve(),
      );
      await Promise.all([...scoring, taking]);
      this.begin();
      const units = looseUnits(inputs);
      await (units.length > 0 ? this.dock(units) : this.bendEach());
    });
    if (starts.length === 0)
      starts.push(await this.search.pool.run((worker) => worker.scoreStructure({ alternative: 0 })));
    if (this.refined.length === 0) this.begin();
    const models = this.ranked;
    return {
      ...{ models, docked: this.docked, groups: this.groups },
      chi2: starts.map(({ chi2 }) => chi2),
      starts: models.map(({ origin }) => starts[origin.alternative]),
    };
  }
}

export const refineStructure = (search: PreparedSearch, platform: Platform, task: Task): Promise<Refinement> =>
  new StructureRefinement(search, platform, task).refine();
