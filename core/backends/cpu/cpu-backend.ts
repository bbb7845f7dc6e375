// The CPU back end: the SIMD kernel on every thread of a pool, a few walkers to a job.
import type { State } from '../../model/assembly';
import type { Advanced, Backend, Evaluation, SamplingSettings, TemperatureStep, Walker } from '../backend';
import { packScanInStrips } from '../packed/pack-scan';
import { packSampling, packWalkers, unpackWalkers } from '../packed/records';
import { additionsIn, OCTANTS, PEAK_WORDS, rotationCount } from '../scan';
import type { Pool } from './pool';

/** What each worker offers, once it has loaded the packed problem. */
export interface KernelService {
  evaluate(sampling: SamplingSettings, candidates: readonly State[]): Evaluation[];
  advance(sampling: Uint32Array, walkers: Uint32Array, step: TemperatureStep): Uint32Array;
  scan(scan: Uint32Array, first: number, count: number): Int32Array;
}

/** A job takes at most about this many mutations, so that a stop is prompt and the threads finish together. */
const MUTATIONS_PER_JOB = 20_000;
/** Or about this many additions of a scan. */
const ADDITIONS_PER_JOB = 3e9;
const JOBS_PER_THREAD = 4;

export function cpuBackend(pool: Pick<Pool<KernelService>, 'run' | 'size'>, problem: Uint32Array): Backend {
  async function advanceSome(
    sampling: Uint32Array,
    walkers: readonly Walker[],
    step: TemperatureStep,
    signal?: AbortSignal,
  ): Promise<Advanced[]> {
    let words = packWalkers(problem, walkers);
    for (let limit = MUTATIONS_PER_JOB; ; limit += MUTATIONS_PER_JOB) {
      const part = { ...step, mutations: Math.min(limit, step.mutations) };
      words = await pool.run((worker) => worker.advance(sampling, words, part), signal);
      const advanced = unpackWalkers(problem, words);
      if (limit >= step.mutations || advanced.every(({ accepted }) => accepted >= step.successes)) return advanced;
    }
  }

  return {
    evaluate: (sampling, candidates) => pool.run((worker) => worker.evaluate(sampling, candidates)),
    async advance(sampling, walkers, step, signal) {
      const size = Math.ceil(
        Math.min(walkers.length / (JOBS_PER_THREAD * pool.size), MUTATIONS_PER_JOB / Math.max(1, step.mutations)),
      );
      const jobs = Array.from({ length: Math.ceil(walkers.length / size) }, (_, job) =>
        walkers.slice(job * size, (job + 1) * size),
      );
      return (await Promise.all(jobs.map((some) => advanceSome(packSampling(sampling), some, step, signal)))).flat();
    },
    async scan(scan, signal) {
      const [packed, rotations] = [packScanInStrips(scan), rotationCount(scan)];
      const size = Math.ceil(rotations * Math.min(1 / (2 * pool.size), ADDITIONS_PER_JOB / additionsIn(scan)));
      const peaks = new Int32Array(PEAK_WORDS * OCTANTS * rotations);
      const jobs = Array.from({ length: Math.ceil(rotations / size) }, async (_, job) => {
        const first = job * size;
        const some = await pool.run((worker) => worker.scan(packed, first, Math.min(size, rotations - first)), signal);
        peaks.set(some, PEAK_WORDS * OCTANTS * first);
      });
      await Promise.all(jobs);
      return peaks;
    },
  };
}
