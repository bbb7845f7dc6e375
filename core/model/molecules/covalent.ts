// The covalent bonds between the residues of a structure, from distances and the names of atoms.
import { neighbourSearch } from '../../maths/neighbours';
import { pointAt } from '../../maths/vectors';
import { ELEMENTS, isMetal } from '../structure/elements';
import { standardAtomName } from '../structure/residue-tables';
import { residuesAndLigands } from '../structure/residues';
import type { Atom, Structure } from '../structure/structure';

export type BondKind = 'backbone' | 'disulfide' | 'glycosidic' | 'metal' | 'ligand';

/** In Å: the longest of each kind. They lie above what refined structures have, and below any contact. */
export const LONGEST_BOND: Record<BondKind, number> = {
  backbone: 1.9,
  disulfide: 2.5,
  glycosidic: 1.9,
  metal: 2.8,
  ligand: 2.2,
};

/** In Å: how far apart the CA atoms of two bonded residues usually lie at most, or one CA and a ligand's atom. */
export const BOND_SPAN: Record<BondKind, number> = {
  backbone: 3.9,
  disulfide: 6.2,
  glycosidic: 5,
  metal: 6,
  ligand: 6.5,
};

/** In Å. Nearer atoms lie on each other. */
const SHORTEST = 1.1;
/** In Å, over the sum of covalent radii. */
const SLACK = 0.3;
/** They come with the buffer, and hold nothing together. */
const ALKALI = ['Li', 'Na', 'K', 'Rb', 'Cs'];

const radiusOf = ({ element }: Atom): number => ELEMENTS.get(element)?.covalentRadius ?? 0;

/** Of two atoms in different residues. Between those of polymers only known chemistry counts, since a poor model has clashes. */
export function bondKind(a: Atom, b: Atom, length: number, inPolymers: boolean): BondKind | undefined {
  const names = [a, b]
    .map(({ name }) => standardAtomName(name))
    .sort()
    .join('-');
  const [metal, other] = isMetal(b.element) ? [b, a] : [a, b];
  function kindOf(): BondKind | undefined {
    if (isMetal(metal.element))
      return 'NOS'.includes(other.element) && !ALKALI.includes(metal.element) ? 'metal' : undefined;
    if (names === 'SG-SG') return 'disulfide';
    if (inPolymers && /^(?:C-N|O3'-P)$/.test(names)) return 'backbone';
    if (/^C[12]-(?:ND2|OG1?|O[2346])$/.test(names)) return 'glycosidic';
    const isBonded = inPolymers
      ? /^C[GD]?-NZ$/.test(names) && length < 1.5
      : length < radiusOf(a) + radiusOf(b) + SLACK;
    return isBonded ? 'ligand' : undefined;
  }
  const kind = kindOf();
  return kind && length > SHORTEST && length < LONGEST_BOND[kind] ? kind : undefined;
}

export interface FileBond {
  readonly kind: BondKind;
  /** A backbone bond runs from the earlier residue to the later. */
  readonly atoms: readonly [number, number];
}

const known = new WeakMap<Structure, FileBond[]>();

export function bondsBetweenResidues(structure: Structure): FileBond[] {
  if (known.has(structure)) return known.get(structure)!;
  const { atoms, xyz } = structure;
  const residues = residuesAndLigands(structure);
  const residueOf = new Int32Array(atoms.length);
  residues.forEach(({ first, end }, k) => residueOf.fill(k, first, end));
  const near = neighbourSearch(xyz, LONGEST_BOND.metal);
  const bonds: FileBond[] = [];
  for (const [a, atom] of atoms.entries()) {
    if (atom.element === 'H') continue;
    near(pointAt(xyz, a), (b, length) => {
      const [i, j] = [residueOf[a], residueOf[b]];
      if (j <= i || atoms[b].element === 'H') return false;
      const kind = bondKind(atom, atoms[b], length, residues[i].polymer && residues[j].polymer);
      if (kind && (kind !== 'backbone' || (j === i + 1 && 'CO'.includes(atom.element))))
        bonds.push({ kind, atoms: [a, b] });
      return false;
    });
  }
  known.set(structure, bonds);
  return bonds;
}
