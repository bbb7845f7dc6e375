// A body's beads against the sum over its atoms and its layer, in single directions.
import { expect, it } from 'vitest';
import { inCompactBlocks } from '../../../core/maths/points';
import { dot, pointAt, scale, spreadDirection } from '../../../core/maths/vectors';
import { scatterersOf } from '../../../core/scattering/atomic-groups';
import { beaded, centreIn, coarseBeads, weightIn } from '../../../core/scattering/coarse-beads';
import { fittedWeights } from '../../../core/scattering/fitted-beads';
import { dummyFormFactor, groupFormFactor } from '../../../core/scattering/form-factors';
import { groupLength, waterDensity } from '../../../core/scattering/scattering-lengths';
import { ubiquitin } from '../../support/samples';

const SOLVENT = { density: 0.334, volume: 1, radius: 1, contrast: 0.02 };
const VARIANCE = 6;
const { scatterers } = scatterersOf(ubiquitin, '');
const { xyz, kind, groups } = scatterers;

const amplitudeOf = (points, q) =>
  [Math.cos, Math.sin].map((wave) => points.reduce((total, [at, length]) => total + length * wave(dot(q, at)), 0));

/** At one s: the rms error of the amplitude as a share of its rms, with the beads' own contrasts and with the fitted weights. */
function errorsAt(s, atomsInBead, neutrons) {
  const beadOf = new Int32Array(kind.length);
  inCompactBlocks(xyz, [...beadOf.keys()], atomsInBead).forEach((atom, k) => (beadOf[atom] = k / atomsInBead));
  const body = beaded(scatterers, beadOf);
  const beads = coarseBeads(body, [neutrons]);
  const centres = beads.map((bead) => centreIn(bead, SOLVENT));
  const own = beads.map((bead) => weightIn(bead, SOLVENT, 0, neutrons));
  const fitted = fittedWeights(body, { centres, variance: VARIANCE }, own, 0.3, SOLVENT, neutrons);
  const bulk = neutrons ? waterDensity(neutrons.d2o) : 0.334;
  const lengths = groups.map(
    (group) =>
      (neutrons ? groupLength(group, neutrons, s) : groupFormFactor(group, s)) - bulk * dummyFormFactor(group, s),
  );
  const water = (0.02 / 0.334) * bulk * Math.exp((-s * s * body.layer.variance) / 2);
  const all = [
    ...Array.from(kind, (k, atom) => [pointAt(xyz, atom), lengths[k]]),
    ...Array.from(body.layer.volume, (volume, i) => [pointAt(body.layer.xyz, i), water * volume]),
  ];
  const directions = Array.from({ length: 40 }, (_, k) => scale(spreadDirection(k), s));
  const exact = directions.flatMap((q) => amplitudeOf(all, q));
  return [own, fitted].map((weights) => {
    const points = centres.map((at, k) => [at, weights[k] * Math.exp((-s * s * VARIANCE) / 2)]);
    const coarse = directions.flatMap((q) => amplitudeOf(points, q));
    return Math.hypot(...coarse.map((value, k) => value - exact[k])) / Math.hypot(...exact);
  });
}

it.each([
  ['X-rays', 28, undefined],
  ['neutrons', 28, { d2o: 1, exchange: 0.9, deuteration: [0] }],
  ['X-rays, in two patches', 2, undefined],
])('keeps the forward amplitude, and errs less at wide angles than the own contrasts do: %s', (_, size, neutrons) => {
  expect(errorsAt(0.01, size, neutrons)[1]).toBeLessThan(0.005);
  const [own, fitted] = errorsAt(0.25, size, neutrons);
  expect(fitted).toBeLessThan(0.8 * own);
});
