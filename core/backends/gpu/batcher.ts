// Shares the device among calls. Each walker has a slot, and its own settings and step. A call joins at the next dispatch
// and leaves after its last, and its read-back is queued behind that one while the others go on.
import { sum } from '../../maths/numbers';
import type { TemperatureStep, Walker } from '../backend';
import { fill } from '../packed/arena';
import { packWalkers, resultWords, walkerWords } from '../packed/records';
import { FULL_WIDTH } from './adapter';
import { JOB_WORDS, type Device } from './device';
import { Pacer, type Paced } from './pacer';

/** Amplitude look-ups in a dispatch that cannot be made shorter: about 2 GB of reads, mostly from the cache. */
const WORK_PER_DISPATCH = 2 ** 24;
const MOST_SAMPLING_WORDS = 2 ** 24;
const MOST_MUTATIONS = 2 ** 32 - 1;
const HOTTEST = 1e28;
/** The step of walkers that are only evaluated. */
export const STANDING: TemperatureStep = { temperature: 0, mutations: 0, successes: 0, sizes: [1, 1] };

export const asCount = (value: number): number => Math.min(MOST_MUTATIONS, Math.max(0, Math.ceil(value)));

export interface Task {
  readonly sampling: Uint32Array;
  readonly walkers: readonly Walker[];
  readonly step: TemperatureStep;
  readonly signal?: AbortSignal;
}

interface Call extends Task {
  /** The walkers' records, or their evaluations. */
  readonly words: Uint32Array;
  /** How many of its walkers have been given slots, and how many have come back. */
  placed: number;
  returned: number;
  resolve(words: Uint32Array): void;
  reject(reason: unknown): void;
}

/** Some of a call's walkers, in neighbouring slots. */
interface Part {
  readonly call: Call;
  readonly first: number;
  readonly count: number;
  readonly slot: number;
  mutationsLeft: number;
}

const walkersIn = (parts: readonly Part[]): number => sum(parts.map(({ count }) => count));

/** `Job` in shaders/buffers.wgsl, for each walker. */
function packJobs(parts: readonly Part[], samplingAt: Map<Uint32Array, number>): Uint32Array {
  const words = new Uint32Array(JOB_WORDS * walkersIn(parts));
  const job = new Uint32Array(JOB_WORDS);
  let at = 0;
  for (const { call, slot, count } of parts) {
    const { mutations, successes, temperature, sizes } = call.step;
    job.set([slot, samplingAt.get(call.sampling)!, asCount(mutations), asCount(successes)]);
    fill(job, { 4: [Math.min(HOTTEST, temperature), sizes[0], Math.log(sizes[1] / sizes[0])] });
    for (const end = at + JOB_WORDS * count; at < end; at += JOB_WORDS, job[0]++) words.set(job, at);
  }
  return words;
}

export class Batcher {
  /** Walkers at once that fill the device. */
  width = FULL_WIDTH;
  private readonly pacer = new Pacer();
  private waiting: Call[] = [];
  private running: Part[] = [];
  /** The parts whose jobs are on the device, and the sampling settings that are, with their places. */
  private loaded: readonly Part[] = [];
  private samplingAt = new Map<Uint32Array, number>();
  private busy = false;
  private wake = (): void => {};

  constructor(private readonly device: Device) {}

  /** The most walkers that run at once. */
  get capacity(): number {
    return Math.min(this.device.capacity, Math.ceil(WORK_PER_DISPATCH / this.device.work.mutation));
  }

  /** Gives the walkers' records, or their evaluations if they are STANDING. An aborted task may never be answered. */
  async run(task: Task): Promise<Uint32Array> {
    const words = new Uint32Array(task.walkers.length * this.wordsEach(task));
    if (words.length === 0) return words;
    return new Promise((resolve, reject) => {
      this.waiting.push({ ...task, words, placed: 0, returned: 0, resolve, reject });
      if (!this.busy) void this.drain();
      else if (this.queueing >= this.width) this.wake();
    });
  }

  private wordsEach({ step }: Task): number {
    return (step === STANDING ? resultWords : walkerWords)(this.device.problem);
  }

  private get queueing(): number {
    return sum(this.waiting.map(({ walkers, placed }) => walkers.length - placed));
  }

  /**
   * Keeps a second dispatch queued behind the first. Dispatches run one after the other, so new walkers that are too few to
   * fill the device get none of their own: they go with those that the first one sends back.
   */
  private async drain(): Promise<void> {
    this.busy = true;
    const queued = new Set<Promise<unknown>>();
    try {
      while (this.waiting.length + this.running.length + queued.size > 0) {
        if (queued.size >= (this.running.length > 0 || this.queueing >= this.width ? 2 : 1)) {
          await Promise.race([...queued, new Promise<void>((resolve) => (this.wake = resolve))]);
          continue;
        }
        // Lets the callers that the last read-back woke come back in time.
        await new Promise((resolve) => setTimeout(resolve));
        const paced = this.dispatch(await this.admit());
        if (this.loaded.length === 0) continue;
        const ended: Promise<void> = this.device.idle().then(() => {
          paced?.ended();
          queued.delete(ended);
        });
        // If the device fails, nobody may be waiting for this.
        ended.catch(() => {});
        queued.add(ended);
      }
    } catch (error) {
      for (const call of [...this.waiting, ...this.running.map((part) => part.call)]) call.reject(error);
      [this.waiting, this.running] = [[], []];
    }
    this.busy = false;
  }

  /** Puts waiting walkers into the free slots below `room`, in the order of their calls. */
  private place(room: number): Part[] {
    const parts: Part[] = [];
    let samplingWords = sum(this.running.map(({ call }) => call.sampling.length));
    let slot = 0;
    for (const taken of [...this.running.toSorted((a, b) => a.slot - b.slot), { slot: room, count: 0 }]) {
      while (slot < Math.min(room, taken.slot) && this.waiting.length > 0 && samplingWords < MOST_SAMPLING_WORDS) {
        const [call] = this.waiting;
        const count = Math.min(call.walkers.length - call.placed, Math.min(room, taken.slot) - slot);
        parts.push({ call, first: call.placed, count, slot, mutationsLeft: asCount(call.step.mutations) });
        [slot, samplingWords] = [slot + count, samplingWords + call.sampling.length];
        if ((call.placed += count) === call.walkers.length) this.waiting.shift();
      }
      slot = taken.slot + taken.count;
    }
    return parts;
  }

  /** Drops what is no longer wanted, and loads and evaluates the walkers that can join. Says whether there were any. */
  private async admit(): Promise<boolean> {
    const { device } = this;
    this.waiting = this.waiting.filter(({ signal }) => !signal?.aborted);
    this.running = this.running.filter(({ call }) => !call.signal?.aborted);
    const before = walkersIn(this.running);
    // A step that ends on its successes is known to be over only from ever longer dispatches, and each join shortens them.
    const closed = this.running.some(({ call: { step } }) => step.successes < step.mutations);
    const room = Math.min(this.capacity, await device.reserve(Math.min(this.capacity, before + this.queueing)));
    const joining = closed ? [] : this.place(room);
    this.running.push(...joining);
    await this.loadJobs();
    for (const { call, first, count, slot } of joining) {
      const records = packWalkers(device.problem, call.walkers.slice(first, first + count));
      device.upload('records', records, slot * walkerWords(device.problem));
    }
    const evaluating = joining.some(({ call }) => call.step === STANDING);
    const [slice, end] = [Math.ceil(WORK_PER_DISPATCH / device.work.evaluation), walkersIn(this.running)];
    const wanted = (): boolean => joining.some(({ call }) => !call.signal?.aborted);
    for (let first = before; first < end; first += slice) {
      if (first > before) await device.idle();
      if (!wanted()) return this.admit();
      device.dispatch(first, Math.min(slice, end - first), 0, evaluating);
    }
    return joining.length > 0;
  }

  private async loadJobs(): Promise<void> {
    const { device, running, loaded } = this;
    if (running.length === loaded.length && running.every((part, i) => part === loaded[i])) return;
    const samplings = new Set(running.map(({ call }) => call.sampling));
    if ([...samplings].some((sampling) => !this.samplingAt.has(sampling))) {
      const words = new Uint32Array(sum([...samplings].map(({ length }) => length)));
      await device.reserveSamplings(words.length);
      this.samplingAt.clear();
      let at = 0;
      for (const sampling of samplings) {
        words.set(sampling, at);
        this.samplingAt.set(sampling, at);
        at += sampling.length;
      }
      device.upload('samplings', words);
    }
    if (running.length > 0) device.upload('jobs', packJobs(running, this.samplingAt));
    this.loaded = [...running];
  }

  /** Queues some mutations of every walker, and one read-back for the parts that end with them. */
  private dispatch(joined: boolean): Paced | undefined {
    const { running } = this;
    const most = running.reduce((longest, { mutationsLeft }) => Math.max(longest, mutationsLeft), 0);
    const paced = most > 0 ? this.pacer.next(walkersIn(running), most, joined) : undefined;
    if (paced) this.device.dispatch(0, walkersIn(running), paced.mutations);
    for (const part of running) part.mutationsLeft -= paced?.mutations ?? 0;
    this.running = running.filter(({ mutationsLeft }) => mutationsLeft > 0);
    const ending = running.filter(({ mutationsLeft }) => mutationsLeft <= 0);
    if (ending.length > 0) this.readBack(ending).catch((error) => ending.forEach(({ call }) => call.reject(error)));
    return paced;
  }

  private async readBack(parts: readonly Part[]): Promise<void> {
    const stretches = parts.map(({ call, slot, count }) => ({
      first: (call.step === STANDING ? this.device.resultsAt : 0) + slot * this.wordsEach(call),
      length: count * this.wordsEach(call),
    }));
    const words = await this.device.read(stretches);
    let at = 0;
    for (const [i, { call, first, count }] of parts.entries()) {
      call.words.set(words.subarray(at, (at += stretches[i].length)), first * this.wordsEach(call));
      if ((call.returned += count) === call.walkers.length) call.resolve(call.words);
    }
  }
}
