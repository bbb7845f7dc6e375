// Counts what a mutation costs a workgroup of a real GPU, by running the shaders with counters added, on any adapter:
// node scripts/run-typescript.mjs bench/gpu-counts.ts [CASE...]
//
// A round is one turn of a loop for the whole workgroup. Between two barriers it takes at least as many rounds as its
// busiest thread takes turns.
import { nodeGpu } from '../cli/gpu';
import { newWalker, type SamplingSettings, type Walker } from '../core/backends/backend';
import { Kernel } from '../core/backends/cpu/kernel';
import { findAdapter, HARDWARE_THREADS as THREADS, type Adapter } from '../core/backends/gpu/adapter';
import { gpuBackend } from '../core/backends/gpu/gpu-backend';
import { sum } from '../core/maths/numbers';
import { keyFor, randomStream } from '../core/maths/random';
import { planned } from '../core/model/plan';
import { prepare } from '../core/run/workers/prepare';
import { autoMoves } from '../core/search/auto-moves';
import { posteriorWeights, upTo, wideLikelihoods } from '../core/search/calibrate';
import { randomStart } from '../core/search/random-start';
import { loadCase } from './annealing';
import { casesAmong, printHeading, printRow } from './cases';

/** The middle of the auto strategy's schedule. The CPU first takes the walkers there. */
const STEP = { temperature: 1.4, mutations: 25, successes: Infinity, sizes: [0.08, 0.8] } as const;
const [WALKERS, EQUILIBRATION, Q_MAX] = [8, 400, 0.2];

/** What is counted: a call of one of these functions, or an access to a buffer. */
const FUNCTIONS = ['amplitudeAlong', 'isNear', 'scoreFour', 'probeFour'];
const [TABLES, SCRATCH, KINDS] = [0, 1, 2].map((i) => FUNCTIONS.length + i);
const LOG_BYTES = 2 ** 26;

/** The log starts with each thread's count of barriers. Then come its counts of each kind, for each stretch between two. */
function withCounters(code: string): string {
  const counted = code
    .replace(
      /\b(problem|vectors|lookups|samplings|samplingVectors|scratch)\[((?:[^[\]]|\[[^\]]*\])*)\]/g,
      (_, name, at) => `${name}[countOne(${name === 'scratch' ? SCRATCH : TABLES}u, ${at})]`,
    )
    .replace(
      new RegExp(`fn (${FUNCTIONS.join('|')})\\([^{]*\\{`, 'g'),
      (head, name) => `${head} countOne(${FUNCTIONS.indexOf(name)}u, 0u);`,
    )
    .replace(/(workgroup|storage)Barrier\(\);/g, '$& countBarriers(1u);')
    .replace(/return workgroupUniformLoad/g, 'countBarriers(2u); $&')
    .replace(/fn mutate\([^{]*\{/, '$& counting = 1u;');
  return `${counted}
    @group(0) @binding(9) var<storage, read_write> counts: array<u32>;
    var<private> counting: u32;
    fn countBarriers(passed: u32) { counts[thread] += passed * counting; }
    fn countOne(kind: u32, at: u32) -> u32 {
      counts[(1u + counts[thread] * ${KINDS}u + kind) * THREADS + thread] += counting;
      return at;
    }`;
}

async function logOf(adapter: Adapter, packed: Uint32Array, sampling: SamplingSettings, walkers: Walker[]) {
  let device!: GPUDevice, log!: GPUBuffer;
  const requestDevice = adapter.handle.requestDevice.bind(adapter.handle);
  adapter.handle.requestDevice = async (wanted) => {
    const requiredLimits = { ...wanted?.requiredLimits, maxStorageBuffersPerShaderStage: 9 };
    device = await requestDevice({ ...wanted, requiredLimits });
    log = device.createBuffer({ size: LOG_BYTES, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
    const [compile, bind] = [device.createShaderModule.bind(device), device.createBindGroup.bind(device)];
    device.createShaderModule = ({ code }) => compile({ code: withCounters(code) });
    device.createBindGroup = ({ layout, entries }) =>
      bind({ layout, entries: [...entries, { binding: 9, resource: { buffer: log } }] });
    return device;
  };
  const gpu = await gpuBackend({ ...adapter, workgroup: { ...adapter.workgroup, threads: THREADS } }, packed);
  for (const walker of walkers) await gpu.advance(sampling, [walker], STEP);
  const readable = device.createBuffer({ size: LOG_BYTES, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const encoder = device.createCommandEncoder();
  encoder.copyBufferToBuffer(log, 0, readable, 0, LOG_BYTES);
  device.queue.submit([encoder.finish()]);
  await readable.mapAsync(GPUMapMode.READ);
  const words = new Uint32Array(readable.getMappedRange()).slice();
  gpu.dispose();
  return words;
}

async function countCase(name: string): Promise<void> {
  const adapter = await findAdapter({ gpu: nodeGpu });
  if (typeof adapter === 'string') throw new Error(adapter);
  const inputs = planned(await loadCase(name));
  const { problem, packed } = prepare(inputs);
  const sampling = {
    weights: posteriorWeights(inputs),
    discrepancies: upTo(problem, wideLikelihoods({ inputs, problem }, []), Q_MAX),
    moves: autoMoves(inputs, problem.geometry, true),
  };
  const kernel = await Kernel.load(packed);
  const walkers = Array.from({ length: WALKERS }, (_, i) => {
    const poses = randomStart(inputs, 0.4 * problem.constructs[0].qGrid.diameter, randomStream(keyFor(i)));
    return kernel.advance(sampling, newWalker(keyFor(1, i), poses), { ...STEP, mutations: EQUILIBRATION }).walker;
  });
  const log = await logOf(adapter, packed, sampling, walkers);

  const each = (count: number): number => count / (WALKERS * STEP.mutations);
  const kinds = Array.from({ length: KINDS }, (_, kind) => {
    const stretches = Array.from({ length: log[0] + 1 }, (_, i) => {
      const at = (1 + i * KINDS + kind) * THREADS;
      return [...log.subarray(at, at + THREADS)];
    });
    return { turns: each(sum(stretches.map(sum))), rounds: each(sum(stretches.map((turns) => Math.max(...turns)))) };
  });
  const loops = kinds
    .slice(0, FUNCTIONS.length)
    .map(({ turns, rounds }) => `${rounds.toFixed(1)}, ${Math.round((100 * turns) / (rounds * THREADS))}%`);
  const accesses = Math.round(kinds[TABLES].rounds + kinds[SCRATCH].rounds);
  printRow(name, ...loops, Math.round(each(log[0])), accesses, `${((16 * kinds[SCRATCH].turns) / 1000).toFixed(1)} kB`);
}

printHeading('Case', 'Directions', 'Blocks', 'Atoms', 'Probes', 'Barriers', 'Accesses', 'Scratch');
for (const name of casesAmong(process.argv.slice(2))) await countCase(name);
process.exit(0);
