// Bends one conformer, as core/backends/reference/reference-chains.ts defines it. A workgroup owns it. Most mutations fail on their
// energy and change nothing, so each thread tests one of the next, and all then look for the clashes of the first that passed.

var<workgroup> restraints: array<f32, THREADS>;

struct Mutation {
  index: u32,
  torsion: u32,
  angle: f32,
  points: vec2u,
  turn: vec4f,
  centre: vec3f,
}

fn pairAt(at: u32) -> vec2u {
  return vec2u(problem[at], problem[at + 1u]);
}

fn angleOf(torsion: u32) -> f32 {
  return bitcast<f32>(records[record + ANGLES + torsion]);
}

fn turnAbout(a: vec3f, b: vec3f, angle: f32) -> vec4f {
  let half = phasor(vec4f(angle / (4.0 * PI)));
  return vec4f(half.imaginary.x * normalize(b - a), half.real.x);
}

fn placeAll() {
  storageBarrier();
  for (var k = thread; k < TORSIONS; k += THREADS) {
    let axis = pairAt(TORSIONS_AT + k * TORSION_WORDS + TORSION_AXIS);
    scratch[own + MOTIONS + 2u * k + 2u] = turnAbout(vectorAt(POINTS_AT + 4u * axis.x).xyz, vectorAt(POINTS_AT + 4u * axis.y).xyz, angleOf(k));
  }
  storageBarrier();
  if thread == 0u {
    scratch[own + MOTIONS] = vec4f(0.0, 0.0, 0.0, 1.0);
    scratch[own + MOTIONS + 1u] = vec4f();
    for (var k = 0u; k < TORSIONS; k++) {
      let torsion = TORSIONS_AT + k * TORSION_WORDS;
      let parent = own + MOTIONS + 2u * problem[torsion + TORSION_PARENT];
      let motion = own + MOTIONS + 2u * k + 2u;
      let b = vectorAt(POINTS_AT + 4u * problem[torsion + TORSION_AXIS + 1u]).xyz;
      let rotation = normalize(multiply(scratch[parent], scratch[motion]));
      scratch[motion] = rotation;
      scratch[motion + 1u] = vec4f(rotate(scratch[parent], b) + scratch[parent + 1u].xyz - rotate(rotation, b), 0.0);
    }
  }
  storageBarrier();
  for (var i = thread; i < POINTS; i += THREADS) {
    let point = carried(vectorAt(POINTS_AT + 4u * i));
    scratch[own + i] = point;
    scratch[own + TRIAL + i] = point;
  }
  storageBarrier();
}

fn mutationBy(dice: vec2u) -> Mutation {
  let index = problem[PICKS_AT + min(PICKS - 1u, u32(random(dice, SLOT_TORSION) * f32(PICKS)))];
  let torsion = TORSIONS_AT + index * TORSION_WORDS;
  let angle = PI * leg.sizes.x * pow(leg.sizes.y / leg.sizes.x, random(dice, SLOT_SIZE)) * (2.0 * random(dice, SLOT_ANGLE) - 1.0);
  let axis = pairAt(torsion + TORSION_AXIS);
  let centre = scratch[own + axis.y].xyz;
  return Mutation(index, torsion, angle, pairAt(torsion + TORSION_POINTS), turnAbout(scratch[own + axis.x].xyz, centre, angle), centre);
}

fn turned(mutation: Mutation, index: u32) -> vec3f {
  let point = scratch[own + index].xyz;
  return select(point, mutation.centre + rotate(mutation.turn, point - mutation.centre), index >= mutation.points.x && index < mutation.points.y);
}

// The cosine and the sine of the torsion about the middle of three bonds.
fn waves(u: vec3f, v: vec3f, w: vec3f) -> vec2f {
  let normal = cross(v, w);
  return normalize(vec2f(dot(cross(u, v), normal), length(v) * dot(u, normal)));
}

fn densityIn(mutation: Mutation, torsion: u32) -> f32 {
  let window = torsion + TORSION_WINDOW;
  let b = turned(mutation, problem[window + 1u]);
  let c = turned(mutation, problem[window + 2u]);
  let d = turned(mutation, problem[window + 3u]);
  let both = vec4f(waves(b - turned(mutation, problem[window]), c - b, d - c), waves(c - b, d - c, turned(mutation, problem[window + 4u]) - d));
  var density = LEAST_DENSITY;
  for (var k = 0u; k < problem[torsion + TORSION_BASINS]; k++) {
    let basin = problem[torsion + TORSION_BASINS_AT] + 8u * k;
    density += exp(dot(both, vectorAt(basin)) + floatAt(basin + 4u));
  }
  return density;
}

// The firm and the doubtful.
fn conditionEnergies(mutation: Mutation) -> vec2f {
  var energies = vec2f();
  for (var c = 0u; c < CONDITIONS; c++) {
    let condition = CONDITIONS_AT + c * CONDITION_WORDS;
    var least = 1e9;
    for (var k = 0u; k < problem[condition + CONDITION_PAIRS]; k++) {
      let pair = problem[condition + CONDITION_PAIRS_AT] + 4u * k;
      least = min(least, distance(turned(mutation, problem[pair]), rotate(operation(problem[pair + 2u]), turned(mutation, problem[pair + 1u]))));
    }
    let excess = max(0.0, least - floatAt(condition + CONDITION_LIMIT));
    if problem[condition + CONDITION_DOUBTFUL] > 0u {
      energies.y += DOUBT_ENERGY * log(1.0 + excess * excess / (DOUBT_WIDTH * DOUBT_WIDTH));
    } else {
      energies.x += STIFFNESS * select(4.0 * excess - 4.0, excess * excess, excess < 2.0);
    }
  }
  return energies;
}

fn allClashes() -> u32 {
  return sumOver(clashesIn(own, vec2u(0u, SPHERES), vec2u(0u, BODIES), true));
}

fn walk() {
  placeAll();
  let key = vec2u(records[record], records[record + 1u]);
  var restraint = dot(conditionEnergies(Mutation()), vec2f(1.0));
  let isClean = allClashes() == 0u;
  var accepted = 0u;
  for (var counter = 0u; counter < leg.mutations && accepted < leg.successes;) {
    if counter + thread < leg.mutations {
      let dice = diceFor(key, counter + thread);
      let tested = mutationBy(dice);
      let odds = densityIn(tested, tested.torsion) / (densityIn(Mutation(), tested.torsion) * random(dice, SLOT_THRESHOLD));
      var next = restraint;
      if problem[tested.torsion + TORSION_RESTRAINED] > 0u {
        next = dot(conditionEnergies(tested), vec2f(1.0));
      }
      let stiffness = leg.stiffness.x * pow(leg.stiffness.y / leg.stiffness.x, f32(counter + thread) / f32(leg.mutations));
      restraints[thread] = next;
      if stiffness * (next - restraint) <= log(odds) {
        atomicMax(&tally, THREADS - thread);
      }
    }
    let first = THREADS - takeTally();
    counter += first;
    if first == THREADS {
      continue;
    }
    let next = restraints[first];
    let mutation = mutationBy(diceFor(key, counter));
    counter++;
    for (var i = mutation.points.x + thread; i < mutation.points.y; i += THREADS) {
      scratch[own + TRIAL + i] = vec4f(turned(mutation, i), 0.0);
    }
    storageBarrier();
    let spheres = pairAt(mutation.torsion + TORSION_SPHERES);
    let bodies = pairAt(mutation.torsion + TORSION_BODIES);
    let clashes = sumOver(clashesIn(own + TRIAL, spheres, bodies, false));
    var isTaken = clashes == 0u;
    if !isTaken && !isClean {
      isTaken = clashes <= sumOver(clashesIn(own, spheres, bodies, false));
    }
    storageBarrier();
    for (var i = mutation.points.x + thread; i < mutation.points.y; i += THREADS) {
      scratch[own + i + select(TRIAL, 0u, isTaken)] = scratch[own + i + select(0u, TRIAL, isTaken)];
    }
    if isTaken {
      if thread == 0u {
        let angle = angleOf(mutation.index) + mutation.angle;
        put(ANGLES + mutation.index, angle - 2.0 * PI * round(angle / (2.0 * PI)));
      }
      restraint = next;
      accepted++;
    }
    storageBarrier();
  }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) index: u32) {
  thread = index;
  record = group.x * RECORD_WORDS;
  own = group.x * SCRATCH_VECTORS;
  if leg.mutations > 0u && TORSIONS > 0u {
    walk();
  }
  placeAll();
  let clashes = allClashes();
  if thread == 0u {
    put(RESULT + RESULT_CLASHES, f32(clashes));
    let energies = conditionEnergies(Mutation());
    put(RESULT + RESULT_STRAIN, energies.x);
    put(RESULT + RESULT_DOUBT, energies.y);
  }
  for (var word = thread; word < 4u * BODIES; word += THREADS) {
    put(RESULT + RESULT_CENTRES + word, scratch[own + problem[bodyAt(word / 4u) + BODY_FRAME]][word % 4u]);
  }
  scatter();
}
