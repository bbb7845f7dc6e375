// A sum over the workgroup in a fixed order, through workgroup memory alone.

struct Invocation {
  @builtin(local_invocation_index) thread: u32,
}

var<workgroup> partials: array<vec4f, THREADS>;

const COLUMNS = select(1u, 8u, THREADS > 8u);

fn enter(invocation: Invocation) {
  thread = invocation.thread;
}

// Only the leader gets the total.
fn totalOf(value: vec4f) -> vec4f {
  partials[thread] = value;
  workgroupBarrier();
  var total = value;
  if thread < COLUMNS {
    for (var other = thread + COLUMNS; other < THREADS; other += COLUMNS) {
      total += partials[other];
    }
    partials[thread] = total;
  }
  workgroupBarrier();
  if COLUMNS > 1u {
    if thread == 0u {
      for (var other = 1u; other < COLUMNS; other++) {
        total += partials[other];
      }
    }
    workgroupBarrier();
  }
  return total;
}
