// Writes the report of a run that is on disk, and its scripts for molecular viewers.
import { existsSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isUserError, UserError } from '../../core/errors';
import { RESULTS, SUMMARY_FILE, type Summary } from '../../core/formats/project/summary';
import { decodeText } from '../../core/formats/text';
import type { Project } from '../../core/model/settings';
import { PROGRAM } from '../../core/program';
import { renderReport } from '../../core/report';
import { viewerScripts } from '../../core/report/viewer-scripts';
import type { ReadText } from '../../core/report/words';
import { writeAtomic } from './atomic';
import { onDisk } from './disk-errors';
import { makeFolder, placeOf, readProjectFile } from './place';
import { readProject } from './project-file';
import { listRuns } from './runs';

async function findRun(path: string): Promise<string> {
  const folder = (await onDisk('open', path, () => stat(path))).isDirectory() ? path : dirname(path);
  if (existsSync(join(folder, SUMMARY_FILE))) return folder;
  const newest = (await listRuns(folder)).find((run) => run.result);
  if (newest) return join(folder, RESULTS, newest.name);
  throw new UserError(
    `${folder} holds no ${SUMMARY_FILE} and no search with a result. Give a folder that "rigidsas run" wrote.`,
  );
}

async function madeFrom<T>(folder: string, make: (summary: Summary, readText: ReadText) => Promise<T>): Promise<T> {
  // A summary may have come from someone else, so its paths are kept within its folder like a project's.
  const place = placeOf(join(await realpath(folder), SUMMARY_FILE), false);
  const readText = async (name: string) => decodeText(await readProjectFile(place, name), name);
  const json = await readText(SUMMARY_FILE);
  try {
    const summary: Summary = JSON.parse(json);
    if (summary.formatVersion !== 1) throw new RangeError('Another format');
    return await make(summary, readText);
  } catch (cause) {
    if (isUserError(cause)) throw cause;
    const message = `${join(folder, SUMMARY_FILE)} is damaged, or is not from ${PROGRAM.name} ${PROGRAM.version} or earlier.`;
    throw new UserError(`${message} Restore it, or use the version that wrote it.`, { cause });
  }
}

/**
 * The name and description that the search's project has now. Undefined where it is in none, or where several projects share
 * the folder and another may have made it.
 */
async function presentTitle(run: string, summary: Summary): Promise<Pick<Project, 'name' | 'description'> | undefined> {
  const results = dirname(await realpath(run));
  if (basename(results) !== RESULTS) return undefined;
  const home = dirname(results);
  const files = (await readdir(home)).filter((name) => /^[^.].*\.json$/.test(name));
  const read = await Promise.allSettled(files.map((name) => readProject(placeOf(join(home, name), false))));
  const projects = read.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value.project : []));
  const [own, other] = projects.length > 1 ? projects.filter(({ name }) => name === summary.project.name) : projects;
  return own && !other ? { name: own.name, description: own.description } : undefined;
}

/** Gives their paths. */
export async function writeViewerScripts(path: string): Promise<string[]> {
  const folder = await findRun(path);
  const { scripts } = await madeFrom(folder, viewerScripts);
  for (const script of scripts) await writeAtomic(join(folder, script.path), script.text);
  return scripts.map((script) => join(folder, script.path));
}

/** `path` is a run's folder, a project's folder, or a file in either. Gives the path of the report. */
export async function writeReport(path: string, out?: string): Promise<string> {
  const folder = await findRun(path);
  const html = await madeFrom(folder, async (summary, readText) =>
    renderReport({ ...summary, project: { ...summary.project, ...(await presentTitle(folder, summary)) } }, readText),
  );
  const target = out ?? join(folder, 'report.html');
  await makeFolder(dirname(target));
  await writeAtomic(target, html);
  return target;
}
