// One writer at a time, within this process and between processes. A lock is a hidden folder, since making one is atomic on
// network disks too. proper-lockfile does the same, but lets two processes take over one stale lock, and catches signals.
import { mkdir, rmdir, stat, utimes } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../core/errors';
import { codeOf, ifPresent, onDisk } from './disk-errors';

/** The lock of a process that was killed is taken over after this long. A live holder keeps renewing it. */
const STALE_MS = 5000;
const RENEWAL_MS = 1000;
const PATIENCE_MS = 30_000;

const isStale = async (lock: string) => Date.now() - ((await ifPresent(stat(lock)))?.mtimeMs ?? Infinity) > STALE_MS;

/** False if it is held. */
const tryLock = (lock: string): Promise<boolean> =>
  mkdir(lock).then(
    () => true,
    (error) => (codeOf(error) === 'EEXIST' ? false : Promise.reject(error)),
  );

/** Under a lock of its own, or the slower of two that found a lock stale would remove the new lock of the quicker. */
async function removeIfStale(lock: string): Promise<void> {
  if (!(await isStale(lock))) return;
  const removal = `${lock}.removal`;
  if (!(await tryLock(removal))) return removeIfStale(removal);
  try {
    if (await isStale(lock)) await ifPresent(rmdir(lock));
  } finally {
    await ifPresent(rmdir(removal));
  }
}

/** `path` need not exist, but its folder must. */
export async function withLock<T>(path: string, action: () => Promise<T>): Promise<T> {
  const lock = join(dirname(path), `.${basename(path)}.lock`);
  await onDisk('write', path, async () => {
    for (const end = Date.now() + PATIENCE_MS; !(await tryLock(lock)); await sleep(5 + 20 * Math.random())) {
      if (Date.now() > end)
        throw new UserError(`Another program has held ${path} for a long time. Close it, and try again.`);
      await removeIfStale(lock);
    }
  });
  let renewed = Date.now();
  // After a longer silence, as when the machine slept, the lock may be that of another process.
  const isOwn = () => Date.now() - renewed < STALE_MS;
  const renew = () => {
    if (!isOwn()) return;
    renewed = Date.now();
    utimes(lock, new Date(), new Date()).catch(() => undefined);
  };
  // At once too, since the clock of a network disk may be behind.
  renew();
  const renewal = setInterval(renew, RENEWAL_MS).unref();
  try {
    return await action();
  } finally {
    clearInterval(renewal);
    if (isOwn()) await rmdir(lock).catch(() => undefined);
  }
}
