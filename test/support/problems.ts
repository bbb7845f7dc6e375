// Small made-up problems for the back ends' tests, with every kind of move.
import { vi } from 'vitest';
import { newWalker } from '../../core/backends/backend';
import { Kernel } from '../../core/backends/cpu/kernel';
import { packProblem } from '../../core/backends/packed/pack-problem';
import { packScanInStrips } from '../../core/backends/packed/pack-scan';
import { rotationCount } from '../../core/backends/scan';
import { prepareProblem } from '../../core/backends/problem';
import { parseProject } from '../../core/formats/project/project';
import { directionFrom, keyFor, randomStream } from '../../core/maths/random';
import { add, normalise, ORIGIN, rotate, rotationAbout, scale } from '../../core/maths/vectors';
import { loadInputs } from '../../core/run/load/load-inputs';
import { randomStart } from '../../core/search/random-start';
import { geometryOf } from '../../core/target/geometry';
import { interfaceModel } from '../../core/target/interface/score';
import { curveText, particle, readerOf, simulate } from './curves';
import { pdbText, peptide } from './structures';

/** Alanines strewn through a lopsided lump. */
export function lump(residues) {
  const random = randomStream(keyFor(residues));
  const spots = Array.from({ length: residues }, () => {
    const [x, y, z] = scale(directionFrom(random(), random()), 2.8 * Math.cbrt(residues * random()));
    return { at: [1.5 * x, y + 0.03 * x * x, 0.8 * z], turn: rotationAbout([0, 0.6, 0.8], 6 * random()) };
  });
  return pdbText(
    spots.flatMap(({ at, turn }, i) =>
      peptide(1, { from: i + 1 }).map((atom) => ({ ...atom, xyz: add(at, rotate(turn, atom.xyz)) })),
    ),
  );
}

function everyKindOfMove(subunits, mates) {
  const anchor = (subunit, mate = 0, point = ORIGIN) => ({ subunit, mate, point });
  return Array.from({ length: subunits }, (_, own) => {
    const next = (own + 1) % subunits;
    const plain = {
      ...{ frequency: 1, members: [own], anchors: [anchor(own), anchor(own)], between: 0, axis: 'any' },
      ...{ angle: 0, angleStep: 0.4, spatialStep: 4, scaled: false },
    };
    const toNext = [anchor(own, 0, [3, -2, 1]), anchor(next, mates - 1, [0, 4, 2])];
    return [
      { ...plain, frequency: 2 },
      { ...plain, angleStep: 0, scaled: true },
      { ...plain, axis: normalise([1, 1, 1]) },
      { ...plain, axis: 'line' },
      { ...plain, axis: [0, 0, 1], central: true },
      { ...plain, anchors: toNext, axis: 'line', angle: Math.PI, spatialStep: 0 },
      {
        ...plain,
        frequency: 0.3,
        anchors: toNext,
        jump: { rotation: rotationAbout([0.6, 0, 0.8], 2), position: [9, -14, 6] },
      },
      { ...plain, anchors: toNext, between: 0.4, members: [...new Set([own, next])], scaled: true },
    ];
  }).flat();
}

/** Residues `first` to `last` of one copy. */
export const range = (subunit, mate, first, last = first) => ({ subunit, mate, first, last });

/**
 * `residues` gives each subunit's size, and `constructs` each curve's subunits, counted from 1. With a `potential` the
 * interface score has weight. `held` lists subunits, counted from 0, and `own` gives their own symmetries. A construct may
 * be the `components` of a mixture.
 */
export async function makeCase({
  symmetry = 'P1',
  residues = [30],
  constructs = [undefined],
  conditions = [],
  shape = {},
  diameter = 60,
  qMax = 0.3,
  potential = undefined,
  held = [],
  own = [],
  links = undefined,
}) {
  const files = Object.fromEntries([
    ...residues.map((count) => [`${count}.pdb`, lump(count)]),
    ...constructs.map((_, i) => [`${i}.dat`, curveText(simulate(particle(12 + (i % 4)), { to: qMax, noise: 0.03 }))]),
  ]);
  const settings = {
    ...{ formatVersion: 1, name: 'test', symmetry, shape, links },
    subunits: residues.map((count, i) => ({
      file: `${count}.pdb`,
      symmetry: own[i],
      ...(held.includes(i) && { movement: 'F' }),
    })),
    curves: constructs.map((subunits, i) => ({
      file: `${i}.dat`,
      unit: '1/A',
      ...(subunits?.components ? subunits : { subunits }),
    })),
  };
  const project = parseProject(JSON.stringify(settings), 'project.json');
  const inputs = { ...(await loadInputs(project, readerOf(files))), conditions };
  const geometry = geometryOf(inputs);
  const diameters = constructs.map((_, i) => diameter * (i === 0 ? 1 : 0.7));
  const problem = {
    ...prepareProblem(inputs, geometry, diameters),
    interface: potential && interfaceModel(inputs.subunits, potential),
  };
  const sampling = {
    weights: { ...project.penalties, interface: potential ? 1 : 0 },
    discrepancies: problem.constructs.map(({ discrepancy }) => ({
      ...discrepancy,
      offset: discrepancy.offset.map((_, k) => 1e-3 / (1 + k)),
    })),
    moves: everyKindOfMove(residues.length, geometry.group.operations.length),
  };
  const posesWithin = (radius, seed) => randomStart(inputs, radius, randomStream(keyFor(seed)));
  const walkersWithin = (radius, count) =>
    Array.from({ length: count }, (_, i) => newWalker(keyFor(7, i), posesWithin(radius, i)));
  return {
    files: { ...files, 'project.json': JSON.stringify(settings) },
    inputs,
    problem,
    packed: packProblem(problem),
    sampling,
    posesWithin,
    walkersWithin,
  };
}

export const stepOf = (mutations, more = {}) => ({
  ...{ temperature: 2, mutations, successes: 1e9, sizes: [0.1, 1] },
  ...more,
});

/** Two subunits in P2, with a sub-complex, a cross-link and a wide contact. */
export const DIMER = {
  symmetry: 'P2',
  residues: [30, 16],
  constructs: [undefined, [2]],
  shape: { anisometry: 'prolate', direction: 'across' },
  conditions: [
    { limit: 8, alternatives: [[range(0, 0, 3), range(1, 1, 5)]] },
    { limit: 4, alternatives: [[range(0, 0, 0, 29), range(0, 1, 10, 20)]] },
  ],
};

/** Two copies of one subunit on one of another, mixed with their parts, and cross-links that may be false. */
export const MIXTURE = {
  symmetry: 'P2',
  residues: [30, 16],
  own: [undefined, 'P1'],
  constructs: [
    { components: [{}, { subunits: [1], symmetry: 'P1' }, { subunits: [2] }] },
    { components: [{}, { subunits: [1] }, { symmetry: 'P1' }, { subunits: [2] }] },
  ],
  conditions: [
    { limit: 8, alternatives: [[range(0, 1, 7), range(1, 0, 2)]] },
    { limit: 10, doubtful: true, alternatives: [0, 1].map((mate) => [range(0, mate, 3), range(1, 0, 5)]) },
    { limit: 12, doubtful: true, alternatives: [[range(0, 0, 9), range(0, 1, 20)]] },
  ],
};

/** Two bodies on a linker, with a tail at each end, in P2. */
export const CHAIN = {
  symmetry: 'P2',
  residues: [30, 16],
  constructs: [undefined, [2]],
  links: [
    { to: 1, residues: 'MGSS' },
    { from: 1, to: 2, residues: 5 },
    { from: 2, residues: 'GHHHHHH' },
  ],
};

/** A Backend of the SIMD kernel on this thread. */
export async function kernelBackend(packed) {
  const kernel = await Kernel.load(packed);
  return {
    evaluate: async (sampling, candidates) => candidates.map((poses) => kernel.evaluate(sampling, poses)),
    advance: async (sampling, walkers, step) => walkers.map((walker) => kernel.advance(sampling, walker, step)),
    scan: async (scan) => kernel.scanPacked(packScanInStrips(scan), 0, rotationCount(scan)),
  };
}

let simple;

/** What `chooseBackend` takes, for one subunit in P2, with the SIMD kernel on this thread as the CPU. */
export async function requestFor(wanted, gpu) {
  const made = await (simple ??= makeCase({ symmetry: 'P2' }));
  const cpu = await kernelBackend(made.packed);
  const samples = [1, 2].map((seed) => made.posesWithin(15, seed));
  return { ...made, wanted, platform: { gpu }, cpu, threads: 2, samples, warn: vi.fn() };
}
