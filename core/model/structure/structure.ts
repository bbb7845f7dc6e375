// An atomic structure as read from a file: one model, one alternate location, no water.

/** What a file calls a residue. */
export interface ResidueId {
  readonly residueName: string;
  readonly residueNumber: number;
  readonly insertionCode: string;
  readonly chain: string;
}

export interface Atom extends ResidueId {
  readonly name: string;
  /** The symbol in title case, such as "C" or "Fe". Deuterium is "H". */
  readonly element: string;
  readonly hetero: boolean;
  readonly occupancy: number;
  readonly bFactor: number;
  /** On a CA atom: the entry of a sequence database that the file names for its residue, and the residue's number there if known. */
  readonly reference?: { readonly accession: string; readonly code: string; readonly number?: number };
}

export interface Structure {
  /** Every atom that was read, explicit hydrogens included, in the file's order. */
  readonly atoms: readonly Atom[];
  /** x, y, z for each atom, in Å. */
  readonly xyz: Float64Array;
  /** The index of each residue's CA or P atom. Contact ordinals count these from 1. */
  readonly trace: Int32Array;
}
