// Calls into a worker that fail, rather than hang, when the worker dies.
import { wrap, type Remote } from 'comlink';

export interface Connection<Service> {
  call<T>(task: (service: Remote<Service>) => Promise<T>): Promise<T>;
  isAlive(): boolean;
  terminate(): void;
}

export function workerError(event: ErrorEvent): Error {
  return new Error(`A background task stopped unexpectedly${event.message ? `: ${event.message}` : '.'}`);
}

export function connectWorker<Service>(worker: Worker): Connection<Service> {
  const service = wrap<Service>(worker);
  const waiting = new Set<(error: Error) => void>();
  let failure: Error | undefined;
  const fail = (error: Error): void => {
    failure = error;
    for (const reject of waiting) reject(error);
  };
  worker.addEventListener('error', (event) => fail(workerError(event)));
  return {
    call: (task) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        waiting.add(reject);
        task(service)
          .then(resolve, reject)
          .finally(() => waiting.delete(reject));
      }),
    isAlive: () => failure === undefined,
    terminate() {
      worker.terminate();
      fail(new Error('The background task was ended.'));
    },
  };
}
