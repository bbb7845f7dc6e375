// What is left to do of a job whose page or server went away while it ran.
import { host } from '../state/host';
import type { Job } from './session';

/** The host notices within a few seconds that a page has gone. A run that is live for longer is in other hands. */
const LOOKS = 16;
const LOOK_AGAIN_MS = 500;

/** Undefined if its run has since finished, been deleted, or been resumed elsewhere. */
export async function remainderOf(job: Job): Promise<Job | undefined> {
  const { projectId: id, resume: run } = job;
  if (run === undefined) return job;
  for (let looks = LOOKS; looks > 0; looks--) {
    const entry = (await host.listRuns({ id })).find(({ name }) => name === run);
    if (entry?.resumable) return job;
    if (entry?.state === 'crashed') {
      // It had not reached its first checkpoint.
      await host.deleteRun({ id, run });
      return { ...job, resume: undefined };
    }
    if (entry?.state !== 'running') break;
    await new Promise((resolve) => setTimeout(resolve, LOOK_AGAIN_MS));
  }
  return undefined;
}
