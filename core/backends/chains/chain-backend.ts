// What every back end does with chains: bend conformers by a polymer's statistics and the restraints, and compute their curves.
// The data play no part in it.
import * as L from './layout';

/** Conformers, each as an angle for every torsion of the skeleton, in radians. */
export interface Batch {
  /** Two words for each, from which its random numbers are drawn. */
  readonly keys: Uint32Array;
  readonly angles: Float32Array;
}

/** A stretch of a Metropolis walk. */
export interface Leg {
  /** It ends at whichever of these two comes first. */
  readonly mutations: number;
  readonly successes: number;
  /** A mutation turns by up to π times a factor that is drawn log-uniformly from this range. */
  readonly sizes: readonly [least: number, most: number];
  /** The conditions' stiffness goes from the first share of its own to the second. Where it is low, rings open. */
  readonly stiffness: readonly [first: number, last: number];
  /** Whether the curves are computed at its end. */
  readonly scatters: boolean;
}

export interface Bent {
  readonly angles: Float32Array;
  /** As layout.ts gives them. */
  readonly results: Float32Array;
}

export interface Bender {
  /** Calls may overlap. A conformer ends the same in any batch. Soon after the signal aborts, this rejects with its reason. */
  bend(batch: Batch, leg: Leg, signal?: AbortSignal): Promise<Bent>;
}

export interface ChainBackend extends Bender {
  /** The same problem, in another solvent. No call may be under way. */
  reload(packed: Uint32Array): Promise<void>;
}

export const STANDING: Leg = { mutations: 0, successes: 0, sizes: [1, 1], stiffness: [1, 1], scatters: true };

/** The slots of a mutation's random numbers. */
export const SLOT = { torsion: 0, size: 1, angle: 2, threshold: 3 };

export const curvesAt = (packed: Uint32Array): number => L.RESULT_CENTRES + 4 * packed[L.BODIES];
export const resultWords = (packed: Uint32Array): number => curvesAt(packed) + packed[L.CHANNELS] * packed[L.KNOTS];

export const rowOf = (all: Float32Array, index: number, length: number): Float32Array =>
  all.subarray(index * length, (index + 1) * length);

/** Some of its conformers. */
export const partOf = ({ keys, angles }: Batch, first: number, end: number): Batch => ({
  keys: keys.slice(2 * first, 2 * end),
  angles: angles.slice((2 * first * angles.length) / keys.length, (2 * end * angles.length) / keys.length),
});

export function joinedFloats(parts: readonly Float32Array[]): Float32Array {
  const all = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

export const joinedBent = (parts: readonly Bent[]): Bent => ({
  angles: joinedFloats(parts.map(({ angles }) => angles)),
  results: joinedFloats(parts.map(({ results }) => results)),
});
