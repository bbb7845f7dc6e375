// Arithmetic on four lanes. A point is x, y, z, 0 and a quaternion is x, y, z, w.

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function scale(a: v128, k: f32): v128 {
  return mul(a, splat(k));
}

/** a·x + b·y + c·z, lane by lane. */
export function combine(a: v128, x: v128, b: v128, y: v128, c: v128, z: v128): v128 {
  return add(add(mul(a, x), mul(b, y)), mul(c, z));
}

export function allX(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 0, 0, 0, 0);
}

export function allY(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 1, 1, 1);
}

export function allZ(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 2, 2, 2, 2);
}

function allW(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 3, 3, 3, 3);
}

/** y, z, x, w */
export function cycle(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 2, 0, 3);
}

export function total(a: v128): f32 {
  const pairs = add(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function least(a: v128): f32 {
  const pairs = f32x4.pmin(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(pairs, allY(pairs)), 0);
}

export function dot(a: v128, b: v128): f32 {
  return total(mul(a, b));
}

export function length(a: v128): f32 {
  return sqrt<f32>(dot(a, a));
}

export function cross(a: v128, b: v128): v128 {
  return cycle(sub(mul(a, cycle(b)), mul(cycle(a), b)));
}

export function rotate(q: v128, point: v128): v128 {
  const once = cross(q, point);
  const twice = add(once, once);
  return add(add(point, mul(twice, allW(q))), cross(q, twice));
}

export function invert(q: v128): v128 {
  return v128.shuffle<f32>(f32x4.neg(q), q, 0, 1, 2, 7);
}

/** The rotation b, then a. */
export function multiply(a: v128, b: v128): v128 {
  const imaginary = add(add(mul(allW(a), b), mul(allW(b), a)), cross(a, b));
  return f32x4.replace_lane(imaginary, 3, dot(invert(a), b));
}

/** A point turned by a packed operation of the point group. */
export function operate(operation: usize, point: v128): v128 {
  return combine(
    v128.load(operation, 16),
    allX(point),
    v128.load(operation, 32),
    allY(point),
    v128.load(operation, 48),
    allZ(point),
  );
}

// V8 rebuilds a vector literal from scalars at each use, even within a loop. A load is much cheaper.
const CONSTANTS = memory.data<f32>(
  [
    6.283054088, -41.331122952, 81.365498614, -74.470977797, 32.768902859, 1, -19.733127922, 64.70291377, -82.558656944,
    45.919452223, 8388608,
  ],
  16,
);

function constant(index: usize): v128 {
  return v128.load32_splat(CONSTANTS + (index << 2));
}

export function ones(): v128 {
  return constant(5);
}

/** 2²³: adding it to a number from 0 to 2²³ leaves the nearest integer in the low bits. */
export function integerBias(): v128 {
  return constant(10);
}

function quartic(first: usize, x: v128): v128 {
  const low = add(constant(first), mul(constant(first + 1), x));
  const high = add(constant(first + 2), mul(x, add(constant(first + 3), mul(constant(first + 4), x))));
  return add(low, mul(mul(x, x), high));
}

/** sin 2πx to 6e-6, for |x| ≤ ½. */
export function sineOfTurns(x: v128): v128 {
  return mul(x, quartic(0, mul(x, x)));
}

/** cos 2πx to 5e-5, for |x| ≤ ½. */
export function cosineOfTurns(x: v128): v128 {
  return quartic(5, mul(x, x));
}
