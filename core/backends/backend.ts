// What every back end does: evaluate poses, and advance walkers. Schedules are written once, above this.
import type { Pose } from '../maths/pose';
import type { RandomKey } from '../maths/random';
import { unitQuaternion } from '../maths/vectors';
import type { State } from '../model/assembly';
import type { Penalties, Weights } from '../model/settings';
import type { Discrepancy } from '../target/discrepancy';
import type { Move } from './moves';
import type { Scan } from './scan';

/** What to minimise, and by which moves. Unlike the problem, this is small and cheap to change. */
export interface SamplingSettings {
  /** That of the interface must be 0 unless the problem was prepared with one. */
  readonly weights: Weights;
  /** One for each curve. It may end before the curve's last band, and the intensities beyond it are then not computed. */
  readonly discrepancies: readonly Discrepancy[];
  readonly moves: readonly Move[];
}

export interface Evaluation {
  /** For each curve, the intensity at its knots, without the discrepancy's offset. It is 0 past the discrepancy's end. A mixture's is interleaved. */
  readonly intensities: readonly Float64Array[];
  readonly chi2: readonly number[];
  readonly penalties: Penalties;
  /** The gridded score, or 0 if it has no weight. */
  readonly interface: number;
  readonly target: number;
}

/** A Metropolis walker. This is all of its state: it goes on identically on any thread, in any batch, at any time. */
export interface Walker {
  readonly key: RandomKey;
  /** Mutations proposed so far. With the key, it determines the next random numbers. */
  readonly counter: number;
  /** Packed by `packPoses`, like `best`. */
  readonly poses: Float32Array;
  readonly best: Float32Array;
  /** Infinity for a new walker. */
  readonly bestTarget: number;
}

/** A stretch of a walk at one temperature. */
export interface TemperatureStep {
  readonly temperature: number;
  /** The step ends at whichever of these two comes first. */
  readonly mutations: number;
  readonly successes: number;
  /** A scaled move is shrunk by a factor drawn log-uniformly from this range. */
  readonly sizes: readonly [least: number, most: number];
}

export interface Advanced {
  readonly walker: Walker;
  /** Of this step's mutations: all, those accepted, and those evaluated in full rather than rejected early. */
  readonly tried: number;
  readonly accepted: number;
  readonly complete: number;
}

export interface Backend {
  evaluate(sampling: SamplingSettings, candidates: readonly State[]): Promise<Evaluation[]>;
  /** Calls may overlap. Soon after the signal aborts, this rejects with its reason. */
  advance(
    sampling: SamplingSettings,
    walkers: readonly Walker[],
    step: TemperatureStep,
    signal?: AbortSignal,
  ): Promise<Advanced[]>;
  /** The peaks that `scanExactly` gives. A scan needs nothing of the problem. */
  scan(scan: Scan, signal?: AbortSignal): Promise<Int32Array>;
}

/** Eight numbers a subunit: the quaternion, the position and a zero. */
export function packPoses(poses: State): Float32Array {
  return Float32Array.from(poses.flatMap(({ rotation, position }) => [...rotation, ...position, 0]));
}

export function unpackPoses(packed: Float32Array): Pose[] {
  return Array.from({ length: packed.length / 8 }, (_, subunit) => {
    const [x, y, z, w, px, py, pz] = packed.subarray(8 * subunit);
    return { rotation: unitQuaternion([x, y, z, w]), position: [px, py, pz] };
  });
}

export function newWalker(key: RandomKey, poses: State): Walker {
  return { key, counter: 0, poses: packPoses(poses), best: packPoses(poses), bestTarget: Infinity };
}
