// Joins placed subunits and their built residues into one structure, whose chains are continuous and numbered in order.
// Each flexible glycan is a chain of its own, after those.
import { concatenate } from '../../maths/points';
import { placeAll, type Pose } from '../../maths/pose';
import type { Vec3 } from '../../maths/vectors';
import { chainsThrough, type Piece } from '../../model/flexible/chain-order';
import { structureOfLink, type Conformation } from '../../model/flexible/conformation';
import { ownerOf, type Link } from '../../model/flexible/links';
import { coordinatesOf, makeStructure } from '../../model/structure/residues';
import type { Atom, Structure } from '../../model/structure/structure';

interface Parts {
  readonly subunits: readonly { readonly structure: Structure; readonly centre: Vec3 }[];
  readonly poses: readonly Pose[];
  readonly links?: readonly Link[];
  readonly chains?: Conformation['chains'];
}

/** Residues of one chain that have one origin. */
export interface Stretch {
  readonly chain: string;
  readonly first: number;
  readonly last: number;
  /** The subunit, counted from 0, the chain's name in its file, and what was added to its numbers. Absent for built residues. */
  readonly source?: { readonly subunit: number; readonly chain: string; readonly shift: number };
  readonly link?: number;
}

/** An occupancy of 0 marks built atoms alone, but crystallographers and simulation programs write it too. */
const asGiven = (atom: Atom): Atom => ({ ...atom, occupancy: Math.max(atom.occupancy, 0.01) });

/** Ligands come in any order of their numbers. */
export const extentOf = (atoms: readonly Atom[]): Pick<Stretch, 'first' | 'last'> => ({
  first: atoms.reduce((least, { residueNumber }) => Math.min(least, residueNumber), Infinity),
  last: atoms.reduce((most, { residueNumber }) => Math.max(most, residueNumber), -Infinity),
});

/** Given residues keep their numbers where those leave just enough room for the links. Otherwise the later ones are numbered on. */
export function threadMolecule(
  { subunits, poses, links = [], chains = [] }: Parts,
  members: readonly number[],
): { structure: Structure; stretches: Stretch[] } {
  const subunitOf = (piece: Piece): number => ('link' in piece ? ownerOf(links[piece.link]) : piece.subunit);
  function contentOf(piece: Piece): Pick<Structure, 'atoms' | 'xyz'> {
    if ('link' in piece) return structureOfLink(links[piece.link], chains[piece.link]?.xyz ?? new Float64Array());
    const { structure, centre } = subunits[piece.subunit];
    return {
      atoms: piece.atoms.map((i) => asGiven(structure.atoms[i])),
      xyz: placeAll(poses[piece.subunit], coordinatesOf(structure, piece.atoms), centre),
    };
  }
  const [atoms, places, stretches]: [Atom[][], Float64Array[], Stretch[]] = [[], [], []];
  const own = chainsThrough(
    subunits.map(({ structure }) => structure),
    links,
  ).filter(([first]) => members.includes(subunitOf(first)));
  own.forEach((pieces, index) => {
    const [chain, contents] = [`${index}`, pieces.map(contentOf)];
    let [shift, last] = [
      0,
      'link' in pieces[0] ? contents[1].atoms[0].residueNumber - links[pieces[0].link].residues.length - 1 : 0,
    ];
    pieces.forEach((piece, k) => {
      const given = contents[k].atoms;
      if (given.length === 0) return;
      const isLigand = !('link' in piece) && piece.ligands;
      const runsOn = 'link' in piece || (k > 0 && 'link' in pieces[k - 1]);
      // A ligand keeps its number, unless the chain has grown into it.
      if (isLigand) shift = k > 0 ? Math.max(0, last + 1 - extentOf(given).first) : 0;
      else if (runsOn) shift = last + 1 - given[0].residueNumber;
      const renamed = given.map((atom) => ({ ...atom, chain, residueNumber: atom.residueNumber + shift }));
      last = isLigand ? extentOf(renamed).last : renamed.at(-1)!.residueNumber;
      atoms.push(renamed);
      places.push(contents[k].xyz);
      const origin = 'link' in piece ? piece : { source: { subunit: piece.subunit, chain: given[0].chain, shift } };
      stretches.push({ chain, ...extentOf(renamed), ...origin });
    });
  });
  links.forEach((link, k) => {
    if (!link.glycan || !members.includes(ownerOf(link))) return;
    const [chain, { atoms: sugars, xyz }] = [`glycan ${k}`, contentOf({ link: k })];
    atoms.push(sugars.map((atom) => ({ ...atom, chain })));
    places.push(xyz);
    stretches.push({ chain, ...extentOf(sugars), link: k });
  });
  return { structure: makeStructure(atoms.flat(), concatenate(places)), stretches };
}
