// Everything that a search works with, set up once: the prepared problem, the worker threads and the back end.
import type { Backend, SamplingSettings } from '../backends/backend';
import type { Engine } from '../backends/engine';
import type { KernelService } from '../backends/cpu/cpu-backend';
import type { Pool } from '../backends/cpu/pool';
import type { Problem } from '../backends/problem';
import type { RandomKey } from '../maths/random';
import type { State } from '../model/assembly';
import type { Conformation, Templates } from '../model/flexible/conformation';
import type { Inputs } from '../model/inputs';
import type { Weights } from '../model/settings';
import type { CurveFit } from '../target/fit-curve';
import type { Compare } from './compare';
import type { Conformer } from './conformer';
import type { Polished } from './polish';
import type { Correction } from './rescore';
import type { Score } from './score';

/** What a search asks of each worker thread, beside the kernel. */
export interface WorkerService extends KernelService {
  load(inputs: Inputs, problem: Problem, packed: Uint32Array): Promise<void>;
  rescore(plain: SamplingSettings, poses: State): Correction[];
  polish(plain: SamplingSettings, weights: Weights, poses: State, key: RandomKey): Polished;
  finerScores(states: readonly State[]): number[];
  /** Without `chains`, it builds them, and a short linker may move its bodies. */
  score(plain: SamplingSettings, poses: State, chains?: Conformation['chains']): Score & { poses: State };
  conformer(plain: SamplingSettings, poses: State, draw: number, like?: Templates): Conformer;
  fitStates(states: readonly Conformation[], weights: readonly number[]): CurveFit[];
}

export interface SearchContext {
  readonly inputs: Inputs;
  readonly problem: Problem;
  readonly packed: Uint32Array;
  readonly sampling: SamplingSettings;
  /** Random starts lie within this many Å of the middle. */
  readonly startRadius: number;
  readonly compare: Compare;
  readonly pool: Pool<WorkerService>;
  readonly cpu: Backend;
  /** The back end that was chosen for the search. */
  readonly engine: Engine;
  /** Stops the fitting of states. Models are still ranked and scored after it has aborted. */
  readonly signal?: AbortSignal;
  close(): void;
}
