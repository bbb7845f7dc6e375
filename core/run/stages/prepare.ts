// The first stage: from the plan to a prepared problem, on its threads and its back end.
import type { Engine } from '../../backends/engine';
import type { Pool } from '../../backends/cpu/pool';
import type { Platform } from '../../backends/platform';
import { startOf } from '../../model/inputs';
import type { Planned } from '../../model/plan';
import { comparer, type Compare } from '../../search/compare';
import type { SearchContext, WorkerService } from '../../search/context';
import type { Task } from '../../search/task';
import { geometryOf, type Geometry } from '../../target/geometry';
import { counted } from '../../wording';
import type { Control } from '../control';
import type { Monitor } from '../monitor';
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
}

export function recordEngine(
  { control, pool }: Search,
  { kind, device, reason, undecided }: Engine,
  isNews: boolean,
): void {
  control.show({ device: kind === 'cpu' ? `${device}, ${counted(pool.size, 'thread')}` : device });
  if (!isNews) return;
  control.checkpoint.engine = { kind, device, reason, undecided };
  control.log(`Running on ${device}, because ${reason}.`);
}

export async function prepareSearch(search: Search, platform: Platform, task: Task): Promise<PreparedSearch> {
  const { inputs, pool, control, monitor } = search;
  const { checkpoint } = control;
  task.update('Computing amplitudes', 0);
  // It comes first and is never given up, so that a stop has a model to write.
  control.onAbort = undefined;
  const drafting = checkpoint.outputs.build
    ? undefined
    : monitor.makeDraft(pool, checkpoint.state.best?.poses ?? startOf(inputs));
  const onChosen = (): void => recordEngine(search, context.engine, true);
  const opening = contextOn(pool, inputs, platform, (warning) => control.warn(warning), onChosen);
  opening.catch(() => {});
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
    const geometry = geometryOf(inputs);
    return { ...search, geometry, compare: comparer(inputs, geometry) };
  }
  const context = await opening;
  recordEngine(search, context.engine, !checkpoint.engine);
  return { ...search, geometry: context.problem.geometry, compare: context.compare, context };
}
