// Tells of the project's newest search if it can be resumed, or is running elsewhere.
import { X } from 'lucide-react';
import { useCallback, useState } from 'react';
import { ResumeButton } from '../results/run-actions';
import { host } from '../state/host';
import { IconButton } from '../ui/button';
import { Notice } from '../ui/feedback';
import { runTitle } from '../ui/format';
import { useAsync } from '../ui/use-async';
import { jobsOf, useQueue } from './queue';
import { resumeRun } from './start';
import { useLookingAgain, useRunChanges } from './use-runs';

export function UnfinishedSearch({ id }: { id: string }) {
  const changes = useRunChanges();
  const isAtWork = useQueue((queue) => jobsOf(id, queue).length > 0);
  const { value: newest } = useAsync(
    useCallback(
      async () => (void changes, isAtWork ? undefined : (await host.listRuns({ id }))[0]),
      [id, changes, isAtWork],
    ),
  );
  const [dismissed, setDismissed] = useState<string>();
  useLookingAgain(newest?.state === 'running');
  if (isAtWork || !newest || newest.name === dismissed) return null;
  const { name: run, state, resumable } = newest;
  if (state === 'running')
    return <Notice tone="info">{runTitle(run)} is running in another window or on the command line.</Notice>;
  if (!resumable) return null;
  const actions = (
    <>
      <ResumeButton address={{ id, run }} resume={() => resumeRun({ id, run })} />
      <IconButton icon={X} label="Not now" onClick={() => setDismissed(run)} />
    </>
  );
  return (
    <Notice tone="info" actions={actions}>
      {runTitle(run)} was {state === 'crashed' ? 'cut short' : 'stopped early'}. It can go on from its last checkpoint,
      with the settings that it began with.
    </Notice>
  );
}
