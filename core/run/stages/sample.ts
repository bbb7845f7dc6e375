// The sampling stage: the plan's sampler makes its runs, and leaves their solutions in the checkpoint.
import type { Backend } from '../../backends/backend';
import type { Summary } from '../../formats/project/summary';
import { searchAuto } from '../../search/auto';
import { searchClassic } from '../../search/classic';
import type { SearchContext } from '../../search/context';
import { effortFor, hasSettled, leadOf } from '../../search/effort';
import type { SearchState, Supervisor } from '../../search/strategy';
import type { Task } from '../../search/task';
import type { Shard } from '../checkpoint';
import type { Stopwatch } from '../stopwatch';
import { chainContext, PoolFiller } from './draw-pool';
import { recordEngine, type PreparedSearch } from './prepare';

export const INTERRUPTED: Summary['stop'] = {
  reason: 'interrupted',
  text: 'The search was stopped early, and can be resumed.',
};

/** Why a sampling that was left alone came to an end. */
function naturalStop({ inputs, context }: PreparedSearch, state: SearchState): Summary['stop'] {
  const { sampler } = inputs.choices;
  const byRuns = (text: string): Summary['stop'] => ({ reason: 'runs', text });
  if (sampler.kind === 'none')
    return byRuns(inputs.links.length > 0 ? 'Only the flexible residues could move.' : 'Nothing could move.');
  if (sampler.kind === 'chains') return byRuns('The search ended once its pool was drawn and fitted.');
  if (sampler.kind === 'local' || sampler.kind === 'hinges') return byRuns('The refinement is done.');
  if (sampler.kind === 'classic' || sampler.runs)
    return byRuns(`The search ended after ${sampler.runs === 1 ? 'its one run' : `its ${sampler.runs} runs`}.`);
  const done = Object.keys(state.runs).length;
  return hasSettled(effortFor(inputs, context!.problem), done, leadOf(context!, state))
    ? { reason: 'converged', text: 'The search ended because its best solutions kept recurring.' }
    : byRuns(`The search made all the runs of ${sampler.effort} effort.`);
}

/** With the back end's work on the stopwatch. The engine's other fields stay live, since a GPU may fail. */
function timed(context: SearchContext, stopwatch: Stopwatch): SearchContext {
  const { backend } = context.engine;
  const advance: Backend['advance'] = (...task) => stopwatch.time('backend', () => backend.advance(...task));
  const scan: Backend['scan'] = (...task) => stopwatch.time('backend', () => backend.scan(...task));
  return { ...context, engine: Object.create(context.engine, { backend: { value: { ...backend, advance, scan } } }) };
}

export async function sample(search: PreparedSearch, shard: Shard, task: Task): Promise<Summary['stop']> {
  const { inputs, context, chains, control, monitor } = search;
  const { checkpoint, stopwatch } = control;
  const { sampler } = inputs.choices;
  const { seed = 0, maxSeconds } = inputs.project.search;
  await control.save();
  // The next stage does all its work.
  if (sampler.kind === 'hinges') return (checkpoint.stop = naturalStop(search, checkpoint.state));
  if (!context && !chains) return INTERRUPTED;
  const supervisor: Supervisor = {
    signal: task.signal,
    takes: (run) => (run - 1) % shard.count === shard.index - 1,
    step(step) {
      task.signal.throwIfAborted();
      task.update(step.activity, step.fraction);
      return monitor.step(context!, step);
    },
    whilePaused: control.whilePaused,
    onHost: (work) => stopwatch.time('host', work),
    log: (line) => control.log(line),
  };
  function work(): Promise<unknown> {
    if (sampler.kind === 'chains')
      return new PoolFiller(search, chainContext(search, chains!)).fill(task, supervisor.takes, task.update);
    if (sampler.kind === 'none' || sampler.kind === 'hinges') return Promise.resolve();
    if (sampler.kind === 'classic')
      return searchClassic(timed(context!, stopwatch), checkpoint.state, seed, supervisor);
    return searchAuto(timed(context!, stopwatch), sampler, checkpoint.state, seed, supervisor);
  }
  const finished = sampler.kind === 'none' || (await task.finishes(work));
  const { engine } = (context ?? chains)!;
  recordEngine(search, engine, engine.kind !== checkpoint.engine?.kind);
  if (finished) checkpoint.stop = naturalStop(search, checkpoint.state);
  else if (!control.stoppedIn)
    checkpoint.stop = {
      reason: 'time',
      text: `The sampling ended at its share of the time budget of ${maxSeconds} s.`,
    };
  control.show({ evaluationsPerSecond: 0, growing: undefined });
  await control.save();
  return checkpoint.stop ?? INTERRUPTED;
}
