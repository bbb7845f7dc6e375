// A scan, as core/backends/scan.ts defines it. One plane of places is summed at a time, so that it stays in the nearest cache:
// each site adds a plane of the host's field to it. Sums saturate, which only those of a deep overlap do.
import * as S from '../../packed/scan-layout';
import { int, item } from './memory';

function array(scan: usize, word: i32): usize {
  return item(scan, int(scan, word), 1);
}

function turned(row: usize, site: usize): i32 {
  const product = int(row, 0) * int(site, 0) + int(row, 1) * int(site, 1) + int(row, 2) * int(site, 2);
  return (product + (1 << (S.ROTATED_BITS - 1))) >> S.ROTATED_BITS;
}

/** For each site: its plane of the host less that of the place, where its sums begin, and its field. */
function turnSites(scan: usize, rotation: i32, into: usize, sums: usize): void {
  const matrix = item(array(scan, S.SCAN_ROTATIONS_AT), rotation, 9);
  const reach = int(scan, S.SCAN_REACH);
  for (let i = 0; i < int(scan, S.SCAN_SITES); i++) {
    const site = item(array(scan, S.SCAN_SITES_AT), i, 4);
    const y = reach - turned(matrix + 12, site);
    const z = reach - turned(matrix + 24, site);
    store<i32>(item(into, i, 4), turned(matrix, site) - reach);
    store<usize>(item(into, i, 4), sums + y * int(scan, S.SCAN_ROW) + 2 * z, 4);
    store<usize>(item(into, i, 4), array(scan, S.SCAN_FIELDS_AT) + int(site, 3) * int(scan, S.SCAN_FIELD_BYTES), 8);
  }
}

function addStrip(sums: usize, values: v128): void {
  v128.store(sums, i16x8.add_sat_s(v128.load(sums), values));
}

/** Says whether any site met the host. */
function sumPlane(scan: usize, sites: usize, x: i32): bool {
  const planes = array(scan, S.SCAN_PLANES_AT);
  const strips = array(scan, S.SCAN_STRIPS_AT);
  const nx = <u32>int(scan, S.SCAN_SIZE);
  let met = false;
  for (let site = sites, last = item(sites, int(scan, S.SCAN_SITES), 4); site < last; site += 16) {
    const plane = x + int(site, 0);
    if (<u32>plane >= nx) continue;
    met = true;
    const sums = load<usize>(site, 4);
    let field = load<usize>(site, 8) + S.STRIP_CELLS * int(planes, plane);
    const end = item(strips, int(planes, plane + 1), 1);
    for (let strip = item(strips, int(planes, plane), 1); strip < end; strip += 16, field += 32) {
      addStrip(sums + load<usize>(strip), v128.load8x8_s(field));
      addStrip(sums + load<usize>(strip, 4), v128.load8x8_s(field, 8));
      addStrip(sums + load<usize>(strip, 8), v128.load8x8_s(field, 16));
      addStrip(sums + load<usize>(strip, 12), v128.load8x8_s(field, 24));
    }
  }
  return met;
}

/** Takes the plane's least sums into the four peaks of its side, and clears it. */
function takePeaks(scan: usize, sums: usize, x: i32, peaks: usize): void {
  const ny = int(scan, S.SCAN_PLACES + 1);
  const middle = int(scan, S.SCAN_PLACES + 2) >> 1;
  const rowBytes = int(scan, S.SCAN_ROW);
  for (let y = 0; y < ny; y++) {
    const pair = item(peaks, y >= ny >> 1 ? 2 : 0, 2);
    const row = sums + y * rowBytes;
    const bound = i16x8.splat(<i16>max(int(pair, 0), int(pair, 2)));
    for (let at = 0; at < rowBytes; at += 16) {
      for (let lanes = i16x8.bitmask(i16x8.lt_s(v128.load(row + at), bound)); lanes; lanes &= lanes - 1) {
        const z = (at >> 1) + ctz(lanes);
        const peak = item(pair, z >= middle ? 1 : 0, 2);
        const score = <i32>load<i16>(row + 2 * z);
        if (score >= int(peak, 0)) continue;
        store<i32>(peak, score);
        store<i32>(peak, (x << 16) | (y << 8) | z, 4);
      }
      v128.store(row + at, i16x8.splat(0));
    }
  }
}

/** `peaks` and `scratch` must hold zeros. The scratch space has four words a site, and then a plane of sums. */
export function scanRotations(scan: usize, first: i32, count: i32, peaks: usize, scratch: usize): void {
  const sums = item(scratch, int(scan, S.SCAN_SITES), 4);
  const nx = int(scan, S.SCAN_PLACES);
  for (let i = 0; i < count; i++) {
    turnSites(scan, first + i, scratch, sums);
    for (let x = 0; x < nx; x++)
      if (sumPlane(scan, scratch, x)) takePeaks(scan, sums, x, item(peaks, 8 * i + (x >= nx >> 1 ? 4 : 0), 2));
  }
}
