// Runs a project's search from start to results.
import type { Backend } from '../backends/backend';
import type { Platform } from '../backends/platform';
import type { Summary } from '../formats/project/summary';
import { warningOf } from '../model/diagnostics';
import { isSettled } from '../model/freedom';
import type { Inputs } from '../model/inputs';
import { isRefinement } from '../model/settings';
import { searchAuto } from '../search/auto';
import { searchClassic } from '../search/classic';
import type { SearchContext } from '../search/context';
import { effortFor, hasSettled, leadOf } from '../search/effort';
import { newCheckpoint, resumedCheckpoint, RUNS_MADE_ANEW, type Checkpoint, type Shard } from './checkpoint';
import { describeInputs } from './describe';
import type { RunControl } from './events';
import { formatWarning } from './model-files';
import { Monitor } from './monitor';
import { INTERRUPTED, writeResults } from './results';
import { backendOf, reasonToLeaveGpu } from './resumed-backend';
import type { Stopwatch } from './stopwatch';
import { searchSeconds } from './time-budget';
import { openContext } from './workers/open-context';

/** Why a search that was left alone came to an end. */
function naturalStop({ compare, problem }: SearchContext, { project, state }: Checkpoint): Summary['stop'] {
  const { strategy, effort, runs } = project.search;
  const done = Object.keys(state.runs).length;
  if (isRefinement(project)) return { reason: 'runs', text: 'The refinement is done.' };
  if (strategy === 'classic' || runs)
    return {
      reason: 'runs',
      text: `The search ended after ${(runs ?? 1) === 1 ? 'its one run' : `its ${runs} runs`}.`,
    };
  const lead = leadOf(state, compare);
  const found = `before rescoring, ${lead.recurred} of ${done} runs agreed on the best, the calibration run included`;
  return hasSettled(effortFor(project, problem), done, lead)
    ? { reason: 'converged', text: `The search ended because its best solutions kept recurring: ${found}.` }
    : { reason: 'runs', text: `The search made all the runs of ${effort} effort: ${found}.` };
}

/** With the back end's work on the stopwatch. The engine's other fields stay live, since a GPU may fail. */
function timed(context: SearchContext, stopwatch: Stopwatch): SearchContext {
  const { backend } = context.engine;
  const advance: Backend['advance'] = (...task) => stopwatch.time('backend', () => backend.advance(...task));
  return { ...context, engine: Object.create(context.engine, { backend: { value: { ...backend, advance } } }) };
}

async function search(
  context: SearchContext,
  monitor: Monitor,
  control: RunControl,
  shard: Shard,
): Promise<Summary['stop']> {
  const { checkpoint, stopwatch } = monitor;
  const { strategy, seed = 0, maxSeconds } = checkpoint.project.search;
  const budget = searchSeconds(checkpoint.project);
  const { project, links } = context.inputs;
  if (links.length > 0 && isSettled(project)) return { reason: 'runs', text: 'Only the flexible residues could move.' };
  const overtime = new AbortController();
  const signal = control.signal ? AbortSignal.any([control.signal, overtime.signal]) : overtime.signal;
  const watch = setInterval(() => {
    if (stopwatch.tick() >= budget) overtime.abort();
  }, 50);
  stopwatch.start();
  try {
    await (strategy === 'auto' ? searchAuto : searchClassic)(timed(context, stopwatch), checkpoint.state, seed, {
      signal,
      takes: (run) => (run - 1) % shard.count === shard.index - 1,
      step: (step) => monitor.step(context, step),
      whilePaused: () => monitor.whilePaused(),
      onHost: (work) => stopwatch.time('host', work),
      log: (line) => monitor.log(line),
    });
    return naturalStop(context, checkpoint);
  } catch (error) {
    if (!signal.aborted) throw error;
    if (!overtime.signal.aborted) return INTERRUPTED;
    const whose = budget === maxSeconds ? 'its' : 'its share of the';
    return { reason: 'time', text: `The search ended at ${whose} time budget of ${maxSeconds} s.` };
  } finally {
    clearInterval(watch);
    stopwatch.stop();
  }
}

/** Sets up, searches unless the checkpoint says that is done, and hands over to `finish`. */
async function withSearch<T>(
  given: Inputs,
  platform: Platform,
  control: RunControl,
  shard: Shard,
  finish: (context: SearchContext, monitor: Monitor, stop: Summary['stop'], setupSeconds: number) => Promise<T>,
  open = openContext,
): Promise<T> {
  const checkpoint = control.resume === undefined ? newCheckpoint(given) : resumedCheckpoint(control.resume, given);
  // A search that was stopped before its GPU was ready chooses anew.
  if (checkpoint.engine?.undecided && !checkpoint.stop && given.project.search.backend !== 'cpu')
    delete checkpoint.engine;
  const monitor = new Monitor(checkpoint, control);
  const whyCpu = await reasonToLeaveGpu(checkpoint, given.project.search.backend, platform);
  const backend = whyCpu ? 'cpu' : backendOf(checkpoint);
  const settings = { ...checkpoint.project.search, backend, threads: given.project.search.threads };
  const inputs = { ...given, project: { ...checkpoint.project, search: settings } };
  if (checkpoint.log.length === 0) {
    for (const line of describeInputs(inputs)) monitor.log(line);
    const warning = formatWarning(inputs);
    if (warning) monitor.warn(warning);
  }
  if (checkpoint.log.at(-1) === RUNS_MADE_ANEW) monitor.announce([RUNS_MADE_ANEW]);
  if (whyCpu) {
    checkpoint.engine = { kind: 'cpu', device: 'CPU', reason: whyCpu };
    checkpoint.movedToCpu = true;
    monitor.warn(warningOf('resumed-on-cpu', { cause: whyCpu }));
  }
  monitor.report({ activity: 'Computing amplitudes' });

  const record = ({ kind, device, reason, undecided } = context.engine): Checkpoint['engine'] => ({
    kind,
    device,
    reason,
    undecided,
  });
  const onChosen = (): void => {
    monitor.log(`Running on ${context.engine.device}, because ${context.engine.reason}.`);
    checkpoint.engine = record();
    if (context.engine.kind === 'gpu') monitor.report({ device: context.engine.device });
  };
  const context = {
    ...(await open(inputs, platform, (warning) => monitor.warn(warning), onChosen)),
    signal: control.signal,
  };
  try {
    const { engine, pool } = context;
    if (!checkpoint.engine) onChosen();
    const setupSeconds = monitor.seconds;
    let { stop } = checkpoint;
    if (!stop) {
      const device =
        engine.kind === 'cpu' ? `${engine.device}, ${pool.size} thread${pool.size > 1 ? 's' : ''}` : engine.device;
      monitor.report({ phase: 'searching', activity: 'Starting', device });
      await monitor.save();
      stop = await search(context, monitor, control, shard);
      if (engine.kind !== checkpoint.engine?.kind) checkpoint.engine = record();
      if (stop.reason !== 'interrupted') checkpoint.stop = stop;
      await monitor.save();
    }
    monitor.report({
      phase: 'scoring',
      activity: 'Scoring and writing the models',
      fraction: 1,
      secondsLeft: undefined,
      evaluations: monitor.evaluations,
    });
    return await finish(context, monitor, stop, setupSeconds);
  } finally {
    context.close();
  }
}

/** The settings, such as the seed and the back end, are those of `inputs.project.search`. `open` lets a stand-in take the device's place. */
export function runProject(
  inputs: Inputs,
  platform: Platform,
  control: RunControl,
  open = openContext,
): Promise<Summary> {
  return withSearch(
    inputs,
    platform,
    control,
    { index: 1, count: 1 },
    (context, monitor, stop, setupSeconds) => writeResults(context, monitor, stop, setupSeconds, control),
    open,
  );
}

/** Does one shard's runs. They are left in its checkpoint, to be merged with the other shards'. */
export function runShard(
  inputs: Inputs,
  platform: Platform,
  control: RunControl,
  shard: Shard,
): Promise<Summary['stop']> {
  return withSearch(inputs, platform, control, shard, async (_, __, stop) => stop);
}
