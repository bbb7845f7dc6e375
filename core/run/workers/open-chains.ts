// Sets the search of a flexible sample up: prepares its problem on the threads, and chooses its back end.
import { chooseChainEngine, type ChainEngine } from '../../backends/chains/chain-engine';
import type { Docked } from '../../backends/chains/chain-problem';
import { cpuChains } from '../../backends/chains/cpu-chains';
import type { BackendRequest } from '../../backends/choose-backend';
import type { Pool } from '../../backends/cpu/pool';
import { findAdapter } from '../../backends/gpu/adapter';
import { isHeld } from '../../model/freedom';
import { startOf } from '../../model/inputs';
import type { Planned } from '../../model/plan';
import type { ChainContext } from '../../search/chains/context';
import type { WorkerService } from '../../search/context';

export type OpenChains = Omit<ChainContext, 'backend' | 'width'> & { readonly engine: ChainEngine };

/** Where nothing is docked: the subunits that are held stay where they start, or else the largest does. */
export function undocked(inputs: Planned): Docked {
  const held = [...inputs.subunits.keys()].filter((i) => isHeld(inputs.project.subunits[i]));
  const sizes = inputs.subunits.map(({ scatterers }) => scatterers.kind.length);
  return { poses: startOf(inputs), cores: held.length > 0 ? held : [sizes.indexOf(Math.max(...sizes))] };
}

/** Dispose of its engine afterwards. */
export async function chainsOn(
  pool: Pool<WorkerService>,
  inputs: Planned,
  docked: Docked,
  request: Pick<BackendRequest, 'wanted' | 'platform' | 'warn'>,
): Promise<OpenChains> {
  const [{ problem, packed }, adapter] = await Promise.all([
    pool.run((worker) => worker.prepareChains(docked)),
    request.wanted === 'cpu' ? undefined : findAdapter(request.platform),
  ]);
  const { skeleton, qGrid } = problem;
  await Promise.all([
    pool.onEach((worker) => worker.loadChains(packed)),
    pool.onEach((worker) => worker.holdSkeleton({ skeleton, qGrid })),
  ]);
  const engine = await chooseChainEngine({
    ...request,
    adapter,
    packed,
    cpu: cpuChains(pool, packed),
    threads: pool.size,
  });
  return { inputs, problem, packed, pool, engine };
}
