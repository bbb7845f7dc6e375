// What is wrong with a model's atoms: clashes, and bonds that are not made.
import { sum } from '../../maths/numbers';
import type { Conformation } from '../flexible/conformation';
import { polymerOf } from '../flexible/links';
import type { Inputs } from '../inputs';
import { LONGEST_BOND, type BondKind } from '../molecules/covalent';
import { linkResidues, residueAt } from '../molecules/sites';
import { findAtom, labelOfAtom } from '../structure/residues';
import { closePairs, lengthOf, multiplicityOf, placedAtoms, type AtomPair, type PlacedAtoms } from './placed-atoms';

/** In Å, between heavy atoms. The wwPDB's validation lists contacts that are closer. */
export const CLASH = 2.2;

export interface BrokenBond {
  readonly kind: BondKind;
  readonly labels: readonly string[];
  /** In Å. */
  readonly apart: number;
}

/** The counts are of the whole particle. */
export interface Faults {
  readonly clashes: number;
  /** Those of them that the inputs lack. */
  readonly newClashes: number;
  readonly brokenBonds: number;
  /** Of the asymmetric unit. */
  readonly broken: readonly BrokenBond[];
}

type Wanted = Omit<BrokenBond, 'apart'> & { pair: Omit<AtomPair, 'length'> };

/** Within each link, and to the residues on which it hangs. */
function backbonesOf(inputs: Inputs, { atoms, parts, residues, residueOf }: PlacedAtoms): Wanted[] {
  return inputs.links.flatMap((link, k) => {
    if (link.glycan) return [];
    const [{ first }, { backbone }] = [parts[inputs.subunits.length + k], polymerOf(link)];
    const [from, to] = [link.from, link.to].map((end) =>
      end
        ? [
            {
              id: residueAt(inputs, end),
              at: residueOf[parts[end.subunit].first + inputs.subunits[end.subunit].structure.trace[end.residue]],
            },
          ]
        : [],
    );
    const own = linkResidues(inputs, link).map((id, i) => ({ id, at: residueOf[first] + i }));
    const chain = own.length > 0 ? [...from, ...own, ...to] : [];
    return chain.slice(1).flatMap((next, i): Wanted[] => {
      const [a, b] = [
        findAtom(atoms, residues[chain[i].at], backbone.at(-1)!),
        findAtom(atoms, residues[next.at], backbone[0]),
      ];
      return a < 0 || b < 0
        ? []
        : [{ kind: 'backbone', labels: [chain[i].id, next.id].map(labelOfAtom), pair: { a, b, mate: 0 } }];
    });
  });
}

export function faultsOf(inputs: Inputs, conformation: Conformation): Faults {
  const placed = placedAtoms(inputs, conformation);
  const { atoms, residues, residueOf } = placed;
  const isIon = (atom: number): boolean =>
    residues[residueOf[atom]].end === residues[residueOf[atom]].first + 1 && atoms[atom].element !== 'C';
  const clashes = closePairs(placed, CLASH).filter(({ a, b }) => !isIon(a) && !isIon(b));
  const countOf = (pairs: readonly Wanted['pair'][]): number => sum(pairs.map((pair) => multiplicityOf(placed, pair)));
  const wanted = [
    ...placed.bonds.map(({ bond, pairs: [pair] }) => ({ ...bond, pair })),
    ...backbonesOf(inputs, placed),
    ...placed.linkages.map((pair): Wanted => ({
      kind: 'glycosidic',
      labels: [atoms[pair.a], atoms[pair.b]].map(labelOfAtom),
      pair,
    })),
  ];
  const broken = wanted.filter(({ kind, pair }) => lengthOf(placed, pair) >= LONGEST_BOND[kind]);
  // A bond of an atom to its own mate is one for two copies.
  const halved = broken.filter(({ pair }) => pair.a === pair.b);
  return {
    clashes: countOf(clashes) / 2,
    newClashes: countOf(clashes.filter(({ given }) => !given)) / 2,
    brokenBonds: countOf(broken.map(({ pair }) => pair)) - countOf(halved.map(({ pair }) => pair)) / 2,
    broken: broken.map(({ kind, labels, pair }) => ({ kind, labels, apart: lengthOf(placed, pair) })),
  };
}

/** 0 for a sound model. Two new clashes are as many as a deposited structure often has. */
export const flawsIn = ({ brokenBonds, newClashes }: Faults): number => brokenBonds + Math.max(0, newClashes - 2);
