// A conformer's curves, from a histogram of the distances between its beads.
import { add, allX, allY, allZ, combine, dot, integerBias, mul, rotate, splat, sub } from '../../cpu/assembly/vectors';
import * as L from '../layout';
import {
  beads,
  float,
  follow,
  histogram,
  images,
  int,
  item,
  motions,
  operation,
  pointIn,
  problem,
  spatial,
} from './memory';

/** Where a packed point or bead is, once the motions are known. */
export function carried(packed: v128): v128 {
  const motion = item(motions, <i32>f32x4.extract_lane(packed, 3), 8);
  return add(rotate(v128.load(motion), spatial(packed)), v128.load(motion, 16));
}

function addTo(at: usize, value: f32): void {
  store<f32>(at, load<f32>(at) + value);
}

function addPass(pass: usize): void {
  const count = int(problem, L.BEADS);
  const perAngstrom = splat(float(problem, L.BINS_PER_ANGSTROM));
  for (let j = 0; j < count; j++) {
    const image = mul(perAngstrom, rotate(operation(int(pass, 0)), pointIn(beads, j)));
    v128.store32_lane(item(images, j, 1), image, 0);
    v128.store32_lane(item(images, count + j, 1), image, 1);
    v128.store32_lane(item(images, 2 * count + j, 1), image, 2);
  }
  // Locals, since a global is read again after every store.
  const xs = images;
  const ys = item(xs, count, 1);
  const zs = item(xs, count, 2);
  const places = item(xs, count, 3);
  const seconds = follow(pass, 2);
  const lastBin = splat(<f32>L.BINS - 1);
  const half = splat(0.5);
  const bias = integerBias();
  const start = i32x4.sub(i32x4.splat(<i32>histogram), i32x4.shl(bias, 2));
  for (let i = int(problem, L.FIRST_MOBILE); i < count; i++) {
    const first = float(follow(pass, 1), i);
    if (first == 0) continue;
    const point = mul(perAngstrom, pointIn(beads, i));
    const x = allX(point);
    const y = allY(point);
    const z = allZ(point);
    const end = <usize>(4 * (int(pass, 0) > 0 ? count : int(follow(problem, L.PARTNERS_AT), i)));
    for (let at: usize = 0; at < end; at += 16) {
      const dx = sub(v128.load(xs + at), x);
      const dy = sub(v128.load(ys + at), y);
      const dz = sub(v128.load(zs + at), z);
      const apart = f32x4.pmax(half, f32x4.pmin(lastBin, f32x4.sqrt(combine(dx, dx, dy, dy, dz, dz))));
      v128.store(places + at, i32x4.add(i32x4.shl(add(sub(apart, half), bias), 2), start));
    }
    let at: usize = 0;
    for (; at + 16 <= end; at += 16) {
      const place = places + at;
      const second = seconds + at;
      addTo(load<usize>(place), first * load<f32>(second));
      addTo(load<usize>(place, 4), first * load<f32>(second, 4));
      addTo(load<usize>(place, 8), first * load<f32>(second, 8));
      addTo(load<usize>(place, 12), first * load<f32>(second, 12));
    }
    for (; at < end; at += 4) addTo(load<usize>(places + at), first * load<f32>(seconds + at));
  }
}

/** Fills in the moments, the farthest distance and the curves. */
export function scatter(result: usize, curves: usize, scatters: bool): void {
  let moments = splat(0);
  for (let i = 0; i < int(problem, L.BEADS); i++) {
    const point = carried(pointIn(follow(problem, L.BEADS_AT), i));
    v128.store(item(beads, i, 4), point);
    moments = add(
      moments,
      mul(splat(float(follow(problem, L.MASSES_AT), i)), f32x4.replace_lane(point, 3, dot(point, point))),
    );
  }
  v128.store(result, moments, 4 * L.RESULT_MOMENTS);
  const knots = int(problem, L.KNOTS);
  let bins = 0;
  for (let c = 0; c < int(problem, L.CHANNELS); c++) {
    const channel = item(follow(problem, L.CHANNELS_AT), c, L.CHANNEL_WORDS);
    memory.fill(histogram, 0, 4 * L.BINS);
    for (let p = 0; scatters && p < int(channel, L.CHANNEL_PASSES); p++)
      addPass(item(follow(channel, L.CHANNEL_PASSES_AT), p, 4));
    let used = L.BINS;
    while (used > 0 && float(histogram, used - 1) == 0) used--;
    bins = max(bins, used);
    for (let knot = 0; knot < knots; knot += 4) {
      let total = splat(0);
      for (let bin = 0, row = item(follow(problem, L.TRANSFORM_AT), knot, 1); bin < used; bin++, row += 4 * knots)
        total = add(total, mul(v128.load32_splat(item(histogram, bin, 1)), v128.load(row)));
      const baseline = v128.load(item(follow(channel, L.CHANNEL_BASELINE_AT), knot, 1));
      v128.store(item(curves, c * knots + knot, 1), add(baseline, mul(total, splat(float(channel, L.CHANNEL_FACTOR)))));
    }
  }
  store<f32>(result, <f32>bins / float(problem, L.BINS_PER_ANGSTROM), 4 * L.RESULT_FARTHEST);
}
