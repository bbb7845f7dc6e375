// Sets up the scan of two rigid parts by the interface score, and reads poses from its peaks.
import { MATRIX_BITS, SITE_BITS } from '../../backends/packed/scan-layout';
import { MOST_PLACES, OCTANTS, PEAK_WORDS, unpackPlace, type Scan } from '../../backends/scan';
import { boundingBox, boundingRadius, centroid } from '../../maths/points';
import { HOME, placeAll, type Pose } from '../../maths/pose';
import { spreadRotations } from '../../maths/rotations';
import { add, rotate, rotationMatrix, scale, subtract, type Quaternion } from '../../maths/vectors';
import type { MethodParameters } from '../../model/parameters';
import { FIELD_STEPS_PER_KT, INTERFACE_RANGE } from '../../target/constants';
import { CELL_BYTES, interfaceField } from '../../target/interface/field';
import type { Potential } from '../../target/interface/potential';
import type { Atoms } from './parts';

/** The guest in the host's frame, and its softened score in kT. */
export interface Peak {
  readonly pose: Pose;
  readonly score: number;
}

export interface PairScan {
  readonly scan: Scan;
  /** The `most` deepest of what a back end found, the best first. */
  peaksOf(found: Int32Array, most: number): Peak[];
}

type Settings = MethodParameters['docking'];

function softFields(cells: Int8Array, types: readonly number[], { clashCost, clashSlope }: Settings): Int8Array {
  const volume = cells.length / CELL_BYTES;
  const softened = Int8Array.from({ length: 512 }, (_, i) => {
    const [steps, knee] = [i - 256, clashCost * FIELD_STEPS_PER_KT];
    return Math.max(-127, Math.min(127, Math.round(Math.min(steps, knee + clashSlope * (steps - knee)))));
  });
  const fields = new Int8Array(types.length * volume);
  types.forEach((type, k) => {
    const [chemistry, mobility] = [Math.floor(type / CELL_BYTES), type % CELL_BYTES];
    for (let cell = 0; cell < volume; cell++)
      fields[k * volume + cell] =
        softened[256 + cells[CELL_BYTES * cell + chemistry] + cells[CELL_BYTES * cell + mobility]];
  });
  return fields;
}

/** It gives scans of `count` rotations. `offset` turns the whole set of them, so that each scan of a pair tries others. */
export function pairScan(
  host: Atoms,
  guest: Atoms,
  potential: Potential,
  settings: Settings,
): (count: number, offset: Quaternion) => PairScan {
  const centre = centroid(guest.xyz);
  const xyz = placeAll(HOME, guest.xyz, centre);
  const radius = boundingRadius(xyz);
  const { low, high } = boundingBox(host.xyz, INTERFACE_RANGE + radius);
  const spacing = Math.max(settings.spacing, Math.max(...subtract(high, low)) / (MOST_PLACES - 8));
  const { corner, size, cells } = interfaceField(host, potential, spacing);

  const typeOf = (site: number): number => CELL_BYTES * guest.labels[2 * site] + guest.labels[2 * site + 1];
  const order = Array.from({ length: xyz.length / 3 }, (_, site) => site).sort((a, b) => typeOf(a) - typeOf(b));
  const types = [...new Set(order.map(typeOf))];
  const sites = Int32Array.from({ length: 4 * order.length }, (_, i) => {
    const [site, axis] = [order[i >> 2], i & 3];
    return axis < 3 ? Math.round((2 ** SITE_BITS * xyz[3 * site + axis]) / spacing) : types.indexOf(typeOf(site));
  });
  const reach = Math.ceil(radius / spacing) + 1;
  const fields = softFields(cells, types, settings);

  return (count, offset) => {
    const turns = spreadRotations(count, offset);
    const rotations = new Int32Array(9 * count);
    turns.forEach((turn, i) =>
      rotationMatrix(turn).forEach((row, r) =>
        row.forEach((value, c) => (rotations[9 * i + 3 * r + c] = Math.round(2 ** MATRIX_BITS * value))),
      ),
    );
    return {
      scan: { size, fields, sites, reach, rotations },
      peaksOf(found, most) {
        const total = found.length / PEAK_WORDS;
        // A score and its index in one number, since a typed array sorts far faster than a list.
        const keys = Float64Array.from({ length: total }, (_, peak) => found[PEAK_WORDS * peak] * total + peak).sort();
        return Array.from(
          keys.subarray(0, most).filter((key) => key < 0),
          (key) => {
            const peak = key - total * Math.floor(key / total);
            const rotation = turns[Math.floor(peak / OCTANTS)];
            const cell = subtract(unpackPlace(found[PEAK_WORDS * peak + 1]), [reach, reach, reach]);
            const position = subtract(add(corner, scale(cell, spacing)), rotate(rotation, centre));
            return { pose: { rotation, position }, score: found[PEAK_WORDS * peak] / FIELD_STEPS_PER_KT };
          },
        );
      },
    };
  };
}
