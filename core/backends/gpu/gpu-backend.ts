// The GPU back end. Calls that overlap share the device, so that independent runs fill it together.
import { newWalker, type Advanced, type Backend, type Evaluation, type TemperatureStep, type Walker } from '../backend';
import { floatsOf } from '../packed/arena';
import { packSampling, unpackResults, unpackWalkers } from '../packed/records';
import type { Adapter } from './adapter';
import { asCount, Batcher, STANDING } from './batcher';
import { Device } from './device';
import { scannerOn } from './scanner';

export interface GpuBackend extends Backend {
  /** The most walkers that run at once. More wait their turn. */
  readonly capacity: number;
  /** Tells it how many walkers at once keep the device busy. */
  fillWith(width: number): void;
  dispose(): void;
}

function allFinite(values: Float32Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

/** A driver that resets may drop a dispatch, or clear the memory, without a word. */
function isWhole(before: Walker, { walker, tried, accepted }: Advanced, step: TemperatureStep): boolean {
  return (
    (tried === asCount(step.mutations) || accepted === asCount(step.successes)) &&
    walker.key[0] === before.key[0] >>> 0 &&
    walker.counter === (before.counter + tried) >>> 0 &&
    Number.isFinite(walker.bestTarget) &&
    allFinite(walker.poses) &&
    allFinite(walker.best)
  );
}

/** Rejects, now or in any later call, if the device fails. */
export async function gpuBackend(adapter: Adapter, problem: Uint32Array): Promise<GpuBackend> {
  const device = await Device.open(adapter, problem);
  const batcher = new Batcher(device);
  const scanner = scannerOn(device);

  const submit = (...[sampling, walkers, step, signal]: Parameters<Backend['advance']>): Promise<Uint32Array> =>
    untilAborted(batcher.run({ sampling: packSampling(sampling), walkers, step, signal }), signal);

  return {
    capacity: batcher.capacity,
    fillWith: (width) => void (batcher.width = width),
    async evaluate(sampling, candidates): Promise<Evaluation[]> {
      const walkers = candidates.map((poses) => newWalker([0, 0], poses));
      const results = floatsOf(await submit(sampling, walkers, STANDING));
      if (!allFinite(results)) throw new Error('it gave a result that is no number');
      return unpackResults(problem, results);
    },
    async advance(sampling, walkers, step, signal): Promise<Advanced[]> {
      signal?.throwIfAborted();
      const possible = sampling.moves.length > 0 ? step : { ...step, mutations: 0 };
      const advanced = unpackWalkers(problem, await submit(sampling, walkers, possible, signal));
      if (!advanced.every((after, i) => isWhole(walkers[i], after, possible)))
        throw new Error('it gave back a damaged walker');
      return advanced;
    },
    scan: (scan, signal) => untilAborted(scanner(scan, signal), signal),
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
