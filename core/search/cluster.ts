// Groups arrangements that are alike.
import { sum } from '../maths/numbers';
import type { State } from '../model/assembly';
import type { Compare } from './compare';

export interface Cluster<T> {
  /** The best first: it is the representative. */
  readonly members: T[];
  /** Each member's RMSD from it. */
  readonly rmsds: number[];
}

/** The walkers that ended in a cluster, how many runs they belonged to, and their spread in Å. */
export interface Recurrence {
  readonly found: number;
  readonly runs: number;
  readonly spread: number;
}

export function recurrenceOf({ members, rmsds }: Cluster<{ found: number; run: number }>): Recurrence {
  const found = sum(members.map((member) => member.found));
  const spread = Math.sqrt(sum(members.map((member, i) => member.found * rmsds[i] ** 2)) / found);
  return { found, runs: new Set(members.map(({ run }) => run)).size, spread };
}

/** Each item, best first, joins the first cluster whose representative is within `radius` Å, or starts one while there is room. */
export function cluster<T extends { poses: State }>(
  items: readonly T[],
  compare: Compare,
  radius: number,
  most: number,
): Cluster<T>[] {
  const clusters: Cluster<T>[] = [];
  for (const item of items) {
    const joined = clusters.some(({ members, rmsds }) => {
      const { rmsd, apart } = compare(item.poses, members[0].poses, radius);
      if (apart > radius) return false;
      members.push(item);
      rmsds.push(rmsd);
      return true;
    });
    if (!joined && clusters.length < most) clusters.push({ members: [item], rmsds: [0] });
  }
  return clusters;
}
