// Tries all that a search needs of the place where it runs: threads, WebAssembly, storage, and each kernel on the CPU and on a GPU.
import { Pool } from '../../backends/cpu/pool';
import { findAdapter } from '../../backends/gpu/adapter';
import type { Platform } from '../../backends/platform';
import type { WorkerService } from '../../search/context';
import { planned } from '../../model/plan';
import { counted, rounded } from '../../wording';
import { speedsOf } from '../compare-backends';
import type { Speed } from '../comparison-text';
import { checked, failed, inTime, type Check } from './checks';
import { loadSample, SAMPLES } from './samples';

const SECONDS_EACH = 0.4;

async function tryWorkers(platform: Platform): Promise<string> {
  const [inputs, pool] = [
    planned(await loadSample('mixtures')),
    new Pool<WorkerService>(platform, Math.min(platform.cores, 4)),
  ];
  await pool.onEach((worker) => worker.begin(inputs)).finally(() => pool.close());
  return `${counted(pool.size, 'thread')} started, and the processor runs ${platform.cores} at once.`;
}

/** A module whose one function makes a vector. */
const SIMD = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];

async function tryWebAssembly(): Promise<string> {
  await WebAssembly.instantiate(Uint8Array.from(SIMD));
  return 'It compiles, with SIMD.';
}

async function tryStorage({ cache }: Platform): Promise<string> {
  if (!cache) return 'It is switched off, so every search prepares anew.';
  const stamp = Date.now();
  await cache.set('check', { stamp });
  if (((await cache.get('check')) as { stamp?: number } | undefined)?.stamp !== stamp)
    throw new Error('What was stored did not come back. Searches work, but each prepares anew.');
  return 'Prepared problems can be kept.';
}

function kernelCheck(
  name: string,
  { agrees, disagreement, deviation, evaluationsPerSecond }: Speed,
  cpu?: Speed,
): Check {
  const ratio = cpu ? `, ${rounded(evaluationsPerSecond / cpu.evaluationsPerSecond, 2)} times the CPU's` : '';
  const speed = `${evaluationsPerSecond.toLocaleString('en', { maximumSignificantDigits: 2 })} evaluations a second${ratio}`;
  const detail = agrees
    ? `It is within ${rounded(100 * deviation, 2)}% of the reference, at ${speed}.`
    : `It disagrees with the reference: ${disagreement}.`;
  return { name, passed: agrees, detail };
}

/** Each check is told as it ends. A machine without a GPU passes. */
export async function checkPlatform(platform: Platform, onCheck: (check: Check) => unknown): Promise<void> {
  await onCheck(await checked('Workers', () => tryWorkers(platform)));
  await onCheck(await checked('WebAssembly', tryWebAssembly));
  await onCheck(await checked('Storage', () => tryStorage(platform)));
  const adapter = await inTime(findAdapter(platform)).catch((error: unknown) => failed('GPU', error));
  const hasGpu = typeof adapter !== 'string' && 'handle' in adapter;
  if (typeof adapter === 'string')
    await onCheck({ ...failed('GPU', `${adapter} Searches run on the CPU.`), passed: true });
  else if (!hasGpu) await onCheck(adapter);
  else {
    const { name, software, workgroup } = adapter;
    const kernel = `${workgroup.threads} threads a workgroup, ${workgroup.subgroups ? 'with' : 'without'} subgroups`;
    await onCheck({
      name: 'GPU',
      passed: true,
      detail: `${name}; ${kernel}.${software ? ' It is emulated, so searches run on the CPU.' : ''}`,
    });
  }
  const uncached = { ...platform, cache: undefined, ...(!hasGpu && { gpu: async () => 'None.' }) };
  for (const kind of Object.keys(SAMPLES) as (keyof typeof SAMPLES)[]) {
    const found = await inTime(loadSample(kind).then((inputs) => speedsOf(inputs, uncached, SECONDS_EACH))).then(
      ({ cpu, gpu }) => [
        kernelCheck(`CPU, ${kind}`, cpu),
        ...(!hasGpu
          ? []
          : [typeof gpu === 'string' ? failed(`GPU, ${kind}`, gpu) : kernelCheck(`GPU, ${kind}`, gpu, cpu)]),
      ],
      (error) => [failed(`CPU${hasGpu ? ' and GPU' : ''}, ${kind}`, error)],
    );
    for (const check of found) await onCheck(check);
  }
}
