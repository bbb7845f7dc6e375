// Tries the library folder as a project would use it.
import { mkdtemp, readFile, rm, statfs } from 'node:fs/promises';
import { join } from 'node:path';
import { checked, type Check } from '../../core/run/doctor/checks';
import { counted } from '../../core/wording';
import { writeAtomic } from './atomic';
import { codeOf } from './disk-errors';
import { listPlaces } from './library';

/** `open` gives its path. The system's own messages name files, so a failure is told by its code. */
export const checkLibrary = (open: () => Promise<string>): Promise<Check> =>
  checked('Library folder', async () => {
    try {
      const library = await open();
      const folder = await mkdtemp(join(library, '.check-'));
      const file = join(folder, 'check');
      const text = await writeAtomic(file, 'written')
        .then(() => readFile(file, 'utf8'))
        .finally(() => rm(folder, { recursive: true }));
      if (text !== 'written') throw new Error();
      const [{ bavail, bsize }, { length }] = await Promise.all([statfs(library), listPlaces(library)]);
      return `It can be written, holds ${counted(length, 'project')}, and has ${((bavail * bsize) / 1e9).toFixed(1)} GB free.`;
    } catch (error) {
      const code = codeOf((error as Error).cause) ?? codeOf(error) ?? 'what was written did not come back';
      throw new Error(
        `It cannot be used (${code}). Check its permissions and the disk, or name another in RIGIDSAS_LIBRARY.`,
        { cause: error },
      );
    }
  });
