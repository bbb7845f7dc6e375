// What a search tells its host, and how the host steers it.
import type { Histogram, HistoryPoint, Stage } from '../formats/project/summary';
import type { Vec3 } from '../maths/vectors';
import type { State } from '../model/assembly';
import type { Choices } from '../model/plan';
import type { Standing } from '../search/standings';

/** The best model in hand. While rigid bodies are sampled, its fit is the search's own estimate. */
export interface Leader {
  readonly poses: State;
  /** The CA atoms of its links, once they are built. */
  readonly chains?: readonly (readonly Vec3[])[];
  readonly glycans?: Leader['chains'];
  /** For each curve, the fitted intensity at its points. */
  readonly fits: readonly Float64Array[];
}

/** Its probability is provisional. */
export type LiveCluster = Standing & { readonly probability: number };

export interface Progress {
  readonly phase: 'preparing' | 'searching' | 'scoring';
  readonly stage: Stage;
  /** Those that this search goes through. */
  readonly stages: readonly Stage[];
  /** What is going on, such as "Run 3: annealing 48 trial models". */
  readonly activity: string;
  /** An estimate for the whole search, from 0 to 1. It never falls. */
  readonly fraction: number;
  /** Without pauses, and with what was done before the search was resumed. */
  readonly seconds: number;
  readonly secondsLeft?: number;
  readonly evaluations: number;
  readonly evaluationsPerSecond: number;
  /** Known once the back end is chosen. */
  readonly device?: string;
  /** The newest point of the plots, once there is one. It has the χ² of the best model in hand. */
  readonly point?: HistoryPoint;
  /** That point and those before it, thinned to a few hundred. */
  readonly history?: readonly HistoryPoint[];
  readonly leader?: Leader;
  /** With links: their pool so far. Until it has an `effectiveSize`, it has not been reweighted. */
  readonly pool?: { readonly size: number; readonly rg: Histogram; readonly effectiveSize?: number };
  /** While a run grows an assembly: its parts so far, side by side. */
  readonly growing?: State;
}

/** One file of a result: its path within the result's folder, and its content. */
export interface OutputFile {
  readonly path: string;
  readonly text: string;
}

export interface RunControl {
  /** Ends the search early. It still resolves, with the best so far. */
  readonly signal?: AbortSignal;
  /** Asked often, in every stage: a promise that is still pending pauses the search. */
  readonly pause?: () => Promise<void> | void;
  readonly onPlan?: (choices: Choices) => void;
  /** At most about ten times a second, and at least about twice. */
  readonly onProgress?: (progress: Progress) => void;
  /** Auto: the clusters after each run, counted without the calibration run. */
  readonly onClusters?: (runs: number, clusters: readonly LiveCluster[]) => void;
  readonly onLog?: (line: string) => void;
  /** Stores a file whole or not at all. summary.json comes last; checkpoint.json and best.* come as the search goes. */
  readonly write: (file: OutputFile) => Promise<void>;
  /** The content of an interrupted run's checkpoint.json, to go on from. */
  readonly resume?: string;
}
