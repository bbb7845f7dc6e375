// Counts clashes, as reference-chains.ts defines them.
import {
  add,
  allX,
  allY,
  allZ,
  combine,
  dot,
  integerBias,
  invert,
  length,
  mul,
  rotate,
  scale,
  splat,
  sub,
} from '../../cpu/assembly/vectors';
import * as L from '../layout';
import { float, follow, int, item, laneCount, lanes, operation, pointIn, problem, spatial } from './memory';

/** As in skeleton.ts and body-geometry.ts. */
const ARM: f32 = 16;
const STEPS: f32 = 16;
/** In Å: no sphere of chain-problem.ts needs more. */
const WIDEST_CLEARANCE: f32 = 3.7;
/** In Å: two look-ups are each at the nearest cell, which may be 0.87 Å away. */
const BOTH_CELLS: f32 = 1.8;
/** Among so many spheres, it pays to skip those of a link that cannot be near. */
const LONG_RANGE = 128;

function bodyAt(index: i32): usize {
  return item(follow(problem, L.BODIES_AT), index, L.BODY_WORDS);
}

function meets(a: i32, b: i32, mate: i32): bool {
  return int(follow(problem, L.MEETS_AT), (a * int(problem, L.KINDS) + b) * int(problem, L.MATES) + mate) > 0;
}

function axisOf(xyz: usize, body: usize, axis: i32): v128 {
  return scale(sub(pointIn(xyz, int(body, L.BODY_FRAME) + axis), pointIn(xyz, int(body, L.BODY_FRAME))), 1 / ARM);
}

function seenFrom(xyz: usize, body: usize, vector: v128): v128 {
  return f32x4(
    dot(axisOf(xyz, body, 1), vector),
    dot(axisOf(xyz, body, 2), vector),
    dot(axisOf(xyz, body, 3), vector),
    0,
  );
}

/** In steps. Outside the grid it is a lower bound. */
function clearanceAt(body: usize, local: v128): i32 {
  const cell = f32x4.nearest(sub(local, spatial(v128.load(body))));
  const last = spatial(sub(f32x4.convert_i32x4_s(v128.load(body, 4 * L.BODY_SIZE)), splat(1)));
  const beyond = sub(cell, f32x4.pmax(splat(0), f32x4.pmin(cell, last)));
  const square = dot(beyond, beyond);
  if (square > 0) return <i32>(STEPS * min<f32>(1000, <f32>L.GRID_MARGIN - 1 + sqrt<f32>(square)));
  const x = <i32>f32x4.extract_lane(cell, 0);
  const y = <i32>f32x4.extract_lane(cell, 1);
  const z = <i32>f32x4.extract_lane(cell, 2);
  return load<u8>(
    follow(body, L.BODY_CELLS_AT) + ((x * int(body, L.BODY_SIZE + 1) + y) * int(body, L.BODY_SIZE + 2) + z),
  );
}

/** A guest's frame in a host's grid: its origin, and then its three axes. */
const GUEST = memory.data(64, 16);

/** One coordinate of the nearest cells of four of the guest's points. */
function cellsAlong(host: usize, axis: usize, x: v128, y: v128, z: v128): v128 {
  const frame = GUEST + 4 * axis;
  const turned = combine(
    v128.load32_splat(frame, 16),
    x,
    v128.load32_splat(frame, 32),
    y,
    v128.load32_splat(frame, 48),
    z,
  );
  return f32x4.nearest(sub(add(v128.load32_splat(frame), turned), v128.load32_splat(host + 4 * axis)));
}

function clamped(host: usize, axis: usize, cells: v128): v128 {
  return f32x4.pmax(splat(0), f32x4.pmin(cells, splat(<f32>(int(host, L.BODY_SIZE + <i32>axis) - 1))));
}

/** A bit for each of four of the guest's points whose clearance, as `clearanceAt` gives it, is less than `needed` and so much of its fourth lane. */
function tooNear(host: usize, a: v128, b: v128, c: v128, d: v128, needed: f32): i32 {
  const low = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const lower = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const high = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const higher = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  const x = v128.shuffle<f32>(low, lower, 0, 1, 4, 5);
  const y = v128.shuffle<f32>(low, lower, 2, 3, 6, 7);
  const z = v128.shuffle<f32>(high, higher, 0, 1, 4, 5);
  const limits = scale(add(splat(needed), v128.shuffle<f32>(high, higher, 2, 3, 6, 7)), STEPS);
  const i = cellsAlong(host, 0, x, y, z);
  const j = cellsAlong(host, 1, x, y, z);
  const k = cellsAlong(host, 2, x, y, z);
  const inI = clamped(host, 0, i);
  const inJ = clamped(host, 1, j);
  const inK = clamped(host, 2, k);
  const rows = add(scale(inI, <f32>int(host, L.BODY_SIZE + 1)), inJ);
  const indices = i32x4.add(i32x4.mul(wholeOf(rows), i32x4.splat(int(host, L.BODY_SIZE + 2))), wholeOf(inK));
  const cells = follow(host, L.BODY_CELLS_AT);
  const found = f32x4.convert_i32x4_s(
    i32x4(
      load<u8>(cells + i32x4.extract_lane(indices, 0)),
      load<u8>(cells + i32x4.extract_lane(indices, 1)),
      load<u8>(cells + i32x4.extract_lane(indices, 2)),
      load<u8>(cells + i32x4.extract_lane(indices, 3)),
    ),
  );
  // The atoms lie within the grid, so a point beyond it is farther from them than the nearest cell is, by Pythagoras at least.
  const beyond = combine(sub(i, inI), sub(i, inI), sub(j, inJ), sub(j, inJ), sub(k, inK), sub(k, inK));
  return i32x4.bitmask(f32x4.lt(add(mul(found, found), scale(beyond, STEPS * STEPS)), mul(limits, limits)));
}

function wholeOf(values: v128): v128 {
  return v128.xor(add(values, integerBias()), integerBias());
}

function blockAt(guest: usize, index: i32): usize {
  return item(follow(guest, L.BODY_BLOCKS_AT), min(index, int(guest, L.BODY_BLOCKS) - 1), 4 * (L.BLOCK_PROBES + 1));
}

/** The guest's probes, copied by `turn`, in the host's grid. */
function overlapOf(xyz: usize, guest: usize, host: usize, turn: v128, most: i32): i32 {
  const offset = sub(rotate(turn, pointIn(xyz, int(guest, L.BODY_FRAME))), pointIn(xyz, int(host, L.BODY_FRAME)));
  if (length(offset) > float(guest, L.BODY_REACH) + float(host, L.BODY_REACH)) return 0;
  v128.store(GUEST, seenFrom(xyz, host, offset));
  for (let axis = 1; axis <= 3; axis++)
    v128.store(item(GUEST, axis, 4), seenFrom(xyz, host, rotate(turn, axisOf(xyz, guest, axis))));
  const blocks = int(guest, L.BODY_BLOCKS);
  let count = 0;
  for (let b = 0; b < blocks && count <= most; b += 4) {
    let near = tooNear(
      host,
      v128.load(blockAt(guest, b)),
      v128.load(blockAt(guest, b + 1)),
      v128.load(blockAt(guest, b + 2)),
      v128.load(blockAt(guest, b + 3)),
      <f32>L.PROBE_CLEARANCE + BOTH_CELLS,
    );
    for (; near && b + ctz(near) < blocks; near &= near - 1) {
      const block = blockAt(guest, b + ctz(near));
      for (let i = 1; i <= L.BLOCK_PROBES; i += 4)
        count += popcnt(
          tooNear(
            host,
            pointIn(block, i),
            pointIn(block, i + 1),
            pointIn(block, i + 2),
            pointIn(block, i + 3),
            <f32>L.PROBE_CLEARANCE,
          ),
        );
    }
  }
  return count;
}

function sphereAt(index: i32): usize {
  return item(follow(problem, L.SPHERES_AT), index, L.SPHERE_WORDS);
}

/** Of the spheres from `first` to `end`, once they are turned `back`. Along a link it skips those that cannot be near. */
function spheresWithin(xyz: usize, body: usize, first: i32, end: i32, back: v128, mate: i32): i32 {
  const centre = pointIn(xyz, int(body, L.BODY_FRAME));
  const alongX = axisOf(xyz, body, 1);
  const alongY = axisOf(xyz, body, 2);
  const alongZ = axisOf(xyz, body, 3);
  let count = 0;
  for (let i = first; i < end;) {
    const sphere = sphereAt(i);
    const given = pointIn(xyz, int(sphere, L.SPHERE_POINT));
    const offset = sub(mate ? rotate(back, given) : given, centre);
    let room = length(offset) - float(body, L.BODY_REACH) - 3;
    if (room < 0) {
      const clearance = clearanceAt(body, f32x4(dot(alongX, offset), dot(alongY, offset), dot(alongZ, offset), 0));
      if (
        clearance < int(sphere, L.SPHERE_CLEARANCE) &&
        meets(int(sphere, L.SPHERE_KIND), int(body, L.BODY_KIND), mate)
      )
        count++;
      room = <f32>clearance / STEPS - WIDEST_CLEARANCE - BOTH_CELLS;
    }
    i = min(int(sphere, L.SPHERE_RUN_END), i + 1 + max(0, <i32>(room * float(sphere, L.SPHERES_PER_ANGSTROM))));
  }
  return count;
}

function layOutSpheres(xyz: usize): void {
  const xs = lanes;
  const stride = <usize>(4 * laneCount);
  for (let i = 0, count = int(problem, L.SPHERES); i < count; i++) {
    const point = pointIn(xyz, int(sphereAt(i), L.SPHERE_POINT));
    v128.store32_lane(item(xs, i, 1), point, 0);
    v128.store32_lane(item(xs, i, 1) + stride, point, 1);
    v128.store32_lane(item(xs, i, 1) + 2 * stride, point, 2);
    store<f32>(item(xs, i, 1) + 3 * stride, float(sphereAt(i), L.SPHERE_RADIUS));
  }
}

/** With the spheres from `first` to `end`, four at a time, but for the neighbours of sphere `own`. */
function spheresNear(point: v128, first: i32, end: i32, own: i32, mate: i32): i32 {
  const sphere = sphereAt(own);
  const xs = lanes;
  const stride = <usize>(4 * laneCount);
  const x = allX(point);
  const y = allY(point);
  const z = allZ(point);
  const radius = splat(float(sphere, L.SPHERE_RADIUS));
  let count = 0;
  for (let j = first; j < end; j += 4) {
    const at = item(xs, j, 1);
    const dx = sub(v128.load(at), x);
    const dy = sub(v128.load(at + stride), y);
    const dz = sub(v128.load(at + 2 * stride), z);
    const radii = add(v128.load(at + 3 * stride), radius);
    for (
      let near = i32x4.bitmask(f32x4.lt(combine(dx, dx, dy, dy, dz, dz), mul(radii, radii)));
      near;
      near &= near - 1
    ) {
      const other = j + ctz(near);
      if (other >= end || !meets(int(sphere, L.SPHERE_KIND), int(sphereAt(other), L.SPHERE_KIND), mate)) continue;
      if (mate > 0 || abs(other - own) > 2 || int(sphere, L.SPHERE_RUN_END) != int(sphereAt(other), L.SPHERE_RUN_END))
        count++;
    }
    if (end - j < LONG_RANGE) continue;
    const last = sphereAt(j + 3);
    const gap = f32x4.extract_lane(sub(f32x4.sqrt(combine(dx, dx, dy, dy, dz, dz)), radii), 3);
    j += min(int(last, L.SPHERE_RUN_END) - j - 4, max(0, <i32>(gap * float(last, L.SPHERES_PER_ANGSTROM))));
  }
  return count;
}

/** Between what a torsion turns and the rest or, where `torsion` is 0, between all parts. It may stop once there are more than `most`. */
export function clashesIn(xyz: usize, torsion: usize, most: i32): i32 {
  const spheres = int(problem, L.SPHERES);
  const bodies = int(problem, L.BODIES);
  const first = torsion ? int(torsion, L.TORSION_SPHERES) : 0;
  const end = torsion ? int(torsion, L.TORSION_SPHERES + 1) : spheres;
  const firstBody = torsion ? int(torsion, L.TORSION_BODIES) : 0;
  const endBody = torsion ? int(torsion, L.TORSION_BODIES + 1) : bodies;
  layOutSpheres(xyz);
  let count = 0;
  for (let mate = 0; mate < int(problem, L.MATES); mate++) {
    const back = invert(operation(mate));
    const meetsAll = mate > 0 || !torsion;
    for (let k = 0; k < bodies; k++) {
      const isTurned = k >= firstBody && k < endBody;
      if (meetsAll || !isTurned) count += spheresWithin(xyz, bodyAt(k), first, end, back, mate);
      if (isTurned) count += spheresWithin(xyz, bodyAt(k), 0, first, back, mate);
      if (isTurned) count += spheresWithin(xyz, bodyAt(k), end, spheres, back, mate);
      if (count > most) return count;
    }
    for (let i = first; i < end; i++) {
      const given = pointIn(xyz, int(sphereAt(i), L.SPHERE_POINT));
      const point = mate ? rotate(back, given) : given;
      if (meetsAll || first > 0) count += spheresNear(point, 0, meetsAll ? spheres : first, i, mate);
      if (!meetsAll && end < spheres) count += spheresNear(point, end, spheres, i, mate);
      if (count > most) return count;
    }
    for (let a = firstBody; a < endBody; a++) {
      for (let b = 0; b < bodies; b++) {
        const group = int(bodyAt(a), L.BODY_GROUP);
        const isRigid = group == int(bodyAt(b), L.BODY_GROUP) && (mate == 0 || group == int(bodyAt(0), L.BODY_GROUP));
        if (
          isRigid ||
          !(meetsAll || b < firstBody || b >= endBody) ||
          !meets(int(bodyAt(a), L.BODY_KIND), int(bodyAt(b), L.BODY_KIND), mate)
        )
          continue;
        count += overlapOf(xyz, bodyAt(max(a, b)), bodyAt(min(a, b)), a > b ? back : operation(mate), most - count);
        if (count > most) return count;
      }
    }
  }
  return count;
}
