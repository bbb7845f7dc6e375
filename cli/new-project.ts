// `rigidsas new`: copies the files into a folder, writes the project, and says what was made of them.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { UserError } from '../core/errors';
import { baseName } from '../core/formats/names';
import { formatProject } from '../core/formats/project/project';
import { distinct, remarkLines } from '../core/model/diagnostics';
import { describeAdvice, describeAlternatives, describeLinks } from '../core/run/describe';
import { checkInputs } from '../core/run/load/load-inputs';
import type { Folder } from '../core/sasref/file-names';
import { newProject, type NewProject, type NewProjectOptions } from '../core/setup/new-project';
import { proposedHinges } from '../core/setup/propose-hinges';
import { firstClash, writeFiles, type Files } from '../main/store/folders';
import { INPUTS } from '../main/store/inputs';
import { companionsOf, pathsOf, withPaths } from '../core/formats/project/named-files';
import { safeName } from '../main/store/names';
import { PROJECT_FILE } from '../main/store/place';
import { commandLine } from './command-lines';
import { filesAt, openProject, readUserFile } from './files';
import { workingFolder } from './sasref/folder';

/** A control file's names start from its own folder or from the working one, or are those of files that were given. */
function folderOf(controlFile: string, given: readonly string[]): Folder {
  async function find(name: string): Promise<string | undefined> {
    for (const folder of [dirname(controlFile), '.']) {
      const found = await workingFolder(folder).find(name);
      if (found !== undefined) return resolve(folder, found);
    }
    const namesake = given.find((path) => baseName(path) === baseName(name));
    if (namesake !== undefined || !/^(?:[a-z]:|[/\\~])/i.test(name)) return namesake;
    // A full path is often that of another computer.
    const beside = await workingFolder(dirname(controlFile)).find(baseName(name));
    return beside && resolve(dirname(controlFile), beside);
  }
  return { find, read: readUserFile };
}

/** Different files of one name go to inputs/set-2/ and so on, as they do in the app. */
async function filesOf({ project, read }: NewProject): Promise<Files> {
  const [files, places]: [Files, Map<string, string>] = [new Map(), new Map()];
  for (const path of pathsOf(project)) {
    const bytes = await read(path);
    const placeIn = (set: number, name: string): string =>
      `${INPUTS}/${set > 1 ? `set-${set}/` : ''}${safeName(baseName(name))}`;
    let set = 1;
    while (Buffer.compare(files.get(placeIn(set, path)) ?? bytes, bytes) !== 0) set++;
    places.set(path, placeIn(set, path));
    files.set(placeIn(set, path), bytes);
    const companion = companionsOf(path, bytes).find((other) => existsSync(other));
    if (companion) files.set(placeIn(set, companion), await read(companion));
  }
  return files.set(PROJECT_FILE, Buffer.from(formatProject(withPaths(project, (path) => places.get(path)!))));
}

export function checkHoldsNoProject(folder: string): void {
  if (existsSync(join(folder, PROJECT_FILE)))
    throw new UserError(`${folder} already holds a project. Name another folder, or edit its ${PROJECT_FILE}.`);
}

export async function saveProject(folder: string, made: NewProject): Promise<void> {
  const files = await filesOf(made);
  const clash = await firstClash(folder, files);
  if (clash) throw new UserError(`${clash} is already there, and is another file. Name another folder.`);
  await writeFiles(folder, files);
}

export async function makeProject(
  folder: string,
  paths: readonly string[],
  options: NewProjectOptions,
): Promise<NewProject> {
  checkHoldsNoProject(folder);
  const given = await filesAt(paths);
  const made = await newProject(
    given,
    readUserFile,
    (file) =>
      folderOf(
        file,
        given.map(({ name }) => name),
      ),
    options,
  );
  await saveProject(folder, made);
  return made;
}

export async function writeNewProject(
  folder: string,
  paths: readonly string[],
  options: NewProjectOptions,
): Promise<void> {
  const made = await makeProject(folder, paths, options);
  const { project, read } = await openProject(folder);
  const { subunits, links, glycans, problems, inputs } = await checkInputs(project, read);
  const errors = problems.filter(({ severity }) => severity === 'error');
  const lines = [
    `Wrote ${join(folder, PROJECT_FILE)}, in ${project.symmetry}`,
    ...project.subunits.map(({ file, residues }, i) => `Subunit ${i + 1}: ${file}${residues ? `, ${residues}` : ''}`),
    ...describeLinks({ subunits: subunits.flatMap((body) => body ?? []), links: [...links, ...glycans] }),
    ...project.curves.map(({ file }, i) => `Curve ${i + 1}: ${file}`),
    ...(inputs ? [...describeAlternatives(inputs), ...remarkLines(proposedHinges(inputs))] : []),
    ...made.notes.map((text) => `Note: ${text}`),
    ...made.warnings.map((text) => `Warning: ${text}`),
    ...remarkLines(distinct(problems).filter(({ severity }) => severity === 'warning')),
    ...(inputs ? describeAdvice(inputs) : []),
    ...errors.map(({ message }) => `Before it can run: ${message}`),
    ...(inputs ? [`To run it:\n  ${commandLine('run', folder)}`] : []),
  ];
  console.log(lines.join('\n'));
}
