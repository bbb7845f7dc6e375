// The first stage: from the plan to a prepared problem, on its threads and its back end.
import type { Engine } from '../../backends/engine';
import type { Docked } from '../../backends/chains/chain-problem';
import type { Pool } from '../../backends/cpu/pool';
import type { Platform } from '../../backends/platform';
import type { Diagnostic } from '../../model/diagnostics';
import { startOf } from '../../model/inputs';
import type { Planned } from '../../model/plan';
import { comparer, type Compare } from '../../search/compare';
import type { SearchContext, WorkerService } from '../../search/context';
import type { Task } from '../../search/task';
import { geometryOf, type Geometry } from '../../target/geometry';
import { counted } from '../../wording';
import type { Control } from '../control';
import type { Monitor } from '../monitor';
import { chainsOn, undocked, type OpenChains } from '../workers/open-chains';
import { contextOn } from '../workers/open-context';

export interface Search {
  readonly inputs: Planned;
  readonly pool: Pool<WorkerService>;
  readonly control: Control;
  readonly monitor: Monitor;
}

export interface PreparedSearch extends Search {
  readonly geometry: Geometry;
  readonly compare: Compare;
  /** Absent if the search was stopped, or its time ran out, before it was prepared. A model can still be scored and written. */
  readonly context?: SearchContext;
  /** Prepares the links for bending, unless that has been done. The search disposes of its engine. */
  openChains(docked: Docked): Promise<OpenChains>;
  /** Where they alone are sampled, they are prepared in place of the rigid bodies. */
  readonly chains?: OpenChains;
}

export function recordEngine(
  { control, pool }: Search,
  { kind, device, reason, undecided }: Pick<Engine, 'kind' | 'device' | 'reason' | 'undecided'>,
  isNews: boolean,
): void {
  control.show({ device: kind === 'cpu' ? `${device}, ${counted(pool.size, 'thread')}` : device });
  if (!isNews) return;
  control.checkpoint.engine = { kind, device, reason, undecided };
  control.log(`Running on ${device}, because ${reason}.`);
}

/** `hold` is given each engine of chains, to dispose of it. */
export async function prepareSearch(
  search: Search,
  platform: Platform,
  task: Task,
  hold: (chains: OpenChains) => OpenChains,
): Promise<PreparedSearch> {
  const { inputs, pool, control, monitor } = search;
  const { checkpoint } = control;
  task.update('Computing amplitudes', 0);
  // It comes first and is never given up, so that a stop has a model to write.
  control.onAbort = undefined;
  const drafting = checkpoint.outputs.build
    ? undefined
    : monitor.makeDraft(pool, checkpoint.state.best?.poses ?? startOf(inputs));
  const warn = (warning: Diagnostic): void => control.warn(warning);
  let chains: Promise<OpenChains> | undefined;
  function openChains(docked: Docked): Promise<OpenChains> {
    // After a docking they stay on its device, without a trial of their own.
    const wanted =
      inputs.choices.sampler.kind === 'chains' ? inputs.project.search.backend : (checkpoint.engine?.kind ?? 'cpu');
    return (chains ??= chainsOn(pool, inputs, docked, { wanted, platform, warn }).then(hold));
  }
  const withGeometry = (geometry = geometryOf(inputs)) => ({
    ...search,
    openChains,
    geometry,
    compare: comparer(inputs, geometry),
  });
  if (inputs.choices.sampler.kind === 'hinges') {
    control.onAbort = (reason) => pool.cancel(reason);
    recordEngine(
      search,
      { kind: 'cpu', device: 'CPU', reason: 'a refinement is too small a task for a GPU' },
      !checkpoint.engine,
    );
    return withGeometry();
  }
  const onChosen = (): void => recordEngine(search, opened.engine, true);
  const opening: Promise<SearchContext | OpenChains> =
    inputs.choices.sampler.kind === 'chains'
      ? openChains(undocked(inputs))
      : contextOn(pool, inputs, platform, warn, onChosen);
  opening.catch(() => {});
  drafting?.catch(() => {});
  // This thread would otherwise be idle, once the others have their jobs.
  const early =
    inputs.choices.sampler.kind === 'chains'
      ? await new Promise((next) => setTimeout(next)).then(() => withGeometry())
      : undefined;
  await drafting;
  control.onAbort = (reason) => pool.cancel(reason);
  // A GPU cannot be stopped while it compiles.
  const aborted = new Promise<never>((_, reject) => task.signal.addEventListener('abort', reject));
  aborted.catch(() => {});
  if (!(await task.finishes(() => Promise.race([opening, aborted])))) {
    pool.cancel(task.signal.reason);
    opening.then(
      ({ engine }) => engine.dispose(),
      () => {},
    );
    if (!control.stoppedIn) {
      const text = `Preparing took the whole time budget of ${inputs.project.search.maxSeconds} s, so nothing was sampled.`;
      checkpoint.stop = { reason: 'time', text };
      await control.save();
    }
    return early ?? withGeometry();
  }
  const opened = await opening;
  recordEngine(search, opened.engine, !checkpoint.engine);
  if ('compare' in opened)
    return { ...search, openChains, geometry: opened.problem.geometry, compare: opened.compare, context: opened };
  return { ...early!, chains: opened };
}
