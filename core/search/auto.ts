// The auto strategy. A run anneals many walkers from random starts on the fast model, and keeps the different arrangements
// that they end in. A short first run calibrates the fast model. The runs that follow are independent of each other, so
// their agreement is evidence, and as many of them work at once as the device has room for.
import { unpackPoses, type Walker } from '../backends/backend';
import { cpuWalkers } from '../backends/speed-trial';
import { sum } from '../maths/numbers';
import { keyFor, randomStream } from '../maths/random';
import type { State } from '../model/assembly';
import { startOf } from '../model/inputs';
import type { Effort } from '../model/parameters/sampling';
import type { Sampler } from '../model/plan';
import { anneal, byBest, type Annealing } from './anneal';
import { correctedSampling, wideLikelihoods } from './calibrate';
import { cluster } from './cluster';
import type { SearchContext } from './context';
import { effortFor, expectedRuns, hasSettled, leadOf, runsAtOnce, type Lead } from './effort';
import { LookAhead, type Run } from './look-ahead';
import { randomStart } from './random-start';
import type { Correction } from './rescore';
import { localScheduleFor, scheduleFor } from './schedule';
import { finalSampling } from './standings';
import { byTarget, spreadOf, totalOf, type SearchState, type Solution, type Step, type Supervisor } from './strategy';

type AutoSampler = Extract<Sampler, { kind: 'population' | 'local' }>;

const PURPOSE = { anneal: 0, start: 1 };

const nameOf = (run: number): string => (run > 0 ? `Run ${run}` : 'Calibration run');

interface Outcome {
  readonly solutions: Solution[];
  readonly unguided: Solution[];
  /** All its mutations, and those that its steps' reports left out. */
  readonly evaluations: number;
  readonly unreported: number;
}

class AutoSearch {
  private readonly effort: Effort;
  private readonly given: State;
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
    this.given = startOf(context.inputs);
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

  /** `part` is how much of the present run is done. Until a run has ended, its own leader is shown. */
  private report(
    activity: string,
    part: number,
    poses: State,
    step: Omit<Step, 'activity' | 'fraction' | 'leader'>,
  ): Promise<void> {
    const { finished, expected, context } = this;
    const { best } = this.state;
    const leader = {
      poses: best?.poses ?? poses,
      sampling: correctedSampling(context.sampling, best?.corrections ?? []),
    };
    return this.supervisor.step({ ...step, leader, activity, fraction: Math.min(1, (finished + part) / expected) });
  }

  private starts(run: number): Parameters<typeof anneal>[1] {
    const { inputs, startRadius } = this.context;
    const length = Math.ceil((run === 0 ? inputs.parameters.sampling.calibrationWalkers : 1) * this.effort.walkers);
    return Array.from({ length }, (_, walker) => {
      const random = randomStream(keyFor(this.seed, run, walker, PURPOSE.start));
      const poses = inputs.choices.starts.kind === 'given' ? this.given : randomStart(inputs, startRadius, random);
      return { key: keyFor(this.seed, run, walker, PURPOSE.anneal), poses };
    });
  }

  private distinct(walkers: readonly Walker[], most: number): Solution[] {
    const ends = walkers.map(({ best, bestTarget }) => ({ poses: unpackPoses(best), target: bestTarget }));
    const clusters = cluster(ends, this.context.compare, this.context.inputs.parameters.clusters.radius, most);
    return clusters.map(({ members }) => ({ ...members[0], found: members.length }));
  }

  /** It reads nothing of the state but the calibration, and changes nothing. */
  private async run(...[run, signal, inTurn]: Parameters<Run<Outcome>>): Promise<Outcome> {
    const { context, given } = this;
    const { inputs, problem, engine } = context;
    const { smallTolerance, calibrationLength, keptSolutions, keptUnguided, calibrators } = inputs.parameters.sampling;
    const [likelihoods, sharpLikelihoods] = [1, smallTolerance].map((error) =>
      wideLikelihoods(context, this.state.calibration ?? [], error),
    );
    const annealing = { inputs, problem, backend: engine.backend, likelihoods, sharpLikelihoods, signal };
    const schedule =
      this.sampler.kind === 'local' ? localScheduleFor(inputs) : scheduleFor(inputs, run === 0 ? calibrationLength : 1);
    let evaluations = 0;
    const onStep: Annealing['onStep'] = async (step, temperature, advanced, guided) => {
      const counts = totalOf(advanced);
      const population = spreadOf(guided);
      evaluations += counts.tried;
      const activity = `${nameOf(run)}: annealing ${advanced.length} trial models`;
      inTurn(() =>
        this.report(activity, step / schedule.length, unpackPoses(guided[0].best), {
          temperature,
          population,
          ...counts,
        }),
      );
      // The device may have been lost.
      if (this.plannedWidth !== engine.width) this.lookAhead();
      await this.supervisor.whilePaused?.();
    };
    const triesGiven = run === 1 && inputs.choices.starts.kind === 'random-and-given';
    const local = triesGiven ? localScheduleFor(inputs) : [];
    const ends = await Promise.all([
      anneal({ ...annealing, schedule, onStep }, this.starts(run)),
      ...(triesGiven
        ? [anneal({ ...annealing, schedule: local }, [{ key: keyFor(this.seed, run), poses: given }])]
        : []),
    ]);
    const unreported = sum(local.map(({ mutations }) => mutations));
    return this.onHost(() => ({
      solutions: this.distinct(
        ends.flatMap(({ walkers }) => walkers).sort(byBest),
        run > 0 ? keptSolutions : calibrators,
      ),
      unguided: this.distinct(run > 0 ? ends[0].unguided : [], keptUnguided),
      evaluations: evaluations + unreported,
      unreported,
    }));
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
    await this.report(`${nameOf(run)}: done`, 0, solutions[0].poses, {
      temperature: 0,
      tried: outcome.unreported,
      accepted: 0,
      complete: 0,
    });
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
    const { engine, pool } = this.context;
    this.plannedWidth = engine.width;
    const width = Math.max(engine.width, cpuWalkers(pool.size));
    const [least, most] = [this.expected - this.finished, Infinity].map((more) => runsAtOnce(this.effort, width, more));
    this.runs.keepTo(this.due, least, most);
  }

  async search(): Promise<void> {
    if (this.sampler.kind === 'local') this.state.calibration = [await this.rescore(this.given)];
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
