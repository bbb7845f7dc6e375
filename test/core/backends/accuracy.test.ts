// Each back end's I(s), at the data's points, against a Debye sum over the same atoms and hydration beads.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Kernel } from '../../../core/backends/cpu/kernel';
import { searchDiameters, spanOf } from '../../../core/backends/extent';
import { packProblem } from '../../../core/backends/packed/pack-problem';
import { prepareProblem } from '../../../core/backends/problem';
import { referenceBackend } from '../../../core/backends/reference/reference-backend';
import { parseProject } from '../../../core/formats/project/project';
import { formatStructure } from '../../../core/formats/structure/write-mmcif';
import { dotProduct, mean } from '../../../core/maths/numbers';
import { concatenate } from '../../../core/maths/points';
import { compose, HOME, placeAll } from '../../../core/maths/pose';
import { keyFor, randomStream } from '../../../core/maths/random';
import { normalise, rotationAbout, scale } from '../../../core/maths/vectors';
import { selectAtoms } from '../../../core/model/structure/residues';
import { loadInputs } from '../../../core/run/load/load-inputs';
import { dummyFormFactor, groupFormFactor, groupRadius } from '../../../core/scattering/form-factors';
import { hydrationLayer } from '../../../core/scattering/hydration';
import { classicMoves } from '../../../core/search/classic-moves';
import { randomStart } from '../../../core/search/random-start';
import { copiesOf, geometryOf } from '../../../core/target/geometry';
import { curveText, particle, readerOf, simulate } from '../../support/curves';
import { describeWithGpu, gpuBackendFor } from '../../support/gpu';
import { scatteringLength, waterLengthDensity } from '../../support/neutrons';
import { ROOT } from '../../support/requirements';
import { readText } from '../../support/structures';

const CONTRAST = 0.03;
/** In Å. Sharing a distance between two bins errs by about (s · BIN)² / 12, which is 5e-5 at the last point. */
const BIN = 0.05;
const { structure: protein } = await readText(readFileSync(join(ROOT, 'examples/complex/a-subunit.cif'), 'utf8'));

/** A subunit's points by form factor. A bead's volume is its weight. */
function cloudsOf({ scatterers: { xyz, kind, groups }, centre }, d2o, deuteration) {
  const water = d2o === undefined ? 0.334 : waterLengthDensity(d2o);
  const length = (group, s) =>
    d2o === undefined ? groupFormFactor(group, s) : scatteringLength(group, d2o, deuteration, s);
  const centred = placeAll(HOME, xyz, centre);
  const layer = hydrationLayer(
    centred,
    Float64Array.from(kind, (k) => groupRadius(groups[k])),
  );
  const atoms = groups.map((group, k) => ({
    xyz: centred.filter((_, i) => kind[Math.floor(i / 3)] === k),
    f: (s) => length(group, s) - water * dummyFormFactor(group, s),
  }));
  return [
    ...atoms,
    {
      xyz: layer.xyz,
      weight: layer.volume,
      f: (s) => (CONTRAST / 0.334) * water * Math.exp((-s * s * layer.variance) / 2),
    },
  ];
}

/** Shares each weighted distance between its two nearest bins. */
function histogram(a, b, bins) {
  const counts = new Float64Array(bins);
  for (let i = 0; i < a.xyz.length; i += 3) {
    for (let j = 0; j < b.xyz.length; j += 3) {
      const dx = a.xyz[i] - b.xyz[j];
      const dy = a.xyz[i + 1] - b.xyz[j + 1];
      const dz = a.xyz[i + 2] - b.xyz[j + 2];
      const at = Math.sqrt(dx * dx + dy * dy + dz * dz) / BIN;
      const weight = a.weight[i / 3] * b.weight[j / 3];
      counts[at | 0] += weight * (1 - (at - (at | 0)));
      counts[(at | 0) + 1] += weight * (at - (at | 0));
    }
  }
  return counts;
}

/** Where every mate sees the same surroundings, the sum runs over the first mates against all. */
function debye(clouds, copies, q, diameter) {
  const alike = copies.every(({ length }) => length === copies[0].length) ? copies[0].length : 1;
  const placed = (mates) =>
    clouds.flatMap((own, subunit) =>
      own.map(({ xyz, weight, f }) => ({
        xyz: concatenate(copies[subunit].slice(0, mates).map((pose) => placeAll(pose, xyz))),
        weight: concatenate(
          copies[subunit].slice(0, mates).map(() => weight ?? new Float64Array(xyz.length / 3).fill(1)),
        ),
        f: q.map(f),
      })),
    );
  const [first, all, bins] = [placed(alike > 1 ? 1 : Infinity), placed(Infinity), Math.ceil((diameter + 20) / BIN)];
  const sincs = Array.from(q, (s) =>
    new Float64Array(bins).map((_, k) => (k ? Math.sin(s * k * BIN) / (s * k * BIN) : 1)),
  );
  const intensity = new Float64Array(q.length);
  for (const a of first) {
    for (const b of all) {
      const counts = histogram(a, b, bins);
      const [low, high] = [counts.findIndex(Boolean), counts.findLastIndex(Boolean)];
      for (const [i, sinc] of sincs.entries()) {
        let pairs = 0;
        for (let bin = Math.max(0, low); bin <= high; bin++) pairs += counts[bin] * sinc[bin];
        intensity[i] += alike * a.f[i] * b.f[i] * pairs;
      }
    }
  }
  return intensity;
}

async function prepare({
  symmetry,
  atoms,
  from,
  constructs = [undefined],
  seed = 1,
  d2o = [],
  deuteration = [],
  blends = 0,
  own = [],
  components = undefined,
  particles = undefined,
}) {
  const pieces = atoms.map((count, i) =>
    selectAtoms(protein, [...protein.atoms.keys()].slice(100 * i, 100 * i + count)),
  );
  const files = {
    ...Object.fromEntries(pieces.map((piece, i) => [`${i}.cif`, formatStructure(piece)])),
    'data.dat': curveText(simulate(particle(10), { from: 0.005, to: 0.5, count: 100 })),
  };
  const settings = {
    symmetry,
    subunits: pieces.map((_, i) => ({ file: `${i}.cif`, deuteration: deuteration[i], symmetry: own[i] })),
    curves: [
      ...constructs.map((subunits) => ({ file: 'data.dat', unit: '1/A', subunits, components })),
      ...d2o.map((fraction) => ({ file: 'data.dat', unit: '1/A', radiation: 'neutron', d2o: fraction })),
    ],
    solvent: { contrast: CONTRAST },
    penalties: { interface: 0 },
  };
  const load = (project) => loadInputs(parseProject(JSON.stringify(project), 'project.json'), readerOf(files));
  const inputs = await load(settings);
  const geometry = geometryOf(inputs);
  const poses = randomStart(inputs, 1, randomStream(keyFor(seed))).map((pose) => ({
    ...pose,
    position: scale(normalise(pose.position), from),
  }));
  const diameters = inputs.curves.map(({ assembly }) => spanOf(geometry, assembly, poses));
  const copies = copiesOf(geometry.group, poses);
  const cloudsIn = (subunit, curve) =>
    cloudsOf(inputs.subunits[subunit], d2o[curve - constructs.length], deuteration[subunit] ?? 0);
  /** A subunit's first copy, turned about Z by so many degrees. */
  const turned = (subunit, degrees) =>
    compose({ ...HOME, rotation: rotationAbout([0, 0, 1], (degrees * Math.PI) / 180) }, poses[subunit]);
  const expected = inputs.curves.map(({ assembly, q }, i) =>
    (particles ?? [undefined]).map((angles) => {
      const subunits = angles ? Object.keys(angles).map(Number) : assembly.map(({ subunit }) => subunit);
      const placed = subunits.map((k) => (angles ? angles[k].map((degrees) => turned(k, degrees)) : copies[k]));
      return debye(
        subunits.map((k) => cloudsIn(k, i)),
        placed,
        q,
        diameters[i],
      );
    }),
  );

  /** The diameters that a search would take from these very intensities, if they were its data. */
  async function estimate() {
    const curves = settings.curves.map((curve, i) => {
      const [{ q }, [intensity]] = [inputs.curves[i], expected[i]];
      files[`${i}.dat`] = curveText({ q, intensity, sigma: intensity.map((value) => 0.01 * value) });
      return { ...curve, file: `${i}.dat` };
    });
    return searchDiameters(await load({ ...settings, curves }), geometry);
  }

  function preparedFor(sizes) {
    const problem = prepareProblem(inputs, geometry, sizes);
    expect(problem.constructs.filter(({ blend }) => blend)).toHaveLength(blends);
    const sampling = {
      weights: inputs.project.penalties,
      discrepancies: problem.constructs.map(({ discrepancy }) => discrepancy),
      moves: classicMoves(inputs.project.subunits),
    };
    return { problem, packed: packProblem(problem), sampling, poses, check: (found) => check(problem, found) };
  }

  function check(problem, { intensities }) {
    const all = problem.constructs.flatMap(({ pointWeights, components }, curve) =>
      components.map(({ unit }, c) => {
        const values = intensities[curve].filter((_, k) => k % components.length === c);
        return { pointWeights, unit, curve, values, truth: expected[curve][c] };
      }),
    );
    all.forEach(({ pointWeights, unit, curve, values, truth }) => {
      const { q } = inputs.curves[curve];
      pointWeights.forEach((weights, i) => {
        // In a deep minimum, the envelope is the mean over 0.02 1/Å.
        const envelope = Math.max(
          truth[i],
          Math.min(3 * truth[i], mean([...truth.subarray(Math.max(0, i - 2), i + 3)])),
        );
        const error = Math.abs(unit * dotProduct(weights, values) - truth[i]) / envelope;
        expect(error, `curve ${curve + 1} at ${q[i]}`).toBeLessThan(q[i] <= 0.3 ? 0.003 : 0.01);
      });
    });
  }
  return { ...preparedFor(diameters), asSearched: async () => preparedFor(await estimate()) };
}

describe.each([
  { symmetry: 'P1', atoms: [1769, 500], from: 25, constructs: [undefined, [2]] },
  { symmetry: 'P1', atoms: [300, 200, 100], from: 100, constructs: [undefined, [1, 3]], inPieces: true },
  { symmetry: 'P2', atoms: [400, 200], from: 100, constructs: [[1], undefined], inPieces: true },
  // Lopsided, so that the estimate of its diameter falls 10% short.
  { symmetry: 'P1', atoms: [900, 100], from: 18, seed: 2 },
  // X-rays with a series that matches each subunit and the whole, and a single kind of subunit through its match point.
  { symmetry: 'P1', atoms: [400, 200], from: 15, d2o: [0.6, 0, 0.42, 0.7, 1], deuteration: [0, 0.75], blends: 2 },
  { symmetry: 'P3', atoms: [300], from: 16, constructs: [], d2o: [0, 0.4, 0.44, 1], blends: 1 },
  // Each of the `particles` gives, for its subunits, the turns about Z that copy them. First 2:1, then mixtures.
  { symmetry: 'P2', atoms: [300, 200], from: 15, own: [undefined, 'P1'], particles: [{ 0: [0, 180], 1: [0] }] },
  {
    ...{ symmetry: 'P1', atoms: [400, 200], from: 15, components: [{}, { subunits: [1] }, { subunits: [2] }] },
    particles: [{ 0: [0], 1: [0] }, { 0: [0] }, { 1: [0] }],
  },
  {
    ...{ symmetry: 'P6', atoms: [150, 100], from: 22, own: [undefined, 'P2'] },
    components: [{}, { subunits: [1], symmetry: 'P3' }, { symmetry: 'P2' }, { subunits: [1], symmetry: 'P1' }],
    particles: [
      { 0: [0, 60, 120, 180, 240, 300], 1: [0, 180] },
      { 0: [0, 120, 240] },
      { 0: [0, 180], 1: [0, 180] },
      { 0: [0] },
    ],
  },
  { symmetry: 'P7', atoms: [400], from: 30 },
  { symmetry: 'P222', atoms: [800], from: 20 },
  { symmetry: 'P52', atoms: [200, 100], from: 40 },
  { symmetry: 'P23', atoms: [300], from: 35 },
  { symmetry: 'P432', atoms: [200], from: 50 },
  { symmetry: 'Pico', atoms: [150], from: 100 },
])('$symmetry with subunits $from Å from the origin', (options) => {
  let made;
  const ready = () => (made ??= prepare(options));

  it('agrees with the Debye sum on the reference', async () => {
    const { problem, sampling, poses, check } = await ready();
    check((await referenceBackend(problem).evaluate(sampling, [poses]))[0]);
  });

  it('agrees with the Debye sum on the CPU', async () => {
    const { packed, sampling, poses, check } = await ready();
    check((await Kernel.load(packed)).evaluate(sampling, poses));
  });

  // The estimate is capped at the length of the subunits end to end, so it does not hold pieces that lie far apart.
  if (!options.inPieces) {
    it('agrees with the Debye sum at the diameter that a search estimates', async () => {
      const { packed, sampling, poses, check } = await (await ready()).asSearched();
      check((await Kernel.load(packed)).evaluate(sampling, poses));
    });
  }

  describeWithGpu('on the GPU', () => {
    it('agrees with the Debye sum', async () => {
      const { packed, sampling, poses, check } = await ready();
      const gpu = await gpuBackendFor(packed);
      const [evaluation] = await gpu.evaluate(sampling, [poses]).finally(() => gpu.dispose());
      check(evaluation);
    });
  });
});
