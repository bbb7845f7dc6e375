// The auto strategy. A run anneals many walkers from random starts on the fast model, and keeps the different arrangements
// that they end in. A short first run calibrates the fast model. The runs that follow are independent of each other, so
// their agreement is evidence, and as many of them work at once as the device has room for.
import { cpuWalkers } from '../backends/speed-trial';
import type { State } from '../model/assembly';
import { startOf } from '../model/inputs';
import type { Effort } from '../model/parameters/sampling';
import type { Sampler } from '../model/plan';
import { docksIn, makeRun, type Outcome, type RunStep } from './auto-run';
import { correctedSampling } from './calibrate';
import type { SearchContext } from './context';
import { effortFor, expectedRuns, hasSettled, leadOf, runsAtOnce, type Lead } from './effort';
import { LookAhead, type Run } from './look-ahead';
import type { Correction } from './rescore';
import { finalSampling } from './standings';
import { byTarget, type SearchState, type Solution, type Supervisor } from './strategy';

type AutoSampler = Extract<Sampler, { kind: 'population' | 'local' }>;

const nameOf = (run: number): string => (run > 0 ? `Run ${run}` : 'Calibration run');

class AutoSearch {
  private readonly effort: Effort;
  private readonly runs: LookAhead<Outcome>;
  private lead: Lead;
  /** The device's width when the runs were last planned. */
  private plannedWidth = 0;

  constructor(
    private readonly context: SearchContext,
    private readonly sampler: AutoSampler,
    private readonly state: SearchState,
    private readonly seed: number,
    private readonly supervisor: Supervisor,
  ) {
    this.effort = effortFor(context.inputs, context.problem);
    this.runs = new LookAhead((...run) => this.run(...run), supervisor.signal);
    this.lead = leadOf(context, state);
  }

  private get finished(): number {
    return Object.keys(this.state.runs).length;
  }

  /** With the calibration run. */
  private get expected(): number {
    const { kind, runs: fixed } = this.sampler;
    return kind === 'local' ? 1 : fixed ? 1 + fixed : expectedRuns(this.effort, this.finished, this.lead);
  }

  private async onHost<T>(work: () => T | Promise<T>): Promise<T> {
    return this.supervisor.onHost?.(work) ?? work();
  }

  private rescore(poses: State): Promise<Correction[]> {
    const { pool, sampling } = this.context;
    return pool.run((worker) => this.onHost(() => worker.rescore(sampling, poses)), this.supervisor.signal);
  }

  /** Until a run has ended, its own leader is shown. */
  private report(run: number, { part, poses, ...step }: RunStep): Promise<void> {
    const { finished, expected, context } = this;
    const { best } = this.state;
    const leader = {
      poses: best?.poses ?? poses,
      sampling: correctedSampling(context.sampling, best?.corrections ?? []),
    };
    const fraction = Math.min(1, (finished + part) / expected);
    return this.supervisor.step({ ...step, leader, activity: `${nameOf(run)}: ${step.activity}`, fraction });
  }

  private run(...[run, signal, inTurn]: Parameters<Run<Outcome>>): Promise<Outcome> {
    const { context, seed, effort, state } = this;
    const onStep = async (step: RunStep): Promise<void> => {
      inTurn(() => this.report(run, step));
      // The device may have been lost.
      if (this.plannedWidth !== context.engine.width) this.lookAhead();
      await this.supervisor.whilePaused?.();
    };
    return makeRun(context, { run, seed, effort, state, signal, onStep, onHost: (work) => this.onHost(work) });
  }

  /** Gives the solutions with targets that compare with those of the later runs. */
  private async calibrate(solutions: readonly Solution[]): Promise<Solution[]> {
    const { context, state } = this;
    const all = solutions.map(({ poses }) => poses);
    const calibration = await Promise.all(all.map((poses) => this.rescore(poses)));
    const evaluated = await context.cpu.evaluate(finalSampling(context, { ...state, calibration }), all);
    state.calibration = calibration;
    state.best = { poses: all[0], target: evaluated[0].target, corrections: calibration[0] };
    return solutions.map((solution, i) => ({ ...solution, target: evaluated[i].target }));
  }

  /** The best is only shown, so one that has hardly moved keeps its corrections. With links, a built model is shown instead. */
  private async showIfBest({ poses, target }: Solution): Promise<void> {
    const { best } = this.state;
    if (best && best.target <= target) return;
    const { inputs, compare } = this.context;
    const stays =
      best && (inputs.links.length > 0 || compare(poses, best.poses).apart < inputs.parameters.clusters.radius);
    this.state.best = { poses, target, corrections: stays ? best.corrections : await this.rescore(poses) };
  }

  private async takeIn(run: number, outcome: Outcome): Promise<void> {
    const { state, context, supervisor } = this;
    const solutions = run === 0 ? await this.calibrate(outcome.solutions) : outcome.solutions;
    if (run === 0 && outcome.dockingLeads) state.docks = true;
    await this.showIfBest(solutions[0]);
    state.runs[run] = [...solutions, ...outcome.unguided.map((one) => ({ ...one, unguided: true }))];
    state.evaluations[run] = outcome.evaluations;
    if (!this.sampler.runs) this.lead = await this.onHost(() => leadOf(context, state));
    this.lookAhead();
    const reached = solutions
      .toSorted(byTarget)
      .slice(0, 3)
      .map(({ target }) => target.toFixed(1));
    supervisor.log(`${nameOf(run)} reached F = ${reached.join(', ')}`);
    const counts = { tried: outcome.unreported, accepted: 0, complete: 0 };
    await this.report(run, { activity: 'done', part: 0, poses: solutions[0].poses, temperature: 0, ...counts });
  }

  /** The runs that remain, in order. */
  private get due(): number[] {
    const { kind, runs: fixed } = this.sampler;
    if (kind === 'population' && !this.state.runs[0]) return [0];
    if (!fixed && hasSettled(this.effort, this.finished, this.lead)) return [];
    const all = Array.from({ length: fixed ?? this.effort.mostRuns }, (_, i) => i + 1);
    return all.filter((run) => !this.state.runs[run] && this.supervisor.takes(run));
  }

  private lookAhead(): void {
    const { engine, pool, inputs } = this.context;
    this.plannedWidth = engine.width;
    const width = Math.max(engine.width, cpuWalkers(pool.size));
    // A scan fills any device, so no run is begun only because there is room.
    const room = docksIn(inputs, this.state, 1)
      ? Math.min(width, (this.expected - this.finished) * this.effort.walkers)
      : width;
    const [least, most] = [
      runsAtOnce(this.effort, room, this.expected - this.finished),
      runsAtOnce(this.effort, width, Infinity),
    ];
    this.runs.keepTo(this.due, least, most);
  }

  async search(): Promise<void> {
    if (this.sampler.kind === 'local') this.state.calibration = [await this.rescore(startOf(this.context.inputs))];
    try {
      this.lookAhead();
      for (let [run] = this.due; run !== undefined; [run] = this.due)
        await this.takeIn(run, await this.runs.outcomeOf(run));
    } finally {
      this.runs.keepTo([], 0, 0);
    }
  }
}

export function searchAuto(
  context: SearchContext,
  sampler: AutoSampler,
  state: SearchState,
  seed: number,
  supervisor: Supervisor,
): Promise<void> {
  return new AutoSearch(context, sampler, state, seed, supervisor).search();
}
