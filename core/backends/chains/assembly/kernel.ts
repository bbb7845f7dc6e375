// The WebAssembly kernel of chains. It is AssemblyScript, and follows reference-chains.ts.
import { DOUBT_WIDTH } from '../../../target/constants';
import { add, cross, dot, length, multiply, rotate, scale, splat, sub } from '../../cpu/assembly/vectors';
import * as L from '../layout';
import { clashesIn } from './clashes';
import { float, follow, int, item, motions, operation, pointIn, points, problem, spatial, trial } from './memory';
import { carried, scatter } from './scatter';

export { prepare } from './memory';

const ALL = 1 << 30;

function mix(value: u32): u32 {
  let x = (value ^ (value >> 16)) * 0x85ebca6b;
  x = (x ^ (x >> 13)) * 0xc2b2ae35;
  return x ^ (x >> 16);
}

/** The slots are those of SLOT in chain-backend.ts. */
function random(base: u32, key: u32, slot: u32): f32 {
  return (<f32>(<i32>(mix(base ^ (key + slot * 0x9e3779b9)) >> 9)) + 0.5) / 8388608;
}

function torsionAt(index: i32): usize {
  return item(follow(problem, L.TORSIONS_AT), index, L.TORSION_WORDS);
}

function turnAbout(a: v128, b: v128, angle: f32): v128 {
  const axis = sub(b, a);
  return f32x4.replace_lane(scale(axis, Mathf.sin(angle / 2) / length(axis)), 3, Mathf.cos(angle / 2));
}

function placeAll(angles: usize): void {
  const given = follow(problem, L.POINTS_AT);
  v128.store(motions, f32x4(0, 0, 0, 1));
  v128.store(motions, splat(0), 16);
  for (let k = 0; k < int(problem, L.TORSIONS); k++) {
    const parent = item(motions, int(torsionAt(k), L.TORSION_PARENT), 8);
    const b = spatial(pointIn(given, int(torsionAt(k), L.TORSION_AXIS + 1)));
    const both = multiply(
      v128.load(parent),
      turnAbout(spatial(pointIn(given, int(torsionAt(k), L.TORSION_AXIS))), b, float(angles, k)),
    );
    const rotation = scale(both, 1 / length(both));
    v128.store(item(motions, k + 1, 8), rotation);
    v128.store(
      item(motions, k + 1, 8),
      sub(add(rotate(v128.load(parent), b), v128.load(parent, 16)), rotate(rotation, b)),
      16,
    );
  }
  for (let i = 0; i < int(problem, L.POINTS); i++) v128.store(item(points, i, 4), carried(pointIn(given, i)));
  memory.copy(trial, points, 16 * int(problem, L.POINTS));
}

/** The mutation under test: the points that it turns, its rotation and its centre. */
let first = 0;
let end = 0;
const TURN = memory.data(32, 16);

function turned(index: i32): v128 {
  const point = pointIn(points, index);
  return index >= first && index < end
    ? add(v128.load(TURN, 16), rotate(v128.load(TURN), sub(point, v128.load(TURN, 16))))
    : point;
}

/** The cosine and the sine of the torsion about the middle of three bonds, in the first two lanes. */
function waves(u: v128, v: v128, w: v128): v128 {
  const normal = cross(v, w);
  const both = f32x4(dot(cross(u, v), normal), length(v) * dot(u, normal), 0, 0);
  return scale(both, 1 / length(both));
}

function densityOf(torsion: usize, a: v128, b: v128, c: v128, d: v128, e: v128): f32 {
  const both = v128.shuffle<f32>(
    waves(sub(b, a), sub(c, b), sub(d, c)),
    waves(sub(c, b), sub(d, c), sub(e, d)),
    0,
    1,
    4,
    5,
  );
  let density = <f32>L.LEAST_DENSITY;
  for (let k = 0; k < int(torsion, L.TORSION_BASINS); k++) {
    const basin = item(follow(torsion, L.TORSION_BASINS_AT), k, 8);
    const exponent = dot(both, v128.load(basin)) + float(basin, 4);
    if (exponent > -20) density += Mathf.exp(exponent);
  }
  return density;
}

function densityIn(torsion: usize): f32 {
  const window = item(torsion, L.TORSION_WINDOW, 1);
  return densityOf(
    torsion,
    turned(int(window, 0)),
    turned(int(window, 1)),
    turned(int(window, 2)),
    turned(int(window, 3)),
    turned(int(window, 4)),
  );
}

function conditionEnergy(withDoubtful: bool): f32 {
  let energy: f32 = 0;
  for (let c = 0; c < int(problem, L.CONDITIONS); c++) {
    const condition = item(follow(problem, L.CONDITIONS_AT), c, L.CONDITION_WORDS);
    let least = <f32>Infinity;
    for (let k = 0; k < int(condition, L.CONDITION_PAIRS); k++) {
      const pair = item(follow(condition, L.CONDITION_PAIRS_AT), k, 4);
      least = min(least, length(sub(turned(int(pair, 0)), rotate(operation(int(pair, 2)), turned(int(pair, 1))))));
    }
    const excess = least - float(condition, L.CONDITION_LIMIT);
    if (excess <= 0) continue;
    if (!int(condition, L.CONDITION_DOUBTFUL))
      energy += <f32>L.STIFFNESS * (excess < 2 ? excess * excess : 4 * excess - 4);
    else if (withDoubtful)
      energy += <f32>L.DOUBT_ENERGY * Mathf.log(1 + (excess * excess) / <f32>(DOUBT_WIDTH * DOUBT_WIDTH));
  }
  return energy;
}

let isClean = false;

function walk(
  key: usize,
  angles: usize,
  mutations: i32,
  successes: i32,
  least: f32,
  most: f32,
  loosest: f32,
  stiffest: f32,
): void {
  placeAll(angles);
  end = 0;
  let restraint = conditionEnergy(true);
  // Where nothing clashes, the first clash decides, and nothing clashes at the end.
  isClean = clashesIn(points, 0, 0) == 0;
  const allowed = isClean ? 0 : ALL;
  const logSizes = Mathf.log(most / least);
  const logRamp = Mathf.log(stiffest / loosest);
  let accepted = 0;
  for (let counter = 0; counter < mutations && accepted < successes; counter++) {
    const base = mix(mix(counter) + int(key, 0));
    const picks = int(problem, L.PICKS);
    const k = int(follow(problem, L.PICKS_AT), min(picks - 1, <i32>(<f64>random(base, int(key, 1), 0) * picks)));
    const torsion = torsionAt(k);
    const angle =
      Mathf.PI * least * Mathf.exp(logSizes * random(base, int(key, 1), 1)) * (2 * random(base, int(key, 1), 2) - 1);
    end = 0;
    const before = densityIn(torsion);
    v128.store(TURN, pointIn(points, int(torsion, L.TORSION_AXIS + 1)), 16);
    v128.store(TURN, turnAbout(pointIn(points, int(torsion, L.TORSION_AXIS)), v128.load(TURN, 16), angle));
    first = int(torsion, L.TORSION_POINTS);
    end = int(torsion, L.TORSION_POINTS + 1);
    const odds = densityIn(torsion) / (before * random(base, int(key, 1), 3));
    let next = restraint;
    if (int(torsion, L.TORSION_RESTRAINED)) {
      const stiffness = loosest * Mathf.exp((logRamp * <f32>counter) / <f32>mutations);
      const room = Mathf.log(odds) / stiffness + restraint;
      if (room < 0 || (next = conditionEnergy(true)) > room) continue;
    } else if (odds < 1) continue;

    for (let i = first; i < end; i++) v128.store(item(trial, i, 4), turned(i));
    const clashes = clashesIn(trial, torsion, allowed);
    const isTaken = clashes == 0 || (allowed > 0 && clashes <= clashesIn(points, torsion, clashes));
    memory.copy(item(isTaken ? points : trial, first, 4), item(isTaken ? trial : points, first, 4), 16 * (end - first));
    if (!isTaken) continue;
    const sum = float(angles, k) + angle;
    store<f32>(item(angles, k, 1), sum - 2 * Mathf.PI * nearest<f32>(sum / (2 * Mathf.PI)));
    restraint = next;
    accepted++;
  }
}

/** Changes the angles in place. */
export function bend(
  key: usize,
  angles: usize,
  result: usize,
  mutations: i32,
  successes: i32,
  least: f32,
  most: f32,
  loosest: f32,
  stiffest: f32,
  scatters: bool,
): void {
  isClean = false;
  if (mutations > 0 && int(problem, L.TORSIONS) > 0)
    walk(key, angles, mutations, successes, least, most, loosest, stiffest);
  placeAll(angles);
  end = 0;
  store<f32>(result, isClean ? 0 : <f32>clashesIn(points, 0, ALL), 4 * L.RESULT_CLASHES);
  store<f32>(result, conditionEnergy(false), 4 * L.RESULT_STRAIN);
  store<f32>(result, conditionEnergy(true) - conditionEnergy(false), 4 * L.RESULT_DOUBT);
  const centres = item(result, L.RESULT_CENTRES, 1);
  for (let k = 0; k < int(problem, L.BODIES); k++)
    v128.store(
      item(centres, k, 4),
      pointIn(points, int(item(follow(problem, L.BODIES_AT), k, L.BODY_WORDS), L.BODY_FRAME)),
    );
  scatter(result, item(centres, int(problem, L.BODIES), 4), scatters);
}
