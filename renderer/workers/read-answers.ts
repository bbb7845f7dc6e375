// Reads a control file, or a project's own file, against files that the user chose, which come without their folders.
import { UserError } from '../../core/errors';
import { baseName, type NamedBytes } from '../../core/formats/names';
import type { Folder } from '../../core/sasref/file-names';
import type { ImportedAnswers } from '../../core/sasref/import';
import { importControlFile } from '../../core/setup/import-control-file';

/** The project names each file as `files` does. */
export function readAnswers(answers: NamedBytes, files: readonly NamedBytes[]): Promise<ImportedAnswers> {
  const asked = new Map<string, string>();
  const folderOf = (path: string): string => path.slice(0, -baseName(path).length).replace(/^\.[\\/]/, '');
  const named = (path: string): NamedBytes | undefined =>
    files.find(({ name }) => baseName(name) === baseName(path)) ??
    files.find(({ name }) => baseName(name).toLowerCase() === baseName(path).toLowerCase());
  const folder: Folder = {
    async find(path) {
      const found = named(path)?.name;
      if (found === undefined) return undefined;
      const earlier = asked.get(found) ?? path;
      if (folderOf(earlier) !== folderOf(path)) {
        throw new UserError(
          `${answers.name} names both ${earlier} and ${path}, which cannot be told apart without their folders. Rename one, here and in that file.`,
        );
      }
      asked.set(found, path);
      return found;
    },
    async read(path) {
      const file = named(path);
      if (!file)
        throw new UserError(`${baseName(path)}: there is no such file among those chosen.`, { code: 'absent-file' });
      return file.bytes;
    },
  };
  return importControlFile(answers, folder);
}
