// The one control of a search's stages: progress, pause, stop, time budget and checkpoint.
import { formatExactly, parseExactly } from '../formats/project/exact-json';
import { STAGE_NAMES } from '../formats/project/plan-words';
import type { Stage } from '../formats/project/summary';
import type { Diagnostic } from '../model/diagnostics';
import type { Task } from '../search/task';
import { CHECKPOINT_FILE, type Checkpoint } from './checkpoint';
import type { Progress, RunControl } from './events';
import { now, Stopwatch } from './stopwatch';
import type { Timetable } from './timetable';

export const LOG_FILE = 'run.log';

/** In seconds, like the next two: between reports, and between those that have no news. */
const TICK = 0.1;
const LONGEST_SILENCE = 0.5;
const BETWEEN_SAVES = 3;
/** How long after a stop a stage may go on, to make something of what has been found. */
const GRACE: Partial<Record<Stage, number>> = { polish: 0.4, build: 1 };

export class Control {
  readonly stopwatch: Stopwatch;
  /** The first stage that a stop cut short. What follows it is of an unfinished search, and is not kept. */
  stoppedIn?: Stage;
  /** Gives up the jobs of a stage that must end. */
  onAbort?: (reason: unknown) => void;
  /** What it took to build the model in hand, if there is one. A grace that is shorter would finish nothing. */
  modelSeconds = 0;
  private progress: Omit<Progress, 'seconds'>;
  private part = 0;
  private hasNews = false;
  private reported = 0;
  private stoppedAt?: number;
  /** Whether work is under way that a task may give up. */
  private isInterruptible = false;
  private aborter = new AbortController();
  private saving: Promise<void> = Promise.resolve();
  private nextSave = 0;
  private readonly ticker = setInterval(() => this.tick(), 1000 * TICK);

  constructor(
    readonly checkpoint: Checkpoint,
    private readonly timetable: Timetable,
    private readonly host: RunControl,
  ) {
    // A resumed search prepares again, which is no more work done.
    checkpoint.stageSeconds.prepare = 0;
    this.stopwatch = new Stopwatch(checkpoint);
    const start = { fraction: 0, evaluations: 0, evaluationsPerSecond: 0 };
    this.progress = { phase: 'preparing', stage: 'prepare', stages: timetable.stages, activity: '', ...start };
    host.signal?.addEventListener('abort', this.watch);
  }

  close(): void {
    clearInterval(this.ticker);
    this.host.signal?.removeEventListener('abort', this.watch);
  }

  log(line: string): void {
    this.checkpoint.log.push(line);
    this.host.onLog?.(line);
  }

  warn(warning: Diagnostic): void {
    this.checkpoint.warnings.push(warning.message);
    this.checkpoint.diagnostics.push(warning);
    this.log(`Warning: ${warning.message}`);
  }

  /** It goes out with the next report. */
  show(change: Partial<Progress>): void {
    this.progress = { ...this.progress, ...change };
    this.hasNews = true;
  }

  report(part = this.part): void {
    const { fraction, secondsLeft } = this.timetable.estimate(this.stopwatch.stage, part);
    // The stages after a stop finish nothing.
    if (!this.stoppedIn) this.show({ fraction: Math.max(fraction, this.progress.fraction), secondsLeft });
    this.hasNews = false;
    this.reported = now();
    this.host.onProgress?.({ ...this.progress, seconds: this.timetable.seconds });
  }

  /** Keeps the time, and ends the stage when it is due. */
  private readonly watch = (): void => {
    const { stopwatch, host, aborter } = this;
    const spent = stopwatch.tick();
    if (host.signal?.aborted) this.stoppedAt ??= now();
    stopwatch.paused = this.stoppedAt === undefined && !!host.pause?.();
    const grace = GRACE[stopwatch.stage] ?? 0;
    const isOver = this.stoppedAt !== undefined && (grace < this.modelSeconds || now() >= this.stoppedAt + grace);
    if (aborter.signal.aborted || !(isOver || spent >= this.timetable.allowance(stopwatch.stage))) return;
    aborter.abort();
    // What a stage does after that work makes its result, and must not be lost.
    if (this.isInterruptible) this.onAbort?.(aborter.signal.reason);
  };

  private tick(): void {
    this.watch();
    if (this.hasNews || now() > this.reported + LONGEST_SILENCE) this.report();
  }

  /** Resolves at once unless the search is paused. */
  readonly whilePaused = async (): Promise<void> => {
    const { pause, signal } = this.host;
    const waiting = pause?.();
    if (!waiting || signal?.aborted) return;
    this.watch();
    let wake = (): void => {};
    const stopped = new Promise<void>((resolve) => signal?.addEventListener('abort', (wake = () => resolve())));
    await Promise.race([waiting, stopped]);
    signal?.removeEventListener('abort', wake);
    this.watch();
  };

  get isSaveDue(): boolean {
    return now() > this.nextSave;
  }

  /** `first` writes other files before the checkpoint. Saves take turns. */
  save(first?: () => Promise<void>): Promise<void> {
    this.nextSave = Infinity;
    return (this.saving = this.saving.then(async () => {
      const began = now();
      await first?.();
      this.stopwatch.tick();
      await this.host.write({ path: CHECKPOINT_FILE, text: JSON.stringify(this.checkpoint) });
      await this.host.write({ path: LOG_FILE, text: `${this.checkpoint.log.join('\n')}\n` });
      // A large model takes long to write, and must not slow the search.
      this.nextSave =
        first || this.stopwatch.stage !== 'sample' ? now() + Math.max(BETWEEN_SAVES, 50 * (now() - began)) : 0;
    }));
  }

  private taskFor(stage: Stage): Task {
    const { checkpoint, host } = this;
    const { signal } = this.aborter;
    return {
      signal,
      hasDeadline: !!host.signal?.aborted || this.timetable.allowance(stage) < Infinity,
      finishes: async (work) => {
        try {
          signal.throwIfAborted();
          this.isInterruptible = true;
          await work();
          return true;
        } catch (error) {
          if (!signal.aborted) throw error;
          if (host.signal?.aborted) this.stoppedIn ??= stage;
          return false;
        } finally {
          this.isInterruptible = false;
        }
      },
      update: (activity, fraction) => {
        if (signal.aborted) return;
        this.part = fraction;
        this.show({ activity });
      },
      remember: async <T>(key: string, work: () => Promise<T>) => {
        if (this.stoppedIn) return work();
        if (key in checkpoint.jobs) return parseExactly(checkpoint.jobs[key]) as T;
        const result = await work();
        checkpoint.jobs[key] = formatExactly(result);
        // A failed save is met by the next that is waited for.
        if (this.isSaveDue) this.save().catch(() => {});
        return result;
      },
    };
  }

  async stage<T>(stage: Stage, work: (task: Task) => T | Promise<T>): Promise<T> {
    await this.whilePaused();
    this.stopwatch.tick();
    this.stopwatch.stage = stage;
    this.aborter = new AbortController();
    this.part = 0;
    const phase = stage === 'prepare' ? 'preparing' : stage === 'sample' ? 'searching' : 'scoring';
    this.show({ phase, stage, activity: STAGE_NAMES[stage] });
    if (this.timetable.stages.includes(stage)) this.report();
    this.watch();
    return work(this.taskFor(stage));
  }

  /** A stage whose output the checkpoint keeps, so that it is done once. */
  async keptStage<T>(stage: Stage, work: (task: Task) => Promise<T>): Promise<T> {
    const { checkpoint } = this;
    const known = checkpoint.outputs[stage];
    if (known) return parseExactly(known) as T;
    if (!this.timetable.stages.includes(stage)) return work(this.taskFor(stage));
    let finished = true;
    const output = await this.stage(stage, (task) =>
      work({ ...task, finishes: async (some) => (await task.finishes(some)) || (finished = false) }),
    );
    if (!this.stoppedIn) {
      Object.assign(checkpoint, { outputs: { ...checkpoint.outputs, [stage]: formatExactly(output) }, jobs: {} });
      if (stage === 'states') delete checkpoint.state.pool;
      if (!finished) checkpoint.cutShort.push(stage);
    }
    if ((this.stoppedIn ?? stage) === stage) await this.save();
    return output;
  }
}
