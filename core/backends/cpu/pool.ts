// Worker threads that take jobs from one queue.
import { wrap, type Remote } from 'comlink';
import { UserError } from '../../errors';
import type { Platform, WorkerHandle } from '../platform';

interface Thread<Service> {
  readonly handle: WorkerHandle;
  readonly remote: Remote<Service>;
  /** Set while it works on a job that was cancelled. */
  overdue?: ReturnType<typeof setTimeout>;
}

type Job<Service, T> = (remote: Remote<Service>) => Promise<T>;

/** In ms. A cancelled job that ends within this costs less than a new thread. */
const PATIENCE = 200;

export class Pool<Service> {
  private readonly threads = new Set<Thread<Service>>();
  private readonly idle: Thread<Service>[];
  private readonly waiting: ((thread: Thread<Service>) => void)[] = [];
  private readonly pending = new Set<(error: unknown) => void>();
  /** What each thread has been given, for one that takes another's place. */
  private readonly setUp: Job<Service, void>[] = [];
  private cancellations = 0;
  private failure?: Error;

  /** No job begins while `whilePaused` is pending. */
  constructor(
    private readonly platform: Platform,
    readonly size: number,
    private readonly whilePaused?: () => Promise<void>,
  ) {
    this.idle = Array.from({ length: size }, () => this.spawn());
  }

  private spawn(): Thread<Service> {
    const handle = this.platform.spawnWorker();
    const thread = { handle, remote: wrap<Service>(handle.endpoint) };
    this.threads.add(thread);
    handle.onFailure((cause) => {
      if (!this.threads.has(thread)) return;
      this.fail(new UserError(`A worker thread stopped: ${cause.message}. If memory ran out, try fewer threads.`));
    });
    return thread;
  }

  private retire(thread: Thread<Service>): void {
    clearTimeout(thread.overdue);
    this.threads.delete(thread);
    thread.handle.terminate();
  }

  private release(thread: Thread<Service>): void {
    clearTimeout(thread.overdue);
    thread.overdue = undefined;
    if (!this.threads.has(thread)) return;
    const next = this.waiting.shift();
    if (next) next(thread);
    else this.idle.push(thread);
  }

  private async replace(thread: Thread<Service>): Promise<void> {
    this.retire(thread);
    const fresh = this.spawn();
    try {
      for (const job of this.setUp) await job(fresh.remote);
      this.release(fresh);
    } catch (error) {
      this.fail(error as Error);
    }
  }

  private fail(error: Error): void {
    this.failure ??= error;
    for (const reject of this.pending) reject(this.failure);
  }

  /** A dead worker never answers, so its death must end the wait. */
  private watch<T>(start: () => Promise<T>): Promise<T> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      this.pending.add(reject);
      start()
        .then(resolve, reject)
        .finally(() => this.pending.delete(reject));
    });
  }

  /** Runs a job on the next free worker, unless the signal has aborted by then. */
  run<T>(job: Job<Service, T>, signal?: AbortSignal): Promise<T> {
    const { cancellations } = this;
    return this.watch(async () => {
      signal?.throwIfAborted();
      const thread = this.idle.pop() ?? (await new Promise<Thread<Service>>((resolve) => this.waiting.push(resolve)));
      try {
        await this.whilePaused?.();
        signal?.throwIfAborted();
        if (cancellations !== this.cancellations) throw new Error('The job was cancelled.');
        return await job(thread.remote);
      } finally {
        this.release(thread);
      }
    });
  }

  async onEach(job: Job<Service, void>): Promise<void> {
    this.setUp.push(job);
    await this.watch(() => Promise.all([...this.threads].map(({ remote }) => job(remote))));
  }

  /** Rejects every job at once, begun or not. A thread that does not soon come back from its own is replaced. */
  cancel(reason: unknown): void {
    this.cancellations++;
    for (const reject of this.pending) reject(reason);
    this.pending.clear();
    this.waiting.length = 0;
    for (const thread of this.threads)
      if (!this.idle.includes(thread)) thread.overdue ??= setTimeout(() => void this.replace(thread), PATIENCE);
  }

  close(): void {
    this.fail(new Error('The pool is closed.'));
    for (const thread of this.threads) this.retire(thread);
  }
}
