// The run of the open project as it goes, and the queue.
import { Activity, Clock, Play, X } from 'lucide-react';
import { useState } from 'react';
import { samplerOf } from '../../core/model/plan';
import { hasFlexibleParts } from '../../core/model/settings';
import { searchInWords } from '../forms/option-names';
import { clusterLabel } from '../plots/cluster-figures';
import { useDocument } from '../state/documents';
import { go } from '../state/navigation';
import { Button, IconButton } from '../ui/button';
import { Select } from '../ui/choices';
import { Placeholder, Spinner } from '../ui/feedback';
import { runTitle } from '../ui/format';
import { Card } from '../ui/layout';
import { Log } from '../ui/log';
import { LiveClusters, LiveProbabilities } from './live-clusters';
import type { State } from '../../core/model/assembly';
import { LiveFit, LiveHistory, LiveModel, LivePool } from './live-panels';
import { dequeue, isActive, useQueue, type ActiveJob } from './queue';
import { RunStatus } from './run-status';
import type { Job } from './session';
import { startProject } from './start';

function describeJob({ resume, project: { search, symmetry } }: Job): string {
  if (resume) return `Resume ${runTitle(resume).toLowerCase()}`;
  return symmetry === 'P1' ? searchInWords(search) : `${searchInWords(search)}, ${symmetry}`;
}

function QueueCard({ waiting }: { waiting: readonly Job[] }) {
  return (
    <Card title={`Queue (${waiting.length})`} className="queue">
      <ol>
        {waiting.map((job) => (
          <li key={job.key} className="row">
            <span className="grow clip">{job.project.name}</span>
            <span className="muted">{describeJob(job)}</span>
            <IconButton icon={X} label={`Take ${job.project.name} off the queue`} onClick={() => dequeue(job.key)} />
          </li>
        ))}
      </ol>
    </Card>
  );
}

const STILL = <p className="placeholder">No subunit can move, so nothing is annealed.</p>;

/** In place of a cluster's number. */
const GROWING = -1;
const GROWING_TITLE = 'The assembly as it grows';

/** The parts of the assembly that a run is growing, or last grew. */
function useGrowth({ progress }: ActiveJob): State | undefined {
  const [last, setLast] = useState<State>();
  if (progress?.growing && progress.growing !== last) setLast(progress.growing);
  return progress?.stage === 'sample' ? last : undefined;
}

function LiveRun({ job, waiting }: { job: ActiveJob; waiting: readonly Job[] }) {
  const { subject, history, rounds, project } = job;
  const [wanted, setWanted] = useState<number>();
  const growth = useGrowth(job);
  const leader = job.progress?.leader;
  const clusters = rounds.at(-1)?.clusters ?? [];
  const shown = clusters.find(({ id }) => id === wanted);
  // Until a run has ended, the growing assembly says more than the best of the random starts.
  const growing = wanted === GROWING || clusters.length === 0 ? growth : undefined;
  const formsClusters = (subject?.plan.sampler ?? samplerOf(project)).kind === 'population';
  const hasProbabilities =
    formsClusters && (subject ? subject.plan.ranking.kind === 'probability' : !hasFlexibleParts(project));
  const anneals = subject?.plan.sampler.kind !== 'none';
  const hasHinges = samplerOf(project).kind === 'hinges';
  const [pool, onlyBends] = [job.progress?.pool, subject?.plan.sampler.kind === 'chains'];
  const soon = (
    <p className="placeholder">
      {job.state === 'running' ? <Spinner label="Preparing the search…" /> : 'The search has not begun.'}
    </p>
  );
  const choices = clusters.map((cluster) => [`${cluster.id}`, clusterLabel(cluster, hasProbabilities)] as const);
  const choice = clusters.length > 0 && (
    <Select
      aria-label="Model shown"
      options={[
        ['', job.summary ? 'The best' : 'The best so far'],
        ...(growth ? [[`${GROWING}`, GROWING_TITLE] as const] : []),
        ...choices,
      ]}
      value={`${growing ? GROWING : (shown?.id ?? '')}`}
      onChange={(id) => setWanted(Number(id))}
    />
  );
  const corner = (
    <div className="run-corner">
      {waiting.length > 0 && <QueueCard waiting={waiting} />}
      <Card title="Log">
        <Log lines={job.log} />
      </Card>
    </div>
  );
  return (
    <div className="run-screen">
      <RunStatus job={job} />
      <div className="run-column">
        <Card
          title={
            growing
              ? GROWING_TITLE
              : shown
                ? `Cluster ${shown.id}`
                : hasHinges
                  ? 'The structure as it was given'
                  : job.summary
                    ? 'Best model'
                    : 'Best model so far'
          }
          className={waiting.length > 0 ? '' : 'tall'}
          tools={choice}
        >
          {subject && leader ? (
            <LiveModel
              subject={subject}
              symmetry={project.symmetry}
              model={growing ? { poses: growing } : (shown ?? leader)}
            />
          ) : (
            soon
          )}
        </Card>
        {hasProbabilities && corner}
      </div>
      <div className="run-column">
        {pool ? (
          <LivePool pool={pool} />
        ) : hasHinges ? (
          corner
        ) : (
          <Card title={onlyBends ? 'Pool' : 'Annealing'}>
            {history.length > 0 ? <LiveHistory history={history} /> : anneals ? soon : STILL}
          </Card>
        )}
        {formsClusters && (
          <LiveClusters rounds={rounds} hasProbabilities={hasProbabilities} shown={shown?.id} onShow={setWanted} />
        )}
      </div>
      <div className="run-column">
        {subject && leader ? (
          <LiveFit subject={subject} leader={leader} chi2={job.progress?.point?.chi2} />
        ) : (
          <Card title="Present fit">{soon}</Card>
        )}
        {hasProbabilities ? <LiveProbabilities rounds={rounds} /> : !hasHinges && corner}
      </div>
    </div>
  );
}

export function RunScreen() {
  const { id } = useDocument();
  const { current, waiting } = useQueue();
  if (current?.projectId === id) return <LiveRun key={current.key} job={current} waiting={waiting} />;

  const other = isActive(current) ? current : undefined;
  const queued = waiting.some((job) => job.projectId === id);
  const actions = (
    <>
      {other && <Button onClick={() => go({ project: other.projectId, screen: 'run' })}>Watch that search</Button>}
      {!queued && (
        <Button look="primary" icon={Play} onClick={() => startProject(id)}>
          {other ? 'Add to the queue' : 'Start a search'}
        </Button>
      )}
    </>
  );
  return (
    <div className="idle-screen">
      <h1 className="unseen">Search</h1>
      <Placeholder
        icon={queued ? Clock : Activity}
        title={queued ? 'Waiting its turn' : 'Nothing is running here'}
        actions={actions}
      >
        {other
          ? `“${other.project.name}” is running. Searches take turns, so that each has the whole machine.`
          : 'A search moves the subunits until they fit the data. You can watch it here, or work on meanwhile.'}
      </Placeholder>
      {waiting.length > 0 && <QueueCard waiting={waiting} />}
    </div>
  );
}
