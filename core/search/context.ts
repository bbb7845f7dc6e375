// Everything that a search works with, set up once: the prepared problem, the worker threads and the back end.
import type { Backend, SamplingSettings } from '../backends/backend';
import type { ChainProblem, Docked } from '../backends/chains/chain-problem';
import type { ChainService } from '../backends/chains/cpu-chains';
import type { Engine } from '../backends/engine';
import type { KernelService } from '../backends/cpu/cpu-backend';
import type { Pool } from '../backends/cpu/pool';
import type { Problem } from '../backends/problem';
import type { RandomKey } from '../maths/random';
import type { State } from '../model/assembly';
import type { Conformation } from '../model/flexible/conformation';
import type { Planned } from '../model/plan';
import type { Weights } from '../model/settings';
import type { CurveFit } from '../target/fit-curve';
import type { Refiner } from './bend/refiner';
import type { Atoms, Buildable } from './chains/atoms';
import type { Line, Refined, Rounds } from './chains/rounds';
import type { Compare } from './compare';
import type { Conformer } from './conformer';
import type { Polished } from './polish';
import type { Correction } from './rescore';
import type { ScoredModel } from './score';

export interface Prepared {
  readonly problem: Problem;
  readonly packed: Uint32Array;
}

/** What a search asks of each worker thread, beside the kernel. */
export interface WorkerService extends KernelService, ChainService, Refiner {
  /** The next five need no more than this. */
  begin(inputs: Planned): void;
  prepare(): Prepared;
  /** Without `built`, it takes the first chains that can be built. */
  score(poses: State, built?: Omit<Conformation, 'poses'>): ScoredModel;
  fitStates(states: readonly Conformation[], weights: readonly number[]): CurveFit[];
  finish(conformation: Conformation, rebuilds: boolean): Conformation;
  prepareChains(docked: Docked): { problem: ChainProblem; packed: Uint32Array };
  /** The next needs this. */
  holdSkeleton(buildable: Buildable): void;
  atomsOf(angles: Float32Array, draw: number): Atoms;
  /** With the kernel that `loadChains` gave it. */
  refineLines(lines: readonly Line[], rounds: Rounds): Promise<{ lines: Refined[]; kernelSeconds: number }>;
  load(prepared: Prepared): Promise<void>;
  rescore(plain: SamplingSettings, poses: State): Correction[];
  polish(plain: SamplingSettings, weights: Weights, poses: State, key: RandomKey, exact?: boolean): Polished;
  finerScores(states: readonly State[]): number[];
  /** It tries several chains, and a short linker may move its bodies. */
  build(plain: SamplingSettings, poses: State): ScoredModel;
  conformer(plain: SamplingSettings, poses: State): Conformer;
}

export interface SearchContext extends Prepared {
  readonly inputs: Planned;
  readonly sampling: SamplingSettings;
  /** Random starts lie within this many Å of the middle. */
  readonly startRadius: number;
  readonly compare: Compare;
  readonly pool: Pool<WorkerService>;
  readonly cpu: Backend;
  /** The back end that was chosen for the search. */
  readonly engine: Engine;
}
