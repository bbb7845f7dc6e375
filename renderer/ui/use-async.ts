// The outcome of asynchronous work, as React state.
import { useEffect, useState } from 'react';
import { messageOf } from '../../core/errors';

interface Outcome<T> {
  value?: T;
  error?: string;
  /** The work is under way. `value` and `error` are then those of the work before it. */
  pending: boolean;
}

/** Runs `task` whenever it changes, so wrap it in useCallback. */
export function useAsync<T>(task: () => Promise<T>): Outcome<T> {
  const [done, setDone] = useState<{ task?: unknown; value?: T; error?: string }>({});
  useEffect(() => {
    let current = true;
    task().then(
      (value) => current && setDone({ task, value }),
      (error) => current && setDone({ task, error: messageOf(error) }),
    );
    return () => void (current = false);
  }, [task]);
  return { value: done.value, error: done.error, pending: done.task !== task };
}
