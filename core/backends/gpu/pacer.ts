// Chooses how many mutations a dispatch takes, so that it is short enough to keep the desktop responsive.
//
// Nothing is read back to learn whether the walkers have had their successes. A finished walker returns at once, so
// dispatches become quick, their length grows, and the step's remaining mutations are covered in a few empty ones.

const AIM_MILLISECONDS = 30;
/** A dispatch is at most this many times as long as the last one that was timed. */
const GROWTH = 4;
/** New walkers open with this share of what suited the last to join: a hotter step rejects less early, and costs more. */
const CAUTION = 0.25;

export interface Paced {
  readonly mutations: number;
  /** Call this when the dispatch has ended. */
  ended(): void;
}

export class Pacer {
  private opening = { walkers: 1, length: 1 };
  private length = 1;
  private joins = 0;
  private previous = { mutations: 0, start: -Infinity, end: -Infinity };

  constructor(private readonly now: () => number = () => performance.now()) {}

  /** For a dispatch that is about to be queued, of at most `most` mutations. `joined` says that some walkers are new. */
  next(walkers: number, most: number, joined: boolean, least = 1): Paced {
    if (joined) {
      this.joins++;
      this.length = this.opening.length * Math.min(1, this.opening.walkers / walkers);
    }
    const [joins, queued, mutations] = [
      this.joins,
      this.now(),
      Math.min(most, Math.max(least, Math.floor(this.length))),
    ];
    const ended = (): void => {
      const { previous } = this;
      const [start, end] = [Math.max(queued, previous.end), this.now()];
      const within = (count: number, since: number): number => (count * AIM_MILLISECONDS) / Math.max(0.1, end - since);
      // Also timed with the one before it, because a browser or a busy thread may report both at once.
      const both = queued < previous.end ? within(previous.mutations + mutations, previous.start) : Infinity;
      const fitting = Math.min(within(mutations, start), both);
      if (joins === this.joins) this.length = Math.min(fitting, GROWTH * mutations);
      // Only then are the walkers sure to be running.
      if (joined) this.opening = { walkers, length: CAUTION * fitting };
      this.previous = { mutations, start, end };
    };
    return { mutations, ended };
  }
}
