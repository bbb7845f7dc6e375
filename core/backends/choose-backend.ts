// Picks the back end for a search, and says why. Whatever goes wrong with a GPU, the search goes on on the CPU.
import { messageOf, UserError } from '../errors';
import type { State } from '../model/assembly';
import { warningOf, type Diagnostic } from '../model/diagnostics';
import { rounded } from '../wording';
import { checkBackend } from './agreement';
import type { Backend, SamplingSettings } from './backend';
import { onCpu, onGpu, untilChosen, type Engine } from './engine';
import { findAdapter, FULL_WIDTH, type Adapter } from './gpu/adapter';
import { gpuBackend, type GpuBackend } from './gpu/gpu-backend';
import type { Platform } from './platform';
import type { Problem } from './problem';
import { cpuWalkers, equilibrate, fillingWidth, measureSpeed, predictSeconds } from './speed-trial';
import type { SpeedWith, Stretch } from './speed-trial';

export interface BackendRequest {
  readonly wanted: 'auto' | 'gpu' | 'cpu';
  readonly platform: Platform;
  readonly problem: Problem;
  readonly packed: Uint32Array;
  readonly cpu: Backend;
  readonly threads: number;
  /** Settings and states typical of the search, to check a device on. */
  readonly sampling: SamplingSettings;
  readonly samples: readonly State[];
  /** What the search is expected to do, with as many runs at once as it can. It is the same on any device. */
  readonly work: () => { readonly stretches: readonly Stretch[]; readonly sampling: SamplingSettings };
  /** Tells the user of something that happened to the device. */
  readonly warn: (warning: Diagnostic) => void;
  /** With this, "auto" does not wait for a GPU: it begins on the CPU, and calls this once the engine is decided. */
  readonly onChosen?: () => void;
}

/** The part of a trial that needs the CPU, and so comes before the search. */
interface Trial extends ReturnType<BackendRequest['work']> {
  readonly starts: readonly State[];
  /** For the whole search. Only "auto" needs it. */
  readonly cpuSeconds?: number;
}

const TRIAL_SECONDS = 0.1;

/** One of our own sentences, to follow a colon or "because". */
export const asClause = (sentence: string): string => sentence[0].toLowerCase() + sentence.slice(1).replace(/\.$/, '');

async function beginTrial({ wanted, cpu, samples, threads, work }: BackendRequest): Promise<Trial> {
  const { stretches, sampling } = work();
  const starts = await equilibrate(cpu, sampling, samples);
  if (wanted === 'gpu') return { stretches, sampling, starts };
  const speedWith: SpeedWith = (walkers) => measureSpeed(cpu, sampling, starts, walkers, TRIAL_SECONDS);
  return { stretches, sampling, starts, cpuSeconds: await predictSeconds(stretches, cpuWalkers(threads), speedWith) };
}

/** The better of two short timings, since other work on the host may delay one. Each width is timed once. */
function timerOf(gpu: GpuBackend, { sampling, starts }: Trial): SpeedWith {
  const speeds = new Map<number, number>();
  return async (walkers) => {
    const timed = (): Promise<number> => measureSpeed(gpu, sampling, starts, walkers, TRIAL_SECONDS / 3);
    if (!speeds.has(walkers)) speeds.set(walkers, Math.max(await timed(), await timed()));
    return speeds.get(walkers)!;
  };
}

async function afterTrial(request: BackendRequest, { name }: Adapter, gpu: GpuBackend, trial: Trial): Promise<Engine> {
  const { cpu, warn } = request;
  const speedWith = timerOf(gpu, trial);
  const width = await fillingWidth(Math.min(FULL_WIDTH, gpu.capacity), speedWith);
  gpu.fillWith(width);
  if (trial.cpuSeconds === undefined) return onGpu(cpu, gpu, { device: name, width, reason: 'it was asked for' }, warn);
  const ratio = trial.cpuSeconds / (await predictSeconds(trial.stretches, width, speedWith));
  const finding = `${rounded(ratio, 2)} times as fast as the CPU for this search, by a short trial`;
  if (ratio > 1) return onGpu(cpu, gpu, { device: name, width, reason: `it should be ${finding}` }, warn);
  gpu.dispose();
  const isNarrow = trial.stretches.every(({ walkers }) => walkers < width);
  return onCpu(
    cpu,
    `the ${name} would be only ${finding}${isNarrow ? ' (a GPU needs many runs at once to fill it)' : ''}`,
  );
}

/** Compiles the shader, checks the device and times it. It never rejects. */
async function tryGpu(
  request: BackendRequest,
  adapter: Adapter,
  trial?: Promise<Trial>,
  ended?: AbortSignal,
): Promise<Engine> {
  const { problem, packed, cpu, sampling, samples, warn } = request;
  let gpu: GpuBackend | undefined;
  try {
    gpu = await gpuBackend(adapter, packed);
    ended?.throwIfAborted();
    // A closed device fails its check or its trial at once, and so does not keep the program waiting.
    ended?.addEventListener('abort', gpu.dispose);
    const { disagreement } = await checkBackend(gpu, problem, sampling, samples);
    if (disagreement) throw new Error(`it disagrees with the reference calculation (${disagreement})`);
    if (trial) return await afterTrial(request, adapter, gpu, await trial);
    const caveat = adapter.software ? '; it is emulated on the processor, and far slower than the CPU back end' : '';
    return onGpu(cpu, gpu, { device: adapter.name, width: 0, reason: `it was asked for${caveat}` }, warn);
  } catch (error) {
    gpu?.dispose();
    warn(warningOf('gpu-unusable', { device: adapter.name, cause: messageOf(error) }));
    return onCpu(cpu, `the ${adapter.name} failed its check`);
  }
}

/** A warning from before the choice is held back until the search takes that up, since it may end first. */
function besideSearch(request: BackendRequest, adapter: Adapter, trial: Promise<Trial>, onChosen: () => void): Engine {
  const held: Diagnostic[] = [];
  const warn = (warning: Diagnostic): void => void (engine.undecided ? held.push(warning) : request.warn(warning));
  const choose = (ended: AbortSignal): Promise<Engine> => tryGpu({ ...request, warn }, adapter, trial, ended);
  const engine = untilChosen(request.cpu, `the ${adapter.name} was not yet ready`, choose, () => {
    for (const warning of held) request.warn(warning);
    onChosen();
  });
  return engine;
}

export async function chooseBackend(request: BackendRequest): Promise<Engine> {
  const { wanted, platform, cpu, sampling, onChosen } = request;
  if (wanted === 'cpu') return onCpu(cpu, 'it was asked for');
  const adapter = await findAdapter(platform);
  if (typeof adapter === 'string') {
    if (wanted === 'auto') return onCpu(cpu, asClause(adapter));
    throw new UserError(`The GPU back end cannot run: ${asClause(adapter)}. Choose the back end cpu or auto.`);
  }
  if (wanted === 'auto' && adapter.software)
    return onCpu(cpu, `the only adapter is a ${adapter.name}, which is slower`);
  if (wanted === 'auto' && sampling.moves.length === 0) return onCpu(cpu, 'no subunit can move');
  if (adapter.software || sampling.moves.length === 0) return tryGpu(request, adapter);

  // The CPU is timed while the shader compiles.
  const trial = beginTrial(request);
  const engine =
    wanted === 'auto' && onChosen ? besideSearch(request, adapter, trial, onChosen) : tryGpu(request, adapter, trial);
  await trial;
  return engine;
}
