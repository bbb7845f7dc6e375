// What passes from the sampling to the ranking: the arrangements that are to be listed, and then the models that are built of them.
import type { State } from '../model/assembly';
import type { RankingMethod } from '../model/plan';
import type { Recurrence } from './cluster';
import type { Polished } from './polish';
import type { ScoredModel } from './score';
import type { Found } from './strategy';

/** So many clusters are listed, and so many classic runs. */
export const MOST_LISTED = { clusters: 10, runs: 100 };

type Terms = Pick<Polished, 'poses' | 'misfit' | 'penalty'>;

export interface Candidate extends Recurrence, Pick<Found, 'poses' | 'run'> {
  /** In kT above the first, or 0 for all where clusters are not weighed. */
  readonly freeEnergy: number;
  readonly terms?: Terms;
}

export interface Candidates {
  /** The plan's, unless the search ended too early for it. */
  readonly method: RankingMethod;
  /** In the order of the search's own target. */
  readonly listed: readonly Candidate[];
  /** How many runs had been finished, the calibration run included. */
  readonly runs: number;
  /** The free energy from which the clusters that are not listed begin. Infinite if the search found none. */
  readonly unlistedFrom: number;
  /** Where the interface score has weight: every polished cluster, and the best of those that were found without the score. */
  readonly guided?: { readonly all: readonly Terms[]; readonly unguided?: State };
}

export type BuiltModel = Candidate & ScoredModel;

export interface BuiltModels extends Candidates {
  /** At least one. */
  readonly models: readonly BuiltModel[];
  /** Those that there was no time to build. */
  readonly unbuilt: readonly Pick<Candidate, 'freeEnergy' | 'runs'>[];
  /** Why each of the others could not be scored. */
  readonly faults: readonly string[];
  /** The unguided arrangement. */
  readonly bestFitting?: ScoredModel;
  /** Of a short annealing: the arrangement that it began with. */
  readonly start?: ScoredModel;
}
