// Writes a file whole or not at all, whenever the process dies or the disk fills.
import { randomBytes } from 'node:crypto';
import { lstat, open, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, ifPresent, onDisk } from './disk-errors';

/** A hidden name in `folder`, for something that is not whole yet. */
export const draftIn = (folder: string): string => join(folder, `.draft-${randomBytes(8).toString('hex')}`);

/** Clears away the drafts of processes that were killed. No write takes a day. */
export async function sweepDrafts(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    if (!/^\.draft-[0-9a-f]{16}$/.test(name)) continue;
    const stats = await ifPresent(lstat(join(folder, name)));
    if (stats && Date.now() - stats.mtimeMs > 86_400_000) {
      await rm(join(folder, name), { recursive: true }).catch(() => undefined);
    }
  }
}

/** On Windows a rename fails for as long as a reader, such as a virus scanner, holds either file. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (let wait = 10; ; wait *= 2) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (process.platform !== 'win32' || wait > 2000 || !['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error)))
        throw error;
      await sleep(wait);
    }
  }
}

/** Makes a rename outlast a power cut. Windows and some network disks cannot, and the file is whole without it. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

/** The folder must exist. A link at `path` is replaced, not followed. On failure the old file is as it was. */
export function writeAtomic(path: string, data: string | Uint8Array): Promise<void> {
  const draft = draftIn(dirname(path));
  return onDisk('write', path, async () => {
    const old = await ifPresent(lstat(path));
    const handle = await open(draft, 'wx');
    try {
      try {
        if (old?.isFile()) await handle.chmod(old.mode).catch(() => undefined);
        await handle.writeFile(data);
        await handle.sync();
      } finally {
        await handle.close();
      }
      await renamePatiently(draft, path);
    } catch (error) {
      await rm(draft, { force: true });
      throw error;
    }
    await syncFolder(dirname(path));
  });
}
