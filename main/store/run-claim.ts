// Marks a run folder as being written, so that others can tell a live run from a crashed one.
import { readFileSync, rmSync } from 'node:fs';
import { readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { UserError } from '../../core/errors';
import { codeOf, ifPresent, onDisk } from './disk-errors';
import { withLock } from './lock';

const HEARTBEAT_MS = 10_000;
/** A process on another machine, or one whose number has been reused, is known to be gone only by its silence. */
const SILENCE_MS = 120_000;

const markOf = (runFolder: string) => join(resolve(runFolder), '.running');
const heartbeats = new Map<string, NodeJS.Timeout>();
const signature = () => `${process.pid} ${hostname()}\n`;

/** After a long silence, as when the machine slept, the mark may be that of another process. */
function removeOwn(mark: string): void {
  try {
    if (readFileSync(mark, 'utf8') === signature()) rmSync(mark);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
}

process.once('exit', () => heartbeats.forEach((_, mark) => removeOwn(mark)));

function processExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

export async function isRunning(runFolder: string): Promise<boolean> {
  const mark = markOf(runFolder);
  if (heartbeats.has(mark)) return true;
  const stats = await ifPresent(stat(mark));
  if (!stats || Date.now() - stats.mtimeMs > SILENCE_MS) return false;
  const [, pid, host] = /^(\d+) (.*)\n/.exec((await ifPresent(readFile(mark, 'utf8'))) ?? '') ?? [];
  return pid !== undefined && (host !== hostname() || processExists(Number(pid)));
}

/** The claim lasts until `releaseRun`, or until this process ends. */
export async function claimRun(runFolder: string): Promise<void> {
  const mark = markOf(runFolder);
  const busy = new UserError(`${runFolder} is being written by another search. Stop that one first, or let it finish.`);
  const takeOver = async () => {
    const marked = await ifPresent(stat(mark));
    if (await isRunning(runFolder)) throw busy;
    if (marked) await rm(mark, { force: true });
    await writeFile(mark, signature(), { flag: 'wx' }).catch((error) => {
      throw codeOf(error) === 'EEXIST' ? busy : error;
    });
  };
  // Without the lock, a second process could take the new mark for the stale one that it has just seen, and remove it.
  await withLock(mark, () => onDisk('write to', runFolder, takeOver));
  const beat = () => utimes(mark, new Date(), new Date()).catch(() => undefined);
  heartbeats.set(mark, setInterval(beat, HEARTBEAT_MS).unref());
}

export async function releaseRun(runFolder: string): Promise<void> {
  const mark = markOf(runFolder);
  clearInterval(heartbeats.get(mark));
  if (heartbeats.delete(mark)) removeOwn(mark);
}
