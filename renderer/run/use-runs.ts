// Follows runs that another window or the command line may change.
import { useEffect } from 'react';
import { noteRunsChanged, useQueue } from './queue';

/** How often a run that another process is making is looked at. */
const LOOK_AGAIN_MS = 3000;

/** Changes whenever lists of runs should be read again. */
export function useRunChanges(): number {
  useEffect(() => {
    addEventListener('focus', noteRunsChanged);
    return () => removeEventListener('focus', noteRunsChanged);
  }, []);
  return useQueue((queue) => queue.changes);
}

export function useLookingAgain(isRunning: boolean): void {
  useEffect(() => {
    const timer = isRunning ? setInterval(noteRunsChanged, LOOK_AGAIN_MS) : undefined;
    return () => clearInterval(timer);
  }, [isRunning]);
}
