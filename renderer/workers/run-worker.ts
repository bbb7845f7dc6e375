// Coordinates one search, one timing of the back ends or the checks of the installation, away from the interface.
import { ORIGIN } from '../../core/maths/vectors';
import { checkPlatform } from '../../core/run/doctor/check-platform';
import type { Check } from '../../core/run/doctor/checks';
import { helix } from '../../core/run/doctor/samples';
import '../jitless';
import { expose, transfer } from 'comlink';
import type { Choices } from '../../core/model/plan';
import type { Project } from '../../core/model/settings';
import type { Summary } from '../../core/formats/project/summary';
import { compareBackends } from '../../core/run/compare-backends';
import type { LiveCluster, Progress } from '../../core/run/events';
import type { Dataset } from '../../core/model/dataset';
import { loadInputs } from '../../core/run/load/load-inputs';
import { runProject } from '../../core/run/run-project';
import { moleculeOf, type Molecule } from '../viewer/scene';
import { browserPlatform } from './platform';

/** What the live plots and the 3D view need of the inputs. */
export interface RunSubject {
  readonly names: string[];
  readonly molecules: Molecule[];
  readonly curves: readonly Dataset[];
  readonly plan: Choices;
}

/** The page's side of a run. */
export interface RunClient {
  read(path: string): Promise<Uint8Array>;
  write(path: string, bytes: Uint8Array<ArrayBuffer>): Promise<void>;
  onSubject(subject: RunSubject): void;
  onProgress(progress: Progress): void;
  onClusters(runs: number, clusters: readonly LiveCluster[]): void;
  onLog(line: string): void;
}

const stopping = new AbortController();
let paused: { promise: Promise<void>; resolve(): void } | undefined;

const runService = {
  async run(project: Project, client: RunClient, resume?: string): Promise<Summary> {
    const inputs = await loadInputs(project, (path) => client.read(path));
    const { subunits, curves } = inputs;
    const subject = { names: subunits.map(({ name }) => name), molecules: subunits.map(moleculeOf), curves };
    return runProject(inputs, browserPlatform, {
      signal: stopping.signal,
      pause: () => paused?.promise,
      onPlan: (plan) => client.onSubject({ ...subject, plan }),
      onProgress: (progress) => client.onProgress(progress),
      onClusters: (runs, clusters) => client.onClusters(runs, clusters),
      onLog: (line) => client.onLog(line),
      write({ path, text }) {
        // A model can be megabytes long, and the page has no time to encode it.
        const bytes = new TextEncoder().encode(text);
        return client.write(path, transfer(bytes, [bytes.buffer]));
      },
      resume,
    });
  },

  setPaused(pause: boolean): void {
    paused?.resolve();
    paused = undefined;
    if (!pause) return;
    let resolve!: () => void;
    paused = { promise: new Promise<void>((settle) => (resolve = settle)), resolve };
  },

  stop(): void {
    stopping.abort();
    runService.setPaused(false);
  },

  check: (onCheck: (check: Check) => unknown): Promise<void> =>
    checkPlatform(browserPlatform, (check) => onCheck(check)),

  /** A molecule to try the 3D view with. */
  sampleMolecule: (): Molecule => moleculeOf({ structure: helix(), centre: ORIGIN }),

  async compare(project: Project, read: RunClient['read']): ReturnType<typeof compareBackends> {
    return compareBackends(await loadInputs(project, (path) => read(path)), browserPlatform, navigator.userAgent);
  },
};

export type RunService = typeof runService;

expose(runService);
