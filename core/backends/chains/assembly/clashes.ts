// Counts clashes, as reference-chains.ts defines them. Along a link it skips the residues that cannot be near.
import {
  add,
  allX,
  allY,
  allZ,
  combine,
  dot,
  invert,
  length,
  rotate,
  scale,
  splat,
  sub,
} from '../../cpu/assembly/vectors';
import * as L from '../layout';
import { float, follow, int, item, operation, pointIn, problem, spatial } from './memory';

/** As in skeleton.ts and body-geometry.ts. */
const ARM: f32 = 16;
const STEPS: f32 = 16;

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

function isWithin(xyz: usize, body: usize, point: v128, clearance: i32): bool {
  const offset = sub(point, pointIn(xyz, int(body, L.BODY_FRAME)));
  const reach = float(body, L.BODY_REACH) + 3;
  return dot(offset, offset) < reach * reach && clearanceAt(body, seenFrom(xyz, body, offset)) < clearance;
}

/** The guest's probes, copied by `turn`, in the host's grid. */
function overlapOf(xyz: usize, guest: usize, host: usize, turn: v128, most: i32): i32 {
  const offset = sub(rotate(turn, pointIn(xyz, int(guest, L.BODY_FRAME))), pointIn(xyz, int(host, L.BODY_FRAME)));
  if (length(offset) > float(guest, L.BODY_REACH) + float(host, L.BODY_REACH)) return 0;
  const origin = seenFrom(xyz, host, offset);
  const x = seenFrom(xyz, host, rotate(turn, axisOf(xyz, guest, 1)));
  const y = seenFrom(xyz, host, rotate(turn, axisOf(xyz, guest, 2)));
  const z = seenFrom(xyz, host, rotate(turn, axisOf(xyz, guest, 3)));
  let count = 0;
  for (let b = 0; b < int(guest, L.BODY_BLOCKS) && count <= most; b++) {
    const block = item(follow(guest, L.BODY_BLOCKS_AT), b, 4 * (L.BLOCK_PROBES + 1));
    const centre = v128.load(block);
    // Both look-ups are at the nearest cell, which may be 0.87 Å away.
    const needed = STEPS * (float(block, 3) + <f32>L.PROBE_CLEARANCE + 1.8);
    if (<f32>clearanceAt(host, add(origin, combine(x, allX(centre), y, allY(centre), z, allZ(centre)))) > needed)
      continue;
    for (let i = 1; i <= L.BLOCK_PROBES; i++) {
      const probe = pointIn(block, i);
      if (
        clearanceAt(host, add(origin, combine(x, allX(probe), y, allY(probe), z, allZ(probe)))) <
        <i32>(STEPS * <f32>L.PROBE_CLEARANCE)
      )
        count++;
    }
  }
  return count;
}

/** With the spheres from `first` to `end`, but for the neighbours of sphere `own`. */
function spheresNear(xyz: usize, point: v128, first: i32, end: i32, own: i32, kind: i32, mate: i32): i32 {
  const spheres = follow(problem, L.SPHERES_AT);
  const radius = float(item(spheres, own, L.SPHERE_WORDS), L.SPHERE_RADIUS);
  let count = 0;
  for (let j = first; j < end;) {
    const runEnd = int(item(spheres, j, L.SPHERE_WORDS), L.SPHERE_RUN_END);
    const pace = float(item(spheres, j, L.SPHERE_WORDS), L.SPHERES_PER_ANGSTROM);
    const diameter = radius + float(item(spheres, j, L.SPHERE_WORDS), L.SPHERE_RADIUS);
    const last = min(end, runEnd);
    const isOwnRun = mate == 0 && int(item(spheres, own, L.SPHERE_WORDS), L.SPHERE_RUN_END) == runEnd;
    if (meets(kind, int(item(spheres, j, L.SPHERE_WORDS), L.SPHERE_KIND), mate)) {
      while (j < last) {
        const gap = length(sub(point, pointIn(xyz, int(item(spheres, j, L.SPHERE_WORDS), L.SPHERE_POINT)))) - diameter;
        if (gap < 0 && !(isOwnRun && abs(j - own) <= 2)) count++;
        j += 1 + max(0, <i32>(gap * pace));
      }
    }
    j = last;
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
  let count = 0;
  for (let mate = 0; mate < int(problem, L.MATES); mate++) {
    const back = invert(operation(mate));
    const meetsAll = mate > 0 || !torsion;
    for (let i = firstBody < endBody ? 0 : first; i < (firstBody < endBody ? spheres : end); i++) {
      const sphere = item(follow(problem, L.SPHERES_AT), i, L.SPHERE_WORDS);
      const kind = int(sphere, L.SPHERE_KIND);
      const point = mate
        ? rotate(back, pointIn(xyz, int(sphere, L.SPHERE_POINT)))
        : pointIn(xyz, int(sphere, L.SPHERE_POINT));
      const turns = i >= first && i < end;
      if (turns) count += spheresNear(xyz, point, 0, meetsAll ? spheres : first, i, kind, mate);
      if (turns && !meetsAll) count += spheresNear(xyz, point, end, spheres, i, kind, mate);
      for (let k = 0; k < bodies; k++) {
        const isTurned = k >= firstBody && k < endBody;
        if (
          (turns ? meetsAll || !isTurned : isTurned) &&
          isWithin(xyz, bodyAt(k), point, int(sphere, L.SPHERE_CLEARANCE)) &&
          meets(kind, int(bodyAt(k), L.BODY_KIND), mate)
        )
          count++;
      }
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
