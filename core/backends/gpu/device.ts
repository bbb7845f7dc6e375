// A device with one problem loaded: its pipeline and buffers.
import { sum } from '../../maths/numbers';
import { megabytes } from '../../model/limits';
import { resultWords, walkerWords } from '../packed/records';
import { FULL_WIDTH, type Adapter } from './adapter';
import { lookupsFor, type Lookups } from './lookups';
import { scratchLayout, shaderSource } from './shader-source';
import { BINDING_BYTES, MOST_WORKGROUPS, NO_MEMORY, WatchedDevice } from './watched-device';

/** Walkers may take this much, where the adapter allows. WebGPU does not tell how much memory a device has. */
const MOST_SCRATCH_BYTES = 2 ** 30;
/** `Job` in shaders/buffers.wgsl. */
export const JOB_WORDS = 8;

/** The buffers that grow. */
type Growing = 'samplings' | 'jobs' | 'records' | 'scratch';

const roundUp = (count: number): number => 2 ** Math.ceil(Math.log2(count));
const recordBytes = (problem: Uint32Array): number => 4 * (walkerWords(problem) + resultWords(problem));

export class Device extends WatchedDevice {
  readonly work: Lookups['work'];
  private readonly scratchBytes: number;
  private readonly tables: GPUBuffer[] = [];
  private readonly buffers: Partial<Record<Growing, GPUBuffer>> = {};
  /** For read-backs, of which several may be under way. These are free. */
  private readonly readables: GPUBuffer[] = [];
  private pipeline!: GPUComputePipeline;
  private settings!: GPUBuffer;
  private bindings?: GPUBindGroup;
  private slots = 0;

  private constructor(
    handle: GPUDevice,
    readonly problem: Uint32Array,
    lookups: Lookups,
    private bindingBytes: number,
  ) {
    super(handle);
    this.scratchBytes = 16 * scratchLayout(problem, lookups).SCRATCH_VECTORS;
    this.work = lookups.work;
  }

  /** Keeps to the default limits, unless the tables are larger, or the walkers that fill a GPU twice over. */
  static async open({ handle, workgroup }: Adapter, problem: Uint32Array): Promise<Device> {
    const lookups = lookupsFor(problem, workgroup.threads);
    const walkerBytes = 16 * scratchLayout(problem, lookups).SCRATCH_VECTORS;
    const needed = Math.max(BINDING_BYTES, problem.byteLength, lookups.words.byteLength, walkerBytes);
    const allowed = Math.min(handle.limits.maxStorageBufferBindingSize, handle.limits.maxBufferSize);
    if (needed > allowed)
      throw new Error(
        `the problem needs a buffer of ${megabytes(needed)}, and the device allows ${megabytes(allowed)}`,
      );
    const bytes = Math.max(needed, Math.min(allowed, MOST_SCRATCH_BYTES, 2 * FULL_WIDTH * walkerBytes));
    const device = await handle.requestDevice({
      requiredFeatures: workgroup.subgroups ? ['subgroups'] : [],
      requiredLimits: bytes > BINDING_BYTES ? { maxStorageBufferBindingSize: bytes, maxBufferSize: bytes } : {},
    });
    const opened = new Device(device, problem, lookups, bytes);
    await opened.load(shaderSource(problem, lookups, workgroup), lookups).catch((error: unknown) => {
      opened.close();
      throw error;
    });
    return opened;
  }

  /** The most walkers that the buffers can hold. */
  get capacity(): number {
    const bytesEach = Math.max(this.scratchBytes, recordBytes(this.problem));
    return Math.min(MOST_WORKGROUPS, Math.floor(this.bindingBytes / bytesEach));
  }

  /** Where in `records` the slots' evaluations start, after their walkers. */
  get resultsAt(): number {
    return this.slots * walkerWords(this.problem);
  }

  private async load(code: string, lookups: Lookups): Promise<void> {
    const { STORAGE, UNIFORM, COPY_DST } = GPUBufferUsage;
    await this.checked(() => {
      for (const words of [this.problem, lookups.words]) {
        this.tables.push(this.handle.createBuffer({ size: words.byteLength, usage: STORAGE | COPY_DST }));
        this.write(this.tables[this.tables.length - 1], words);
      }
      this.settings = this.handle.createBuffer({ size: 16, usage: UNIFORM | COPY_DST });
    });
    this.pipeline = await this.compile(code);
  }

  /** Replaces buffers by larger ones that start with the same content. Says whether there was the memory. */
  private async grow(sizes: readonly [Growing, number][]): Promise<boolean> {
    const { STORAGE, COPY_DST, COPY_SRC } = GPUBufferUsage;
    const { made, fitted } = await this.attempt(() =>
      sizes.map(([, size]) => this.handle.createBuffer({ size, usage: STORAGE | COPY_DST | COPY_SRC })),
    );
    if (!fitted) {
      for (const buffer of made) buffer.destroy();
      return false;
    }
    for (const [i, [name]] of sizes.entries()) {
      const old = this.buffers[name];
      this.buffers[name] = made[i];
      if (old) this.submit((encoder) => encoder.copyBufferToBuffer(old, 0, made[i], 0, old.size));
      old?.destroy();
    }
    this.bindings = undefined;
    return true;
  }

  /**
   * Makes slots for so many walkers, and says how many there are. Buffers only grow, so a search soon stops allocating.
   * If more than a default binding cannot be had, it makes do with less.
   */
  async reserve(walkers: number): Promise<number> {
    if (Math.min(walkers, this.capacity) <= this.slots) return this.slots;
    const slots = Math.min(this.capacity, roundUp(walkers));
    const bytes = slots * this.scratchBytes;
    const sizes: [Growing, number][] = [
      ['jobs', 4 * slots * JOB_WORDS],
      ['records', slots * recordBytes(this.problem)],
      ['scratch', bytes],
    ];
    if (await this.grow(sizes)) return (this.slots = slots);
    if (bytes <= BINDING_BYTES || slots === 1) throw this.fail(NO_MEMORY);
    this.bindingBytes = Math.max(this.slots, slots >> 1) * this.scratchBytes;
    return this.reserve(walkers);
  }

  async reserveSamplings(words: number): Promise<void> {
    if (4 * words <= (this.buffers.samplings?.size ?? 0)) return;
    if (!(await this.grow([['samplings', 4 * roundUp(words)]]))) throw this.fail(NO_MEMORY);
  }

  upload(name: Exclude<Growing, 'scratch'>, words: Uint32Array, at = 0): void {
    this.write(this.buffers[name]!, words, at);
  }

  private bind(): GPUBindGroup {
    const [problem, lookups] = this.tables;
    const { samplings, jobs, records, scratch } = this.buffers;
    return this.handle.createBindGroup({
      layout: this.pipeline.getBindGroupLayout(0),
      entries: [problem, problem, lookups, samplings!, samplings!, jobs!, records!, scratch!, this.settings].map(
        (buffer, binding) => ({ binding, resource: { buffer } }),
      ),
    });
  }

  /** Queues one dispatch: see `Dispatch` in shaders/buffers.wgsl. */
  dispatch(firstJob: number, jobs: number, mutations: number, evaluating = false): void {
    this.write(this.settings, Uint32Array.of(firstJob, mutations, evaluating ? this.resultsAt : 0));
    this.submit((encoder) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(this.pipeline);
      pass.setBindGroup(0, (this.bindings ??= this.bind()));
      pass.dispatchWorkgroups(jobs);
      pass.end();
    });
  }

  /** Resolves when all that has been queued so far is done. No data comes back. */
  idle(): Promise<unknown> {
    return this.watch(this.handle.queue.onSubmittedWorkDone());
  }

  /** The read-back: stretches of `records`, joined, as they are after all that has been queued so far. */
  async read(stretches: readonly { first: number; length: number }[]): Promise<Uint32Array> {
    const records = this.buffers.records!;
    const bytes = 4 * sum(stretches.map(({ length }) => length));
    let readable = this.readables.pop();
    if (!readable || readable.size < bytes) {
      readable?.destroy();
      const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
      readable = this.handle.createBuffer({ size: records.size, usage });
    }
    this.submit((encoder) => {
      let at = 0;
      for (const { first, length } of stretches) {
        encoder.copyBufferToBuffer(records, 4 * first, readable, at, 4 * length);
        at += 4 * length;
      }
    });
    await this.watch(readable.mapAsync(GPUMapMode.READ, 0, bytes));
    const words = new Uint32Array(readable.getMappedRange(0, bytes)).slice();
    readable.unmap();
    this.readables.push(readable);
    return words;
  }
}
