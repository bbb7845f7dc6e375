// Whole folders of files, held in memory on their way between projects, zips and the example.
import { lstat, readdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { UserError } from '../../core/errors';
import { writeAtomic } from './atomic';
import { ifPresent, onDisk } from './disk-errors';
import { makeFolder } from './place';

/** By paths with forward slashes, relative to one folder. */
export type Files = Map<string, Uint8Array>;

/** Hidden files are the store's own records, or a system's litter. They never travel with a project. */
export const isHidden = (path: string): boolean => /(^|\/)(\.|__MACOSX(\/|$))/.test(path);

/** The ordinary files below `folder`/`below`, relative to `folder`. Links and hidden files are passed over. */
export async function listFiles(folder: string, below = ''): Promise<string[]> {
  const paths: string[] = [];
  const here = join(folder, below);
  for (const entry of (await onDisk('read', here, () => ifPresent(readdir(here, { withFileTypes: true })))) ?? []) {
    const path = below ? `${below}/${entry.name}` : entry.name;
    if (isHidden(entry.name)) continue;
    if (entry.isFile()) paths.push(path);
    if (entry.isDirectory()) paths.push(...(await listFiles(folder, path)));
  }
  return paths.sort();
}

/** The first of `files` whose place in `folder` is taken by something else. */
export async function firstClash(folder: string, files: Files): Promise<string | undefined> {
  for (const [name, bytes] of files) {
    const path = join(folder, name);
    const isSame = await onDisk('read', path, async () => {
      const stats = await ifPresent(lstat(path));
      return !stats || (stats.isFile() && stats.size === bytes.length && (await readFile(path)).equals(bytes));
    });
    if (!isSame) return path;
  }
  return undefined;
}

/** Never replaces a different file. Each is checked in its turn, since on some disks "A" and "a" are one name. */
export async function writeFiles(folder: string, files: Files): Promise<void> {
  for (const [name, bytes] of files) {
    if (await firstClash(folder, new Map([[name, bytes]]))) {
      throw new UserError(`Two different files would both be called ${name} on this disk. Rename one of them.`);
    }
    await makeFolder(dirname(join(folder, name)));
    await writeAtomic(join(folder, name), bytes);
  }
}
