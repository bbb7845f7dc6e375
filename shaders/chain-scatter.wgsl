// A conformer's curves. The threads share the pairs of beads, whose weights go into a histogram of integers, so that their order
// does not matter. They then share the knots.

var<workgroup> histogram: array<atomic<i32>, BINS>;
var<workgroup> moments: array<vec4f, THREADS>;

// Where a packed point or bead is, once the motions are known.
fn carried(packed: vec4f) -> vec4f {
  let motion = own + MOTIONS + 2u * u32(packed.w);
  return vec4f(rotate(scratch[motion], packed.xyz) + scratch[motion + 1u].xyz, 0.0);
}

fn addPass(at: u32) {
  let mate = problem[at];
  let back = invert(operation(mate));
  for (var i = FIRST_MOBILE; i < BEADS; i++) {
    let first = floatAt(problem[at + 1u] + i);
    let point = rotate(back, scratch[own + PLACED_BEADS + i].xyz);
    let end = select(select(problem[PARTNERS_AT + i], BEADS, mate > 0u), 0u, first == 0.0);
    for (var j = thread; j < end; j += THREADS) {
      let bin = min(BINS - 1u, u32(BINS_PER_ANGSTROM * distance(point, scratch[own + PLACED_BEADS + j].xyz)));
      atomicAdd(&histogram[bin], i32(round(first * floatAt(problem[at + 2u] + j))));
    }
  }
}

fn scatter() {
  var sums = vec4f();
  for (var i = thread; i < BEADS; i += THREADS) {
    let point = carried(vectorAt(BEADS_AT + 4u * i));
    scratch[own + PLACED_BEADS + i] = point;
    sums += floatAt(MASSES_AT + i) * vec4f(point.xyz, dot(point, point));
  }
  moments[thread] = sums;
  storageBarrier();
  workgroupBarrier();
  if thread < 4u {
    var total = 0.0;
    for (var k = 0u; k < THREADS; k++) {
      total += moments[k][thread];
    }
    put(RESULT + RESULT_MOMENTS + thread, total);
  }

  var bins = 0u;
  for (var c = 0u; c < CHANNELS; c++) {
    let channel = CHANNELS_AT + c * CHANNEL_WORDS;
    for (var bin = thread; bin < BINS; bin += THREADS) {
      atomicStore(&histogram[bin], 0);
    }
    workgroupBarrier();
    for (var p = 0u; p < leg.scatters * problem[channel + CHANNEL_PASSES]; p++) {
      addPass(problem[channel + CHANNEL_PASSES_AT] + 4u * p);
    }
    workgroupBarrier();
    var last = 0u;
    for (var bin = thread; bin < BINS; bin += THREADS) {
      last = select(last, bin + 1u, atomicLoad(&histogram[bin]) != 0);
    }
    atomicMax(&tally, last);
    let used = takeTally();
    bins = max(bins, used);
    for (var knot = thread; knot < KNOTS; knot += THREADS) {
      var total = 0.0;
      for (var bin = 0u; bin < used; bin++) {
        total += f32(atomicLoad(&histogram[bin])) * floatAt(TRANSFORM_AT + bin * KNOTS + knot);
      }
      let value = floatAt(problem[channel + CHANNEL_BASELINE_AT] + knot) + total * floatAt(channel + CHANNEL_FACTOR);
      put(RESULT + RESULT_CENTRES + 4u * BODIES + c * KNOTS + knot, value);
    }
    workgroupBarrier();
  }
  if thread == 0u {
    put(RESULT + RESULT_FARTHEST, f32(bins) / BINS_PER_ANGSTROM);
  }
}
