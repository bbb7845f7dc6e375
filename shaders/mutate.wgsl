// Draws a mutation, as core/backends/moves.ts defines it. Every thread draws the same one, and then the
// threads share the subunits.

fn drawMove(samplingAt: u32, share: f32) -> u32 {
  var at = samplingAt + samplings[samplingAt + SAMPLING_MOVES_AT];
  for (var span = samplings[samplingAt + SAMPLING_MOVES]; span > 1u; span -= span >> 1u) {
    let middle = at + (span >> 1u) * MOVE_WORDS;
    at = select(at, middle, share >= samplingFloat(middle - MOVE_WORDS + MOVE_CUMULATIVE_SHARE));
  }
  return at;
}

fn anchorOf(at: u32, which: u32) -> vec3f {
  let pose = poses[samplings[at + MOVE_ANCHORS + 2u * which]];
  let point = rotate(pose.rotation, samplingVector(at + MOVE_POINTS + 4u * which).xyz) + pose.position;
  return operate(samplings[at + MOVE_ANCHORS + 2u * which + 1u], point);
}

// A `given` line of no length leaves the direction free.
fn directionOf(given: vec3f, height: f32, cosine: f32, sine: f32) -> vec3f {
  let z = 2.0 * height - 1.0;
  if dot(given, given) >= 1e-6 {
    return normalize(given) * select(1.0, -1.0, z < 0.0);
  }
  return vec3f(sqrt((1.0 - z) * (1.0 + z)) * vec2f(cosine, sine), z);
}

// Sets the trial poses, and gives the subunits that moved.
fn mutate(job: Job, dice: vec2u) -> vec4u {
  let at = drawMove(job.samplingAt, random(dice, SLOT_MOVE));
  let members = job.samplingAt + samplings[at + MOVE_MEMBERS_AT];
  var moved = vec4u();
  for (var i = 0u; i < samplings[at + MOVE_MEMBERS]; i++) {
    let subunit = samplings[members + i];
    moved |= select(vec4u(), vec4u(1u << (subunit & 31u)), vec4u(0u, 1u, 2u, 3u) == vec4u(subunit >> 5u));
  }

  let start = anchorOf(at, 0u);
  let end = anchorOf(at, 1u);
  let line = end - start;
  var pivot = select(start + line * samplingFloat(at + MOVE_BETWEEN), vec3f(), samplings[at + MOVE_CENTRAL] != 0u);
  let given = select(samplingVector(at + MOVE_AXIS).xyz, line, samplings[at + MOVE_AXIS_KIND] == AXIS_LINE);
  let size = select(1.0, job.leastSize * exp(job.logSizeRatio * random(dice, SLOT_SIZE)), samplings[at + MOVE_SCALED] != 0u);
  let angle = samplingFloat(at + MOVE_ANGLE) + size * samplingFloat(at + MOVE_ANGLE_STEP) * random(dice, SLOT_ANGLE);
  let circle = phasor(vec4f(random(dice, SLOT_AXIS_TURN), random(dice, SLOT_SHIFT_TURN), angle / (4.0 * PI), 0.0));
  let axis = directionOf(given, random(dice, SLOT_AXIS_HEIGHT), circle.real.x, circle.imaginary.x);
  var turn = normalize(vec4f(axis * circle.imaginary.z, circle.real.z));
  let heading = directionOf(given, random(dice, SLOT_SHIFT_HEIGHT), circle.real.y, circle.imaginary.y);
  var shift = heading * (size * samplingFloat(at + MOVE_SPATIAL_STEP) * random(dice, SLOT_SHIFT));
  let jumps = samplings[at + MOVE_JUMPS] != 0u;
  if jumps {
    let own = poses[samplings[at + MOVE_ANCHORS]];
    let mate = vector(OPERATIONS_AT + samplings[at + MOVE_ANCHORS + 3u] * OPERATION_WORDS);
    let partner = multiply(mate, poses[samplings[at + MOVE_ANCHORS + 2u]].rotation);
    turn = normalize(multiply(multiply(partner, samplingVector(at + MOVE_POINTS)), invert(own.rotation)));
    pivot = own.position;
    shift = end - own.position;
  }

  for (var subunit = thread; subunit < SUBUNITS; subunit += THREADS) {
    var pose = poses[subunit];
    if holds(moved, subunit) {
      if angle != 0.0 || jumps {
        pose = Pose(normalize(multiply(turn, pose.rotation)), pivot + rotate(turn, pose.position - pivot));
      }
      pose.position += shift;
    }
    trial[subunit] = pose;
  }
  return moved;
}
