// What the builders of links give, and start from.
import type { State } from '../assembly';
import type { BuiltLink } from './build-link';

/** Where everything in the asymmetric unit is. */
export interface Conformation {
  readonly poses: State;
  /** One for each link. */
  readonly chains: readonly BuiltLink[];
  /** For each subunit, the atoms that were moved, with their new places in the frame of its file. An alternative model brings the B factors of all. */
  readonly turned?: readonly {
    readonly atoms: readonly number[];
    readonly xyz: Float64Array;
    readonly bFactors?: Float64Array;
  }[];
}

/** For each link, the torsions that it keeps if it can. */
export type Templates = readonly (BuiltLink['torsions'] | undefined)[];
