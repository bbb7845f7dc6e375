// Divides a search's time among its stages, and that of the sampling between the back end and the host: everything else that
// threads do, such as clustering.
import type { Stage } from '../formats/project/summary';
import type { Checkpoint } from './checkpoint';

type Times = Pick<Checkpoint, 'stageSeconds' | 'annealSeconds' | 'samplingSeconds' | 'overlappedSeconds'>;

export const now = (): number => performance.now() / 1000;

export class Stopwatch {
  stage: Stage = 'prepare';
  /** It stands still meanwhile. Tick before this or the stage is changed. */
  paused = false;
  private since = now();
  private readonly busy = { backend: 0, host: 0 };

  constructor(private readonly times: Times) {}

  /** Brings the times up to date, and gives the seconds of the present stage. */
  tick(): number {
    const { times, busy, stage, since } = this;
    this.since = now();
    const passed = this.paused ? 0 : this.since - since;
    if (stage === 'sample') times.annealSeconds += passed;
    if (busy.backend > 0) times.samplingSeconds += passed;
    if (busy.backend > 0 && busy.host > 0) times.overlappedSeconds += passed;
    return (times.stageSeconds[stage] = (times.stageSeconds[stage] ?? 0) + passed);
  }

  /** Calls may overlap, and their time then counts once. */
  async time<T>(who: 'backend' | 'host', work: () => T | Promise<T>): Promise<T> {
    this.tick();
    this.busy[who]++;
    try {
      return await work();
    } finally {
      this.tick();
      this.busy[who]--;
    }
  }
}
