// Times both back ends on the chains of a flexible sample, and checks each against the f64 reference.
import type { Bender } from '../backends/chains/chain-backend';
import { chainAgreement, chainSpeed } from '../backends/chains/chain-engine';
import { gpuChains } from '../backends/chains/gpu-chains';
import { findAdapter, FULL_WIDTH } from '../backends/gpu/adapter';
import type { Platform } from '../backends/platform';
import { referenceChains } from '../backends/reference/reference-chains';
import { messageOf } from '../errors';
import type { Planned } from '../model/plan';
import { counted } from '../wording';
import type { Speed } from './comparison-text';
import { chainsOn, undocked } from './workers/open-chains';
import { startWorkers } from './workers/open-context';

export async function chainSpeedsOf(inputs: Planned, platform: Platform): Promise<{ cpu: Speed; gpu: Speed | string }> {
  const pool = startWorkers(inputs, platform);
  try {
    const { problem, packed, engine } = await chainsOn(pool, inputs, undocked(inputs), {
      wanted: 'cpu',
      platform,
      warn() {},
    });
    async function time(
      backend: Bender,
      facts: Pick<Speed, 'device' | 'software' | 'chains' | 'kernel'>,
    ): Promise<Speed> {
      const agreement = await chainAgreement(backend, referenceChains(problem), packed);
      return {
        ...facts,
        ...agreement,
        agrees: !agreement.disagreement,
        evaluationsPerSecond: Math.round(await chainSpeed(backend, packed, facts.chains)),
      };
    }
    const cpu = await time(engine.backend, {
      device: `CPU, ${counted(pool.size, 'thread')}`,
      software: false,
      chains: 256 * pool.size,
    });
    const adapter = await findAdapter(platform);
    if (typeof adapter === 'string') return { cpu, gpu: adapter };
    const { name: device, software, workgroup } = adapter;
    const facts = {
      device,
      software,
      chains: software ? 4 * pool.size : FULL_WIDTH,
      kernel: `${workgroup.threads} threads a workgroup`,
    };
    const timed = gpuChains(adapter, packed).then((gpu) => time(gpu, facts).finally(gpu.dispose));
    return { cpu, gpu: await timed.catch((error) => `The ${device} failed: ${messageOf(error)}.`) };
  } finally {
    pool.close();
  }
}
