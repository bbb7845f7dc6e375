// Curves of faulty samples by Debye sums, with none of the forms that core/target/sample-faults.ts fits. The hydration is
// another too: water is added to the exposed atoms.
import { mean, sum } from '../core/maths/numbers';
import { centroid, gyrationRadius } from '../core/maths/points';
import { placeAll } from '../core/maths/pose';
import { directionFrom, gaussianFrom, keyFor, randomStream } from '../core/maths/random';
import { add, distance, ORIGIN, pointAt, norm, rotationAbout, scale, type Vec3 } from '../core/maths/vectors';
import type { Scatterers } from '../core/model/scatterers';
import { dummyFormFactor, groupFormFactor } from '../core/scattering/form-factors';

export const SIMULATED = ['clean', 'oligomer', 'aggregates', 'repulsion'] as const;

const Q = Array.from({ length: 291 }, (_, i) => 0.01 + 0.001 * i);
/** In Å. */
const BIN = 0.1;
const sinc = (x: number): number => (x > 0 ? Math.sin(x) / x : 1);

interface Atoms {
  readonly xyz: Float64Array;
  /** In electrons at q = 0: of each atom with its water, and of the solvent that it displaces. */
  readonly own: Float64Array;
  readonly displaced: Float64Array;
  /** How those two fall with q, alike for all atoms. */
  readonly shapes: readonly (readonly [number, number])[];
}

function forEachPair(a: Float64Array, b: Float64Array, visit: (i: number, j: number, r: number) => void): void {
  for (let i = 0; i < a.length; i += 3) {
    for (let j = 0; j < b.length; j += 3) {
      const x = a[i] - b[j];
      const y = a[i + 1] - b[j + 1];
      const z = a[i + 2] - b[j + 2];
      visit(i / 3, j / 3, Math.sqrt(x * x + y * y + z * z));
    }
  }
}

function atomsOf({ xyz, kind, groups }: Scatterers, water: number): Atoms {
  const neighbours = new Float64Array(kind.length);
  forEachPair(xyz, xyz, (i, _, r) => void (r < 6 && neighbours[i]++));
  const at = (q: number): number[][] =>
    [groupFormFactor, dummyFormFactor].map((formFactor) => {
      const values = groups.map((group) => formFactor(group, q));
      return Array.from(kind, (k) => values[k]);
    });
  const [own, displaced] = at(0);
  return {
    xyz: placeAll({ rotation: [0, 0, 0, 1], position: ORIGIN }, xyz, centroid(xyz)),
    own: neighbours.map((count, i) => own[i] + water * Math.max(0, 1 - count / 40)),
    displaced: Float64Array.from(displaced, (volume) => 0.334 * volume),
    shapes: Q.map(at).map(([a, b]) => [mean(a) / mean(own), mean(b) / mean(displaced)]),
  };
}

/** Between the atoms and a copy of them at `other`. */
function debyeSum({ xyz, own, displaced, shapes }: Atoms, other: Float64Array): number[] {
  const bins = new Float64Array(3 * 5000);
  let last = 0;
  forEachPair(xyz, other, (i, j, r) => {
    const bin = 3 * Math.round(r / BIN);
    bins[bin] += own[i] * own[j];
    bins[bin + 1] += own[i] * displaced[j] + displaced[i] * own[j];
    bins[bin + 2] += displaced[i] * displaced[j];
    if (bin > last) last = bin;
  });
  return shapes.map(([a, b], n) => {
    let total = 0;
    for (let bin = 0; bin <= last; bin += 3)
      total += (a * a * bins[bin] - a * b * bins[bin + 1] + b * b * bins[bin + 2]) * sinc((Q[n] * BIN * bin) / 3);
    return total;
  });
}

/** A copy in a random turn, pushed against the first along z. */
function partnerOf({ xyz }: Atoms, random: () => number): Float64Array {
  const rotation = rotationAbout(directionFrom(random(), random()), 2 * Math.PI * random());
  const turned = placeAll({ rotation, position: ORIGIN }, xyz);
  let shift = 0;
  forEachPair(xyz, turned, (i, j, r) => {
    const along = xyz[3 * i + 2] - turned[3 * j + 2];
    if (r * r - along * along < 9) shift = Math.max(shift, along + Math.sqrt(9 - r * r + along * along));
  });
  return turned.map((value, k) => (k % 3 === 2 ? value + shift : value));
}

/** S(q) − 1 of a cluster in which each sphere sticks to one of the last few. */
function clusterOf(count: number, diameter: number, random: () => number): number[] {
  const centres: Vec3[] = [ORIGIN];
  while (centres.length < count) {
    const host = centres[Math.floor(centres.length * random() ** 0.3)];
    const next = add(host, scale(directionFrom(random(), random()), diameter));
    if (centres.every((centre) => distance(centre, next) > 0.999 * diameter)) centres.push(next);
  }
  const distances = centres.flatMap((a, i) => centres.slice(0, i).map((b) => distance(a, b)));
  return Q.map((q) => (2 * sum(distances.map((r) => sinc(q * r)))) / count);
}

/** S(q) − 1 of hard spheres, from the direct correlation function of Percus and Yevick. */
function hardSpheres(diameter: number, fraction: number): number[] {
  const [a, b] = [(1 + 2 * fraction) ** 2, -6 * fraction * (1 + fraction / 2) ** 2].map((x) => x / (1 - fraction) ** 4);
  const radii = Array.from({ length: 200 }, (_, k) => (k + 0.5) / 200);
  const direct = (q: number): number =>
    mean(radii.map((x) => -(a + b * x + (fraction * a * x ** 3) / 2) * x * x * sinc(q * diameter * x)));
  return Q.map((q) => 1 / (1 - 24 * fraction * direct(q)) - 1);
}

/**
 * The text of a curve for each of `SIMULATED`: faultless, with 10% of the mass in dimers, with 0.5% in clusters of 40, and among
 * hard spheres that lower I(0) by about 10%. The noise rises from 0.5% to 6%.
 */
export function simulatedCurves(scatterers: Scatterers, seed: number): string[] {
  const random = randomStream(keyFor(seed));
  const atoms = atomsOf(scatterers, 1 + 2 * random());
  const { xyz, own, displaced, shapes } = atoms;
  const alone = debyeSum(atoms, xyz);
  const radii = own.map((_, i) => norm(pointAt(xyz, i)));
  const amplitude = shapes.map(([a, b], n) =>
    sum(radii.map((r, i) => (a * own[i] - b * displaced[i]) * sinc(Q[n] * r))),
  );
  const decoupled = (factors: readonly number[]): number[] => factors.map((factor, n) => factor * amplitude[n] ** 2);
  const diameter = 2 * Math.sqrt(5 / 3) * gyrationRadius(xyz);
  return [
    Q.map(() => 0),
    debyeSum(atoms, partnerOf(atoms, random)).map((between) => 0.1 * between),
    decoupled(clusterOf(40, 0.85 * diameter, random).map((factor) => 0.005 * factor)),
    decoupled(hardSpheres((1 + 0.4 * random()) * diameter, 0.013)),
  ].map((change) =>
    Q.map((q, n) => {
      const intensity = (alone[n] + change[n]) / alone[0];
      const sigma = intensity * (0.005 + 0.055 * (q / 0.3) ** 2);
      return `${q.toFixed(3)} ${intensity + sigma * gaussianFrom(random)} ${sigma}\n`;
    }).join(''),
  );
}
