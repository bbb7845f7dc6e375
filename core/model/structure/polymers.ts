// The molecules of a structure as model files state them: a polymer for each chain, with its sequence, and ligands.
import { residueTable } from './residue-tables';
import { findAtom, linked, residuesOf, type Residue } from './residues';
import type { Structure } from './structure';

export type MonomerKind = 'peptide' | 'RNA' | 'DNA' | 'other';

export interface Monomer {
  readonly name: string;
  readonly kind: MonomerKind;
}

export interface Polymer {
  /** With an unknown monomer for each residue that a gap lacks. */
  readonly sequence: Monomer[];
  /** The index of its last atom. */
  lastAtom: number;
}

export interface PlacedResidue extends Residue {
  /** Undefined for a ligand. `place` counts from 1 in the polymer's sequence. */
  readonly member?: { readonly polymer: Polymer; readonly place: number };
}

/** The Chemical Component Dictionary's names for a monomer of unknown identity. */
const UNKNOWN = { peptide: 'UNK', RNA: 'N', DNA: 'DN', other: 'UNK' };
/** A longer jump in the numbers is an offset, as in fusion proteins, and does not count the missing residues. */
const LONGEST_GAP = 500;
const CAP = /^(?:ACE|FOR|NME|NMA|NH2)$/;

export function kindOfMonomer({ atoms }: Structure, residue: Residue): MonomerKind {
  const has = (name: string): boolean => findAtom(atoms, residue, name) >= 0;
  const { residueName } = atoms[residue.first];
  const known = residueTable(residueName)?.kind;
  if (!residue.polymer) return 'other';
  if (known === 'amino acid' || (!known && (has('CA') || residueName === 'UNK'))) return 'peptide';
  return has("O2'") || (!has("C2'") && !/^[DT]/.test(residueName)) ? 'RNA' : 'DNA';
}

/** Numbers also jump where nothing is missing, as in antibodies and proteases, so a bond overrules them. */
function missingBetween(structure: Structure, from: Residue, to: Residue): number {
  const skipped = structure.atoms[to.first].residueNumber - structure.atoms[from.first].residueNumber - 1;
  if (skipped <= 0 || !from.polymer || !to.polymer || linked(structure, from, to)) return 0;
  return skipped > LONGEST_GAP ? 1 : skipped;
}

/** Which residues belong to the polymer of their chain. */
function membership(structure: Structure, residues: readonly Residue[]): boolean[] {
  const heads = residues.map(({ first }) => structure.atoms[first]);
  const lastPlain = new Map<string, number>();
  heads.forEach(({ chain, hetero }, k) => residues[k].polymer && !hetero && lastPlain.set(chain, k));
  const bonded = (k: number): boolean => linked(structure, residues[k], residues[k + 1]);
  // A free amino acid that follows the chain is a ligand.
  const backbone = residues.map(
    ({ polymer }, k) => polymer && (k <= (lastPlain.get(heads[k].chain) ?? k) || bonded(k - 1) || bonded(k)),
  );
  return heads.map(({ chain, residueName }, k) => {
    const inChain = (at: number): boolean => backbone[at] && heads[at].chain === chain;
    if (CAP.test(residueName) && (bonded(k - 1) || bonded(k))) return true;
    // A chromophore has no plain backbone, but lies between residues that have.
    const isIon = residues[k].end === residues[k].first + 1;
    return backbone[k] || (inChain(k - 1) && inChain(k + 1) && !isIon && !residueTable(residueName));
  });
}

/** Every residue, in the order of the atoms. */
export function placeResidues(structure: Structure): PlacedResidue[] {
  const residues = residuesOf(structure);
  const belongs = membership(structure, residues);
  const growing = new Map<string, { polymer: Polymer; last: Residue }>();
  return residues.map((residue, k) => {
    if (!belongs[k]) return residue;
    const { chain, residueName } = structure.atoms[residue.first];
    const { polymer, last } = growing.get(chain) ?? { polymer: { sequence: [], lastAtom: 0 } as Polymer };
    const kind = kindOfMonomer(structure, residue);
    const missing = last ? missingBetween(structure, last, residue) : 0;
    for (let i = 0; i < missing; i++) polymer.sequence.push({ name: UNKNOWN[kind], kind });
    polymer.lastAtom = residue.end - 1;
    growing.set(chain, { polymer, last: residue });
    return { ...residue, member: { polymer, place: polymer.sequence.push({ name: residueName, kind }) } };
  });
}
