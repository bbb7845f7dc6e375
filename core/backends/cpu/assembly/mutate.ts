// Draws a mutation, as core/maths/random.ts and moves.ts define it.
import * as L from '../../packed/layout';
import {
  float,
  followInSampling,
  int,
  item,
  moved,
  operation,
  sampling,
  positionOf,
  rotationOf,
  trial,
  vector,
} from './memory';
import {
  add,
  cosineOfTurns,
  invert,
  length,
  mul,
  multiply,
  operate,
  rotate,
  scale,
  sineOfTurns,
  splat,
  sub,
} from './vectors';

const RANDOM = memory.data(48, 16);
// The slots of SLOT in moves.ts.
const MOVE = 0;
const SIZE = 1;
const ANGLE = 2;
const SHIFT = 3;
const HEIGHTS = 4;
const TURNS = 6;
const THRESHOLD = 8;

function mix(value: u32): u32 {
  let x = (value ^ (value >> 16)) * 0x85ebca6b;
  x = (x ^ (x >> 13)) * 0xc2b2ae35;
  return x ^ (x >> 16);
}

export function drawRandomNumbers(walker: usize): void {
  const base = mix(mix(int(walker, L.WALKER_COUNTER)) + int(walker, L.WALKER_KEY));
  for (let slot = 0; slot <= THRESHOLD; slot++) {
    const bits = mix(base ^ (int(walker, L.WALKER_KEY + 1) + slot * 0x9e3779b9));
    store<f32>(item(RANDOM, slot, 1), (<f32>(<i32>(bits >> 9)) + 0.5) / 8388608);
  }
}

export function thresholdNumber(): f32 {
  return float(RANDOM, THRESHOLD);
}

/** `which` is 0 for the axis and 1 for the shift. A `given` line of no length leaves the direction free. */
function direction(which: i32, given: v128): v128 {
  const z: f32 = 2 * float(RANDOM, HEIGHTS + which) - 1;
  const span = length(given);
  if (span >= 1e-3) return scale(given, (z < 0 ? <f32>-1 : <f32>1) / span);
  const turns = splat(float(RANDOM, TURNS + which) - 0.5);
  const radius = -sqrt<f32>(1 - z * z);
  return f32x4(
    radius * f32x4.extract_lane(cosineOfTurns(turns), 0),
    radius * f32x4.extract_lane(sineOfTurns(turns), 0),
    z,
    0,
  );
}

function anchor(move: usize, which: i32): v128 {
  const subunit = int(move, L.MOVE_ANCHORS + 2 * which);
  const point = add(rotate(rotationOf(subunit), vector(move, L.MOVE_POINTS + 4 * which)), positionOf(subunit));
  return operate(operation(int(move, L.MOVE_ANCHORS + 2 * which + 1)), point);
}

function drawMove(): usize {
  const moves = followInSampling(sampling, L.SAMPLING_MOVES_AT);
  let index = 0;
  for (let span = int(sampling, L.SAMPLING_MOVES); span > 1; span -= span >> 1) {
    const share = float(item(moves, index + (span >> 1) - 1, L.MOVE_WORDS), L.MOVE_CUMULATIVE_SHARE);
    index += select<i32>(span >> 1, 0, float(RANDOM, MOVE) >= share);
  }
  return item(moves, index, L.MOVE_WORDS);
}

function moveMembers(move: usize, turns: bool, turn: v128, pivot: v128, shift: v128): void {
  const members = followInSampling(move, L.MOVE_MEMBERS_AT);
  for (let i = 0; i < int(move, L.MOVE_MEMBERS); i++) {
    const subunit = int(members, i);
    const pose = item(trial, subunit, L.POSE_WORDS);
    const rotation = multiply(turn, rotationOf(subunit));
    if (turns) v128.store(pose, mul(rotation, splat(1 / length(rotation))));
    v128.store(pose, add(add(pivot, rotate(turn, sub(positionOf(subunit), pivot))), shift), 16);
    store<u8>(moved + subunit, 1);
  }
}

function jump(move: usize): void {
  const own = int(move, L.MOVE_ANCHORS);
  const partner = rotationOf(int(move, L.MOVE_ANCHORS + 2));
  const mate = v128.load(operation(int(move, L.MOVE_ANCHORS + 3)));
  const landing = multiply(multiply(mate, partner), vector(move, L.MOVE_POINTS));
  const turn = multiply(landing, invert(rotationOf(own)));
  moveMembers(move, true, scale(turn, 1 / length(turn)), positionOf(own), sub(anchor(move, 1), positionOf(own)));
}

/** Changes the trial poses, and marks the subunits that moved. */
export function mutate(leastSize: f32, logSizeRatio: f32): void {
  const move = drawMove();
  if (int(move, L.MOVE_JUMPS)) return jump(move);
  const from = anchor(move, 0);
  const line = sub(anchor(move, 1), from);
  const pivot = int(move, L.MOVE_CENTRAL) ? splat(0) : add(from, scale(line, float(move, L.MOVE_BETWEEN)));
  const given = int(move, L.MOVE_AXIS_KIND) == L.AXIS_LINE ? line : vector(move, L.MOVE_AXIS);
  const size: f32 = int(move, L.MOVE_SCALED) ? leastSize * Mathf.exp(logSizeRatio * float(RANDOM, SIZE)) : 1;
  const angle = float(move, L.MOVE_ANGLE) + size * float(move, L.MOVE_ANGLE_STEP) * float(RANDOM, ANGLE);
  const raw = f32x4.replace_lane(scale(direction(0, given), Mathf.sin(angle / 2)), 3, Mathf.cos(angle / 2));
  const turn = scale(raw, 1 / length(raw));
  const shift = scale(direction(1, given), size * float(move, L.MOVE_SPATIAL_STEP) * float(RANDOM, SHIFT));
  moveMembers(move, angle != 0, turn, pivot, shift);
}
