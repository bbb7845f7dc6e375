// What the shader of chains reads and writes. core/backends/chains/layout.ts says where each field lies, and the names of its header
// stand for their values here.

struct Leg {
  mutations: u32,
  successes: u32,
  sizes: vec2f,
  stiffness: vec2f,
  scatters: u32,
}

struct Pose {
  rotation: vec4f,
  position: vec3f,
}

@group(0) @binding(0) var<storage, read> problem: array<u32>;
// For each conformer: its key in two words, its angles, and its result.
@group(0) @binding(1) var<storage, read_write> records: array<u32>;
// For each: its points, their trial places, two vectors for each motion, and its beads.
@group(0) @binding(2) var<storage, read_write> scratch: array<vec4f>;
@group(0) @binding(3) var<uniform> leg: Leg;

const ANGLES = 2u;
const RESULT = ANGLES + TORSIONS;
const TRIAL = POINTS;
const MOTIONS = 2u * POINTS;
const PLACED_BEADS = MOTIONS + 2u * (TORSIONS + 1u);

// Where this workgroup's conformer is in those two buffers.
var<private> record: u32;
var<private> own: u32;
var<private> thread: u32;

var<workgroup> tally: atomic<u32>;
var<workgroup> announced: u32;

fn floatAt(at: u32) -> f32 {
  return bitcast<f32>(problem[at]);
}

fn vectorAt(at: u32) -> vec4f {
  return bitcast<vec4f>(vec4u(problem[at], problem[at + 1u], problem[at + 2u], problem[at + 3u]));
}

fn operation(mate: u32) -> vec4f {
  return vectorAt(OPERATIONS_AT + 4u * mate);
}

fn put(word: u32, value: f32) {
  records[record + word] = bitcast<u32>(value);
}

// What the threads have made of the tally, which starts again from 0.
fn takeTally() -> u32 {
  workgroupBarrier();
  if thread == 0u {
    announced = atomicExchange(&tally, 0u);
  }
  return workgroupUniformLoad(&announced);
}

fn sumOver(count: u32) -> u32 {
  if count > 0u {
    atomicAdd(&tally, count);
  }
  return takeTally();
}
