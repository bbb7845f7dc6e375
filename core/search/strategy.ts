// What the strategies have in common: their state, and how they report.
import type { Advanced, SamplingSettings, Walker } from '../backends/backend';
import { sum } from '../maths/numbers';
import type { State } from '../model/assembly';
import type { Calibration } from './calibrate';
import type { Correction } from './rescore';

export interface Solution {
  readonly poses: State;
  readonly target: number;
  /** How many walkers ended in it. */
  readonly found: number;
  /** Auto: found by the scattering alone. Its target lacks the interface score, and compares only with its like. */
  readonly unguided?: boolean;
}

export type Found = Solution & { readonly run: number };

/** All that a search must remember to go on after an interruption. It survives JSON. */
export interface SearchState {
  /** The solutions of each finished run, by its number. Runs count from 1; the auto strategy's calibration run is 0. */
  readonly runs: Record<number, readonly Solution[]>;
  /** How many mutations each of them proposed. */
  readonly evaluations: Record<number, number>;
  /** With links: each finished run of the pool, as `formatExactly` writes it. It goes once the states are fitted. */
  pool?: Record<number, string>;
  /** Auto: from the best that the calibration run found. */
  calibration?: Calibration;
  /** Auto: whether docking a pair found, in that run, what the walkers did not. The later runs then dock too. */
  docks?: boolean;
  /** Auto: the best so far, for display. */
  best?: Pick<Solution, 'poses' | 'target'> & { corrections: readonly Correction[] };
  /** Classic: the runs that are under way, after this many steps. Stored checkpoints call a walker a chain. */
  cohort?: { step: number; chains: { run: number; chain: StoredWalker }[] };
}

export type StoredWalker = Omit<Walker, 'poses' | 'best'> & { poses: number[]; best: number[] };

export interface Step {
  readonly activity: string;
  /** An estimate of how much of the search is done. */
  readonly fraction: number;
  readonly temperature: number;
  readonly tried: number;
  readonly accepted: number;
  readonly complete: number;
  /** Auto: see `spreadOf`. */
  readonly population?: number[];
  /** While an assembly grows: its parts so far, side by side. */
  readonly growing?: State;
  /** The best arrangement so far, and the sampling settings under which its fast χ² is right. */
  readonly leader: { readonly poses: State; readonly sampling: SamplingSettings };
}

export interface Supervisor {
  readonly signal: AbortSignal;
  /** Whether this process is to do the run: a shard does only some. */
  readonly takes: (run: number) => boolean;
  /** Called after each step, when the state is consistent. It may pause the search, or save it. */
  readonly step: (step: Step) => Promise<void>;
  /** For work that runs ahead of the steps: it resolves once the search is not paused. */
  readonly whilePaused?: () => Promise<void>;
  /** Does work that is not the back end's, and times it. */
  readonly onHost?: <T>(work: () => T | Promise<T>) => Promise<T>;
  readonly log: (line: string) => void;
}

export const byTarget = (a: { target: number }, b: { target: number }): number => a.target - b.target;

/** Best first. Ties keep the order of the runs' numbers, however the state was put together. */
export function allSolutions({ runs }: SearchState): Found[] {
  return Object.entries(runs)
    .flatMap(([run, solutions]) => solutions.map((solution) => ({ ...solution, run: Number(run) })))
    .sort((a, b) => byTarget(a, b) || a.run - b.run);
}

/** How far behind the best these walkers are, in kT, at five ranks: 10, 25, 50, 75 and 90%. They come sorted. */
export const spreadOf = (walkers: readonly Walker[]): number[] =>
  [0.1, 0.25, 0.5, 0.75, 0.9].map((rank) => {
    const behind = walkers[Math.floor(rank * walkers.length)].bestTarget - walkers[0].bestTarget;
    return Number(Math.min(1e6, behind || 0).toPrecision(3));
  });

export function totalOf(advanced: readonly Advanced[]): Pick<Step, 'tried' | 'accepted' | 'complete'> {
  const total = (count: 'tried' | 'accepted' | 'complete'): number => sum(advanced.map((one) => one[count]));
  return { tried: total('tried'), accepted: total('accepted'), complete: total('complete') };
}
