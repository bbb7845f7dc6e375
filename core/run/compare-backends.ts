// Times both back ends on a project, by evaluations a second and by the time to an answer, and checks each against the f64 reference.
import { checkBackend } from '../backends/agreement';
import type { Backend } from '../backends/backend';
import { findAdapter, FULL_WIDTH } from '../backends/gpu/adapter';
import { gpuBackend, type GpuBackend } from '../backends/gpu/gpu-backend';
import type { Platform } from '../backends/platform';
import { cpuWalkers, equilibrate, measureSpeed } from '../backends/speed-trial';
import { messageOf, UserError } from '../errors';
import { sum } from '../maths/numbers';
import { keyFor, randomStream } from '../maths/random';
import type { Inputs } from '../model/inputs';
import { askedSampler, choicesOf, planned } from '../model/plan';
import { PROGRAM } from '../program';
import type { SearchContext } from '../search/context';
import { randomStart } from '../search/random-start';
import { counted } from '../wording';
import { chainSpeedsOf } from './compare-chains';
import { verdictOn, type BackendComparison, type BackendTiming, type Speed } from './comparison-text';
import { timeToAnswer } from './time-to-answer';
import { withContext } from './workers/open-context';

type Timer = (backend: Backend, facts: Pick<Speed, 'device' | 'software' | 'chains' | 'kernel'>) => Promise<Speed>;

const SECONDS_EACH = 2;

async function timerFor(
  { inputs, problem, sampling, startRadius, engine }: SearchContext,
  seconds: number,
): Promise<Timer> {
  if (sampling.moves.length === 0)
    throw new UserError('No subunit of this project can move, so there is no search to time. Free one of them.');
  const samples = [0, 1, 2, 3].map((i) => randomStart(inputs, startRadius, randomStream(keyFor(i))));
  const starts = await equilibrate(engine.backend, sampling, samples);
  return async (backend, facts) => {
    const agreement = await checkBackend(backend, problem, sampling, starts);
    const speed = await measureSpeed(backend, sampling, starts, facts.chains, seconds);
    return { ...facts, evaluationsPerSecond: Math.round(speed), agrees: !agreement.disagreement, ...agreement };
  };
}

async function timeGpu({ packed, pool }: SearchContext, platform: Platform, time: Timer): Promise<Speed | string> {
  const adapter = await findAdapter(platform);
  if (typeof adapter === 'string') return adapter;
  const { name: device, software, workgroup, handle } = adapter;
  let gpu: GpuBackend | undefined;
  try {
    gpu = await gpuBackend(adapter, packed);
    const chains = Math.min(gpu.capacity, software ? cpuWalkers(pool.size) : FULL_WIDTH);
    const kernel = [
      `${workgroup.threads} threads a workgroup`,
      `${workgroup.subgroups ? 'with' : 'without'} subgroups`,
      `room for ${counted(gpu.capacity, 'trial model')}`,
      ...(handle.info.description && !software ? [handle.info.description] : []),
    ].join(', ');
    return await time(gpu, { device, software, chains, kernel });
  } catch (error) {
    return `The ${device} failed: ${messageOf(error)}.`;
  } finally {
    gpu?.dispose();
  }
}

/** Each back end runs as many walkers as keep it busy, whatever search the project asks for. */
export async function speedsOf(
  inputs: Inputs,
  platform: Platform,
  seconds = SECONDS_EACH,
): Promise<{ cpu: Speed; gpu: Speed | string }> {
  if (choicesOf(inputs).sampler.kind === 'chains') return chainSpeedsOf(planned(inputs), platform);
  const search = { ...inputs.project.search, backend: 'cpu', runs: platform.cores } as const;
  return withContext(
    { ...inputs, project: { ...inputs.project, search } },
    platform,
    () => {},
    async (context) => {
      const time = await timerFor(context, seconds);
      const device = `CPU, ${counted(context.pool.size, 'thread')}`;
      const cpu = await time(context.engine.backend, {
        device,
        software: false,
        chains: cpuWalkers(context.pool.size),
      });
      return { cpu, gpu: await timeGpu(context, platform, time) };
    },
  );
}

function describeProblem({ project: { symmetry, search }, subunits, curves }: Inputs): string {
  const atoms = sum(subunits.map(({ structure }) => structure.atoms.length)).toLocaleString('en');
  const size = `${counted(subunits.length, 'subunit')} with ${atoms} atoms in ${symmetry}, ${counted(curves.length, 'curve')}`;
  const effort = askedSampler({ search }).kind !== 'classic' ? `, ${search.effort} effort` : '';
  return `${size}; ${search.strategy} strategy${effort}${search.runs ? `, ${counted(search.runs, 'run')}` : ''}`;
}

/** `machine` describes the computer, for a report. The first timing fills the cache, so both searches start alike. */
export async function compareBackends(inputs: Inputs, platform: Platform, machine: string): Promise<BackendComparison> {
  async function withAnswer(speed: Speed, backend: 'cpu' | 'gpu'): Promise<BackendTiming> {
    if (!speed.agrees) return { ...speed, answer: 'No search was timed, because it disagrees with the reference.' };
    if (speed.software) return { ...speed, answer: 'No search was timed, because this GPU is emulated.' };
    return { ...speed, answer: await timeToAnswer(inputs, platform, backend) };
  }
  const speeds = await speedsOf(inputs, platform);
  const cpu = await withAnswer(speeds.cpu, 'cpu');
  const gpu = typeof speeds.gpu === 'string' ? speeds.gpu : await withAnswer(speeds.gpu, 'gpu');
  return { program: PROGRAM, machine, problem: describeProblem(inputs), cpu, gpu, verdict: verdictOn(cpu, gpu) };
}
