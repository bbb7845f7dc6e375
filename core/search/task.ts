// What a stage of a search is given to be watched and steered by. After the `Task` of Mol*.

export interface Task {
  /** It aborts when the stage must end with what it has: at a stop, or once its share of the time budget is spent. */
  readonly signal: AbortSignal;
  /** Whether that is to be expected, so that a rough result should come first. */
  readonly hasDeadline: boolean;
  /** Whether the work came to its own end. It is given up, with all its jobs in the workers, when the signal aborts. */
  finishes(work: () => Promise<unknown>): Promise<boolean>;
  /** `fraction` estimates how much of this stage is done. */
  update(activity: string, fraction: number): void;
  /** What the work gives, or gave before the search was killed. It must be plain data, and the key always mean the same work. */
  remember<T>(key: string, work: () => Promise<T>): Promise<T>;
}
