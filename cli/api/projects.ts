// The API's projects: making one, opening one and searching it.
import { rmdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { UserError } from '../../core/errors';
import { settingFault } from '../../core/formats/project/setting-faults';
import type { Summary } from '../../core/formats/project/summary';
import { projectSchema, type Project } from '../../core/model/settings';
import type { Progress } from '../../core/run/events';
import { loadInputs } from '../../core/run/load/load-inputs';
import { runProject as search } from '../../core/run/run-project';
import type { NewProjectOptions } from '../../core/setup/new-project';
import { releaseRun } from '../../main/store/run-claim';
import { openProject } from '../files';
import { makeProject } from '../new-project';
import { searchSymmetries, type OligomerComparison } from '../oligomers';
import { nodePlatform } from '../platform';
import { freshRunFolder, writerIn } from '../run-folder';

export interface LoadedProject {
  /** The content of project.json, with its defaults filled in. Changes affect later runs, and never the file. */
  settings: Project;
  /** The project's folder, as an absolute path. */
  readonly folder: string;
  /** Gives the bytes of a file that the settings name. */
  readonly read: (path: string) => Promise<Uint8Array>;
}

export type RunProgress = Omit<Progress, 'leader' | 'growing'>;

export interface RunOptions {
  /** A folder that holds no results yet. By default, a new one in the project's results/. */
  out?: string;
  /** Ends the search early. The run still resolves, with the best so far. */
  signal?: AbortSignal;
  /** Called at most about ten times a second. */
  onProgress?: (progress: RunProgress) => void;
  /** Called with each line of run.log. */
  onLog?: (line: string) => void;
}

export interface RunResult {
  /** Where the results are, as an absolute path. The summary's paths are relative to it. */
  folder: string;
  summary: Summary;
}

export interface CreatedProject extends LoadedProject {
  /** What was decided for the user, and what is in doubt. */
  notes: string[];
  warnings: string[];
}

export interface OligomerOptions extends Pick<RunOptions, 'signal'> {
  /** Those to compare, or one to compare with the project's. By default, all that the curve's mass allows. */
  symmetries?: string[];
  /** In place of the quick search that each gets. */
  search?: Partial<Project['search']>;
}

/** Settings from a program are held to the same ranges as those from a file. */
export function checked(settings: unknown): Project {
  const result = projectSchema.safeParse(settings);
  if (!result.success) throw new UserError(settingFault(result.error, settings).message);
  return result.data;
}

/** Opens a project by its JSON file, or by the folder that holds its project.json. */
export async function loadProject(path: string): Promise<LoadedProject> {
  const { project, folder, read } = await openProject(path);
  return { settings: project, folder, read };
}

/** Searches, and writes the files that `rigidsas run` writes. Earlier results are never overwritten. */
export async function runProject(project: LoadedProject, options?: RunOptions): Promise<RunResult> {
  const { out, signal, onProgress, onLog } = options ?? {};
  const inputs = await loadInputs(checked(project.settings), project.read);
  const folder = await freshRunFolder(project.folder, out && resolve(out));
  try {
    const summary = await search(inputs, nodePlatform(), { signal, onProgress, onLog, write: writerIn(folder) });
    return { folder, summary };
  } finally {
    await releaseRun(folder);
    // Only an empty folder can be removed in this way: that of a run that never began.
    if (out === undefined) await rmdir(folder).catch(() => undefined);
  }
}

/** Makes a project in a folder from whatever files there are, as `rigidsas new` does. */
export async function createProject(
  folder: string,
  files: string[],
  options?: NewProjectOptions,
): Promise<CreatedProject> {
  const { symmetry, glycans, d2o = [], hinges, ...others } = options ?? {};
  checked({
    symmetry,
    glycans: glycans && [{ residue: '', tree: glycans }],
    curves: d2o.map((one) => ({ file: '-', d2o: one })),
  });
  const stray = Object.keys(others).find(
    (key) => !['assembly', 'flexible', 'whole', 'cut', 'addMissing'].includes(key),
  );
  if (stray)
    throw new UserError(
      `createProject has no option "${stray}". Its options are those of rigidsas new, in camel case.`,
    );
  const excluded = (['flexible', 'whole', 'cut', 'addMissing'] as const).find((key) => others[key]);
  if (hinges && (excluded || symmetry || glycans))
    throw new UserError(
      `hinges cannot go with ${excluded ?? (symmetry ? 'symmetry' : 'glycans')}. Leave out one of them.`,
    );
  const { notes, warnings } = await makeProject(folder, files, options ?? {});
  return { ...(await loadProject(folder)), notes, warnings };
}

/** Searches a project in several symmetries and ranks them, as `rigidsas oligomers` does. Each search is saved in its results/. */
export async function oligomers(project: LoadedProject, options?: OligomerOptions): Promise<OligomerComparison> {
  const { symmetries, search: flags = {}, signal } = options ?? {};
  for (const symmetry of symmetries ?? []) checked({ symmetry });
  checked({ search: flags });
  return searchSymmetries({ ...project, project: checked(project.settings) }, { ...flags, symmetries }, { signal });
}
