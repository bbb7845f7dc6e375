// The weights with which a rigid body's beads scatter most like its atoms and its layer, in every direction. They minimise
// Σ emphasis(s) × ⟨|true amplitude − beads' amplitude|²⟩, in which a pair of points r apart enters only through sinc(s·r).
import { dotProduct, sum } from '../maths/numbers';
import { gyrationRadius } from '../maths/points';
import { choleskyFactor, solveCholesky } from '../maths/triangular';
import { distance, pointAt, type Vec3 } from '../maths/vectors';
import type { Neutrons } from '../model/dataset';
import type { Beaded } from './coarse-beads';
import { dummyFormFactor, groupFormFactor } from './form-factors';
import { groupLength } from './scattering-lengths';
import { seenBy, termFactors, type Solvent } from './solvent';

/** Gaussian beads. */
export interface BeadShapes {
  readonly centres: readonly Vec3[];
  /** In Å², along one axis. */
  readonly variance: number;
}

/** In 1/Å: beads about 8 Å apart cannot follow the amplitude beyond this. */
const FARTHEST_S = 0.32;
/** How much more the Guinier region counts, where data are most precise. From 30 to 300 served equally on the samples of bench:flexible. */
const GUINIER_EMPHASIS = 100;
/** A large body is fitted in patches of at most so many beads, so that the work grows only in proportion to it. */
const PATCH = 256;
/** It keeps the weights near the beads' own contrasts where the curve cannot tell them apart. A share of the diagonal. */
const RIDGE = 1e-4;
/** In Å: of the tables, which are interpolated. */
const STEP = 0.25;

/** `own` has the contrast of what each bead stands for. `reach` is the last s of the data. */
export function fittedWeights(
  { scatterers: { xyz, kind, groups }, layer, beadOf }: Beaded,
  { centres, variance }: BeadShapes,
  own: readonly number[],
  reach: number,
  solvent: Solvent,
  neutrons?: Neutrons,
): number[] {
  const size = Math.ceil(centres.length / Math.ceil(centres.length / PATCH));
  const [rg, span] = [gyrationRadius(xyz), 2 * Math.max(...centres.map((at) => distance(at, centres[0]))) + 40];
  const last = Math.min(reach, FARTHEST_S);
  const count = Math.ceil((last * span) / Math.PI);
  const s = new Float64Array(count).map((_, k) => (k * last) / (count - 1 || 1));
  const shape = s.map((at) => Math.exp((-at * at * variance) / 2));
  const emphasis = s.map((at) => 1 + GUINIER_EMPHASIS * Math.exp(-((at * rg) ** 2) / 3));
  const waves = Array.from({ length: Math.ceil(span / STEP) + 2 }, (_, bin) =>
    s.map((at, k) => emphasis[k] * shape[k] * (at * bin > 0 ? Math.sin(at * bin * STEP) / (at * bin * STEP) : 1)),
  );
  /** By distance: what a bead has in common with a point of this form factor. */
  const tableOf = (factor: (at: number, k: number) => number): Float64Array => {
    const factors = s.map(factor);
    return Float64Array.from(waves, (wave) => dotProduct(wave, factors));
  };
  const seen = seenBy(solvent, neutrons);
  const ofGroups = groups.map((group) =>
    tableOf(
      (at) =>
        (neutrons ? groupLength(group, neutrons, at) : groupFormFactor(group, at)) +
        termFactors(seen, at)[1] * dummyFormFactor(group, at),
    ),
  );
  const ofLayer = tableOf((at) => seen.contrast * Math.exp((-at * at * layer.variance) / 2));
  const ofBead = tableOf((_, k) => shape[k]);

  const packed = Float64Array.from(centres.flat());
  /** Adds to each bead of a patch what it has in common with a point. */
  function overlap(into: Float64Array, bead: number, [x, y, z]: Vec3, table: Float64Array, weight: number): void {
    const first = bead - (bead % size);
    for (let j = first, end = Math.min(first + size, into.length); j < end; j++) {
      const bin =
        Math.sqrt((packed[3 * j] - x) ** 2 + (packed[3 * j + 1] - y) ** 2 + (packed[3 * j + 2] - z) ** 2) / STEP;
      const below = bin | 0;
      into[j] += weight * (table[below] + (bin - below) * (table[below + 1] - table[below]));
    }
  }
  const missed = new Float64Array(centres.length);
  kind.forEach((k, atom) => overlap(missed, beadOf.atoms[atom], pointAt(xyz, atom), ofGroups[k], 1));
  layer.volume.forEach((volume, i) => overlap(missed, beadOf.layer[i], pointAt(layer.xyz, i), ofLayer, volume));
  centres.forEach((centre, bead) => overlap(missed, bead, centre, ofBead, -own[bead]));

  const changes: number[] = [];
  for (let first = 0; first < centres.length; first += size) {
    const products = centres.slice(first, first + size).map((centre, j) => {
      const row = new Float64Array(centres.length);
      overlap(row, first, centre, ofBead, 1);
      row[first + j] *= 1 + RIDGE;
      return row.slice(first, first + size);
    });
    const lower = choleskyFactor(products);
    const free = solveCholesky(lower, missed.subarray(first, first + size));
    // The forward amplitude is right already, and a Lagrange multiplier keeps it so.
    const even = solveCholesky(
      lower,
      free.map(() => 1),
    );
    const multiplier = sum(free) / sum(even);
    changes.push(...free.map((change, j) => change - multiplier * even[j]));
  }
  return own.map((weight, bead) => weight + changes[bead]);
}
