// From the auto strategy's solutions to clusters, polished on the true model.
import { isUserError } from '../errors';
import { keyFor } from '../maths/random';
import type { Weights } from '../model/settings';
import { basinsOf, freeEnergyOf, type Basin } from './basins';
import { cluster } from './cluster';
import type { SearchContext } from './context';
import type { Polished } from './polish';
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
  private basins: Basin<Found>[] = [];
  /** For each of the best basins. Undefined once it has proved too large to rescore. */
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

  /** `finer` are the finer terms of the interface score. */
  private group(solutions: readonly Found[], finer: readonly number[]): void {
    const { clusters, polish } = this.context.inputs.parameters;
    const weighed = solutions.map((one, i) => ({
      ...one,
      energy: one.target + this.weights.interface * (finer[i] ?? 0),
    }));
    const basins = (this.basins = basinsOf(weighed, this.context.compare, clusters, this.most + 1));
    const limit = basins[0]?.freeEnergy + polish.maxFreeEnergyGap;
    this.present = basins
      .slice(0, this.most)
      .filter(({ freeEnergy }, i) => i < polish.fewestClusters || freeEnergy < limit)
      .map((basin) => ({ ...basin, poses: basin.members[0].poses }));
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

  private async polishOnce(index: number, round: number): Promise<void> {
    const { pool, sampling, inputs } = this.context;
    const basin = this.basins[index];
    const { poses } = this.present[index]!;
    const key = keyFor(inputs.project.search.seed ?? 0, index, round);
    // An arrangement that has flown apart is too large to rescore, and must not cost the others.
    const unlessTooLarge = (error: unknown) => (isUserError(error) ? null : Promise.reject(error));
    const polished = await this.task.remember(`${this.name} ${index} ${round}`, () =>
      pool.run((worker) => worker.polish(sampling, this.weights, poses, key).catch(unlessTooLarge), this.task.signal),
    );
    const gain = polished ? inputs.parameters.polish.gainShare * (polished.target - basin.members[0].target) : 0;
    this.present[index] = polished
      ? { ...basin, poses: polished.poses, polished, freeEnergy: basin.freeEnergy + gain }
      : undefined;
  }

  /** `onPolished` is told how much is done, from 0 to 1. */
  async polish(onPolished?: (fraction: number) => void): Promise<void> {
    const { solutions } = this;
    const { fewestSolutions, maxFreeEnergyGap, survivorsByRound, furtherRoundGap } =
      this.context.inputs.parameters.polish;
    const hopeful = solutions.filter(
      ({ target }, i) => i < fewestSolutions || target < solutions[0].target + maxFreeEnergyGap,
    );
    this.group(hopeful, await this.task.remember(`${this.name} finer`, () => this.finerScores(hopeful)));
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
  }

  /** How far the best basin that is left out lies behind the first, in kT. Infinite if the search found no other. */
  get gapToRest(): number {
    return (this.basins[this.present.length]?.freeEnergy ?? Infinity) - (this.basins[0]?.freeEnergy ?? 0);
  }

  /** The best first. Unless all have been polished, their free energies are the search's own, so that they compare. */
  clusters(): PolishedCluster[] {
    const { compare, inputs } = this.context;
    const { radius, selectionTemperature } = inputs.parameters.clusters;
    if (this.basins.length === 0) this.group(this.solutions, []);
    const isWhole = this.present.every((one) => !one || one.polished);
    const all = this.present.flatMap((one, i) => (!one ? [] : isWhole ? one : { ...this.basins[i], poses: one.poses }));
    // Two may have run into one minimum.
    return cluster<PolishedCluster>(all.sort(byFreeEnergy), compare, radius, Infinity)
      .map(({ members, rmsds }) => ({
        ...members[0],
        freeEnergy: freeEnergyOf(
          members.map(({ freeEnergy }) => freeEnergy),
          selectionTemperature,
        ),
        members: members.flatMap((one) => one.members),
        rmsds: members.flatMap((one, i) => one.rmsds.map((rmsd) => Math.hypot(rmsd, rmsds[i]))),
      }))
      .sort(byFreeEnergy);
  }
}
