// Runs scans on a device, one after another, between the dispatches of its walkers.
import source from '../../../shaders/scan.wgsl?raw';
import { packScanInRows } from '../packed/pack-scan';
import * as S from '../packed/scan-layout';
import { OCTANTS, PEAK_WORDS, placesOf, rotationCount, scorerFor, type Scan } from '../scan';
import type { Device } from './device';
import { Pacer } from './pacer';

/** A workgroup's places along y and z. It then has 64 threads, which suits subgroups of either size. */
const TILE = 16;
const QUADRANTS = 4;
/** In a dispatch. It bounds the keys' buffer at 4 MB. */
const MOST_ROTATIONS = 1024;

const CODE = [...Object.entries({ ...S, TILE }).map(([name, value]) => `const ${name} = ${value}u;`), source].join(
  '\n',
);

/** From the keys of each plane and quadrant to the peaks of each octant. */
function takePeaks(keys: Uint32Array, planes: number, peaks: Int32Array): void {
  for (let i = 0; i < keys.length; i++) {
    const [rotation, x] = [Math.floor(i / QUADRANTS / planes), Math.floor(i / QUADRANTS) % planes];
    const at = PEAK_WORDS * (OCTANTS * rotation + (x >= planes >> 1 ? QUADRANTS : 0) + (i % QUADRANTS));
    const score = -(keys[i] >>> 16);
    if (score >= peaks[at]) continue;
    peaks[at] = score;
    peaks[at + 1] = (x << 16) | (0xffff - (keys[i] & 0xffff));
  }
}

/** A driver cannot be tested in advance, and one that resets may drop a dispatch. The last rotation's peaks are summed again. */
function isRight(scan: Scan, rotation: number, peaks: Int32Array): boolean {
  const scoreAt = scorerFor(scan, rotation);
  return Array.from({ length: OCTANTS }, (_, octant) => PEAK_WORDS * (OCTANTS * rotation + octant)).every(
    (at) => peaks[at] === 0 || scoreAt(peaks[at + 1]) === peaks[at],
  );
}

export function scannerOn(device: Device): (scan: Scan, signal?: AbortSignal) => Promise<Int32Array> {
  const { handle } = device;
  let compiled: Promise<GPUComputePipeline> | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  async function run(scan: Scan, signal?: AbortSignal): Promise<Int32Array> {
    signal?.throwIfAborted();
    const pipeline = await (compiled ??= device.compile(CODE));
    const { STORAGE, UNIFORM, COPY_DST, COPY_SRC, MAP_READ } = GPUBufferUsage;
    const words = packScanInRows(scan);
    const [nx, ny, nz] = placesOf(scan);
    const rotationBytes = 4 * QUADRANTS * nx;
    const buffers = await device.checked(() => [
      handle.createBuffer({ size: words.byteLength, usage: STORAGE | COPY_DST }),
      handle.createBuffer({ size: MOST_ROTATIONS * rotationBytes, usage: STORAGE | COPY_SRC | COPY_DST }),
      handle.createBuffer({ size: 16, usage: UNIFORM | COPY_DST }),
      handle.createBuffer({ size: MOST_ROTATIONS * rotationBytes, usage: MAP_READ | COPY_DST }),
    ]);
    const [packed, keys, batch, readable] = buffers;
    const bindings = handle.createBindGroup({
      layout: pipeline.getBindGroupLayout(0),
      entries: [packed, keys, batch].map((buffer, binding) => ({ binding, resource: { buffer } })),
    });
    const peaks = new Int32Array(PEAK_WORDS * OCTANTS * rotationCount(scan));
    const pacer = new Pacer();
    try {
      device.write(packed, words);
      for (let first = 0; first < rotationCount(scan);) {
        signal?.throwIfAborted();
        const paced = pacer.next(1, Math.min(MOST_ROTATIONS, rotationCount(scan) - first), false);
        const { mutations: rotations } = paced;
        const bytes = rotations * rotationBytes;
        device.write(batch, Uint32Array.of(first));
        device.submit((encoder) => {
          encoder.clearBuffer(keys, 0, bytes);
          const pass = encoder.beginComputePass();
          pass.setPipeline(pipeline);
          pass.setBindGroup(0, bindings);
          pass.dispatchWorkgroups(Math.ceil(ny / TILE) * Math.ceil(nz / TILE), nx, rotations);
          pass.end();
          encoder.copyBufferToBuffer(keys, 0, readable, 0, bytes);
        });
        await device.watch(readable.mapAsync(GPUMapMode.READ, 0, bytes));
        paced.ended();
        takePeaks(new Uint32Array(readable.getMappedRange(0, bytes)), nx, peaks.subarray(PEAK_WORDS * OCTANTS * first));
        readable.unmap();
        first += rotations;
        if (!isRight(scan, first - 1, peaks)) throw new Error('its scan disagrees with the reference calculation');
      }
      return peaks;
    } finally {
      for (const buffer of buffers) buffer.destroy();
    }
  }

  return (scan, signal) => {
    const result = queue.then(() => run(scan, signal));
    queue = result.catch(() => {});
    return result;
  };
}
