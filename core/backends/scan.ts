// A scan scores one rigid part, the guest, at every cell about another, the host, in each of many rotations. It is a correlation
// as in Katchalski-Katzir et al. (1992), summed directly. All of it is in integers, so every back end gives the very same peaks.
import type { Vec3 } from '../maths/vectors';
import { ROTATED_BITS } from './packed/scan-layout';

export interface Scan {
  /** Of the host's grid. */
  readonly size: Vec3;
  /** For each type of site in turn, what one scores in each cell, with z running fastest. */
  readonly fields: Int8Array;
  /** Four for each of the guest's sites: x, y and z from the guest's centre, in 1 / 2^SITE_BITS of a cell, and its type. */
  readonly sites: Int32Array;
  /** No site lies more cells than this from that centre. */
  readonly reach: number;
  /** Nine for each: its matrix by rows, in units of 1 / 2^MATRIX_BITS. */
  readonly rotations: Int32Array;
}

/** A peak for each rotation and each octant about the host's middle: the least score, and its place. A score of 0 is no peak. */
export const OCTANTS = 8;
export const PEAK_WORDS = 2;
/** A place has a byte for each axis. */
export const MOST_PLACES = 256;

export const rotationCount = ({ rotations }: Scan): number => rotations.length / 9;

/** A measure of its cost. */
export const additionsIn = (scan: Scan): number =>
  rotationCount(scan) * (scan.sites.length / 4) * scan.size.reduce((a, b) => a * b);

/** The places of the guest's centre along each axis. They begin `reach` cells before the host's grid. */
export const placesOf = ({ size, reach }: Scan): number[] => size.map((cells) => cells + 2 * reach);

export const unpackPlace = (place: number): Vec3 => [place >> 16, (place >> 8) & 255, place & 255];

export const someRotations = (scan: Scan, first: number, count: number): Scan => ({
  ...scan,
  rotations: scan.rotations.slice(9 * first, 9 * (first + count)),
});

/** The definition of a scan's score, for any place. */
export function scorerFor(
  { size, fields, sites, reach, rotations }: Scan,
  rotation: number,
): (place: number) => number {
  const matrix = rotations.subarray(9 * rotation);
  const cells = sites.map((type, i) => {
    const [site, row] = [i & ~3, 3 * (i & 3)];
    if (row === 9) return type;
    const turned = matrix[row] * sites[site] + matrix[row + 1] * sites[site + 1] + matrix[row + 2] * sites[site + 2];
    return ((turned + (1 << (ROTATED_BITS - 1))) >> ROTATED_BITS) - reach;
  });
  const [nx, ny, nz] = size;
  return (place) => {
    const [px, py, pz] = unpackPlace(place);
    let score = 0;
    for (let i = 0; i < cells.length; i += 4) {
      const x = px + cells[i];
      const y = py + cells[i + 1];
      const z = pz + cells[i + 2];
      if (x >= 0 && y >= 0 && z >= 0 && x < nx && y < ny && z < nz)
        score += fields[((cells[i + 3] * nx + x) * ny + y) * nz + z];
    }
    return score;
  };
}

/** The reference. Of equal scores, the lowest place counts. */
export function scanExactly(scan: Scan): Int32Array {
  const [nx, ny, nz] = placesOf(scan);
  const peaks = new Int32Array(PEAK_WORDS * OCTANTS * rotationCount(scan));
  for (let rotation = 0; rotation < rotationCount(scan); rotation++) {
    const scoreAt = scorerFor(scan, rotation);
    for (let x = 0; x < nx; x++)
      for (let y = 0; y < ny; y++)
        for (let z = 0; z < nz; z++) {
          const octant = 4 * Number(x >= nx >> 1) + 2 * Number(y >= ny >> 1) + Number(z >= nz >> 1);
          const at = PEAK_WORDS * (OCTANTS * rotation + octant);
          const place = (x << 16) | (y << 8) | z;
          const score = scoreAt(place);
          if (score < peaks[at]) peaks.set([score, place], at);
        }
  }
  return peaks;
}
