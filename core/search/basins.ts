// Groups a search's solutions by where the posterior has its mass, rather than by its deepest points: a broad funnel of good
// minima is more often the true one than a single deeper hole.
import { dotProduct, logSumExp } from '../maths/numbers';
import type { State } from '../model/assembly';
import type { MethodParameters } from '../model/parameters';
import { cluster, type Cluster } from './cluster';
import type { Compare } from './compare';

/** Of several alternatives together, in kT. */
export const freeEnergyOf = (energies: readonly number[], temperature: number): number =>
  -temperature * logSumExp(energies.map((energy) => -energy / temperature));

/** Its first member is its centre, which need not be its best. */
export interface Basin<T> extends Cluster<T> {
  readonly freeEnergy: number;
}

/** The heaviest first. Each takes what is left of the mass about its centre, and has the solutions within `radius` as members. */
export function basinsOf<T extends { poses: State; energy: number }>(
  solutions: readonly T[],
  compare: Compare,
  { radius, sameMinimum, basinReach, mostMinima, selectionTemperature }: MethodParameters['clusters'],
  most: number,
): Basin<T>[] {
  const sorted = solutions.toSorted((a, b) => a.energy - b.energy);
  const minima = cluster(sorted, compare, sameMinimum, mostMinima);
  const between = minima.map(({ members: [a] }, i) =>
    minima.slice(0, i).map(({ members: [b] }) => compare(a.poses, b.poses, 1.5 * basinReach)),
  );
  const comparisons = minima.map((_, i) =>
    minima.map((__, j) => between[i][j] ?? between[j][i] ?? { rmsd: 0, apart: 0 }),
  );
  const shares = comparisons.map((row) =>
    row.map(({ apart }) => (apart > 1.5 * basinReach ? 0 : Math.exp(-((apart / basinReach) ** 4)))),
  );
  const energies = minima.map(({ members }) =>
    freeEnergyOf(
      members.map(({ energy }) => energy),
      selectionTemperature,
    ),
  );
  const least = Math.min(...energies);
  let masses = energies.map((energy) => Math.max(1e-300, Math.exp((least - energy) / selectionTemperature)));
  let free = [...minima.keys()];
  const basins: Basin<T>[] = [];
  while (free.length > 0 && basins.length < most) {
    const around = free.map((i) => dotProduct(shares[i], masses));
    const mass = Math.max(...around);
    const centre = free[around.indexOf(mass)];
    const taken = [centre, ...free.filter((i) => i !== centre && comparisons[centre][i].apart <= radius)];
    basins.push({
      members: taken.flatMap((i) => minima[i].members),
      rmsds: taken.flatMap((i) => minima[i].rmsds.map((rmsd) => Math.hypot(rmsd, comparisons[centre][i].rmsd))),
      freeEnergy: least - selectionTemperature * Math.log(mass),
    });
    masses = masses.map((value, i) => (taken.includes(i) ? 0 : value * (1 - shares[centre][i])));
    free = free.filter((i) => !taken.includes(i));
  }
  return basins;
}
