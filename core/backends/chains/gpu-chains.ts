// Chains on a GPU. Calls take turns, and each is cut into dispatches that are short enough to keep the desktop responsive.
import buffers from '../../../shaders/chain-buffers.wgsl?raw';
import clashes from '../../../shaders/chain-clashes.wgsl?raw';
import scatter from '../../../shaders/chain-scatter.wgsl?raw';
import walker from '../../../shaders/chain-walker.wgsl?raw';
import maths from '../../../shaders/maths.wgsl?raw';
import random from '../../../shaders/random.wgsl?raw';
import { FRAME_ARM } from '../../model/flexible/skeleton';
import { STEPS_PER_ANGSTROM } from '../../target/body-geometry';
import { DOUBT_WIDTH } from '../../target/constants';
import { FULL_WIDTH, type Adapter } from '../gpu/adapter';
import { Pacer } from '../gpu/pacer';
import { BINDING_BYTES, WatchedDevice } from '../gpu/watched-device';
import { floatsOf } from '../packed/arena';
import { resultWords, SLOT, type Batch, type Bent, type ChainBackend, type Leg } from './chain-backend';
import * as L from './layout';

const FLOATS = ['PROBE_CLEARANCE', 'GRID_MARGIN', 'STIFFNESS', 'DOUBT_ENERGY', 'LEAST_DENSITY'] as const;
const HEADER = [
  ...([
    'POINTS',
    'TORSIONS',
    'PICKS',
    'SPHERES',
    'BODIES',
    'MATES',
    'KINDS',
    'CONDITIONS',
    'BEADS',
    'FIRST_MOBILE',
    'CHANNELS',
    'KNOTS',
  ] as const),
  ...([
    'POINTS_AT',
    'BEADS_AT',
    'TORSIONS_AT',
    'PICKS_AT',
    'SPHERES_AT',
    'BODIES_AT',
    'OPERATIONS_AT',
    'MEETS_AT',
  ] as const),
  ...(['CONDITIONS_AT', 'MASSES_AT', 'PARTNERS_AT', 'CHANNELS_AT', 'TRANSFORM_AT'] as const),
];

/** So many conformers take a GPU no longer than one does. */
const SIDE_BY_SIDE = 256;

const recordWords = (packed: Uint32Array): number => 2 + packed[L.TORSIONS] + resultWords(packed);
const scratchVectors = (packed: Uint32Array): number =>
  2 * (packed[L.POINTS] + packed[L.TORSIONS] + 1) + packed[L.BEADS];

export function chainShader(packed: Uint32Array, threads: number): string {
  const integers = {
    ...L,
    ...Object.fromEntries(HEADER.map((name) => [name, packed[L[name]]])),
    ...Object.fromEntries(Object.entries(SLOT).map(([name, slot]) => [`SLOT_${name.toUpperCase()}`, slot])),
    ...{ THREADS: threads, RECORD_WORDS: recordWords(packed), SCRATCH_VECTORS: scratchVectors(packed) },
  };
  const floats = {
    ...Object.fromEntries(FLOATS.map((name) => [name, L[name]])),
    ...{ FRAME_ARM, STEPS_PER_ANGSTROM, DOUBT_WIDTH, BINS_PER_ANGSTROM: floatsOf(packed)[L.BINS_PER_ANGSTROM] },
  };
  const constants = new Map([
    ...Object.entries(integers).map(([name, value]) => [name, `${value}u`] as const),
    ...Object.entries(floats).map(([name, value]) => [name, `f32(${value})`] as const),
  ]);
  return [
    ...Array.from(constants, ([name, value]) => `const ${name} = ${value};`),
    buffers,
    maths,
    random,
    clashes,
    scatter,
    walker,
  ].join('\n');
}

/** Rejects, now or in any later call, if the device fails. */
export async function gpuChains(
  { handle: adapter, workgroup, software }: Adapter,
  packed: Uint32Array,
): Promise<ChainBackend & { dispose(): void }> {
  const device = new WatchedDevice(await adapter.requestDevice());
  const { handle } = device;
  const [torsions, words, each] = [packed[L.TORSIONS], resultWords(packed), recordWords(packed)];
  const capacity = Math.min(
    2 * FULL_WIDTH,
    Math.floor(BINDING_BYTES / Math.max(16 * scratchVectors(packed), 4 * each)),
  );
  const { STORAGE, UNIFORM, COPY_DST, COPY_SRC, MAP_READ } = GPUBufferUsage;
  const open = async () => ({
    made: await device.checked(() => [
      handle.createBuffer({ size: packed.byteLength, usage: STORAGE | COPY_DST }),
      handle.createBuffer({ size: 4 * capacity * each, usage: STORAGE | COPY_DST | COPY_SRC }),
      handle.createBuffer({ size: 16 * capacity * scratchVectors(packed), usage: STORAGE }),
      handle.createBuffer({ size: 32, usage: UNIFORM | COPY_DST }),
      handle.createBuffer({ size: 4 * capacity * each, usage: MAP_READ | COPY_DST }),
    ]),
    pipeline: await device.compile(chainShader(packed, workgroup.threads)),
  });
  const { made, pipeline } = await open().catch((error: unknown) => (device.close(), Promise.reject(error)));
  const [problem, records, , settings, readable] = made;
  const entries = made.slice(0, 4).map((buffer, binding) => ({ binding, resource: { buffer } }));
  const bindings = handle.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  device.write(problem, packed);
  const pacers = new Map<string, Pacer>();

  async function run({ keys, angles: given }: Batch, leg: Leg, signal?: AbortSignal): Promise<Bent> {
    const count = keys.length / 2;
    const [angles, results] = [new Float32Array(given.length), new Float32Array(count * words)];
    const legWords = Uint32Array.of(leg.mutations, leg.successes, 0, 0, 0, 0, Number(leg.scatters), 0);
    floatsOf(legWords).set([...leg.sizes, ...leg.stiffness], 2);
    const kind = `${leg.mutations} ${leg.successes}`;
    const pacer = pacers.get(kind) ?? pacers.set(kind, new Pacer()).get(kind)!;
    for (let first = 0; first < count;) {
      signal?.throwIfAborted();
      const most = Math.min(capacity, count - first);
      const paced = pacer.next(1, most, false, software ? 1 : Math.min(most, SIDE_BY_SIDE));
      // A result that a driver has dropped stays no number.
      const batch = new Uint32Array(paced.mutations * each).fill(0xffffffff);
      for (let i = 0; i < paced.mutations; i++) {
        batch.set(keys.subarray(2 * (first + i), 2 * (first + i + 1)), i * each);
        floatsOf(batch).set(given.subarray((first + i) * torsions, (first + i + 1) * torsions), i * each + 2);
      }
      device.write(settings, legWords);
      device.write(records, batch);
      device.submit((encoder) => {
        const pass = encoder.beginComputePass();
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, bindings);
        pass.dispatchWorkgroups(paced.mutations);
        pass.end();
        encoder.copyBufferToBuffer(records, 0, readable, 0, batch.byteLength);
      });
      await device.watch(readable.mapAsync(GPUMapMode.READ, 0, batch.byteLength));
      paced.ended();
      const back = new Float32Array(readable.getMappedRange(0, batch.byteLength));
      for (let i = 0; i < paced.mutations; i++, first++) {
        angles.set(back.subarray(i * each + 2, i * each + 2 + torsions), first * torsions);
        results.set(back.subarray((i + 1) * each - words, (i + 1) * each), first * words);
      }
      readable.unmap();
    }
    if (!results.every(Number.isFinite) || !angles.every(Number.isFinite))
      throw new Error('it gave back a damaged conformer');
    return { angles, results };
  }

  let queue: Promise<unknown> = Promise.resolve();
  return {
    bend(batch, leg, signal) {
      const result = queue.then(() => run(batch, leg, signal));
      queue = result.catch(() => {});
      return result;
    },
    reload: async (next) => device.write(problem, next),
    dispose: () => device.close(),
  };
}
