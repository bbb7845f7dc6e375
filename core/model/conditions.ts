// Contact conditions: limits on the distance between residues.

/** Residues of one copy. Everything counts from 0, and `last` is included. */
export interface ResidueRange {
  readonly subunit: number;
  /** Where they are flexible: `first` and `last` then count in this link, which has the subunit's mates. */
  readonly link?: number;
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

export const hasFlexibleEnd = ({ alternatives }: Condition): boolean =>
  alternatives.some(([a, b]) => (a.link ?? b.link) !== undefined);
