// Quaternions (x, y, z, w), sets of mates, and what WGSL's own functions cannot be trusted with.

const PI = 3.141592653589793;

fn rotate(q: vec4f, point: vec3f) -> vec3f {
  let twice = 2.0 * cross(q.xyz, point);
  return point + q.w * twice + cross(q.xyz, twice);
}

fn invert(q: vec4f) -> vec4f {
  return vec4f(-q.xyz, q.w);
}

// The rotation b, then a.
fn multiply(a: vec4f, b: vec4f) -> vec4f {
  return vec4f(a.w * b.xyz + b.w * a.xyz + cross(a.xyz, b.xyz), a.w * b.w - dot(a.xyz, b.xyz));
}

fn matrixOf(q: vec4f) -> mat3x3f {
  let twice = 2.0 * q.xyz;
  let squares = twice * q.xyz;
  let mixed = twice * q.yzx;
  let spin = twice * q.w;
  return mat3x3f(
    1.0 - squares.y - squares.z, mixed.x + spin.z, mixed.z - spin.y,
    mixed.x - spin.z, 1.0 - squares.x - squares.z, mixed.y + spin.x,
    mixed.z + spin.y, mixed.y - spin.x, 1.0 - squares.x - squares.y,
  );
}

// `pose` as seen from the frame of `viewer`.
fn seenFrom(viewer: Pose, pose: Pose) -> Pose {
  let back = invert(viewer.rotation);
  return Pose(multiply(back, pose.rotation), rotate(back, pose.position - viewer.position));
}

// Four complex numbers.
struct Complex {
  real: vec4f,
  imaginary: vec4f,
}

// exp(2πi · turns) to 1e-6, from the Taylor series of half the angle. WGSL's sin and cos may be off by 5e-4.
fn phasor(turns: vec4f) -> Complex {
  let x = PI * (turns - round(turns));
  let y = x * x;
  let sine = x * (1.0 + y * (-1.0 / 6 + y * (1.0 / 120 + y * (-1.0 / 5040 + y * (1.0 / 362880 - y * (1.0 / 39916800))))));
  let cosine = 1.0 + y * (-0.5 + y * (1.0 / 24 + y * (-1.0 / 720 + y * (1.0 / 40320 - y * (1.0 / 3628800)))));
  return Complex(1.0 - 2.0 * sine * sine, 2.0 * sine * cosine);
}

// By the bits, because a compiler may assume that no float is NaN or infinite.
fn allFinite(values: vec4f) -> bool {
  return all((bitcast<vec4u>(values) & vec4u(0x7f800000u)) != vec4u(0x7f800000u));
}

fn leastOfLanes(values: vec4f) -> f32 {
  return min(min(values.x, values.y), min(values.z, values.w));
}

// A set of up to 64 numbers, such as mates, has a bit for each.
fn only(member: u32) -> vec2u {
  let bit = 1u << (member & 31u);
  return select(vec2u(bit, 0u), vec2u(0u, bit), member >= 32u);
}

fn isEmpty(members: vec2u) -> bool {
  return (members.x | members.y) == 0u;
}

fn lowest(members: vec2u) -> u32 {
  return select(firstTrailingBit(members.x), 32u + firstTrailingBit(members.y), members.x == 0u);
}

fn withoutLowest(members: vec2u) -> vec2u {
  return members & (members - select(vec2u(1u, 0u), vec2u(0u, 1u), members.x == 0u));
}
