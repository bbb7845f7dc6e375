// One writer at a time, within this process and between processes.
import { basename, dirname, join } from 'node:path';
import { lock } from 'proper-lockfile';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../core/errors';
import { codeOf, onDisk } from './disk-errors';

/** The lock of a process that was killed is taken over after this long. A live holder keeps renewing it. */
const STALE_MS = 5000;
const PATIENCE_MS = 30_000;

// Node ignores this signal, so that a write past the account's file size limit is an error. proper-lockfile would
// make it fatal again, unless another listener is there.
process.on('SIGXFSZ', () => undefined);

async function acquire(path: string): Promise<() => Promise<void>> {
  const lockfilePath = join(dirname(path), `.${basename(path)}.lock`);
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(5 + 20 * Math.random())) {
    try {
      // By default a lock that is lost, as when the machine sleeps, would throw from a timer and end the process.
      return await lock(path, { lockfilePath, realpath: false, stale: STALE_MS, onCompromised: () => undefined });
    } catch (error) {
      if (codeOf(error) !== 'ELOCKED') throw error;
    }
  }
  throw new UserError(`Another program has held ${path} for a long time. Close it, and try again.`);
}

/** `path` need not exist, but its folder must. */
export async function withLock<T>(path: string, action: () => Promise<T>): Promise<T> {
  const release = await onDisk('write', path, () => acquire(path));
  try {
    return await action();
  } finally {
    await release().catch(() => undefined);
  }
}
