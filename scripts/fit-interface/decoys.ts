// The arrangements that a search finds for one training complex, and those that the true one relaxes to. The complexes have no
// curves, so a rough one is simulated: it keeps the decoys to the shapes that real data would let through.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unpackPoses, type Backend } from '../../core/backends/backend';
import { Kernel } from '../../core/backends/cpu/kernel';
import { searchDiameters } from '../../core/backends/extent';
import { packProblem } from '../../core/backends/packed/pack-problem';
import { prepareProblem, type Problem } from '../../core/backends/problem';
import { decodeText } from '../../core/formats/text';
import { dotProduct } from '../../core/maths/numbers';
import { squaredDistance } from '../../core/maths/points';
import { compose, inversePose, placeAll } from '../../core/maths/pose';
import { keyFor, randomStream } from '../../core/maths/random';
import type { State } from '../../core/model/assembly';
import { startOf, type Inputs } from '../../core/model/inputs';
import { DEFAULT_PARAMETERS } from '../../core/model/parameters';
import { planned } from '../../core/model/plan';
import { projectSchema } from '../../core/model/settings';
import { loadParticle } from '../../core/run/fit-structure';
import { loadInputs } from '../../core/run/load/load-inputs';
import { interpolationWeights } from '../../core/scattering/q-grid';
import { intensityIn, startingSolvent } from '../../core/scattering/solvent';
import { anneal } from '../../core/search/anneal';
import { wideLikelihoods } from '../../core/search/calibrate';
import { randomStart } from '../../core/search/random-start';
import { particleIntensities } from '../../core/target/fit-curve';
import { geometryOf } from '../../core/target/geometry';
import { partnersIn } from '../../core/target/interface/partners';
import {
  knotPosition,
  KNOTS,
  pairIndex,
  POTENTIAL_LENGTH,
  type Potential,
} from '../../core/target/interface/potential';
import { encountersOf, interfaceModel } from '../../core/target/interface/score';

const FOLDER = '../shared/docking/training';
export const TRAINING = readdirSync(FOLDER).map((name) => join(FOLDER, name));

export interface Complex {
  readonly inputs: Inputs;
  readonly problem: Problem;
}

/** For each arrangement, the counts whose product with a potential is its score. */
export interface Decoys {
  readonly right: Float32Array[];
  readonly wrong: Float32Array[];
}

/** Ligand RMSDs, in Å. Arrangements between them are left out. */
const [RIGHT, WRONG] = [6, 10];
const [WALKERS, SEEDED, SEARCHING] = [480, 16, 1000];
const SCHEDULE = DEFAULT_PARAMETERS.sampling.schedule;
/** Shorter than a search's, and with more survivors. */
const STAGES = [
  SCHEDULE[0],
  { ...SCHEDULE[3], score: 0.8 },
  { ...SCHEDULE[4], keep: 0.8, mutations: 80 },
  { ...SCHEDULE[5], keep: 0.8 },
];

/** The file has the unbound partners as chains A and B, laid on the bound complex. */
export async function loadComplex(path: string): Promise<Complex> {
  const bytes = readFileSync(path);
  const { scatterers } = await loadParticle(path, async () => bytes, 'first');
  const project = projectSchema.parse({
    subunits: ['A', 'B'].map((file) => ({ file, start: 'file' })),
    curves: [{ file: 'curve', unit: '1/A' }],
  });
  const q = Array.from({ length: 81 }, (_, i) => 0.01 + 0.002 * i);
  const { qGrid, partials } = particleIntensities(scatterers, q[q.length - 1]);
  const intensity = intensityIn(startingSolvent(project.solvent), partials);
  const rows = interpolationWeights(
    qGrid,
    q.map((at) => [[at, 1]]),
  ).map((row, i) => {
    const value = dotProduct(row, intensity);
    return `${q[i]} ${value} ${value * (0.004 + 0.1 * q[i])}`;
  });
  const atoms = decodeText(bytes, path)
    .split('\n')
    .filter((line) => line.startsWith('ATOM'));
  const linesOf = (file: string): string[] => (file === 'curve' ? rows : atoms.filter((line) => line[21] === file));
  const inputs = await loadInputs(project, async (file) => new TextEncoder().encode(`${linesOf(file).join('\n')}\n`));
  const geometry = geometryOf(inputs);
  return { inputs, problem: prepareProblem(inputs, geometry, searchDiameters(inputs, geometry)) };
}

function countsOf({ geometry, interface: model }: Problem, poses: State): Float32Array {
  const counts = new Float32Array(POTENTIAL_LENGTH);
  for (const { host, guest, xyz } of encountersOf(geometry, model!, poses)) {
    const [own, other, partners] = [
      model!.sites[host].labels,
      model!.sites[guest].labels,
      partnersIn(model!.sites[host]),
    ];
    for (let i = 0; i < xyz.length / 3; i++) {
      partners(xyz, i, (j, distance) => {
        const position = knotPosition(distance);
        const knot = Math.floor(position);
        for (let label = 0; label < 2; label++) {
          const at = pairIndex(other[2 * i + label], own[2 * j + label]) + knot;
          counts[at] += 1 - (position - knot);
          if (knot + 1 < KNOTS.length) counts[at + 1] += position - knot;
        }
      });
    }
  }
  return counts;
}

export interface Minimum {
  readonly poses: State;
  readonly target: number;
  /** From the true arrangement, in Å. */
  readonly ligandRmsd: number;
}

type Sampler = (stages: typeof SCHEDULE, count: number, start: 'random' | 'truth') => Promise<Minimum[]>;

async function samplerOf({ inputs, problem: bare }: Complex, potential: Potential, seed: number): Promise<Sampler> {
  const problem = { ...bare, interface: interfaceModel(inputs.subunits, potential) };
  const kernel = await Kernel.load(packProblem(problem));
  const backend: Pick<Backend, 'advance'> = {
    advance: async (sampling, walkers, step) => walkers.map((walker) => kernel.advance(sampling, walker, step)),
  };
  const [truth, random] = [startOf(inputs), randomStream(keyFor(seed))];
  const radius = 0.4 * problem.constructs[0].qGrid.diameter;
  const { trace } = problem.geometry.bodies[1];
  const ligand = (poses: State): Float64Array => placeAll(compose(inversePose(poses[0]), poses[1]), trace);
  return async (schedule, count, start) => {
    const starts = Array.from({ length: count }, (_, i) => ({
      key: keyFor(seed, count, i),
      poses: start === 'truth' ? truth : randomStart(inputs, radius, random),
    }));
    const setting = { inputs: planned(inputs), problem };
    const likelihoods = wideLikelihoods(setting, []);
    const { walkers } = await anneal({ ...setting, backend, likelihoods, schedule }, starts);
    return walkers.map(({ best, bestTarget: target }) => {
      const poses = unpackPoses(best);
      return {
        poses,
        target,
        ligandRmsd: Math.sqrt((3 * squaredDistance(ligand(poses), ligand(truth))) / trace.length),
      };
    });
  };
}

export async function decoysOf(complex: Complex, potential: Potential, seed: number): Promise<Decoys> {
  const sample = await samplerOf(complex, potential, seed);
  const relaxing = SCHEDULE.filter(({ leaps }) => !leaps)
    .slice(0, 2)
    .map((stage) => ({ ...stage, keep: 1 }));
  const ends = [...(await sample(STAGES, WALKERS, 'random')), ...(await sample(relaxing, SEEDED, 'truth'))];
  const among = (wanted: (rmsd: number) => boolean): Float32Array[] =>
    ends.filter(({ ligandRmsd }) => wanted(ligandRmsd)).map(({ poses }) => countsOf(complex.problem, poses));
  return { right: among((rmsd) => rmsd < RIGHT), wrong: among((rmsd) => rmsd > WRONG) };
}

/** Where the walkers of a real search end, the best first. */
export async function searchedMinima(complex: Complex, potential: Potential): Promise<Minimum[]> {
  return (await samplerOf(complex, potential, 1))(SCHEDULE, SEARCHING, 'random');
}
