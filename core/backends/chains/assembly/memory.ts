// The memory of the kernel of chains: the packed problem, and scratch space after it.
import * as L from '../layout';

export let problem: usize = 0;
/** A point is x, y, z, 0. `trial` differs from `points` only while a mutation is tested. */
export let points: usize = 0;
export let trial: usize = 0;
/** For each torsion, after one for none: a quaternion and a shift. */
export let motions: usize = 0;
/** The beads as points, and one mate of them as all x, all y and all z, followed by the bin of each. */
export let beads: usize = 0;
export let images: usize = 0;
export let histogram: usize = 0;
/** The spheres' centres and radii, as all x, all y, all z and all radii. Each has room for so many. */
export let lanes: usize = 0;
export let laneCount = 0;

export function int(record: usize, word: i32): i32 {
  return load<i32>(record + ((<usize>word) << 2));
}

export function float(record: usize, word: i32): f32 {
  return load<f32>(record + ((<usize>word) << 2));
}

export function follow(record: usize, word: i32): usize {
  return problem + ((<usize>int(record, word)) << 2);
}

export function item(array: usize, index: i32, words: i32): usize {
  return array + ((<usize>(index * words)) << 2);
}

export function pointIn(array: usize, index: i32): v128 {
  return v128.load(item(array, index, 4));
}

/** Without its fourth lane. */
export function spatial(vector: v128): v128 {
  return f32x4.replace_lane(vector, 3, 0);
}

export function operation(mate: i32): v128 {
  return pointIn(follow(problem, L.OPERATIONS_AT), mate);
}

/** Gives the first free address. */
export function prepare(start: usize, end: usize): usize {
  problem = start;
  points = end;
  trial = item(points, int(problem, L.POINTS), 4);
  motions = item(trial, int(problem, L.POINTS), 4);
  beads = item(motions, int(problem, L.TORSIONS) + 1, 8);
  images = item(beads, int(problem, L.BEADS), 4);
  histogram = item(images, int(problem, L.BEADS), 4);
  lanes = item(histogram, L.BINS, 1);
  laneCount = int(problem, L.SPHERES) + 4;
  return item(lanes, laneCount, 4);
}
