// The ways in which a project comes into the library, and its export. A new folder appears whole or not at all.
import { rm } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { EXPORT_ENDING } from '../../core/api/archives';
import type { ExampleName } from '../../core/api/examples';
import { UserError } from '../../core/errors';
import { formatProject, parseProject } from '../../core/formats/project/project';
import { projectSchema } from '../../core/model/settings';
import { draftIn, sweepDrafts } from './atomic';
import { exampleFiles } from './example';
import { isHidden, writeFiles, type Files } from './folders';
import { pathsOf } from '../../core/formats/project/named-files';
import { safeName, slugOf } from './names';
import { locate, placeOf, PROJECT_FILE, type Place } from './place';
import { lastGoodName, readProject } from './project-file';
import { selfContainedFiles } from './self-contained';
import { moveIntoLibrary } from './trash';
import { unzipFiles, zipFiles } from './zip';

/** `origin` names the files' source in messages. */
async function install(library: string, files: Files, origin: string): Promise<Place> {
  const settings = files.get(PROJECT_FILE) ?? new Uint8Array();
  const project = parseProject(settings, `${PROJECT_FILE} in ${origin}`);
  const draft = placeOf(join(draftIn(library), PROJECT_FILE), true);
  for (const path of pathsOf(project)) {
    await locate(draft, path).catch(() => {
      throw new UserError(
        `${origin} names ${path}, outside the project. Export it from RigidSAS, which copies that in.`,
      );
    });
  }
  await sweepDrafts(library);
  try {
    await writeFiles(draft.folder, new Map([...files, [lastGoodName(PROJECT_FILE), settings]]));
    return await moveIntoLibrary(library, draft.folder, slugOf(project.name));
  } finally {
    await rm(draft.folder, { recursive: true, force: true });
  }
}

export function createProject(library: string, name: string): Promise<Place> {
  const settings = formatProject(projectSchema.parse({ name: name.trim() || undefined, chainNames: 'given' }));
  return install(library, new Map([[PROJECT_FILE, Buffer.from(settings)]]), 'the new project');
}

export async function createExample(library: string, name?: ExampleName, examples?: string): Promise<Place> {
  return install(library, await exampleFiles(name, examples), 'the example');
}

export async function duplicateProject(
  library: string,
  place: Place,
  { name, results = false }: { name?: string; results?: boolean },
): Promise<Place> {
  name ??= `${(await readProject(place)).project.name} (copy)`;
  return install(library, await selfContainedFiles(place, { results, name }), 'the copy');
}

/** A plain zip of the project's folder, under an ending that the system hands to the app. */
export async function exportProject(place: Place): Promise<{ name: string; bytes: Uint8Array }> {
  const slug = slugOf((await readProject(place)).project.name);
  const files = [...(await selfContainedFiles(place, { results: true }))];
  return {
    name: `${slug}.${EXPORT_ENDING}`,
    bytes: await zipFiles(new Map(files.map(([path, bytes]) => [`${slug}/${path}`, bytes]))),
  };
}

/** Takes an export, or a project's folder zipped by hand, at any depth. */
export async function importProject(library: string, zipName: string, bytes: Uint8Array): Promise<Place> {
  const members = [...(await unzipFiles(bytes, zipName))].filter(([path]) => !isHidden(path));
  const roots = members
    .filter(([path]) => posix.basename(path) === PROJECT_FILE)
    .map(([path]) => path.slice(0, -PROJECT_FILE.length));
  const root = roots.find((candidate) => roots.every((other) => other.startsWith(candidate)));
  if (root === undefined) {
    const found = roots.length > 0 ? 'several projects' : `no ${PROJECT_FILE}`;
    throw new UserError(`${zipName} holds ${found}. Choose the zip of one RigidSAS project.`);
  }
  const files: Files = new Map();
  for (const [path, content] of members) {
    if (!path.startsWith(root)) continue;
    const inner = path.slice(root.length);
    // On Windows "a:b" is a stream of the file a, and "NUL" a device.
    if (process.platform === 'win32' && inner.split('/').some((name) => safeName(name) !== name)) {
      throw new UserError(
        `${zipName} holds ${inner}, a name that Windows does not allow. Rename it, and export again.`,
      );
    }
    files.set(inner, content);
  }
  return install(library, files, zipName);
}
