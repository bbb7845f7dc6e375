// What a host tells the GUI about projects, runs and itself.
import type { OligomerResult } from '../analysis/oligomers';
import type { Verdict } from '../formats/project/summary';
import type { Project } from '../model/settings';

/** The gist of a run's summary.json. */
interface RunResult {
  seed: number;
  search: Project['search'];
  verdict: Verdict['kind'];
  /** Set for the refinement of a structure that bends. */
  bends?: true;
  /** Of the best model. */
  chi2: number[];
  /** Searches with the same `sample` differ at most in their symmetry and in how they searched. */
  oligomer: OligomerResult & { sample: string };
}

export interface RunEntry {
  /** Such as "run-003". Its files are under `results/NAME/`. */
  name: string;
  /**
   * "running": a live process is writing it, here or elsewhere. "interrupted": stopped early, with results.
   * "crashed": its process ended before it wrote a summary. "damaged": its summary cannot be read.
   */
  state: 'running' | 'finished' | 'interrupted' | 'crashed' | 'damaged';
  resumable: boolean;
  /** ISO 8601. */
  started: string;
  result?: RunResult;
}

/** One line of the list of projects. */
export interface ProjectEntry {
  /** Opaque, and the same from one start to the next. */
  id: string;
  name: string;
  description: string;
  /** For display. */
  folder: string;
  /** False for a project that was opened from elsewhere on disk. */
  inLibrary: boolean;
  /** ISO 8601: the last save or the last run, whichever is later. */
  modified: string;
  symmetry: string;
  subunits: number;
  curves: number;
  runs: number;
  /** The newest run that has a result. */
  lastRun?: RunEntry;
  /** With or without a result. */
  newestRun?: RunEntry;
  /** Why its project.json cannot be read. */
  problem?: string;
}

export interface Revision {
  project: Project;
  /** Names this content of project.json. A save must quote it. */
  revision: string;
}

export type OpenedProject = { id: string; folder: string } & (
  | ({ state: 'ok' } & Revision)
  /** `lastGood` is what `recoverProject` would bring back. */
  | { state: 'damaged'; problem: string; lastGood?: { project: Project; saved: string } }
);

/** On a conflict nothing was written: someone else saved first, and this is what they saved. */
export type SaveResult = { saved: true; revision: string } | ({ saved: false } & Revision);

/** Its contents are as they were when it was deleted. An earlier release did not record them. */
export interface TrashEntry
  extends
    Pick<ProjectEntry, 'name' | 'folder' | 'inLibrary'>,
    Partial<Pick<ProjectEntry, 'description' | 'symmetry' | 'subunits' | 'curves' | 'runs'>> {
  /** What `restoreProject` takes. */
  ticket: string;
  /** ISO 8601. */
  deleted: string;
}

export interface HostInfo {
  /** Electron answers `chooseProject` and `reveal`. Its menus own the shortcuts, and send `menu` events. */
  kind: 'electron' | 'browser';
  /** The folder that holds new projects, for display. */
  library: string;
  /** The project named on the command line, to be shown first. It is told once. */
  initialProject?: string;
}

export type MenuCommand =
  | 'new-project'
  | 'open-example'
  | 'export-project'
  | 'undo'
  | 'redo'
  | 'show-projects'
  | 'show-setup'
  | 'show-run'
  | 'show-results'
  | 'start-run'
  | 'pause-run'
  | 'stop-run'
  | 'toggle-theme'
  | 'check-installation';

export type HostEvent =
  /** "undo" and "redo" come only while no text field has the focus; a field keeps its own. */
  | { type: 'menu'; command: MenuCommand }
  /** Opened or imported from outside the GUI: a menu, the recent list, a double click. */
  | { type: 'project-opened'; id: string }
  /** The app is closing. Save, stop every run, and when their files are written call `setRunState` with none. */
  | { type: 'quitting' }
  /** The browser has lost its server, or found it again. */
  | { type: 'connection'; connected: boolean };
