// The head of the run screen: how far the run is, how fast it goes, and its controls.
import { ChartLine, ListPlus, Pause, Play, Square } from 'lucide-react';
import { STAGE_NAMES } from '../../core/formats/project/plan-words';
import { meanOverCurves } from '../../core/model/dataset';
import type { Progress } from '../../core/run/events';
import { go } from '../state/navigation';
import { Button } from '../ui/button';
import { Notice } from '../ui/feedback';
import { compact, duration, runTitle, significant } from '../ui/format';
import { Facts } from '../ui/layout';
import { stopRun, togglePause, type ActiveJob } from './queue';
import { startProject } from './start';

function activityOf({ state, progress, summary, error }: ActiveJob): string {
  if (error !== undefined) return 'Failed';
  if (state === 'ended') return summary!.stop.text;
  if (state === 'paused') return 'Paused';
  if (state === 'stopping') return 'Stopping, and scoring the best so far…';
  return progress?.activity ?? 'Reading the files…';
}

function Controls({ job: { state, projectId, run, summary } }: { job: ActiveJob }) {
  if (state === 'ended') {
    return (
      <>
        <Button icon={Play} onClick={() => startProject(projectId)}>
          Search again
        </Button>
        {summary && (
          <Button look="primary" icon={ChartLine} onClick={() => go({ project: projectId, screen: 'results', run })}>
            See the results
          </Button>
        )}
      </>
    );
  }
  return (
    <>
      <Button look="quiet" icon={ListPlus} onClick={() => startProject(projectId)}>
        Queue another
      </Button>
      <Button icon={state === 'paused' ? Play : Pause} disabled={state === 'stopping'} onClick={togglePause}>
        {state === 'paused' ? 'Continue' : 'Pause'}
      </Button>
      <Button icon={Square} title="Keeps the best model so far" disabled={state === 'stopping'} onClick={stopRun}>
        Stop
      </Button>
    </>
  );
}

/** Ranking and judging are over at once, and count with the writing. */
function Stages({ progress: { stage, stages }, complete }: { progress: Progress; complete: boolean }) {
  const shown = stages.filter((one) => one !== 'rank' && one !== 'judge');
  const at = complete ? shown.length : shown.findIndex((one) => stages.indexOf(one) >= stages.indexOf(stage));
  return (
    <ol className="stages" aria-label="Stages">
      {shown.map((one, i) => (
        <li key={one} aria-current={i === at ? 'step' : undefined} data-done={i < at}>
          {STAGE_NAMES[one]}
        </li>
      ))}
    </ol>
  );
}

const FIT_HELP =
  'Of the best model in hand, as a mean over the curves. While rigid bodies are sampled, it is an estimate.';

export function RunStatus({ job }: { job: ActiveJob }) {
  const { progress, state, summary } = job;
  const complete = summary !== undefined && summary.stop.reason !== 'interrupted';
  const known = (value: number | undefined, write: (value: number) => string): string =>
    value === undefined ? '–' : write(value);
  const going = state === 'running' || state === 'paused' ? progress : undefined;
  return (
    <section className="card run-status" aria-label="Progress">
      <div className="row">
        <h1>{job.run ? runTitle(job.run) : 'Search'}</h1>
        <span className="grow clip muted" data-state={state}>
          {activityOf(job)}
        </span>
        <Controls job={job} />
      </div>
      {job.error !== undefined && <Notice tone="error">{job.error}</Notice>}
      <progress aria-label="Progress of the search" value={complete ? 1 : progress?.fraction || 0} />
      {progress && (complete || going) && <Stages progress={progress} complete={complete} />}
      <Facts
        facts={[
          ['Elapsed', known(progress?.seconds, duration)],
          ['Time left', known(going?.secondsLeft, (left) => `about ${duration(left)}`)],
          ['χ²', known(progress?.point && meanOverCurves(progress.point.chi2), significant), FIT_HELP],
          ['Evaluations', known(progress?.evaluations || undefined, compact), 'How many arrangements have been tried.'],
          ['Evaluations a second', known(going?.evaluationsPerSecond || undefined, compact)],
          ['Device', summary?.device ?? progress?.device ?? '–'],
        ]}
      />
    </section>
  );
}
