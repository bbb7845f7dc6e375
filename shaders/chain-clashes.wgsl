// Counts clashes, as core/backends/reference/reference-chains.ts defines them. The threads share the residues, and then the blocks of
// probes. `xyz` is where the points begin in the scratch space.

fn bodyAt(index: u32) -> u32 {
  return BODIES_AT + index * BODY_WORDS;
}

fn meets(a: u32, b: u32, mate: u32) -> bool {
  return problem[MEETS_AT + (a * KINDS + b) * MATES + mate] > 0u;
}

struct Frame {
  centre: vec3f,
  axes: mat3x3f,
}

fn frameOf(xyz: u32, body: u32) -> Frame {
  let at = xyz + problem[body + BODY_FRAME];
  let centre = scratch[at].xyz;
  return Frame(centre, mat3x3f(scratch[at + 1u].xyz - centre, scratch[at + 2u].xyz - centre, scratch[at + 3u].xyz - centre) * (1.0 / FRAME_ARM));
}

// In steps. Outside the grid it is a lower bound.
fn clearanceAt(body: u32, local: vec3f) -> f32 {
  let size = vec3u(problem[body + BODY_SIZE], problem[body + BODY_SIZE + 1u], problem[body + BODY_SIZE + 2u]);
  let cell = round(local - vectorAt(body + BODY_CORNER).xyz);
  let beyond = cell - clamp(cell, vec3f(), vec3f(size - 1u));
  if any(beyond != vec3f()) {
    return STEPS_PER_ANGSTROM * (GRID_MARGIN - 1.0 + length(beyond));
  }
  let index = (u32(cell.x) * size.y + u32(cell.y)) * size.z + u32(cell.z);
  return f32(extractBits(problem[problem[body + BODY_CELLS_AT] + (index >> 2u)], 8u * (index & 3u), 8u));
}

fn isWithin(xyz: u32, body: u32, point: vec3f, clearance: u32) -> bool {
  if distance(point, scratch[xyz + problem[body + BODY_FRAME]].xyz) > floatAt(body + BODY_REACH) + 3.0 {
    return false;
  }
  let frame = frameOf(xyz, body);
  return clearanceAt(body, (point - frame.centre) * frame.axes) < f32(clearance);
}

// This thread's share of the guest's probes, copied by `turn`, in the host's grid.
fn overlapOf(xyz: u32, guest: u32, host: u32, turn: vec4f) -> u32 {
  let its = frameOf(xyz, guest);
  let frame = frameOf(xyz, host);
  let offset = rotate(turn, its.centre) - frame.centre;
  if length(offset) > floatAt(guest + BODY_REACH) + floatAt(host + BODY_REACH) {
    return 0u;
  }
  let origin = offset * frame.axes;
  let axes = transpose(frame.axes) * matrixOf(turn) * its.axes;
  var count = 0u;
  for (var b = thread; b < problem[guest + BODY_BLOCKS]; b += THREADS) {
    let block = problem[guest + BODY_BLOCKS_AT] + 4u * (BLOCK_PROBES + 1u) * b;
    let sphere = vectorAt(block);
    // Both look-ups are at the nearest cell, which may be 0.87 Å away.
    if clearanceAt(host, origin + axes * sphere.xyz) > STEPS_PER_ANGSTROM * (sphere.w + PROBE_CLEARANCE + 1.8) {
      continue;
    }
    for (var i = 1u; i <= BLOCK_PROBES; i++) {
      count += u32(clearanceAt(host, origin + axes * vectorAt(block + 4u * i).xyz) < STEPS_PER_ANGSTROM * PROBE_CLEARANCE);
    }
  }
  return count;
}

// With a range of spheres, but for the neighbours of sphere `i`. Along a link it skips those that cannot be near.
fn spheresNear(xyz: u32, point: vec3f, range: vec2u, i: u32, mate: u32) -> u32 {
  let sphere = SPHERES_AT + i * SPHERE_WORDS;
  var count = 0u;
  for (var j = range.x; j < range.y;) {
    let other = SPHERES_AT + j * SPHERE_WORDS;
    let runEnd = problem[other + SPHERE_RUN_END];
    let radii = floatAt(sphere + SPHERE_RADIUS) + floatAt(other + SPHERE_RADIUS);
    let gap = distance(point, scratch[xyz + problem[other + SPHERE_POINT]].xyz) - radii;
    if gap < 0.0 && meets(problem[sphere + SPHERE_KIND], problem[other + SPHERE_KIND], mate) {
      count += u32(mate > 0u || runEnd != problem[sphere + SPHERE_RUN_END] || abs(i32(j) - i32(i)) > 2);
    }
    j = min(runEnd, j + 1u + u32(max(0.0, gap * floatAt(other + SPHERES_PER_ANGSTROM))));
  }
  return count;
}

// Between these ranges of spheres and bodies and the rest or, with `isWhole`, between all parts. It is this thread's share.
fn clashesIn(xyz: u32, spheres: vec2u, bodies: vec2u, isWhole: bool) -> u32 {
  let looked = select(spheres, vec2u(0u, SPHERES), bodies.x < bodies.y);
  var count = 0u;
  for (var mate = 0u; mate < MATES; mate++) {
    let back = invert(operation(mate));
    let meetsAll = mate > 0u || isWhole;
    for (var i = looked.x + thread; i < looked.y; i += THREADS) {
      let sphere = SPHERES_AT + i * SPHERE_WORDS;
      let point = rotate(back, scratch[xyz + problem[sphere + SPHERE_POINT]].xyz);
      let turns = i >= spheres.x && i < spheres.y;
      if turns {
        count += spheresNear(xyz, point, vec2u(0u, select(spheres.x, SPHERES, meetsAll)), i, mate);
        count += spheresNear(xyz, point, vec2u(select(spheres.y, SPHERES, meetsAll), SPHERES), i, mate);
      }
      for (var k = 0u; k < BODIES; k++) {
        let isTurned = k >= bodies.x && k < bodies.y;
        if select(isTurned, meetsAll || !isTurned, turns) && meets(problem[sphere + SPHERE_KIND], problem[bodyAt(k) + BODY_KIND], mate) {
          count += u32(isWithin(xyz, bodyAt(k), point, problem[sphere + SPHERE_CLEARANCE]));
        }
      }
    }
    for (var a = bodies.x; a < bodies.y; a++) {
      for (var b = 0u; b < BODIES; b++) {
        let group = problem[bodyAt(a) + BODY_GROUP];
        let isRigid = group == problem[bodyAt(b) + BODY_GROUP] && (mate == 0u || group == problem[bodyAt(0u) + BODY_GROUP]);
        if !isRigid && (meetsAll || b < bodies.x || b >= bodies.y) && meets(problem[bodyAt(a) + BODY_KIND], problem[bodyAt(b) + BODY_KIND], mate) {
          count += overlapOf(xyz, bodyAt(max(a, b)), bodyAt(min(a, b)), select(operation(mate), back, a > b));
        }
      }
    }
  }
  return count;
}
