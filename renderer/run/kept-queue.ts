// Keeps the queue in the tab's own storage, so that it outlasts a reload and no two tabs share one.
import * as z from 'zod';
import { projectSchema } from '../../core/model/settings';
import { host } from '../state/host';
import { restoreQueue, sequelOf, useQueue } from './queue';

const keptSchema = z.object({
  jobs: z.array(
    z.object({
      key: z.number(),
      projectId: z.string(),
      project: projectSchema,
      resume: z.string().optional(),
      compares: z.boolean().optional(),
      cutShort: z.boolean().optional(),
      startsPaused: z.boolean().optional(),
    }),
  ),
  /** Not after a crash, which the search may have caused, nor in a copy of a tab that is still at work. */
  goesOn: z.boolean(),
});

export function keepQueue(): void {
  const name = `rigidsas-queue ${host.info.library}`;
  let isLeaving = false;
  let written: string | undefined;
  const keep = (): void => {
    const { current, waiting, held } = useQueue.getState();
    const text = JSON.stringify({ jobs: [...sequelOf(current), ...waiting], goesOn: isLeaving && !held });
    try {
      if (text !== written) sessionStorage.setItem(name, (written = text));
    } catch {
      // The storage is full or forbidden. The searches need none.
    }
  };
  try {
    const { jobs, goesOn } = keptSchema.parse(JSON.parse(sessionStorage.getItem(name) ?? ''));
    restoreQueue(jobs, !goesOn);
  } catch {
    // Nothing was kept that this version can read.
  }
  keep();
  useQueue.subscribe(keep);
  addEventListener('pagehide', () => ((isLeaving = true), keep()));
  addEventListener('pageshow', () => ((isLeaving = false), keep()));
}
