// A scan, as core/backends/scan.ts defines it. It is a shader of its own, and needs nothing of the problem.

struct Batch {
  firstRotation: u32,
}

@group(0) @binding(0) var<storage, read> scan: array<i32>;
// For each rotation of the batch, each plane and each quadrant: the greatest key, or 0. See `keyOf`.
@group(0) @binding(1) var<storage, read_write> keys: array<atomic<u32>>;
@group(0) @binding(2) var<uniform> batch: Batch;

// A workgroup takes one tile of places, in one plane of x and one rotation, and each thread four places along z. The threads
// turn a site each, list those that can meet the host from this tile, and then all go through that list.
const THREADS = TILE * TILE / 4u;

var<workgroup> listed: atomic<u32>;
var<workgroup> count: u32;
// Where the site's plane of its field begins, and its y and z from the place.
var<workgroup> sites: array<vec3i, THREADS>;

fn tripleAt(at: u32) -> vec3i {
  return vec3i(scan[at], scan[at + 1u], scan[at + 2u]);
}

// A lower score is the greater key, and so is a lower place.
fn keyOf(score: i32, y: i32, z: i32) -> u32 {
  return (u32(min(-score, 0xffff)) << 16u) | (0xffffu - u32((y << 8u) | z));
}

// The four cells from `z` on. A row begins and ends with a word of zeros.
fn fourCells(row: u32, z: i32) -> vec4i {
  let at = row + u32((z + 4) >> 2u);
  let skipped = 8u * u32(z & 3);
  let word = (bitcast<u32>(scan[at]) >> skipped) | ((bitcast<u32>(scan[at + 1u]) << (31u - skipped)) << 1u);
  return bitcast<vec4i>(vec4u(word) << vec4u(24u, 16u, 8u, 0u)) >> vec4u(24u);
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let size = tripleAt(SCAN_SIZE);
  let places = tripleAt(SCAN_PLACES);
  let rowWords = scan[SCAN_ROW];
  let across = (u32(places.z) + TILE - 1u) / TILE;
  let corner = vec3i(vec3u(group.y, TILE * (group.x / across), TILE * (group.x % across)));
  let own = corner.yz + vec2i(vec2u(thread / (TILE / 4u), 4u * (thread % (TILE / 4u))));
  let matrix = u32(scan[SCAN_ROTATIONS_AT]) + 9u * (batch.firstRotation + group.z);

  var sums = vec4i();
  for (var first = 0u; first < u32(scan[SCAN_SITES]); first += THREADS) {
    if first + thread < u32(scan[SCAN_SITES]) {
      let at = u32(scan[SCAN_SITES_AT]) + 4u * (first + thread);
      let site = tripleAt(at);
      let turned = vec3i(dot(tripleAt(matrix), site), dot(tripleAt(matrix + 3u), site), dot(tripleAt(matrix + 6u), site));
      let cell = ((turned + (1 << (ROTATED_BITS - 1u))) >> vec3u(ROTATED_BITS)) - scan[SCAN_REACH];
      let low = corner + cell;
      if all(low < size) && low.x >= 0 && all(low.yz > vec2i(-i32(TILE))) {
        let field = scan[SCAN_FIELDS_AT] + scan[at + 3u] * (scan[SCAN_FIELD_BYTES] / 4);
        sites[atomicAdd(&listed, 1u)] = vec3i(field + low.x * size.y * rowWords, cell.yz);
      }
    }
    workgroupBarrier();
    if thread == 0u {
      count = atomicExchange(&listed, 0u);
    }
    let near = workgroupUniformLoad(&count);
    for (var i = 0u; i < near; i++) {
      let cell = own + sites[i].yz;
      if all(cell < size.yz) && all(cell > vec2i(-1, -4)) {
        sums += fourCells(u32(sites[i].x + cell.x * rowWords), cell.y);
      }
    }
    workgroupBarrier();
  }

  for (var k = 0; k < 4; k++) {
    if sums[k] < 0 {
      let quadrant = 2u * u32(own.x >= (places.y >> 1u)) + u32(own.y + k >= (places.z >> 1u));
      let at = 4u * (group.z * u32(places.x) + group.y) + quadrant;
      let key = keyOf(sums[k], own.x, own.y + k);
      if key > atomicLoad(&keys[at]) {
        atomicMax(&keys[at], key);
      }
    }
  }
}
