// A back end with the name of its device. One on a GPU moves to the CPU if the device fails, and one may begin on the CPU.
import { messageOf } from '../errors';
import { warningOf, type Diagnostic } from '../model/diagnostics';
import type { Backend } from './backend';
import type { GpuBackend } from './gpu/gpu-backend';

export interface EngineOf<Kind> {
  readonly backend: Kind;
  /** These five change if the search moves to another device. */
  readonly kind: 'cpu' | 'gpu';
  readonly device: string;
  readonly reason: string;
  /** How many walkers at once keep the device busy; 0 where a few dozen do. */
  readonly width: number;
  /** It is on the CPU only until a GPU has been checked and timed. */
  readonly undecided?: true;
  dispose(): void;
}

export type Engine = EngineOf<Backend>;

type Facts = Pick<Engine, 'device' | 'reason' | 'width'>;
/** A call holds all of its state, so one that does not end on one device can be repeated on another. */
type Call<T, Kind = Backend> = (backend: Kind, signal?: AbortSignal) => Promise<T>;
export type Route<Kind> = <T>(call: Call<T, Kind>, signal?: AbortSignal) => Promise<T>;

const routedBy = (route: Route<Backend>): Backend => ({
  evaluate: (sampling, candidates) => route((backend) => backend.evaluate(sampling, candidates)),
  advance: (sampling, walkers, step, signal) =>
    route((backend, stop) => backend.advance(sampling, walkers, step, stop), signal),
  scan: (scan, signal) => route((backend, stop) => backend.scan(scan, stop), signal),
});

const cpuFacts = (reason: string) => ({ kind: 'cpu', device: 'CPU', reason, width: 0 }) as const;

export const onCpu = <Kind>(cpu: Kind, reason: string): EngineOf<Kind> => ({
  backend: cpu,
  ...cpuFacts(reason),
  dispose() {},
});

export const onGpu = (cpu: Backend, gpu: GpuBackend, facts: Facts, warn: (warning: Diagnostic) => void): Engine =>
  fallingBack(cpu, gpu, facts, warn, routedBy);

export function fallingBack<Kind>(
  cpu: Kind,
  gpu: NoInfer<Kind> & { dispose(): void },
  facts: Facts,
  warn: (warning: Diagnostic) => void,
  routed: (route: Route<Kind>) => Kind,
): EngineOf<Kind> {
  let disposed = false;
  async function route<T>(call: Call<T, Kind>, signal?: AbortSignal): Promise<T> {
    if (engine.kind === 'cpu') return call(cpu, signal);
    try {
      return await call(gpu, signal);
    } catch (error) {
      signal?.throwIfAborted();
      if (disposed) throw error;
      if (engine.kind === 'gpu') {
        Object.assign(engine, cpuFacts(`the ${facts.device} failed during the search`));
        gpu.dispose();
        warn(warningOf('gpu-failed', { device: facts.device, cause: messageOf(error) }));
      }
      return call(cpu, signal);
    }
  }
  const engine: EngineOf<Kind> = {
    backend: routed(route),
    kind: 'gpu',
    ...facts,
    dispose() {
      disposed = true;
      gpu.dispose();
    },
  };
  return engine;
}

/**
 * Works on the CPU until `choose` has chosen. If that is a GPU, the calls under way are repeated there. The choice is taken up, and
 * `onChosen` called, only within a call, so a search that ends first is known to have run on the CPU alone. `choose` never rejects.
 */
export function untilChosen(
  cpu: Backend,
  reason: string,
  choose: (ended: AbortSignal) => Promise<Engine>,
  onChosen: () => void,
): Engine {
  let current: Engine = onCpu(cpu, reason);
  let chosen: Engine | undefined;
  let [hasBegun, isTaken] = [false, false];
  const overtaken = new AbortController();
  const ended = new AbortController();
  void choose(ended.signal).then((engine) => {
    chosen = engine;
    if (ended.signal.aborted) engine.dispose();
    else if (engine.kind === 'gpu') overtaken.abort();
  });
  function takeUp(): void {
    if (!chosen || isTaken) return;
    [current, isTaken] = [chosen, true];
    onChosen();
  }
  async function route<T>(call: Call<T>, signal?: AbortSignal): Promise<T> {
    signal?.throwIfAborted();
    if (!chosen) {
      try {
        const result = await call(cpu, signal ? AbortSignal.any([signal, overtaken.signal]) : overtaken.signal);
        hasBegun = true;
        return result;
      } catch (error) {
        signal?.throwIfAborted();
        if (error !== overtaken.signal.reason) throw error;
      }
    }
    takeUp();
    return call(current.backend, signal);
  }
  return {
    backend: routedBy(route),
    get kind() {
      return current.kind;
    },
    get device() {
      return current.device;
    },
    get reason() {
      return current.reason + (hasBegun && current.kind === 'gpu' ? '; the search began on the CPU meanwhile' : '');
    },
    get width() {
      return current.width;
    },
    get undecided() {
      return isTaken ? undefined : true;
    },
    dispose() {
      ended.abort();
      chosen?.dispose();
    },
  };
}
