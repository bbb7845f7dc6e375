// The interface score, as `griddedScore` in core/target/interface/score.ts defines it.
//
// A thread takes four sites of a near block at a time. A pair's record holds its score in x, in the field's whole steps.

const FOURS_OF_SITES = SITES_PER_BLOCK / 4u;

struct Field {
  at: u32,
  // Its size, and its cells in an Å.
  size: vec4f,
  strides: vec3u,
}

fn fieldOf(body: u32) -> Field {
  let size = vector(body + BODY_FIELD_SIZE);
  return Field(problem[body + BODY_FIELD_AT], size, 4u * vec3u(u32(size.y) * u32(size.z), u32(size.z), 1u));
}

fn fieldByte(cell: u32, label: u32) -> i32 {
  return extractBits(bitcast<i32>(problem[cell + (label >> 2u)]), 8u * (label & 3u), 8u);
}

// The field's outermost cells hold 0, so they stand for all that is beyond.
fn scoreSite(field: Field, point: vec3f, labels: u32, oneChain: bool) -> i32 {
  let cell = field.at + dot(vec3u(clamp(field.size.w * point, vec3f(), field.size.xyz - 1.0) + 0.5), field.strides);
  let mobility = fieldByte(cell, labels >> 8u);
  return select(mobility + fieldByte(cell, labels & 0xffu), max(0, mobility), oneChain);
}

fn scoreFour(field: Field, at: u32, placement: Placement, oneChain: bool) -> i32 {
  let points = turnFour(at >> 2u, placement.frame);
  return scoreSite(field, points[0] + placement.offset, problem[at + 12u], oneChain)
    + scoreSite(field, points[1] + placement.offset, problem[at + 13u], oneChain)
    + scoreSite(field, points[2] + placement.offset, problem[at + 14u], oneChain)
    + scoreSite(field, points[3] + placement.offset, problem[at + 15u], oneChain);
}

fn scoreMeeting(meeting: Meeting) -> i32 {
  let guest = bodyOf(meeting.guest);
  let grid = gridOf(bodyOf(meeting.host));
  let field = fieldOf(bodyOf(meeting.host));
  let placement = placementOf(meeting);
  let oneChain = meeting.mate == 0u && problem[PAIRS_AT + meeting.pair * PAIR_WORDS + PAIR_ONE_CHAIN] != 0u;
  let sites = problem[guest + BODY_SITES_AT];
  let blocks = 4u * problem[guest + BODY_SITE_BLOCK_FOURS];
  var steps = 0;
  for (var first = 0u; first < blocks; first += BLOCKS_AT_ONCE) {
    let near = listNear(grid, problem[guest + BODY_SITE_BLOCKS_AT], first, blocks, placement, INTERFACE_CULL);
    var own = 0;
    for (var i = thread; i < near * FOURS_OF_SITES; i += THREADS) {
      let four = nearBlocks[i / FOURS_OF_SITES] * FOURS_OF_SITES + i % FOURS_OF_SITES;
      own += scoreFour(field, sites + 16u * four, placement, oneChain);
    }
    steps += bitcast<i32>(tally(vec2u(bitcast<u32>(own), 0u)).x);
  }
  return steps;
}

// The trial's score, in kT. The weights count each meeting from both sides, which is once too often without symmetry.
fn interfaceScore(moved: vec4u) -> f32 {
  beginRecords(SCRATCH_SCORES, moved);
  for (var first = 0u; first < MEETINGS; first += MEETINGS_AT_ONCE) {
    for (var left = meetingsInReach(first, moved, INTERFACE_CULL); !isEmpty(left); left = withoutLowest(left)) {
      let meeting = meetingAt(first + lowest(left));
      if meeting.weight > 0.0 {
        let score = select(1.0, 0.5, MATES == 1u) * meeting.weight * f32(scoreMeeting(meeting));
        if keeps(meeting.pair) {
          let at = recordOf(SCRATCH_SCORES, meeting.pair, side);
          scratch[at].x = bitcast<u32>(bitcast<f32>(scratch[at].x) + score);
        }
      }
    }
  }
  var sum = 0.0;
  for (var pair = thread; pair < PAIRS; pair += THREADS) {
    let trust = bitcast<f32>(problem[PAIRS_AT + pair * PAIR_WORDS + PAIR_TRUST]);
    sum += trust * bitcast<f32>(scratch[recordOf(SCRATCH_SCORES, pair, side)].x);
  }
  return totalOf(vec4f(sum)).x / FIELD_STEPS_PER_KT;
}
