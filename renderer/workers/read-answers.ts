// Reads a control file, or a project's own file, against files that the user chose, which come without their folders.
import { UserError } from '../../core/errors';
import { importAnswers, type ImportedAnswers } from '../../core/sasref/import';
import { pathsOf, withPaths } from '../../core/formats/project/named-files';
import { looksLikeProject, parseProject } from '../../core/formats/project/project';
import type { Project } from '../../core/model/settings';
import type { Folder } from '../../core/sasref/file-names';
import { baseName, type NamedBytes } from '../../core/formats/names';

function kindOf(
  { subunits, curves, contacts, crossLinks }: Project,
  path: string,
): ImportedAnswers['files'][number]['kind'] {
  if (subunits.some(({ file }) => file === path)) return 'subunit';
  if (curves.some(({ file }) => file === path)) return 'curve';
  return path === contacts?.file ? 'contacts' : path === crossLinks?.file ? 'cross-links' : 'profile';
}

async function importProject({ name, bytes }: NamedBytes, folder: Folder): Promise<ImportedAnswers> {
  const project = parseProject(bytes, name);
  const found = new Map<string, string | undefined>();
  for (const path of pathsOf(project)) found.set(path, await folder.find(path));
  const files = [...found].map(([name, path]) => ({
    kind: kindOf(project, name),
    name,
    path: path ?? name,
    found: path !== undefined,
  }));
  return { project: withPaths(project, (path) => found.get(path) ?? path), files, notes: [], warnings: [] };
}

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
  return looksLikeProject(answers.name, answers.bytes)
    ? importProject(answers, folder)
    : importAnswers(answers.bytes, answers.name, folder);
}
