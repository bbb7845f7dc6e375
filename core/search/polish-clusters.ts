// From the auto strategy's solutions to clusters, polished on the true model.
import type { SamplingSettings } from '../backends/backend';
import { isUserError } from '../errors';
import { keyFor } from '../maths/random';
import type { State } from '../model/assembly';
import type { Weights } from '../model/settings';
import { basinsOf, freeEnergyOf, type Basin } from './basins';
import { MOST_LISTED } from './candidates';
import { cluster } from './cluster';
import type { SearchContext } from './context';
import type { Polished } from './polish';
import { brokenContacts, fittedNearby, inPrecedence, mightPrecede } from './precedence';
import type { Found } from './strategy';
import type { Task } from './task';

/** A cluster at its best poses, with its free energy in kT. It lacks `polished` if there was no time for that. */
export interface PolishedCluster extends Basin<Found> {
  readonly poses: Found['poses'];
  readonly polished?: Polished;
}

const byFreeEnergy = (a: PolishedCluster, b: PolishedCluster): number => a.freeEnergy - b.freeEnergy;

/** Polishes one set of solutions whose targets compare. It can be asked for its clusters at any time. */
export class ClusterPolisher {
  /** Those that are to be polished. */
  private basins: Basin<Found>[] = [];
  /** How far the best basin that is left out lies behind the first, in kT. Infinite if the search found no other. */
  gapToRest = Infinity;
  /** For each basin. Undefined once it has proved too large to rescore. */
  private present: (PolishedCluster | undefined)[] = [];

  /** `solutions` are sorted. At most `most` clusters are polished. */
  constructor(
    private readonly context: SearchContext,
    private readonly task: Task,
    private readonly name: string,
    private readonly solutions: readonly Found[],
    private readonly weights: Weights,
    private readonly most: number,
  ) {}

  private basinsAmong(solutions: readonly Found[], finer: readonly number[], most: number): Basin<Found>[] {
    const weighed = solutions.map((one, i) => ({
      ...one,
      energy: one.target + this.weights.interface * (finer[i] ?? 0),
    }));
    return basinsOf(weighed, this.context.compare, this.context.inputs.parameters.clusters, most);
  }

  private take(basins: readonly Basin<Found>[]): void {
    this.basins.push(...basins);
    this.present.push(...basins.map((basin) => ({ ...basin, poses: basin.members[0].poses })));
  }

  /** `finer` are the finer terms of the interface score. */
  private group(solutions: readonly Found[], finer: readonly number[]): void {
    const { maxFreeEnergyGap, fewestClusters } = this.context.inputs.parameters.polish;
    const basins = this.basinsAmong(solutions, finer, this.most + 1);
    const least = basins[0]?.freeEnergy ?? 0;
    this.take(
      basins
        .slice(0, this.most)
        .filter(({ freeEnergy }, i) => i < fewestClusters || freeEnergy < least + maxFreeEnergyGap),
    );
    this.gapToRest = (basins[this.basins.length]?.freeEnergy ?? Infinity) - least;
  }

  /** Adds the best of the solutions that the score has left far behind, but that might precede the first. */
  private async addPreceding(sampling: SamplingSettings): Promise<void> {
    const { mostPreceding, fewestSolutions } = this.context.inputs.parameters.polish;
    const taken = new Set(this.basins.flatMap(({ members }) => members.map(({ poses }) => poses)));
    const others = this.solutions.filter(({ poses }) => !taken.has(poses));
    const preceding = (await mightPrecede(this.context, sampling, others, this.basins[0].members[0])).slice(
      0,
      fewestSolutions,
    );
    if (preceding.length === 0) return;
    const finer = await this.task.remember(`${this.name} finer, preceding`, () => this.finerScores(preceding));
    this.take(this.basinsAmong(preceding, finer, mostPreceding));
  }

  private async finerScores(solutions: readonly Found[]): Promise<number[]> {
    const { pool } = this.context;
    const size = Math.ceil(solutions.length / pool.size);
    const batches = Array.from({ length: this.weights.interface > 0 ? pool.size : 0 }, (_, i) => {
      const batch = solutions.slice(i * size, (i + 1) * size).map(({ poses }) => poses);
      return pool.run((worker) => worker.finerScores(batch), this.task.signal);
    });
    return (await Promise.all(batches)).flat();
  }

  /** An arrangement that has flown apart is too large to rescore, and must not cost the others. */
  private polished(
    index: number,
    round: number,
    poses: State,
    weights: Weights,
    exact?: boolean,
  ): Promise<Polished | null> {
    const { pool, sampling, inputs } = this.context;
    const key = keyFor(inputs.project.search.seed ?? 0, index, round);
    const unlessTooLarge = (error: unknown) => (isUserError(error) ? null : Promise.reject(error));
    return this.task.remember(`${this.name} ${index} ${round}`, () =>
      pool.run((worker) => worker.polish(sampling, weights, poses, key, exact).catch(unlessTooLarge), this.task.signal),
    );
  }

  /** Its free energy stays. */
  private async fitOnce(index: number): Promise<void> {
    const after = this.context.inputs.parameters.polish.survivorsByRound.length + 1;
    const polished = await fittedNearby(this.context, this.present[index]!.polished!, (round, poses, weights) =>
      this.polished(index, after + round, poses, weights, true),
    );
    this.present[index] = { ...this.present[index]!, poses: polished.poses, polished };
  }

  private async polishOnce(index: number, round: number): Promise<void> {
    const { inputs } = this.context;
    const basin = this.basins[index];
    const polished = await this.polished(index, round, this.present[index]!.poses, this.weights);
    const gain = polished ? inputs.parameters.polish.gainShare * (polished.target - basin.members[0].target) : 0;
    this.present[index] = polished
      ? { ...basin, poses: polished.poses, polished, freeEnergy: basin.freeEnergy + gain }
      : undefined;
  }

  /** The solutions' targets are those under `sampling`. `onPolished` is told how much is done, from 0 to 1. */
  async polish(sampling: SamplingSettings, onPolished?: (fraction: number) => void): Promise<void> {
    const { solutions } = this;
    const { fewestSolutions, maxFreeEnergyGap, survivorsByRound, furtherRoundGap } =
      this.context.inputs.parameters.polish;
    const hopeful = solutions.filter(
      ({ target }, i) => i < fewestSolutions || target < solutions[0].target + maxFreeEnergyGap,
    );
    this.group(hopeful, await this.task.remember(`${this.name} finer`, () => this.finerScores(hopeful)));
    const isGuided = this.weights.interface > 0 && this.basins.length > 0;
    if (isGuided) await this.addPreceding(sampling);
    let done = 0;
    for (const [round, places] of [Infinity, ...survivorsByRound].entries()) {
      const ranked = this.present.flatMap((one) => one ?? []).sort(byFreeEnergy);
      const due = ranked
        .slice(0, places)
        .filter(
          ({ polished, freeEnergy }) =>
            !polished || (!polished.settled && freeEnergy <= ranked[0].freeEnergy + furtherRoundGap),
        );
      // About half of those that may get a further round need it.
      const expected = done + due.length + Math.min(due.length, survivorsByRound[round] ?? 0) / 2;
      await Promise.all(
        due.map(async (one) => {
          await this.polishOnce(this.present.indexOf(one), round);
          onPolished?.(++done / expected);
        }),
      );
    }
    if (!isGuided) return;
    const ranked = this.present.flatMap((one) => one ?? []).sort(byFreeEnergy);
    await Promise.all(ranked.slice(0, MOST_LISTED.clusters).map((one) => this.fitOnce(this.present.indexOf(one))));
  }

  /** The best first. Unless all have been polished, their free energies are the search's own, so that they compare. */
  clusters(): PolishedCluster[] {
    const { compare, inputs } = this.context;
    const { radius, selectionTemperature } = inputs.parameters.clusters;
    if (this.basins.length === 0) this.group(this.solutions, []);
    const isWhole = this.present.every((one) => !one || one.polished);
    const all = this.present.flatMap((one, i) => (!one ? [] : isWhole ? one : { ...this.basins[i], poses: one.poses }));
    // Two may have run into one minimum.
    const merged = cluster<PolishedCluster>(all.sort(byFreeEnergy), compare, radius, Infinity).map(
      ({ members, rmsds }) => ({
        ...members[0],
        freeEnergy: freeEnergyOf(
          members.map(({ freeEnergy }) => freeEnergy),
          selectionTemperature,
        ),
        members: members.flatMap((one) => one.members),
        rmsds: members.flatMap((one, i) => one.rmsds.map((rmsd) => Math.hypot(rmsd, rmsds[i]))),
      }),
    );
    if (!isWhole || this.weights.interface === 0) return merged.sort(byFreeEnergy);
    const standings = merged.map((one) => ({
      ...one,
      misfit: one.polished!.misfit,
      broken: brokenContacts(this.context, one.poses),
    }));
    const energies = inPrecedence(inputs.parameters, standings);
    return merged.map((one, i) => ({ ...one, freeEnergy: energies[i] })).sort(byFreeEnergy);
  }
}
