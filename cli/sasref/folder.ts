// The files that the dialog reads from the working folder, and those that it writes under its prefix.
import { constants } from 'node:fs';
import { access, readdir, realpath, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { UserError } from '../../core/errors';
import type { Project } from '../../core/model/settings';
import type { Folder } from '../../core/sasref/file-names';
import { onDisk } from '../../main/store/disk-errors';
import { withPaths } from '../../core/formats/project/named-files';
import { readUserFile } from '../files';

const statOf = (path: string) => stat(path, { bigint: true }).catch(() => undefined);
const folded = (name: string): string => name.normalize('NFKC').toLowerCase();
export const withHome = (name: string): string => name.replace(/^~(?=[/\\])/, homedir);

/** Two paths have the same identity if they lead to one file, through links too. */
async function identityOf(path: string): Promise<string | undefined> {
  const entry = await statOf(path);
  return entry && (entry.ino ? `${entry.dev} ${entry.ino}` : realpath(path));
}

/** The name may come from Windows, with its backslashes and letter case, or from a shell, with escaped blanks. */
async function findIn(folder: string, name: string): Promise<string | undefined> {
  const isFile = async (path: string) => (await statOf(resolve(folder, path)))?.isDirectory() === false;
  const paths = [name, name.replace(/\\(?=\W)/g, ''), name.replaceAll('\\', '/')].map(withHome);
  for (const path of paths) if (await isFile(path)) return path;
  const [parent, wanted] = [dirname(paths[2]), folded(basename(paths[2]))];
  const alike = (await readdir(resolve(folder, parent)).catch(() => [])).filter((entry) => folded(entry) === wanted);
  return alike.length === 1 && (await isFile(join(parent, alike[0]))) ? join(parent, alike[0]) : undefined;
}

interface WorkingFolder extends Folder {
  /** Throws unless files can be written under this prefix. */
  checkPrefix(prefix: string): Promise<void>;
  /** Throws if one of these paths is a file that was read. */
  checkSpared(paths: readonly string[]): Promise<void>;
}

export function workingFolder(folder: string): WorkingFolder {
  const inputs = new Set<string | undefined>();
  return {
    find: (name) => findIn(folder, name),
    async read(path) {
      const bytes = await readUserFile(resolve(folder, path));
      inputs.add(await identityOf(resolve(folder, path)));
      return bytes;
    },
    async checkPrefix(prefix) {
      const parent = dirname(resolve(folder, withHome(prefix)));
      await onDisk('write in', parent, () => access(parent + sep, constants.W_OK));
    },
    async checkSpared(paths) {
      for (const path of paths) {
        const identity = await identityOf(resolve(folder, path));
        if (identity === undefined || !inputs.has(identity)) continue;
        throw new UserError(
          `${path} is one of the inputs, and the results would replace it. Give another log file name.`,
        );
      }
    },
  };
}

/** The project with its paths, which start from the folder `from`, as a file in the folder `to` must give them. */
export async function movedProject(project: Project, from: string, to: string): Promise<Project> {
  const [origin, home] = await Promise.all([from, to].map((folder) => realpath(folder)));
  const path = (name: string): string =>
    (isAbsolute(name) ? name : relative(home, resolve(origin, name))).replaceAll(sep, '/');
  return withPaths(project, path);
}
