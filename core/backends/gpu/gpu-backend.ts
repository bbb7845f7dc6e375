// The GPU back end. Calls that overlap are joined into one batch, each chain with its own plan and leg, so that
// independent runs fill the device together.
import { newChain, type Advanced, type Backend, type Chain, type Evaluation, type Leg, type Plan } from '../backend';
import { fill, floatsOf } from '../packed/arena';
import { chainWords, packChains, packPlan, resultWords, unpackChains, unpackEvaluations } from '../packed/records';
import type { Adapter } from './adapter';
import { Device, JOB_WORDS } from './device';
import { Pacer } from './pacer';

export interface GpuBackend extends Backend {
  /** The most chains that run at once. More wait their turn. */
  readonly capacity: number;
  dispose(): void;
}

/** Amplitude look-ups in a dispatch that cannot be made shorter: about 2 GB of reads, mostly from the cache. */
const WORK_PER_DISPATCH = 2 ** 24;
const MOST_PLAN_WORDS = 2 ** 24;
const MOST_MUTATIONS = 2 ** 32 - 1;
const HOTTEST = 1e28;
const STANDING: Leg = { temperature: 0, logarithmic: false, mutations: 0, successes: 0, sizes: [1, 1] };

/** A call, or as much of it as fits in one batch. It resolves to its chains' records, or to their evaluations. */
interface Call {
  readonly plan: Uint32Array;
  readonly chains: readonly Chain[];
  readonly leg: Leg;
  readonly signal?: AbortSignal;
  resolve(words: Uint32Array): void;
  reject(reason: unknown): void;
}

const asCount = (value: number): number => Math.min(MOST_MUTATIONS, Math.max(0, Math.ceil(value)));

/** `Job` in shaders/buffers.wgsl, for each chain. */
function packJobs(calls: readonly Call[], planAt: Map<Uint32Array, number>, chains: number): Uint32Array {
  const words = new Uint32Array(JOB_WORDS * chains);
  calls
    .flatMap((call) => call.chains.map(() => call))
    .forEach(({ plan, leg: { mutations, successes, logarithmic, temperature, sizes } }, i) => {
      words.set([planAt.get(plan)!, asCount(mutations), asCount(successes), Number(logarithmic)], i * JOB_WORDS);
      fill(words, { [i * JOB_WORDS + 4]: [Math.min(HOTTEST, temperature), sizes[0], Math.log(sizes[1] / sizes[0])] });
    });
  return words;
}

class Batcher {
  private readonly pacer: Pacer;
  private waiting: Call[] = [];
  private busy = false;
  /** The plans that are on the device, and where. */
  private planAt = new Map<Uint32Array, number>();

  constructor(private readonly device: Device) {
    this.pacer = new Pacer(device);
  }

  /** The most chains in a batch. */
  get capacity(): number {
    return Math.min(this.device.capacity, Math.ceil(WORK_PER_DISPATCH / this.device.work.mutation));
  }

  add(call: Call): void {
    this.waiting.push(call);
    if (!this.busy) void this.drain();
  }

  private async drain(): Promise<void> {
    this.busy = true;
    do {
      // Lets the callers that the last batch woke come back in time for the next.
      await new Promise((resolve) => setTimeout(resolve));
      const calls = this.takeBatch();
      if (calls.length > 0) await this.run(calls).catch((error) => calls.forEach((call) => call.reject(error)));
    } while (this.waiting.length > 0);
    this.busy = false;
  }

  private takeBatch(): Call[] {
    const live = this.waiting.filter(({ signal }) => !signal?.aborted);
    const [batch, rest]: Call[][] = [[], []];
    let [chains, planWords] = [0, 0];
    for (const call of live) {
      const fits = chains + call.chains.length <= this.capacity && planWords < MOST_PLAN_WORDS;
      const joins = fits && (call.leg === STANDING) === (live[0].leg === STANDING);
      (joins ? batch : rest).push(call);
      if (joins) [chains, planWords] = [chains + call.chains.length, planWords + call.plan.length];
    }
    this.waiting = rest;
    return batch;
  }

  private async load(calls: readonly Call[], chains: readonly Chain[]): Promise<void> {
    const planAt = new Map<Uint32Array, number>();
    let length = 0;
    for (const plan of new Set(calls.map((call) => call.plan))) planAt.set(plan, (length += plan.length) - plan.length);
    const lost = await this.device.reserve(chains.length, length);
    if (lost || calls.some(({ plan }) => !this.planAt.has(plan))) {
      const words = new Uint32Array(length);
      for (const [plan, at] of planAt) words.set(plan, at);
      this.device.upload('plans', words);
      this.planAt = planAt;
    }
    this.device.upload('jobs', packJobs(calls, this.planAt, chains.length));
    this.device.upload('records', packChains(this.device.problem, chains));
  }

  private async run(calls: readonly Call[]): Promise<void> {
    const { device } = this;
    const chains = calls.flatMap((call) => call.chains);
    const wanted = (): boolean => calls.some(({ signal }) => !signal?.aborted);
    await this.load(calls, chains);

    const evaluating = calls[0].leg === STANDING;
    const resultsAt = evaluating ? chains.length * chainWords(device.problem) : 0;
    const slice = Math.ceil(WORK_PER_DISPATCH / device.work.evaluation);
    for (let first = 0; first < chains.length && wanted(); first += slice) {
      if (first > 0) await device.idle();
      device.dispatch(first, Math.min(slice, chains.length - first), 0, resultsAt);
    }
    const longest = calls.reduce((most, { leg }) => Math.max(most, asCount(leg.mutations)), 0);
    await this.pacer.run(chains.length, longest, wanted);
    if (!wanted()) return;

    const each = (evaluating ? resultWords : chainWords)(device.problem);
    const words = await device.read(resultsAt, each * chains.length);
    let at = 0;
    for (const call of calls) call.resolve(words.subarray(at, (at += each * call.chains.length)));
  }
}

/** A driver that resets may drop a dispatch, or clear the memory, without a word. */
function isWhole(before: Chain, { chain, tried, accepted }: Advanced, leg: Leg): boolean {
  return (
    (tried === asCount(leg.mutations) || accepted === asCount(leg.successes)) &&
    chain.key[0] === before.key[0] >>> 0 &&
    chain.counter === (before.counter + tried) >>> 0 &&
    [chain.poses, chain.best, [chain.bestTarget]].every((values) => values.every(Number.isFinite))
  );
}

/** Rejects, now or in any later call, if the device fails. */
export async function gpuBackend(adapter: Adapter, problem: Uint32Array): Promise<GpuBackend> {
  const device = await Device.open(adapter, problem);
  const batcher = new Batcher(device);

  function submit(plan: Plan, chains: readonly Chain[], leg: Leg, signal?: AbortSignal): Promise<Uint32Array[]> {
    const count = Math.ceil(chains.length / batcher.capacity);
    const size = Math.ceil(chains.length / count);
    const parts = Array.from({ length: count }, (_, i) => {
      const part = { plan: packPlan(plan), chains: chains.slice(i * size, (i + 1) * size), leg, signal };
      return new Promise<Uint32Array>((resolve, reject) => batcher.add({ ...part, resolve, reject }));
    });
    return untilAborted(Promise.all(parts), signal);
  }

  return {
    capacity: batcher.capacity,
    async evaluate(plan, candidates): Promise<Evaluation[]> {
      const chains = candidates.map((poses) => newChain([0, 0], poses));
      const results = (await submit(plan, chains, STANDING)).map(floatsOf);
      if (!results.every((floats) => floats.every(Number.isFinite)))
        throw new Error('it gave a result that is no number');
      return results.flatMap((floats) => unpackEvaluations(problem, floats));
    },
    async advance(plan, chains, leg, signal): Promise<Advanced[]> {
      signal?.throwIfAborted();
      const possible = plan.moves.length > 0 ? leg : { ...leg, mutations: 0 };
      const advanced = (await submit(plan, chains, possible, signal)).flatMap((words) => unpackChains(problem, words));
      if (!advanced.every((after, i) => isWhole(chains[i], after, possible)))
        throw new Error('it gave back a damaged chain');
      return advanced;
    },
    dispose: () => device.close(),
  };
}

function untilAborted<T>(promise: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    signal?.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}
