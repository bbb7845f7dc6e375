// The project that one file describes: a control file of SASREF, SASREFCV or CORAL, or a project's own file.
import type { NamedBytes } from '../formats/names';
import { pathsOf, withPaths } from '../formats/project/named-files';
import { looksLikeProject, parseProject } from '../formats/project/project';
import type { Project } from '../model/settings';
import type { Folder } from '../sasref/file-names';
import { importAnswers, type ImportedAnswers } from '../sasref/import';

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

/** The project names each file as `folder` finds it. */
export const importControlFile = (file: NamedBytes, folder: Folder): Promise<ImportedAnswers> =>
  looksLikeProject(file.name, file.bytes) ? importProject(file, folder) : importAnswers(file.bytes, file.name, folder);
