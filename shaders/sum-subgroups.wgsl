// A sum over the workgroup in a fixed order: within each subgroup, and then across them.

struct Invocation {
  @builtin(local_invocation_index) thread: u32,
  @builtin(subgroup_id) subgroup: u32,
  @builtin(num_subgroups) subgroups: u32,
}

var<workgroup> partials: array<vec4f, THREADS>;
var<private> place: Invocation;

fn enter(invocation: Invocation) {
  thread = invocation.thread;
  place = invocation;
}

fn totalOf(value: vec4f) -> vec4f {
  let own = subgroupAdd(value);
  if subgroupElect() {
    partials[place.subgroup] = own;
  }
  workgroupBarrier();
  var total = partials[0];
  for (var other = 1u; other < place.subgroups; other++) {
    total += partials[other];
  }
  workgroupBarrier();
  return total;
}
