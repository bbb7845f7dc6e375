// For slow work that follows quick edits: one call runs at a time, and of those that wait only the newest is made.

/** A call that was passed over resolves to undefined. */
export function latestOnly<Arguments extends unknown[], Result>(
  task: (...args: Arguments) => Promise<Result>,
): (...args: Arguments) => Promise<{ value: Result } | undefined> {
  let running: Promise<unknown> = Promise.resolve();
  let newest = 0;
  return (...args) => {
    const ticket = ++newest;
    const result = running.then(async () => (ticket === newest ? { value: await task(...args) } : undefined));
    running = result.catch(() => {});
    return result;
  };
}
