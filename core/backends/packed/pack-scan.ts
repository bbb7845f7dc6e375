// Packs a scan for either kernel, laid out as scan-layout.ts says.
import { placesOf, type Scan } from '../scan';
import { Arena, type Fields } from './arena';
import * as S from './scan-layout';

const volumeOf = ({ size: [nx, ny, nz] }: Scan): number => nx * ny * nz;

function finish(arena: Arena, scan: Scan, fields: Int8Array, more: Fields): Uint32Array {
  const triple = (at: number, values: readonly number[]) => values.map((value, axis) => [at + axis, value]);
  return arena.finish({
    ...Object.fromEntries([...triple(S.SCAN_SIZE, scan.size), ...triple(S.SCAN_PLACES, placesOf(scan))]),
    [S.SCAN_REACH]: scan.reach,
    [S.SCAN_SITES]: scan.sites.length / 4,
    [S.SCAN_SITES_AT]: arena.addIntegers(scan.sites),
    [S.SCAN_ROTATIONS_AT]: arena.addIntegers(scan.rotations),
    [S.SCAN_FIELDS_AT]: arena.addBytes(new Uint8Array(fields.buffer)),
    [S.SCAN_FIELD_BYTES]: (fields.length * volumeOf(scan)) / scan.fields.length,
    ...more,
  });
}

export function packScanInRows(scan: Scan): Uint32Array {
  const nz = scan.size[2];
  const words = Math.ceil(nz / 4) + 2;
  const rows = scan.fields.length / nz;
  const fields = new Int8Array(4 * words * rows);
  for (let row = 0; row < rows; row++)
    fields.set(scan.fields.subarray(row * nz, (row + 1) * nz), 4 * (words * row + 1));
  return finish(new Arena(S.SCAN_WORDS), scan, fields, { [S.SCAN_ROW]: words });
}

export function packScanInStrips(scan: Scan): Uint32Array {
  const [nx, ny, nz] = scan.size;
  const volume = volumeOf(scan);
  const types = scan.fields.length / volume;
  const rowBytes = 2 * S.STRIP_CELLS * (Math.ceil(placesOf(scan)[2] / S.STRIP_CELLS) + 1);
  const used = new Int8Array(volume);
  for (let at = 0; at < scan.fields.length; at += volume)
    for (let cell = 0; cell < volume; cell++) used[cell] |= scan.fields[at + cell];
  const planes = [0];
  const strips: { cell: number; length: number; offset: number }[] = [];
  for (let x = 0; x < nx; x++) {
    for (let y = 0; y < ny; y++)
      for (let z = 0; z < nz;) {
        const cell = (x * ny + y) * nz + z;
        if (used[cell]) strips.push({ cell, length: Math.min(S.STRIP_CELLS, nz - z), offset: y * rowBytes + 2 * z });
        z += used[cell] ? S.STRIP_CELLS : 1;
      }
    while (strips.length % 4 > 0) strips.push({ cell: 0, length: 0, offset: 0 });
    planes.push(strips.length);
  }
  const fields = new Int8Array(types * strips.length * S.STRIP_CELLS);
  for (let type = 0, to = 0; type < types; type++)
    for (const { cell, length } of strips) {
      for (let k = 0; k < length; k++) fields[to + k] = scan.fields[type * volume + cell + k];
      to += S.STRIP_CELLS;
    }
  const arena = new Arena(S.SCAN_WORDS);
  return finish(arena, scan, fields, {
    [S.SCAN_ROW]: rowBytes,
    [S.SCAN_PLANES_AT]: arena.addIntegers(planes),
    [S.SCAN_STRIPS_AT]: arena.addIntegers(strips.map(({ offset }) => offset)),
  });
}
