// Every call from the GUI to its host: the arguments, which the host validates, and the result.
import * as z from 'zod';
import { projectSchema } from '../model/settings';
import type { Check } from '../run/doctor/checks';
import { EXAMPLE_NAMES } from './examples';
import type { HostInfo, OpenedProject, ProjectEntry, RunEntry, SaveResult, TrashEntry } from './types';

export const RUN_NAME = /^run-(\d{3,9})$/;

const id = z.string().regex(/^[0-9a-f]{16}$/);
const run = z.string().regex(RUN_NAME);
const name = z.string().max(1000);
const path = z.string().min(1).max(4096);
const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'Expected bytes');
const ticket = z.string().regex(/^\d+-[0-9a-f]{16}$/);

const call = <Shape extends z.ZodRawShape>(shape: Shape) => ({
  returns: <Result = void>() =>
    ({ args: z.strictObject(shape) }) as unknown as { args: z.ZodObject<Shape>; result: Result },
});

export const CALLS = {
  hostInfo: call({}).returns<HostInfo>(),
  /** Writes a file in the library, reads it, and removes it. */
  checkLibrary: call({}).returns<Check>(),

  /** The most recently changed first. */
  listProjects: call({}).returns<ProjectEntry[]>(),
  createProject: call({ name }).returns<ProjectEntry>(),
  createExample: call({ example: z.enum(EXAMPLE_NAMES).optional() }).returns<ProjectEntry>(),
  openProject: call({ id }).returns<OpenedProject>(),
  saveProject: call({ id, project: projectSchema, revision: z.string() }).returns<SaveResult>(),
  /** Brings back the last good copy of a damaged project.json. The damaged file is kept beside it. */
  recoverProject: call({ id }).returns<OpenedProject>(),
  /** A save like any other, so the revision changes. The id and the folder stay. */
  renameProject: call({ id, name }).returns<ProjectEntry>(),
  /** Names a folder that is still "untitled" after its project. The id stays. */
  nameFolder: call({ id }).returns(),
  /** Settings and inputs, and the results only if they are asked for. */
  duplicateProject: call({ id, name: name.optional(), results: z.boolean().optional() }).returns<ProjectEntry>(),
  /** Moves it to the trash. One from outside the library only leaves the list: its folder is not touched. */
  deleteProject: call({ id }).returns<TrashEntry>(),
  listTrash: call({}).returns<TrashEntry[]>(),
  restoreProject: call({ ticket }).returns<ProjectEntry>(),
  /** Deletes for good. Of a project outside the library, only the trash's record goes. */
  purgeProject: call({ ticket }).returns(),
  /** Pass the result to `saveFile`. */
  exportProject: call({ id }).returns<{ name: string; bytes: Uint8Array }>(),
  importProject: call({ name, bytes }).returns<ProjectEntry>(),

  /**
   * Copies files into the project, and gives their paths for project.json, in order. They keep their names and stay
   * side by side, as an .alm and its structure must. No file is ever replaced.
   */
  addInputs: call({ id, files: z.array(z.strictObject({ name, bytes })).max(1000) }).returns<string[]>(),
  /** By a path as in project.json, or a run's file as `results/RUN/FILE`. */
  readFile: call({ id, path }).returns<Uint8Array>(),

  /** The newest first. */
  listRuns: call({ id }).returns<RunEntry[]>(),
  /** Makes a run folder, which counts as running until `endRun` or until the page goes away. */
  beginRun: call({ id }).returns<{ run: string }>(),
  /** Like `beginRun`, for a resumable run. `checkpoint` is for `RunControl.resume`. */
  resumeRun: call({ id, run }).returns<{ checkpoint: string }>(),
  /** For `RunControl.write`. */
  writeRunFile: call({ id, run, path, bytes }).returns(),
  /** Call it however the run ended. A run that wrote nothing leaves no folder. */
  endRun: call({ id, run }).returns(),
  /** Recoverable by `restoreRun`. */
  deleteRun: call({ id, run }).returns(),
  restoreRun: call({ id, run }).returns(),

  /** Drives the taskbar's progress, keeps the machine awake, and makes closing ask first. */
  setRunState: call({
    state: z.enum(['none', 'running', 'paused']),
    fraction: z.number().min(0).max(1).optional(),
  }).returns(),
  /** A native dialog, or a download in a browser. False if the user cancelled. */
  saveFile: call({ name, bytes }).returns<boolean>(),
  /** Opens a project.json or an export from anywhere on disk. Null if the user cancelled. */
  chooseProject: call({}).returns<ProjectEntry | null>(),
  /** Shows the project, or one of its runs, in the file manager. */
  reveal: call({ id, run: run.optional() }).returns(),
};

export type CallName = keyof typeof CALLS;
type Schema<Name extends CallName> = (typeof CALLS)[Name]['args'];
type Result<Name extends CallName> = Promise<(typeof CALLS)[Name]['result']>;

/** The calls as the GUI makes them. A fault that the user can mend rejects with a UserError. */
export type Api = {
  [Name in CallName]: keyof Schema<Name>['shape'] extends never
    ? () => Result<Name>
    : object extends z.input<Schema<Name>>
      ? (args?: z.input<Schema<Name>>) => Result<Name>
      : (args: z.input<Schema<Name>>) => Result<Name>;
};

/** The calls as a host answers them. */
export type Handlers = { [Name in CallName]: (args: z.output<Schema<Name>>) => Result<Name> };
