// A cross-link as a table gives it, before its proteins are found among the subunits.

export interface ProteinSite {
  /** Empty in a table that names none. */
  readonly protein: string;
  readonly residue: number;
}

export interface CrossLink {
  readonly line: number;
  /** For each end, the sites of which one reacted. */
  readonly ends: readonly [readonly ProteinSite[], readonly ProteinSite[]];
  /** In the table's own spelling. */
  readonly reagent?: string;
}
