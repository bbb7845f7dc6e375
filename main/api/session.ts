// Answers one page's calls from the store. Both hosts go through here, so both validate and refuse alike.
import * as z from 'zod';
import { CALLS, type CallName, type Handlers } from '../../core/api/calls';
import type { Reply } from '../../core/api/wire';
import { isUserError, messageOf, UserError } from '../../core/errors';
import { settingFault } from '../../core/formats/project/setting-faults';
import { projectSchema } from '../../core/model/settings';
import { checkLibrary } from '../store/check-library';
import { describeProject, listProjects, runsOf } from '../store/entries';
import { addInputs } from '../store/inputs';
import { findPlace } from '../store/library';
import { createExample, createProject, duplicateProject, exportProject, importProject } from '../store/new-projects';
import { readProjectFile } from '../store/place';
import { openProject, recoverProject, renameProject, saveProject } from '../store/project-file';
import { deleteProject, deleteRun, listTrash, purgeProject, restoreProject, restoreRun } from '../store/trash';
import { nameFolder } from '../store/untitled';
import { createRunWriter } from './run-writer';

/** The calls that differ from host to host. A host leaves out those that it cannot answer. */
export type HostHandlers = Pick<Handlers, 'hostInfo'> & Partial<Pick<Handlers, DesktopCall>>;
type DesktopCall = 'setRunState' | 'saveFile' | 'chooseProject' | 'reveal';

export interface StoreOptions {
  /** From `openLibrary`. */
  readonly library: string;
  /** The folder that holds the examples. The bundled one by default. */
  readonly examples?: string;
}

export interface Session {
  /** Never rejects. */
  answer(name: unknown, args: unknown): Promise<Reply>;
  /** To be called when the page has gone, so that its runs no longer count as live. */
  release(): Promise<void>;
}

/** A setting out of its range is the user's to mend, and is worded for them. Anything else is a fault of the caller. */
function refusal(name: string, args: unknown, error: z.ZodError): UserError {
  const { project } = Object(args) as { project?: unknown };
  const fault = project ? projectSchema.safeParse(project).error : undefined;
  return new UserError(
    fault
      ? `In the project, ${settingFault(fault, project).message}`
      : `${name} was refused:\n${z.prettifyError(error)}`,
  );
}

export function createSession({ library, examples }: StoreOptions, host: HostHandlers): Session {
  const writer = createRunWriter();
  const at = (id: string) => findPlace(library, id);
  const handlers: Omit<Handlers, DesktopCall> & HostHandlers = {
    ...host,
    checkLibrary: () => checkLibrary(async () => library),
    listProjects: () => listProjects(library),
    createProject: async ({ name }) => describeProject(await createProject(library, name)),
    createExample: async ({ example }) => describeProject(await createExample(library, example, examples)),
    nameFolder: async ({ id }) => nameFolder(library, await at(id)),
    openProject: async ({ id }) => openProject(await at(id)),
    saveProject: async ({ id, project, revision }) => saveProject(await at(id), project, revision),
    recoverProject: async ({ id }) => recoverProject(await at(id)),
    renameProject: async ({ id, name }) => {
      await renameProject(await at(id), name);
      return describeProject(await at(id));
    },
    duplicateProject: async ({ id, ...options }) =>
      describeProject(await duplicateProject(library, await at(id), options)),
    deleteProject: async ({ id }) => deleteProject(library, await at(id)),
    listTrash: () => listTrash(library),
    restoreProject: async ({ ticket }) => describeProject(await restoreProject(library, ticket)),
    purgeProject: ({ ticket }) => purgeProject(library, ticket),
    exportProject: async ({ id }) => exportProject(await at(id)),
    importProject: async ({ name, bytes }) => describeProject(await importProject(library, name, bytes)),
    addInputs: async ({ id, files }) => addInputs(await at(id), files),
    readFile: async ({ id, path }) => readProjectFile(await at(id), path),
    listRuns: async ({ id }) => runsOf(await at(id)),
    beginRun: async ({ id }) => writer.begin(await at(id)),
    resumeRun: async ({ id, run }) => writer.resume(await at(id), run),
    writeRunFile: async ({ id, run, path, bytes }) => writer.write(await at(id), run, path, bytes),
    endRun: async ({ id, run }) => writer.end(await at(id), run),
    deleteRun: async ({ id, run }) => deleteRun(await at(id), run),
    restoreRun: async ({ id, run }) => restoreRun(await at(id), run),
  };

  // A folder is renamed only between the calls that use it.
  const underWay = new Set<Promise<unknown>>();
  let renaming: Promise<unknown> = Promise.resolve();
  function inTurn(name: CallName, args: object): Promise<unknown> {
    const handle = () => (handlers[name] as (args: unknown) => Promise<unknown>)(args);
    if (!('id' in args)) return handle();
    const result = (name === 'nameFolder' ? Promise.all(underWay) : renaming).then(handle);
    const ended: Promise<unknown> = Promise.allSettled([result]).then(() => underWay.delete(ended));
    underWay.add(ended);
    if (name === 'nameFolder') renaming = ended;
    return result;
  }

  return {
    release: writer.release,
    async answer(name, args) {
      try {
        if (typeof name !== 'string' || !Object.hasOwn(handlers, name)) {
          throw new UserError(`This host does not offer ${String(name)}.`);
        }
        const parsed = CALLS[name as CallName].args.safeParse(args ?? {});
        if (!parsed.success) throw refusal(name, args, parsed.error);
        return { value: await inTurn(name as CallName, parsed.data) };
      } catch (error) {
        if (isUserError(error)) return { error: error.message, isUserError: true, code: error.code };
        console.error(error);
        return { error: messageOf(error), isUserError: false };
      }
    },
  };
}
