// The queue of runs. One is active at a time, whichever screen shows.
import { create } from 'zustand';
import { messageOf } from '../../core/errors';
import type { Summary } from '../../core/formats/project/summary';
import type { Project } from '../../core/model/settings';
import { oligomersAmong } from '../results/oligomers';
import { saveAll } from '../state/documents';
import { host, useConnection } from '../state/host';
import { go, useRoute } from '../state/navigation';
import { notify } from '../state/toasts';
import { runTitle } from '../ui/format';
import { remainderOf } from './remainder';
import { startSession, type Job, type Live, type Session } from './session';

export interface ActiveJob extends Job, Live {
  readonly state: 'running' | 'paused' | 'stopping' | 'ended';
  readonly summary?: Summary;
  readonly error?: string;
}

export interface WaitingJob extends Job {
  /** It had begun, as the run `resume`, when its page or the server went away. */
  readonly cutShort?: boolean;
  readonly startsPaused?: boolean;
}

interface Queue {
  readonly waiting: readonly WaitingJob[];
  /** None starts until the user says so. */
  readonly held?: boolean;
  /** The job that is running, or else the last that ran. */
  readonly current?: ActiveJob;
  /** Counts the runs that began or ended, for lists of runs to follow. */
  readonly changes: number;
}

export const useQueue = create<Queue>(() => ({ waiting: [], changes: 0 }));

export const isActive = (job?: ActiveJob): job is ActiveJob => job !== undefined && job.state !== 'ended';

let made = 0;
let session: Session | undefined;
let draining: Promise<void> | undefined;
let toldHost = '';

function tellHost(): void {
  const { current } = useQueue.getState();
  const state = !draining ? 'none' : current?.state === 'paused' ? 'paused' : 'running';
  const fraction = Math.min(1, Math.round(100 * (current?.progress?.fraction || 0)) / 100);
  if (toldHost === (toldHost = `${state} ${fraction}`)) return;
  // The taskbar's progress is not worth an error message.
  host.setRunState({ state, fraction }).catch(() => {});
}

function update(change: Partial<ActiveJob>): void {
  useQueue.setState(({ current, changes }) => ({
    current: { ...current!, ...change },
    changes: changes + (change.run || change.state === 'ended' ? 1 : 0),
  }));
  tellHost();
}

/** A comparison of symmetries is announced once, by its best search. */
async function announce({
  projectId: project,
  project: { name },
  run: own,
  summary,
  error,
  compares,
}: ActiveJob): Promise<void> {
  const ends = !useQueue.getState().waiting.some((job) => job.compares && job.projectId === project);
  const runs = compares && ends ? await host.listRuns({ id: project }).catch(() => []) : [];
  const run = oligomersAmong(runs, own)[0]?.entry.name ?? own;
  const route = useRoute.getState();
  const watching = route.project === project && route.screen === 'run' && useQueue.getState().waiting.length === 0;
  if (error !== undefined && !watching) notify({ tone: 'error', text: `The search of “${name}” failed. ${error}` });
  if (!summary || (compares && !ends)) return;
  const show = (): void => go({ project, screen: 'results', run });
  if (watching) return show();
  const ending = summary.stop.reason === 'interrupted' ? 'was stopped' : 'has finished';
  notify({ tone: 'good', text: `${runTitle(run!)} of “${name}” ${ending}.`, action: { label: 'Results', run: show } });
}

/** What must be queued to go on with a job that loses its page or its server now. Nothing if it was to stop anyway. */
export function sequelOf(job?: ActiveJob): WaitingJob[] {
  if (job?.state !== 'running' && job?.state !== 'paused') return [];
  const { key, projectId, project, compares, run: resume = job.resume } = job;
  return [{ key, projectId, project, compares, resume, cutShort: true, startsPaused: job.state === 'paused' }];
}

async function conduct({ startsPaused, ...job }: WaitingJob): Promise<void> {
  const current: ActiveJob = { ...job, state: 'running', history: [], rounds: [], log: [] };
  useQueue.setState(({ waiting }) => ({ waiting: waiting.slice(1), current }));
  let lostServer = false;
  const stopWatching = useConnection.subscribe(({ connected }) => (lostServer ||= !connected));
  session = startSession(job, update);
  if (startsPaused) togglePause();
  const outcome = await session.result.then(
    (summary) => ({ summary, error: undefined }),
    (error) => ({ error: messageOf(error) }),
  );
  stopWatching();
  const sequel = lostServer && outcome.error !== undefined ? sequelOf(useQueue.getState().current) : [];
  if (sequel.length > 0) {
    return useQueue.setState(({ waiting }) => ({ waiting: [...sequel, ...waiting], current: undefined }));
  }
  update({ state: 'ended', ...outcome });
  await announce(useQueue.getState().current!);
}

/** Without a server, each job would fail in its turn. */
function nextJob(): WaitingJob | undefined {
  const { waiting, held } = useQueue.getState();
  return held || !useConnection.getState().connected ? undefined : waiting[0];
}

async function review(job: WaitingJob): Promise<void> {
  // A fault is reported once the job meets it, unless it is the loss of the server.
  const rest = await remainderOf(job).catch(() => job);
  if (nextJob() !== job) return;
  useQueue.setState(({ waiting }) => ({
    waiting: waiting.flatMap((one) => (one !== job ? one : rest ? { ...job, ...rest, cutShort: false } : [])),
  }));
  noteRunsChanged();
}

async function drain(): Promise<void> {
  for (let job; (job = nextJob());) await (job.cutShort ? review(job) : conduct(job));
  draining = session = undefined;
  tellHost();
}

function proceed(): void {
  if (nextJob()) draining ??= drain();
}

useConnection.subscribe(({ connected }) => {
  if (connected) noteRunsChanged();
  proceed();
});

export function releaseQueue(): void {
  useQueue.setState({ held: false });
  proceed();
}

/** Takes on the jobs of the page that was here before. */
export function restoreQueue(jobs: readonly WaitingJob[], held: boolean): void {
  useQueue.setState({ waiting: jobs.map((job) => ({ ...job, key: ++made })), held });
  proceed();
}

/** Starts a run, or queues it behind the one that is going, and shows it. */
export function enqueue(projectId: string, project: Project, kind: Pick<Job, 'resume' | 'compares'> = {}): void {
  void saveAll();
  const isQueued = kind.resume !== undefined && jobsOf(projectId).some(({ resume }) => resume === kind.resume);
  if (!isQueued)
    useQueue.setState(({ waiting }) => ({ waiting: [...waiting, { key: ++made, projectId, project, ...kind }] }));
  releaseQueue();
  go({ project: projectId, screen: 'run' });
}

export function dequeue(key: number): void {
  useQueue.setState(({ waiting }) => ({ waiting: waiting.filter((job) => job.key !== key) }));
}

/** A run that was deleted can be neither resumed nor shown. */
export function forgetRun(projectId: string, run: string): void {
  useQueue.setState(({ waiting, current }) => ({
    waiting: waiting.filter((job) => job.projectId !== projectId || job.resume !== run),
    current: current?.state === 'ended' && current.projectId === projectId && current.run === run ? undefined : current,
  }));
  noteRunsChanged();
}

export function togglePause(): void {
  const state = useQueue.getState().current?.state;
  if (state !== 'running' && state !== 'paused') return;
  session!.setPaused(state === 'running');
  update({ state: state === 'running' ? 'paused' : 'running' });
}

/** Ends the active run with its best so far. The next in the queue then starts. */
export function stopRun(): void {
  if (!isActive(useQueue.getState().current)) return;
  session!.stop();
  update({ state: 'stopping' });
}

export async function stopEverything(): Promise<void> {
  useQueue.setState({ waiting: [] });
  stopRun();
  await draining;
}

/** Those that are going or waiting. */
export function jobsOf(projectId: string, { current, waiting } = useQueue.getState()): Job[] {
  return [...(isActive(current) ? [current] : []), ...waiting].filter((job) => job.projectId === projectId);
}

export function noteRunsChanged(): void {
  useQueue.setState(({ changes }) => ({ changes: changes + 1 }));
}
