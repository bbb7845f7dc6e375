// Residues and chains of a structure: which belong to a polymer, which count in contact ordinals, and their labels.
import { distance, pointAt } from '../../maths/vectors';
import { residueTable, standardAtomName } from './residue-tables';
import type { Atom, ResidueId, Structure } from './structure';

type Atoms = Pick<Structure, 'atoms' | 'xyz'>;

/** The atoms from `first` up to, but without, `end`. */
interface AtomRange {
  readonly first: number;
  readonly end: number;
}

export interface Residue extends AtomRange {
  /** An amino acid or a nucleotide, modified or not, as against a ligand, a cap, a sugar or an ion. */
  readonly polymer: boolean;
  /** The index of its CA or P atom if it counts in contact ordinals, else −1. */
  readonly traceAtom: number;
}

/** In Å: above any peptide or phosphodiester bond, and below any contact. */
const LINK = 2;
const LINKS = [
  ['C', 'N'],
  ["O3'", 'P'],
];

export const samePosition = (a: ResidueId, b: ResidueId): boolean =>
  a.residueNumber === b.residueNumber && a.chain === b.chain && a.insertionCode === b.insertionCode;

export const sameResidue = (a: Atom, b: Atom): boolean => samePosition(a, b) && a.residueName === b.residueName;

/** The longest runs of neighbours that belong together. */
export function runsOf<T>(items: readonly T[], together: (a: T, b: T) => boolean): AtomRange[] {
  const runs: AtomRange[] = [];
  for (let first = 0, end = 1; end <= items.length; end++) {
    if (end < items.length && together(items[end - 1], items[end])) continue;
    runs.push({ first, end });
    first = end;
  }
  return runs;
}

export const indicesOf = ({ first, end }: AtomRange): number[] => {
  const indices = [];
  for (let i = first; i < end; i++) indices.push(i);
  return indices;
};

/** The residue that holds an atom. */
export function rangeAround({ atoms }: Pick<Structure, 'atoms'>, atom: number): AtomRange {
  let [first, end] = [atom, atom + 1];
  while (first > 0 && sameResidue(atoms[first - 1], atoms[atom])) first--;
  while (end < atoms.length && sameResidue(atoms[end], atoms[atom])) end++;
  return { first, end };
}

export const heavyAtomsOf = ({ atoms }: Atoms, range: AtomRange): number[] =>
  indicesOf(range).filter((i) => atoms[i].element !== 'H');

/** The index of the atom of that standard name, or −1. The element must match, for calcium is also named CA. */
export function findAtom(atoms: readonly Atom[], { first, end }: AtomRange, name: string): number {
  for (let i = first; i < end; i++) {
    if (atoms[i].element === name[0] && standardAtomName(atoms[i].name) === name) return i;
  }
  return -1;
}

/** Whether a peptide or phosphodiester bond leads from one residue to the other. */
export function linked({ atoms, xyz }: Atoms, from?: AtomRange, to?: AtomRange): boolean {
  if (!from || !to || atoms[from.first].chain !== atoms[to.first].chain) return false;
  return LINKS.some(([tail, head]) => {
    const [i, j] = [findAtom(atoms, from, tail), findAtom(atoms, to, head)];
    return i >= 0 && j >= 0 && distance(pointAt(xyz, i), pointAt(xyz, j)) < LINK;
  });
}

/**
 * A modified residue is known by its backbone, whatever its name and record. A nucleotide must also be linked to a
 * neighbour, which leaves out cofactors such as AMP and FMN.
 */
export function residuesOf(structure: Atoms): Residue[] {
  const { atoms } = structure;
  return runsOf(atoms, sameResidue).map((range, k, ranges) => {
    const has = (name: string): boolean => findAtom(atoms, range, name) >= 0;
    const { hetero, residueName } = atoms[range.first];
    const alpha = findAtom(atoms, range, 'CA');
    const inChain = (): boolean => linked(structure, ranges[k - 1], range) || linked(structure, range, ranges[k + 1]);
    const polymer =
      (!hetero && (residueTable(residueName) !== undefined || residueName === 'UNK')) ||
      (alpha >= 0 && (residueName === 'DUM' || (has('N') && has('C')))) ||
      ((alpha >= 0 || has("C4'")) && inChain());
    const traceAtom = !polymer ? -1 : alpha >= 0 ? alpha : findAtom(atoms, range, 'P');
    return { first: range.first, end: range.end, polymer, traceAtom };
  });
}

/** Whether the chain breaks after this place in the trace: it ends, or the next CA or P is too far away to be bonded. */
export function breaksAfter(structure: Structure, ordinal: number): boolean {
  const { atoms, xyz, trace } = structure;
  if (ordinal < 0 || ordinal + 1 >= trace.length) return true;
  const [a, b] = [trace[ordinal], trace[ordinal + 1]];
  if (atoms[a].chain !== atoms[b].chain || atoms[a].element !== atoms[b].element) return true;
  const isAtomic = atoms[a].element === 'P' && findAtom(atoms, rangeAround(structure, a), "O3'") >= 0;
  if (isAtomic) return !linked(structure, rangeAround(structure, a), rangeAround(structure, b));
  return distance(pointAt(xyz, a), pointAt(xyz, b)) > (atoms[a].element === 'P' ? 7.6 : 4.3);
}

/** A ligand such as SAH has the backbone of an amino acid, and so a place in the trace, but is bonded to no other. */
export function isFreeAminoAcid(structure: Structure, ordinal: number): boolean {
  const { element, hetero } = structure.atoms[structure.trace[ordinal]];
  return element === 'C' && hetero && breaksAfter(structure, ordinal - 1) && breaksAfter(structure, ordinal);
}

/** As `residuesOf`, but a free amino acid is no polymer. */
export function residuesAndLigands(structure: Structure): Residue[] {
  const chained = new Set(structure.trace.filter((_, ordinal) => !isFreeAminoAcid(structure, ordinal)));
  return residuesOf(structure).map((residue) =>
    residue.traceAtom < 0 || chained.has(residue.traceAtom) ? residue : { ...residue, polymer: false },
  );
}

/** Whether its CA or P is all that it has. */
export const isTraceOnly = (structure: Atoms, residue: Residue): boolean =>
  residue.traceAtom >= 0 && residue.end - residue.first < 3 && heavyAtomsOf(structure, residue).length === 1;

export function makeStructure(atoms: readonly Atom[], xyz: Float64Array): Structure {
  const trace = residuesOf({ atoms, xyz }).map(({ traceAtom }) => traceAtom);
  return { atoms, xyz, trace: Int32Array.from(trace.filter((index) => index >= 0)) };
}

/** The packed coordinates of some atoms, such as those of the trace. */
export function coordinatesOf({ xyz }: Pick<Structure, 'xyz'>, indices: ArrayLike<number>): Float64Array {
  return new Float64Array(3 * indices.length).map((_, i) => xyz[3 * indices[Math.floor(i / 3)] + (i % 3)]);
}

export function selectAtoms(structure: Structure, indices: readonly number[]): Structure {
  const atoms = indices.map((i) => structure.atoms[i]);
  return makeStructure(atoms, coordinatesOf(structure, indices));
}

/** The polymer residues of each chain, in the file's order. Unlike the trace, they include a 5' end without P. */
export function polymerChains(structure: Structure): { chain: string; residues: Residue[] }[] {
  const chains = new Map<string, Residue[]>();
  for (const residue of residuesOf(structure).filter(({ polymer }) => polymer)) {
    const { chain } = structure.atoms[residue.first];
    if (!chains.get(chain)?.push(residue)) chains.set(chain, [residue]);
  }
  return Array.from(chains, ([chain, residues]) => ({ chain, residues }));
}

/** Such as "PRO B 303", "ASP L 1A", or "MET 1" where the chain has no name. */
export function labelOfAtom({ residueName, chain, residueNumber, insertionCode }: ResidueId): string {
  return [residueName, chain, `${residueNumber}${insertionCode}`].filter(Boolean).join(' ');
}

/** The label of a residue by its place in the trace, counted from 0. */
export const residueLabel = ({ atoms, trace }: Structure, ordinal: number): string =>
  labelOfAtom(atoms[trace[ordinal]]);

/** Such as "2 NAG, 1 ZN": the commonest names first, and no more than eight. */
export function tally(names: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const parts = [...counts].sort((a, b) => b[1] - a[1]).map(([name, count]) => `${count} ${name}`);
  return parts.slice(0, 8).join(', ') + (parts.length > 8 ? ' and others' : '');
}

export const CHAIN_LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';

/** A to Z, a to z, 0 to 9, then AA, AB and so on. */
export function chainName(index: number): string {
  const { length } = CHAIN_LETTERS;
  return (index < length ? '' : chainName(Math.floor(index / length) - 1)) + CHAIN_LETTERS[index % length];
}
