// The runs of the open project, and one of them in full.
import { Activity, ChartLine, Download, FileWarning, Trash2, Unplug } from 'lucide-react';
import { useCallback } from 'react';
import type { RunEntry } from '../../core/api/types';
import { isActive, useQueue } from '../run/queue';
import { resumeRun } from '../run/start';
import { useLookingAgain, useRunChanges } from '../run/use-runs';
import { useDocument } from '../state/documents';
import { host } from '../state/host';
import { go, useRoute } from '../state/navigation';
import { attempt } from '../state/toasts';
import { Button } from '../ui/button';
import { Placeholder, Spinner } from '../ui/feedback';
import { runTitle } from '../ui/format';
import { useAsync } from '../ui/use-async';
import { exportBestSoFar } from './exports';
import { OligomersCard } from './oligomers-card';
import { ResultView } from './result-view';
import { deleteRun, ResumeButton } from './run-actions';
import { readResult, runFolder } from './run-files';
import { RunsList } from './runs-list';

function Finished({ id, entry, others }: { id: string; entry: RunEntry; others: readonly string[] }) {
  const run = entry.name;
  const { value, error } = useAsync(useCallback(() => readResult({ id, run }), [id, run]));
  if (value) return <ResultView result={value} entry={entry} others={others} />;
  if (!error) return <Spinner cover label="Reading the results…" />;
  return (
    <Placeholder icon={FileWarning} title={`${runTitle(run)} cannot be read`}>
      {error}
    </Placeholder>
  );
}

function Running({ id, run }: { id: string; run: string }) {
  const here = useQueue(({ current }) => isActive(current) && current.projectId === id && current.run === run);
  useLookingAgain(true);
  const watch = <Button onClick={() => go({ project: id, screen: 'run' })}>Watch it</Button>;
  return (
    <Placeholder icon={Activity} title={`${runTitle(run)} is still going`} actions={here && watch}>
      {!here && 'It is running in another window or on the command line. '}Its results will show here when it ends.
    </Placeholder>
  );
}

function Unfinished({ id, entry: { name: run, state, resumable } }: { id: string; entry: RunEntry }) {
  const address = { id, run };
  const actions = (
    <>
      <Button icon={Trash2} onClick={() => deleteRun(address)}>
        Delete it
      </Button>
      {resumable && (
        <Button icon={Download} onClick={() => attempt(() => exportBestSoFar(address))}>
          Export its best model
        </Button>
      )}
      {resumable && <ResumeButton address={address} resume={() => resumeRun(address)} />}
    </>
  );
  if (state === 'damaged') {
    return (
      <Placeholder icon={FileWarning} title={`${runTitle(run)} cannot be read`} actions={actions}>
        Its summary is damaged. Its models and fits are still in the project’s folder, under {runFolder(run)}.
      </Placeholder>
    );
  }
  return (
    <Placeholder icon={Unplug} title={`${runTitle(run)} was cut short`} actions={actions}>
      {resumable
        ? 'It can go on from its last checkpoint, to the result that it would have reached.'
        : 'It ended before it had anything to keep.'}
    </Placeholder>
  );
}

export function ResultsScreen() {
  const { id } = useDocument();
  const asked = useRoute((route) => route.run);
  const changes = useRunChanges();
  const {
    value: runs,
    error,
    pending,
  } = useAsync(useCallback(() => (void changes, host.listRuns({ id })), [id, changes]));

  if (!runs && pending) return <Spinner cover label="Reading the results…" />;
  if (!runs?.length) {
    const toSetup = <Button onClick={() => go({ project: id })}>Go to the set-up</Button>;
    return (
      <Placeholder icon={ChartLine} title={error ? 'The results cannot be listed' : 'No results yet'} actions={toSetup}>
        {error ?? 'Every search that you make is kept here, with its settings.'}
      </Placeholder>
    );
  }
  const entry = runs.find(({ name }) => name === asked) ?? runs.find(({ state }) => state !== 'running') ?? runs[0];
  const others = runs.filter((other) => other !== entry && other.result).map(({ name }) => name);
  return (
    <div className="results-screen">
      {runs.length > 1 && <RunsList id={id} runs={runs} shown={entry.name} />}
      <div className="result" key={`${entry.name} ${entry.state}`}>
        <OligomersCard runs={runs} shown={entry} />
        {entry.state === 'running' ? (
          <Running id={id} run={entry.name} />
        ) : entry.result ? (
          <Finished id={id} entry={entry} others={others} />
        ) : (
          <Unfinished id={id} entry={entry} />
        )}
      </div>
    </div>
  );
}
