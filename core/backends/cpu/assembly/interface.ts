// The interface score, as `griddedScore` in core/target/interface/score.ts defines it.
import { FIELD_STEPS_PER_KT, INTERFACE_CULL } from '../../../target/constants';
import * as L from '../../packed/layout';
import { body, float, follow, hasMoved, int, item, mates, problem, reserve, vector } from './memory';
import { coordinate, enterHost, enterMeeting, nearBlocks, nearestInteger } from './meeting';
import { mul, ones, splat, sub, allX, allY, allZ } from './vectors';

/** For each pair, of the trial poses and of the walker's own. */
let scores: usize = 0;
let keptScores: usize = 0;

// Splatted vectors: cells an Å, the field's last cell, and its strides in bytes.
const FIELD = memory.data(6 * 16, 16);

export function reserveForInterface(): void {
  scores = reserve(int(problem, L.PAIRS));
  keptScores = reserve(int(problem, L.PAIRS));
}

export function keepScores(): void {
  const spare = keptScores;
  keptScores = scores;
  scores = spare;
}

function cellAlong(points: usize, axis: usize): v128 {
  const at = mul(coordinate(points, axis), v128.load(FIELD));
  return nearestInteger(f32x4.pmin(f32x4.pmax(at, splat(0)), v128.load(FIELD + axis, 16)));
}

function readSite(cell: usize, labels: usize, oneChain: bool): i32 {
  const mobility = <i32>load<i8>(cell + load<u8>(labels, 1));
  if (oneChain) return max(0, mobility);
  return mobility + <i32>load<i8>(cell + load<u8>(labels));
}

function readField(host: usize, guest: usize, oneChain: bool): f32 {
  const grid = follow(host, L.BODY_GRID_AT);
  const field = follow(host, L.BODY_FIELD_AT);
  const range = splat(<f32>INTERFACE_CULL);
  let steps = 0;
  let blocks = follow(guest, L.BODY_SITE_BLOCKS_AT);
  let sites = follow(guest, L.BODY_SITES_AT);
  for (const end = blocks + 64 * int(guest, L.BODY_SITE_BLOCK_FOURS); blocks < end; blocks += 64, sites += 4 * 256) {
    for (let near = nearBlocks(grid, blocks, range); near; near &= near - 1) {
      const block = sites + 256 * ctz(near);
      for (let four = block; four < block + 256; four += 64) {
        const cells = i32x4.add(
          i32x4.add(
            i32x4.mul(cellAlong(four, 0), v128.load(FIELD, 64)),
            i32x4.mul(cellAlong(four, 16), v128.load(FIELD, 80)),
          ),
          i32x4.shl(cellAlong(four, 32), 4),
        );
        steps += readSite(field + i32x4.extract_lane(cells, 0), four + 48, oneChain);
        steps += readSite(field + i32x4.extract_lane(cells, 1), four + 52, oneChain);
        steps += readSite(field + i32x4.extract_lane(cells, 2), four + 56, oneChain);
        steps += readSite(field + i32x4.extract_lane(cells, 3), four + 60, oneChain);
      }
    }
  }
  return <f32>steps / <f32>FIELD_STEPS_PER_KT;
}

function scorePair(pair: usize): f32 {
  const host = int(pair, L.PAIR_HOST);
  const guest = int(pair, L.PAIR_GUEST);
  enterHost(host);
  const size = vector(body(host), L.BODY_FIELD_SIZE);
  const last = sub(size, ones());
  const row = 16 * <i32>f32x4.extract_lane(size, 2);
  v128.store(FIELD, splat(f32x4.extract_lane(size, 3)));
  v128.store(FIELD, allX(last), 16);
  v128.store(FIELD, allY(last), 32);
  v128.store(FIELD, allZ(last), 48);
  v128.store(FIELD, i32x4.splat(row * <i32>f32x4.extract_lane(size, 1)), 64);
  v128.store(FIELD, i32x4.splat(row), 80);
  const list = follow(pair, L.PAIR_MEETINGS_AT);
  let sum: f32 = 0;
  for (let i = 0; i < int(pair, L.PAIR_MEETINGS); i++) {
    const weight = float(list, 2 * i + 1);
    const mate = int(list, 2 * i);
    if (weight == 0 || !enterMeeting(host, guest, mate, <f32>INTERFACE_CULL)) continue;
    sum +=
      select<f32>(0.5, 1, mates == 1) *
      weight *
      readField(body(host), body(guest), mate == 0 && int(pair, L.PAIR_ONE_CHAIN) != 0);
  }
  return sum * float(pair, L.PAIR_TRUST);
}

/** Of the trial poses, in kT. */
export function interfaceScore(): f32 {
  let sum: f32 = 0;
  for (let index = 0; index < int(problem, L.PAIRS); index++) {
    const pair = item(follow(problem, L.PAIRS_AT), index, L.PAIR_WORDS);
    const changed = hasMoved(int(pair, L.PAIR_HOST)) || hasMoved(int(pair, L.PAIR_GUEST));
    const score = changed ? scorePair(pair) : float(keptScores, index);
    store<f32>(item(scores, index, 1), score);
    sum += score;
  }
  return sum;
}
