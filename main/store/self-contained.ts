// Collects a project into one set of files that stands alone, for a zip or a duplicate.
import { basename, dirname } from 'node:path';
import { UserError } from '../../core/errors';
import { formatProject, recordedProject } from '../../core/formats/project/project';
import { RESULTS } from '../../core/formats/project/summary';
import { LIMITS, megabytes } from '../../core/model/limits';
import { projectSchema, type Project } from '../../core/model/settings';
import { isHidden, listFiles, type Files } from './folders';
import { INPUTS } from './inputs';
import { companionsOf, pathsOf, withPaths } from '../../core/formats/project/named-files';
import { safeName } from './names';
import { absoluteIn, locate, ownFolder, pathWithin, PROJECT_FILE, readProjectFile, type Place } from './place';
import { readProject } from './project-file';

/** The files of a run that hold its settings, and with them the paths of its inputs. */
const RUN_RECORD = /^results\/[^/]+\/(summary|checkpoint)\.json$/;

/** A project elsewhere on disk may share its folder with anything, so only what is known to be its own is taken. */
async function ownFiles(place: Place): Promise<string[]> {
  if (place.inLibrary) return (await listFiles(place.folder)).filter((path) => path !== PROJECT_FILE);
  for (const name of [INPUTS, RESULTS]) await ownFolder(place, name);
  return [...(await listFiles(place.folder, INPUTS)), ...(await listFiles(place.folder, RESULTS))];
}

/** Gives each named file its path in the copy. Files from one folder outside stay side by side, in a new folder. */
function relocator(place: Place, taken: readonly string[]): (path: string) => string {
  const homes = new Map<string, string>();
  let number = 0;
  return (path) => {
    const absolute = absoluteIn(place, path);
    const within = pathWithin(place.folder, absolute);
    if (within !== undefined && !isHidden(within)) return within;
    while (!homes.has(dirname(absolute))) {
      const home = `${INPUTS}/copied-${++number}/`;
      if (!taken.some((other) => other.startsWith(home))) homes.set(dirname(absolute), home);
    }
    return homes.get(dirname(absolute)) + safeName(basename(absolute));
  };
}

function recordOf(bytes: Uint8Array): { project: Project } | undefined {
  try {
    const record = JSON.parse(new TextDecoder().decode(bytes));
    return { ...record, project: projectSchema.parse(recordedProject(record.project)) };
  } catch {
    return undefined;
  }
}

export async function selfContainedFiles(place: Place, options: { results: boolean; name?: string }): Promise<Files> {
  const { project } = await readProject(place);
  const own = (await ownFiles(place)).filter((path) => options.results || !path.startsWith(`${RESULTS}/`));
  const relocate = relocator(place, own);
  const files: Files = new Map();
  let total = 0;
  const take = async (path: string) => {
    const known = files.get(relocate(path));
    if (known) return known;
    const bytes = await readProjectFile(place, path);
    if ((total += bytes.length) > LIMITS.archiveBytes) {
      const limit = megabytes(LIMITS.archiveBytes);
      throw new UserError(
        `${place.folder} holds more than ${limit}. Delete some searches, or copy the folder by hand.`,
      );
    }
    files.set(relocate(path), bytes);
    return bytes;
  };
  const takeInput = async (path: string) => {
    for (const companion of companionsOf(path, await take(path))) {
      if (!(await locate(place, companion).catch(() => undefined))) continue;
      await take(companion);
      return;
    }
  };

  for (const path of pathsOf(project)) await takeInput(path);
  for (const path of own) {
    const bytes = await take(path);
    const record = RUN_RECORD.test(path) ? recordOf(bytes) : undefined;
    if (!record) continue;
    // The result of a past run is worth having even if an input of its own has gone.
    for (const input of pathsOf(record.project)) await takeInput(input).catch(() => undefined);
    if (pathsOf(record.project).every((input) => relocate(input) === input)) continue;
    files.set(
      path,
      Buffer.from(JSON.stringify({ ...record, project: withPaths(record.project, relocate) }, undefined, 2)),
    );
  }
  const copy = { ...withPaths(project, relocate), name: options.name ?? project.name };
  return files.set(PROJECT_FILE, Buffer.from(formatProject(copy)));
}
