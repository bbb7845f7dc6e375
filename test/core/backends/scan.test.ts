// Scans of a pair on each back end, against the reference, and the reference against the interface score itself.
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { OCTANTS, PEAK_WORDS, scanExactly } from '../../../core/backends/scan';
import { placeAll } from '../../../core/maths/pose';
import { keyFor, randomStream } from '../../../core/maths/random';
import { randomRotation, spreadRotations } from '../../../core/maths/rotations';
import { IDENTITY, pointAt } from '../../../core/maths/vectors';
import { DEFAULT_PARAMETERS } from '../../../core/model/parameters';
import { pairScan } from '../../../core/search/assembly/pair-scan';
import { interfaceField, readField } from '../../../core/target/interface/field';
import { FITTED_POTENTIAL } from '../../../core/target/interface/potential';
import { describeWithGpu, gpuBackendFor } from '../../support/gpu';
import { kernelBackend, makeCase } from '../../support/problems';

const made = await makeCase({ residues: [30, 12], potential: FITTED_POTENTIAL });
const [host, guest] = made.problem.interface.sites;
const scanOf = (count, seed, settings = {}) =>
  pairScan(host, guest, FITTED_POTENTIAL, { ...DEFAULT_PARAMETERS.docking, ...settings })(
    count,
    randomRotation(randomStream(keyFor(seed))),
  );

/** Any sizes and any fields, most of whose cells are empty. */
const anyScan = fc
  .record({
    size: fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: 1, max: 19 }))),
    sites: fc.integer({ min: 1, max: 90 }),
    seed: fc.nat(),
  })
  .map(({ size, sites, seed }) => {
    const random = randomStream(keyFor(seed));
    const upTo = (most) => Math.round(most * (2 * random() - 1));
    return {
      ...{ size, reach: 4, rotations: scanOf(2, seed).scan.rotations },
      fields: Int8Array.from({ length: 3 * size[0] * size[1] * size[2] }, () => (random() < 0.3 ? upTo(127) : 0)),
      sites: Int32Array.from({ length: 4 * sites }, (_, i) => (i % 4 < 3 ? upTo(110) : 1 + upTo(1))),
    };
  });

function agreesWithReference(backendOf) {
  it('gives the very peaks of the reference for two molecules', async () => {
    const { scan } = scanOf(5, 1);
    const peaks = await backendOf().scan(scan);
    expect(peaks.filter((_, i) => i % PEAK_WORDS === 0 && peaks[i] < 0)).toHaveLength(5 * OCTANTS);
    expect(peaks).toEqual(scanExactly(scan));
  });

  it('does so for any grid', () =>
    fc.assert(
      fc.asyncProperty(anyScan, async (scan) => void expect(await backendOf().scan(scan)).toEqual(scanExactly(scan))),
      { seed: 1, numRuns: 12 },
    ));
}

describe('a scan on the CPU', async () => {
  const cpu = await kernelBackend(made.packed);
  agreesWithReference(() => cpu);
});

describeWithGpu('a scan on the GPU', () => {
  let gpu;
  beforeAll(async () => void (gpu = await gpuBackendFor(made.packed)));
  afterAll(() => gpu?.dispose());
  agreesWithReference(() => gpu);
});

it("gives poses at which the host's field sums to their scores", () => {
  const { scan, peaksOf } = scanOf(4, 2, { clashSlope: 1 });
  const field = interfaceField(host, FITTED_POTENTIAL, DEFAULT_PARAMETERS.docking.spacing);
  const peaks = peaksOf(scanExactly(scan), 10);
  expect(peaks.map(({ score }) => score)).toEqual(peaks.map(({ score }) => score).sort((a, b) => a - b));
  for (const { pose, score } of peaks) {
    const xyz = placeAll(pose, guest.xyz);
    let total = 0;
    for (let i = 0; i < xyz.length / 3; i++)
      for (const term of readField(field, pointAt(xyz, i), guest.labels.subarray(2 * i, 2 * i + 2))) total += term;
    // A few atoms lie on the edge of a cell.
    expect(Math.abs(total - score)).toBeLessThan(0.25 * -score);
  }
});

it('spreads 1,200 rotations so that none is more than 25° from one of them', () => {
  const rotations = spreadRotations(1200, IDENTITY);
  const random = randomStream(keyFor(3));
  const gaps = Array.from({ length: 300 }, () => {
    const any = randomRotation(random);
    return (
      2 *
      Math.acos(Math.max(...rotations.map((one) => Math.abs(one.reduce((dot, value, i) => dot + value * any[i], 0)))))
    );
  });
  expect((Math.max(...gaps) * 180) / Math.PI).toBeLessThan(25);
});
