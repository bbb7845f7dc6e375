// The WebAssembly kernel's entry points. It is AssemblyScript, compiled by scripts/parts/kernel.mjs.
import * as L from '../../packed/layout';
import { reserveForConnectivity } from './connectivity';
import { reserveForContacts } from './contacts';
import { intensities, reserveForDiscrepancy } from './discrepancy';
import { reserveForIntensity } from './intensity';
import { reserveForInterface } from './interface';
import { float, hasMoved, int, item, moved, problem, reserve, subunits, trial, useProblem } from './memory';
import { drawRandomNumbers, mutate, thresholdNumber } from './mutate';
import { reserveForOverlap } from './overlap';
import { keep, PENALTIES, target } from './target';

export { useSampling } from './memory';
export { scanRotations } from './scan';

/** Lays out the scratch space after the problem, and gives the first free address. */
export function prepare(start: usize, end: usize): usize {
  useProblem(start, end);
  reserveForIntensity();
  reserveForDiscrepancy();
  reserveForOverlap();
  reserveForInterface();
  reserveForConnectivity();
  reserveForContacts();
  return reserve(0);
}

function startFrom(poses: usize): f32 {
  memory.copy(trial, poses, 4 * L.POSE_WORDS * subunits);
  memory.fill(moved, 1, subunits);
  const value = target(Infinity, true);
  keep();
  memory.fill(moved, 0, subunits);
  return value;
}

export function evaluate(poses: usize, result: usize): void {
  memory.fill(intensities, 0, 4 * int(problem, L.ALL_KNOTS));
  store<f32>(item(result, L.RESULT_TARGET, 1), startFrom(poses));
  memory.copy(result, PENALTIES, 4 * L.RESULT_TARGET);
  memory.copy(
    item(result, L.RESULT_INTENSITIES, 1),
    intensities,
    4 * (int(problem, L.ALL_KNOTS) + int(problem, L.CURVES)),
  );
}

function count(walker: usize, word: i32): void {
  store<i32>(item(walker, word, 1), int(walker, word) + 1);
}

function copyPose(to: usize, from: usize, subunit: i32): void {
  v128.store(item(to, subunit, L.POSE_WORDS), v128.load(item(from, subunit, L.POSE_WORDS)));
  v128.store(item(to, subunit, L.POSE_WORDS), v128.load(item(from, subunit, L.POSE_WORDS), 16), 16);
}

function recordIfBest(walker: usize, value: f32): void {
  if (!(value < float(walker, L.WALKER_BEST_TARGET))) return;
  store<f32>(item(walker, L.WALKER_BEST_TARGET, 1), value);
  for (let i = 0; i < subunits; i++) copyPose(item(walker, L.WALKER_POSES + subunits * L.POSE_WORDS, 1), trial, i);
}

export function advance(
  walker: usize,
  temperature: f32,
  mutations: i32,
  successes: i32,
  leastSize: f32,
  mostSize: f32,
): void {
  const poses = item(walker, L.WALKER_POSES, 1);
  const logSizeRatio = Mathf.log(mostSize / leastSize);
  let current = startFrom(poses);
  recordIfBest(walker, current);
  while (int(walker, L.WALKER_TRIED) < mutations && int(walker, L.WALKER_ACCEPTED) < successes) {
    drawRandomNumbers(walker);
    count(walker, L.WALKER_COUNTER);
    count(walker, L.WALKER_TRIED);
    mutate(leastSize, logSizeRatio);
    const allowance = -temperature * Mathf.log(thresholdNumber());
    const bound = current + allowance;
    const value = target(bound, false);
    const accepted = value <= bound && value < Infinity;
    if (value < Infinity) count(walker, L.WALKER_COMPLETE);
    if (accepted) {
      keep();
      current = value;
      count(walker, L.WALKER_ACCEPTED);
      recordIfBest(walker, current);
    }
    for (let i = 0; i < subunits; i++) {
      if (hasMoved(i)) copyPose(accepted ? poses : trial, accepted ? trial : poses, i);
      store<u8>(moved + i, 0);
    }
  }
}
