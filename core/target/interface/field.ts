// A body's interface potential on a grid: for each cell, what an atom with each label would score at its centre.
import { boundingBox } from '../../maths/points';
import { pointAt, scale, subtract, type Vec3 } from '../../maths/vectors';
import { FIELD_STEPS_PER_KT, INTERFACE_RANGE } from '../constants';
import { CHEMISTRIES } from './atom-types';
import { termAt, type Potential } from './potential';
import type { Sites } from './sites';

export interface InterfaceField {
  /** The position of cell (0, 0, 0), which is also the clearance grid's. */
  readonly corner: Vec3;
  readonly size: Vec3;
  /** In Å. */
  readonly spacing: number;
  /** With z running fastest, and CELL_BYTES to a cell: one for each label, in units of 1 / FIELD_STEPS_PER_KT. */
  readonly cells: Int8Array;
}

export const CELL_BYTES = 16;
/** Distances are binned by their squares, which is finer than 0.03 Å wherever the potential is steep. */
const BINS = 512;

/** For each bin and label, the term with an atom of these two labels. */
function termTable(potential: Potential, chemistry: number, mobility: number): Float32Array {
  return new Float32Array(CELL_BYTES * (BINS + 1)).map((_, at) => {
    const [label, bin] = [at % CELL_BYTES, Math.floor(at / CELL_BYTES)];
    const own = label < CHEMISTRIES.length ? chemistry : mobility;
    return FIELD_STEPS_PER_KT * termAt(potential, label, own, INTERFACE_RANGE * Math.sqrt((bin + 0.5) / BINS));
  });
}

/** Adds an atom that lies `dx` off a plane of the grid. Lengths are in cells. */
// prettier-ignore
function stamp(
  plane: Float32Array, nz: number, table: Float32Array, dx: number, ay: number, az: number, range: number,
): void {
  const binsPerSquare = BINS / (range * range);
  const wide = Math.sqrt(range * range - dx * dx);
  for (let y = Math.ceil(ay - wide) | 0; y < ay + wide; y++) {
    const across = dx * dx + (y - ay) * (y - ay);
    const deep = Math.sqrt(Math.max(0, range * range - across));
    for (let z = Math.ceil(az - deep) | 0; z < az + deep; z++) {
      let from = CELL_BYTES * ((binsPerSquare * (across + (z - az) * (z - az))) | 0);
      for (let to = CELL_BYTES * (y * nz + z), end = to + CELL_BYTES; to < end; to += 4, from += 4) {
        plane[to] += table[from];
        plane[to + 1] += table[from + 1];
        plane[to + 2] += table[from + 2];
        plane[to + 3] += table[from + 3];
      }
    }
  }
}

function roundInto(cells: Int8Array, plane: Float32Array): void {
  for (let i = 0; i < plane.length; i++) {
    const value = plane[i];
    if (value !== 0) cells[i] = value > 127 ? 127 : value < -127 ? -127 : Math.floor(value + 0.5);
  }
}

export function interfaceField(
  { xyz, labels }: Pick<Sites, 'xyz' | 'labels'>,
  potential: Potential,
  spacing: number,
): InterfaceField {
  const { low: corner, high } = boundingBox(xyz, INTERFACE_RANGE);
  const [nx, ny, nz] = high.map((edge, axis) => Math.ceil((edge - corner[axis]) / spacing) + 1);
  const tables = new Map<number, Float32Array>();
  const atoms = Array.from({ length: xyz.length / 3 }, (_, i) => {
    const key = CELL_BYTES * labels[2 * i] + labels[2 * i + 1];
    if (!tables.has(key)) tables.set(key, termTable(potential, labels[2 * i], labels[2 * i + 1]));
    return { at: scale(subtract(pointAt(xyz, i), corner), 1 / spacing), table: tables.get(key)! };
  });
  const range = INTERFACE_RANGE / spacing;
  const [cells, plane] = [new Int8Array(CELL_BYTES * nx * ny * nz), new Float32Array(CELL_BYTES * ny * nz)];
  for (let x = 0; x < nx; x++) {
    plane.fill(0);
    for (const { at, table } of atoms)
      if (Math.abs(at[0] - x) < range) stamp(plane, nz, table, at[0] - x, at[1], at[2], range);
    roundInto(cells.subarray(x * plane.length), plane);
  }
  return { corner, size: [nx, ny, nz], spacing, cells };
}

/** What the kernels read for a site at this point: the chemistry's term and the mobility's, in kT. */
export function readField({ corner, size, spacing, cells }: InterfaceField, point: Vec3, labels: Uint8Array): number[] {
  const [x, y, z] = point.map((value, axis) => Math.round((value - corner[axis]) / spacing));
  const inside = x >= 0 && y >= 0 && z >= 0 && x < size[0] && y < size[1] && z < size[2];
  const at = CELL_BYTES * ((x * size[1] + y) * size[2] + z);
  return Array.from(labels, (label) => (inside ? cells[at + label] / FIELD_STEPS_PER_KT : 0));
}
