// Runs a search with its display, and turns Ctrl-C or a scheduler's signal into an orderly stop.
import type { RunControl } from '../core/run/events';
import { displayOn } from './progress';

const SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

export async function interruptibly<T>(
  search: (control: Pick<RunControl, 'signal' | 'onLog' | 'onProgress'>) => Promise<T>,
): Promise<T> {
  const display = displayOn(process.stdout);
  const stopper = new AbortController();
  const handlers = Object.entries(SIGNALS).map(([signal, code]) => {
    const handler = (): void => {
      // Files are written whole or not at all, so a second signal may end the process at once.
      if (stopper.signal.aborted) process.exit(code);
      process.exitCode = code;
      display.onLog('Stopping, and keeping the best so far. Press Ctrl-C again to quit at once.');
      stopper.abort();
    };
    process.on(signal, handler);
    return () => process.off(signal, handler);
  });
  try {
    return await search({ signal: stopper.signal, onLog: display.onLog, onProgress: display.onProgress });
  } finally {
    for (const remove of handlers) remove();
    display.close();
  }
}
