// What the search of a flexible sample works with, and its conformers as the back end gives them.
import type { ChainBackend } from '../../backends/chains/chain-backend';
import type { ChainProblem } from '../../backends/chains/chain-problem';
import * as L from '../../backends/chains/layout';
import type { Pool } from '../../backends/cpu/pool';
import { keyFor } from '../../maths/random';
import { add, distance, dot, ORIGIN, pointAt, rotate, scale, type Vec3 } from '../../maths/vectors';
import type { Planned } from '../../model/plan';
import type { WorkerService } from '../context';

export interface ChainContext {
  readonly inputs: Planned;
  readonly problem: ChainProblem;
  readonly packed: Uint32Array;
  readonly pool: Pool<WorkerService>;
  readonly backend: ChainBackend;
  /** How many conformers at once keep the device busy; 0 where a few dozen do. */
  readonly width: number;
  /** It is told of the seconds that the kernel took within the threads' own jobs. */
  readonly onKernel?: (seconds: number) => void;
}

/** What each of a search's streams of random numbers is for. */
export const PURPOSE = { start: 101, pool: 102, choice: 103, evolution: 104 };

export function keysFor({ project }: Planned, count: number, ...path: number[]): number[] {
  const [key, keys] = [keyFor(project.search.seed ?? 0, ...path), new Array<number>()];
  for (let i = 0; i < count; i++) keys.push(...keyFor(key[0], key[1], i));
  return keys;
}

/** Of the atoms of the largest particle, in Å, from a conformer's result. */
export function rgOf({ group: { operations }, spread }: ChainProblem, result: Float32Array): number {
  const own = pointAt(result.subarray(L.RESULT_MOMENTS), 0);
  const centre = scale(
    operations.reduce<Vec3>((total, one) => add(total, rotate(one, own)), ORIGIN),
    1 / operations.length,
  );
  return Math.sqrt(result[L.RESULT_MOMENTS + 3] - dot(centre, centre) + spread);
}

/** In Å: what the atoms of two beads add to the distance between their centres. */
const BEAD_ENDS = 5;

export const dMaxOf = ({ rigidDiameter }: ChainProblem, result: Float32Array): number =>
  Math.max(rigidDiameter, result[L.RESULT_FARTHEST] + BEAD_ENDS);

/** Between the centres of two of the skeleton's bodies. */
export const separationOf = (result: Float32Array, pair: readonly number[]): number =>
  distance(
    pointAt(result.subarray(L.RESULT_CENTRES + 4 * pair[0]), 0),
    pointAt(result.subarray(L.RESULT_CENTRES + 4 * pair[1]), 0),
  );
