// Times both back ends on a project, and checks each against the f64 reference.
import { checkBackend } from '../backends/agreement';
import type { Backend } from '../backends/backend';
import { findAdapter, FULL_WIDTH } from '../backends/gpu/adapter';
import { gpuBackend, type GpuBackend } from '../backends/gpu/gpu-backend';
import { cpuChains, measureSpeed, settle } from '../backends/speed-trial';
import { messageOf, UserError } from '../errors';
import { keyFor, randomStream } from '../search/random';
import { randomStart } from '../search/random-start';
import { counted, rounded } from '../wording';
import type { Inputs } from './inputs';
import type { Platform } from './platform';
import { openWorkshop, type Workshop } from './workshop';

export interface BackendTiming {
  /** Such as "CPU, 8 threads", or the adapter's name. */
  readonly device: string;
  /** An adapter that runs on the CPU. Its speed says nothing of a real GPU's. */
  readonly software: boolean;
  /** How many chains ran at once. */
  readonly chains: number;
  /** Proposed mutations a second. */
  readonly evaluationsPerSecond: number;
  /** The largest relative difference from the reference's intensities. */
  readonly deviation: number;
  readonly agrees: boolean;
  /** Where it does not agree: a phrase that says what differs. */
  readonly disagreement?: string;
}

export interface BackendComparison {
  readonly cpu: BackendTiming;
  /** Or a sentence that says why no GPU was timed. */
  readonly gpu: BackendTiming | string;
  /** A sentence or two for the user: which is faster, and whether they agree. */
  readonly verdict: string;
}

type Timer = (backend: Backend, facts: Pick<BackendTiming, 'device' | 'software' | 'chains'>) => Promise<BackendTiming>;

const SECONDS_EACH = 2;

async function timerFor({ inputs, problem, plan, startRadius, engine }: Workshop): Promise<Timer> {
  if (plan.moves.length === 0)
    throw new UserError('No subunit of this project can move, so there is no search to time. Free one of them.');
  const samples = [0, 1, 2, 3].map((i) => randomStart(inputs, startRadius, randomStream(keyFor(i))));
  const starts = await settle(engine.backend, plan, samples);
  return async (backend, facts) => {
    const agreement = await checkBackend(backend, problem, plan, starts);
    const speed = await measureSpeed(backend, plan, starts, facts.chains, SECONDS_EACH);
    return { ...facts, evaluationsPerSecond: Math.round(speed), agrees: !agreement.disagreement, ...agreement };
  };
}

async function timeGpu({ packed, pool }: Workshop, platform: Platform, time: Timer): Promise<BackendComparison['gpu']> {
  const adapter = await findAdapter(platform);
  if (typeof adapter === 'string') return adapter;
  const { name: device, software } = adapter;
  let gpu: GpuBackend | undefined;
  try {
    gpu = await gpuBackend(adapter, packed);
    const chains = Math.min(gpu.capacity, software ? cpuChains(pool.size) : FULL_WIDTH);
    return await time(gpu, { device, software, chains });
  } catch (error) {
    return `The ${device} failed: ${messageOf(error)}.`;
  } finally {
    gpu?.dispose();
  }
}

function verdictOn(cpu: BackendTiming, gpu: BackendComparison['gpu']): string {
  if (!cpu.agrees) return `The CPU back end disagrees with the reference: ${cpu.disagreement}. Please report this.`;
  if (typeof gpu === 'string') return 'The CPU agrees with the reference, and searches will run on it.';
  if (!gpu.agrees) return `The GPU disagrees with the reference: ${gpu.disagreement}. Searches will run on the CPU.`;
  const agreed = 'Both back ends agree with the reference.';
  if (gpu.software) return `${agreed} This GPU is emulated on the processor: its speed says nothing of a real one's.`;
  const ratio = gpu.evaluationsPerSecond / cpu.evaluationsPerSecond;
  const [faster, slower] = ratio > 1 ? ['GPU', 'CPU'] : ['CPU', 'GPU'];
  return `${agreed} The ${faster} is ${rounded(Math.max(ratio, 1 / ratio), 2)} times as fast as the ${slower}.`;
}

/** Each back end runs as many chains as keep it busy, whatever search the project asks for. */
export async function compareBackends(inputs: Inputs, platform: Platform): Promise<BackendComparison> {
  const search = { ...inputs.project.search, backend: 'cpu', runs: platform.cores } as const;
  const shop = await openWorkshop({ ...inputs, project: { ...inputs.project, search } }, platform, () => {});
  try {
    const time = await timerFor(shop);
    const device = `CPU, ${counted(shop.pool.size, 'thread')}`;
    const cpu = await time(shop.engine.backend, { device, software: false, chains: cpuChains(shop.pool.size) });
    const gpu = await timeGpu(shop, platform, time);
    return { cpu, gpu, verdict: verdictOn(cpu, gpu) };
  } finally {
    shop.close();
  }
}
