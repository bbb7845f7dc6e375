// The N-glycans that can be added, built of ideal chairs. Their linkages start where glycan.ts would have them.
import { nextAtom } from '../../maths/internal-coordinates';
import { concatenate } from '../../maths/points';
import type { Vec3 } from '../../maths/vectors';
import { makeStructure } from '../structure/residues';
import type { Atom, Structure } from '../structure/structure';
import { SIDE_CHAINS } from './amino-acids';
import { placedOn, placementsFrom } from './placements';
import type { Atoms } from './polymer';

/** Each sugar by its name in the Chemical Component Dictionary, the number of its parent, and the oxygen of that on which it hangs. */
export const GLYCAN_TREES = {
  /** Two antennae that end on galactose, and a core fucose: FA2G2. */
  complex: 'NAG, NAG 1 O4, BMA 2 O4, MAN 3 O3, NAG 4 O2, GAL 5 O4, MAN 3 O6, NAG 7 O2, GAL 8 O4, FUC 1 O6',
  /** Man9GlcNAc2. */
  mannose: 'NAG, NAG 1 O4, BMA 2 O4, MAN 3 O3, MAN 4 O2, MAN 5 O2, MAN 3 O6, MAN 7 O3, MAN 8 O2, MAN 7 O6, MAN 10 O2',
};
export type TreeName = keyof typeof GLYCAN_TREES;

const [O2, O3, O4] = ['O2 O5 C1 C2 1.42 109.5', 'O3 C1 C2 C3 1.42 109.5 -173', 'O4 C2 C3 C4 1.42 109.5'];
const C6 = 'C6 C3 C4 C5 1.52 113 -176';
const MANNOSE = `${O2} -65, ${O3}, ${O4} 174, ${C6}, O6 O5 C5 C6 1.42 111 -62`;
const GALACTOSE = `${O2} 179, ${O3}, ${O4} -68, ${C6}`;

/** For the D sugar in the ⁴C₁ chair. Fucose is L, and so the mirror image. */
const SUGARS: Record<string, { isAlpha?: boolean; isMirrored?: boolean; groups: string }> = {
  NAG: {
    groups:
      `N2 O5 C1 C2 1.46 110 179, ${O3}, ${O4} 174, ${C6}, O6 O5 C5 C6 1.42 111 -62, ` +
      'C7 C1 C2 N2 1.34 123 118, O7 C2 N2 C7 1.23 123 0, C8 C2 N2 C7 1.51 116 180',
  },
  BMA: { groups: MANNOSE },
  MAN: { isAlpha: true, groups: MANNOSE },
  GAL: { groups: `${GALACTOSE}, O6 O5 C5 C6 1.42 111 62` },
  FUC: { isAlpha: true, isMirrored: true, groups: GALACTOSE },
};

/** `link` is the acceptor's oxygen or nitrogen, after the two atoms that lead to it. */
function sugarOn([a, b, link]: readonly Vec3[], name: string, isOnAmide: boolean): Atoms {
  const { isAlpha, isMirrored, groups } = SUGARS[name];
  const C1 = isOnAmide ? nextAtom(a, b, link, 1.44, 123, 180) : nextAtom(a, b, link, 1.41, 116, 180);
  const O5 = nextAtom(b, link, C1, 1.42, isAlpha ? 111.5 : 107.5, 180);
  const ring =
    `C5 X C1 O5 1.43 113 ${isAlpha ? 60 : 178}, C2 C5 O5 C1 1.53 110 -62, C3 O5 C1 C2 1.52 110 57, ` +
    'C4 C1 C2 C3 1.52 110.5 -53';
  const placements = placementsFrom(`${ring}, ${groups}`).map((one) => ({
    ...one,
    torsion: (isMirrored ? -1 : 1) * Number(one.torsion),
  }));
  const all = [['C1', C1], ['O5', O5], ...placedOn({ X: link, C1, O5 }, placements)] as [string, Vec3][]; // prettier-ignore
  return Object.fromEntries(all.sort(([p], [q]) => p.localeCompare(q)));
}

/** An asparagine, and the tree on it. Only the torsions of its linkages are still arbitrary. */
export function idealGlycan(tree: TreeName): Structure {
  const main: Atoms = { N: [0, 0, 0], CA: [1.46, 0, 0], C: [2.01, 1.42, 0] };
  const residues = [
    { name: 'ASN', atoms: { ...main, ...Object.fromEntries(placedOn(main, SIDE_CHAINS.get('ASN')!)) } },
  ];
  for (const entry of GLYCAN_TREES[tree].split(', ')) {
    const [name, parent = '0', oxygen] = entry.split(' ');
    const path = oxygen ? [`C${+oxygen[1] - 1}`, `C${oxygen[1]}`, oxygen] : ['CB', 'CG', 'ND2'];
    const link = path.map((atom) => residues[+parent].atoms[atom]);
    residues.push({ name, atoms: sugarOn(link, name, !oxygen) });
  }
  const atoms = residues.flatMap(({ name: residueName, atoms: own }, residueNumber) =>
    Object.keys(own).map((name): Atom => ({
      ...{ name, element: name[0], residueName, residueNumber, insertionCode: '', chain: 'A' },
      ...{ hetero: residueNumber > 0, occupancy: 0, bFactor: 0 },
    })),
  );
  return makeStructure(atoms, concatenate(residues.flatMap(({ atoms: own }) => Object.values(own))));
}
