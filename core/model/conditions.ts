// Contact conditions: limits on the distance between residues.

/** Residues of one copy. Everything counts from 0, and `last` is included. */
export interface ResidueRange {
  readonly subunit: number;
  readonly mate: number;
  readonly first: number;
  readonly last: number;
}

/** Met when, in any one alternative, two residues' CA or P atoms lie within `limit` Å. */
export interface Condition {
  readonly limit: number;
  /** It may be false, as a cross-link may, so missing it by far costs little more than missing it. */
  readonly doubtful?: boolean;
  /** The reagent of a cross-link, where it is not the project's. */
  readonly linker?: string;
  readonly alternatives: readonly (readonly [ResidueRange, ResidueRange])[];
}
