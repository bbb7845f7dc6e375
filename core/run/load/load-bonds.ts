// The covalent bonds that a project's cuts cross, and the disulfides that it states.
import { pointGroup } from '../../maths/point-groups';
import { distance, pointAt } from '../../maths/vectors';
import type { Body } from '../../model/body';
import { errorOf, noteOf, Refusal, warningOf, type Diagnostic } from '../../model/diagnostics';
import { letterOf, UNKNOWN_RESIDUE } from '../../model/flexible/amino-acids';
import { atomNamesIn, firstAtomOf, isLinker, ownerOf, polymerOf, type Link } from '../../model/flexible/links';
import { baseLetterOf } from '../../model/flexible/nucleotides';
import { bondsBetweenResidues, type FileBond } from '../../model/molecules/covalent';
import type { AtomDistance, AtomSite, Bond, Molecule } from '../../model/molecules/molecules';
import { linkResidues, residueAt, sameSite, sitesNamed, type Parts, type Site } from '../../model/molecules/sites';
import type { DisulfideSettings, Project } from '../../model/settings';
import { residueTable, standardAtomName } from '../../model/structure/residue-tables';
import { monomersOf } from '../../model/structure/monomers';
import { indicesOf, labelOfAtom, residuesOf, samePosition } from '../../model/structure/residues';
import type { Atom, ResidueId, Structure } from '../../model/structure/structure';

export interface CutMolecule extends Molecule {
  readonly whole: Structure;
}

/** What the file has in the place of each of a link's residues. By their order where that suits, since numbers may skip or repeat. */
function residuesCutFrom(parts: Parts, link: Link, { whole, subunits }: CutMolecule): (Atom | undefined)[] {
  const all = monomersOf(whole).map((residue) => whole.atoms[whole.trace[residue]]);
  const [from, to] = [link.from, link.to].map((end) =>
    end && subunits.includes(end.subunit) ? all.findIndex((atom) => samePosition(atom, residueAt(parts, end))) : -1,
  );
  if (from >= 0 && to - from - 1 === link.residues.length) return all.slice(from + 1, to);
  return linkResidues(parts, link, from >= 0 ? 'from' : 'to').map((id) => all.find((atom) => samePosition(atom, id)));
}

/** Each link with the residues of the file that it stands for. One that is only counted is built as it is there, if it has a bond. */
export function withOrigins(parts: Parts, molecules: readonly CutMolecule[]): Link[] {
  return parts.links.map((link) => {
    const molecule = molecules.find(({ subunits }) => subunits.includes(ownerOf(link)));
    if (!molecule) return link;
    const held = molecule.subunits.flatMap((i) =>
      Array.from(parts.subunits[i].structure.trace, (_, residue) => ({ subunit: i, residue })),
    );
    const rigid = new Set(held.map((site) => labelOfAtom(residueAt(parts, site))));
    const builtAs = ({ residueName }: Atom): string =>
      polymerOf(link).names[(link.polymer ? baseLetterOf : letterOf)(residueName)];
    const cutFrom = residuesCutFrom(parts, link, molecule).map((atom, k) =>
      atom && !rigid.has(labelOfAtom(atom)) && [builtAs(atom), UNKNOWN_RESIDUE].includes(link.residues[k])
        ? atom
        : undefined,
    );
    const bonded = bondsBetweenResidues(molecule.whole).flatMap(({ kind, atoms }) =>
      kind === 'backbone' ? [] : atoms.map((atom) => molecule.whole.atoms[atom]),
    );
    const residues = link.residues.map((name, k) => {
      const given = cutFrom[k];
      return given && bonded.some((atom) => samePosition(atom, given)) ? builtAs(given) : name;
    });
    const idOf = ({ residueName, chain, residueNumber, insertionCode }: Atom): ResidueId => ({
      residueName,
      chain,
      residueNumber,
      insertionCode,
    });
    return cutFrom.some(Boolean) ? { ...link, residues, cutFrom: cutFrom.map((atom) => atom && idOf(atom)) } : link;
  });
}

/** The atoms of a residue, by their standard names. */
export function atomsOf({ subunits, links }: Parts, { subunit, link, residue }: Site): Map<string, AtomSite> {
  if (link !== undefined) {
    const before = firstAtomOf(links[link], residue);
    return new Map(atomNamesIn(links[link])[residue].map((name, k) => [name, { subunit, link, atom: before + k }]));
  }
  const { atoms, trace } = subunits[subunit].structure;
  const own = [...atoms.keys()].filter((atom) => samePosition(atoms[atom], atoms[trace[residue]]));
  return new Map(own.map((atom) => [standardAtomName(atoms[atom].name), { subunit, atom }]));
}

type Located = { readonly at: AtomSite; readonly site?: Site } | undefined;

/** Finds an atom of the file among a molecule's bodies and links. */
function locator(parts: Parts, { subunits }: Molecule): (atom: Atom) => Located {
  const keyOf = (atom: Atom): string => `${labelOfAtom(atom)} ${atom.name}`;
  const [rigid, sites] = [new Map<string, AtomSite>(), new Map<string, Site>()];
  for (const subunit of subunits) {
    const { atoms, trace } = parts.subunits[subunit].structure;
    atoms.forEach((atom, i) => rigid.set(keyOf(atom), { subunit, atom: i }));
    trace.forEach((atom, residue) => sites.set(labelOfAtom(atoms[atom]), { subunit, residue }));
  }
  parts.links.forEach((one, link) => {
    if (subunits.includes(ownerOf(one)))
      one.cutFrom?.forEach((id, residue) => id && sites.set(labelOfAtom(id), { subunit: ownerOf(one), link, residue }));
  });
  return (atom) => {
    const site = sites.get(labelOfAtom(atom));
    const name = standardAtomName(atom.name, residueTable(atom.residueName));
    const at = site?.link === undefined ? rigid.get(keyOf(atom)) : atomsOf(parts, site).get(name);
    return at && { at, site };
  };
}

const inOneBody = (a: AtomSite, b: AtomSite): boolean => a.subunit === b.subunit && (a.link ?? b.link) === undefined;

/** In Å: no bond within a residue is longer. */
const WITHIN_RESIDUE = 1.95;

/** As the file has them. A metal's angles are left free. */
function bracesOf(
  whole: Structure,
  { kind, atoms: [a, b] }: FileBond,
  locate: (atom: Atom) => Located,
): AtomDistance[] {
  const apart = (i: number, j: number): number => distance(pointAt(whole.xyz, i), pointAt(whole.xyz, j));
  const residues = residuesOf(whole);
  const [besideA, besideB] = [a, b].map((atom) =>
    indicesOf(residues.find(({ end }) => atom < end)!).filter(
      (i) => i !== atom && whole.atoms[i].element !== 'H' && apart(i, atom) < WITHIN_RESIDUE && kind !== 'metal',
    ),
  );
  const keepsTorsion = kind === 'disulfide' || (kind === 'backbone' && whole.atoms[b].element === 'N');
  const pairs = [
    ...besideA.map((i) => [i, b]),
    ...besideB.map((j) => [a, j]),
    ...(keepsTorsion ? besideA.flatMap((i) => besideB.map((j) => [i, j])) : []),
  ];
  return pairs.flatMap(([i, j]) => {
    const [one, other] = [i, j].map((atom) => locate(whole.atoms[atom])?.at);
    return one && other ? [{ ends: [one, other], length: apart(i, j) }] : [];
  });
}

function cutBonds(parts: Parts, molecule: CutMolecule, problems: Diagnostic[]): Bond[] {
  const { whole, file } = molecule;
  const locate = locator(parts, molecule);
  const isTaken = (site: Site | undefined, side: 'from' | 'to'): boolean =>
    parts.links.some((link) => site && link[side] && sameSite(link[side], site));
  const chains = new Set(molecule.subunits.flatMap((i) => parts.subunits[i].structure.atoms.map(({ chain }) => chain)));
  const lost: string[][] = [];
  const bonds = bondsBetweenResidues(whole).flatMap((bond): Bond[] => {
    const { kind } = bond;
    const atoms = bond.atoms.map((atom) => whole.atoms[atom]);
    const [[a, b], labels] = [atoms.map(locate), [labelOfAtom(atoms[0]), labelOfAtom(atoms[1])] as const];
    // Whoever leaves out a whole chain means its bonds too.
    if (!a !== !b && kind !== 'backbone' && atoms.every(({ chain, hetero }) => chains.has(chain) && !hetero))
      lost.push([...labels]);
    if (!a || !b || inOneBody(a.at, b.at)) return [];
    const isLinked = (a.at.link ?? b.at.link) !== undefined || isTaken(a.site, 'from') || isTaken(b.site, 'to');
    if (kind === 'backbone' && isLinked) return [];
    const length = distance(pointAt(whole.xyz, bond.atoms[0]), pointAt(whole.xyz, bond.atoms[1]));
    return [
      {
        kind,
        ends: [a.at, b.at],
        length,
        mate: 0,
        sites: [a.site, b.site],
        labels,
        braces: bracesOf(whole, bond, locate),
      },
    ];
  });
  if (lost.length > 0)
    problems.push(
      noteOf('bonds-left-out', { path: ['subunits', molecule.subunits[0], 'residues'], file, pairs: lost }),
    );
  return bonds;
}

/** The bond and then its braces: an atom of each residue, and their ideal distance in Å. */
type Ideal = readonly (readonly [string, string, number])[];
const DISULFIDE: Ideal = [['SG', 'SG', 2.04], ['CB', 'SG', 3.05], ['SG', 'CB', 3.05], ['CB', 'CB', 3.85]]; // prettier-ignore
const PEPTIDE: Ideal = [['C', 'N', 1.33], ['CA', 'N', 2.43], ['O', 'N', 2.25], ['C', 'CA', 2.43], ['CA', 'CA', 3.8], ['O', 'CA', 2.77]]; // prettier-ignore

const PHOSPHODIESTER: Ideal = [["O3'", 'P', 1.6], ["C3'", 'P', 2.62], ["O3'", "O5'", 2.51], ["O3'", 'OP1', 2.5], ["O3'", 'OP2', 2.5]]; // prettier-ignore

/** None where a residue lacks its atom. */
function idealBond(parts: Parts, kind: Bond['kind'], ideal: Ideal, sites: readonly [Site, Site], mate = 0): Bond[] {
  const [first, second] = sites.map((site) => atomsOf(parts, site));
  const [bond, ...braces] = ideal.map(([a, b, length]): AtomDistance | undefined =>
    first.has(a) && second.has(b) ? { ends: [first.get(a)!, second.get(b)!], length } : undefined,
  );
  const [a, b] = sites.map((site) => labelOfAtom(residueAt(parts, site)));
  return bond ? [{ ...bond, kind, mate, sites, labels: [a, b], braces: braces.filter((one) => !!one) }] : [];
}

/** In Å: the farthest that the CA atoms of a disulfide lie apart. */
const DISULFIDE_SPAN = 7.5;

/** The residues of a stated disulfide, and the operation that copies the second. */
export function disulfideSites(
  parts: Parts,
  symmetry: string,
  { between, mate }: DisulfideSettings,
  disulfide: number,
): { sites: [Site, Site]; mate: number } {
  const [a, b] = between.map((named): Site => {
    const [found, ...others] = sitesNamed(parts, named);
    if (!found) throw new Refusal(errorOf('disulfide-without-residue', { disulfide, named }));
    const choices = [found, ...others].map(({ subunit }) => subunit + 1);
    if (others.length > 0) throw new Refusal(errorOf('disulfide-ambiguous', { disulfide, named, choices }));
    if (!atomsOf(parts, found).has('SG'))
      throw new Refusal(errorOf('disulfide-without-cysteine', { disulfide, label: labelOfAtom(found) }));
    return { subunit: found.subunit, residue: found.residue, ...(found.link !== undefined && { link: found.link }) };
  });
  const { operations, inverse } = pointGroup(symmetry);
  const twoFold = inverse.findIndex((other, k) => k > 0 && other === k);
  const operation = mate === undefined ? (sameSite(a, b) ? twoFold : 0) : mate - 1;
  if (!operations[operation] || (sameSite(a, b) && (operation === 0 || inverse[operation] !== operation)))
    throw new Refusal(errorOf('disulfide-without-mate', { disulfide, symmetry }));
  return { sites: [a, b], mate: operation };
}

export function statedBond(
  parts: Parts,
  symmetry: string,
  settings: DisulfideSettings,
  disulfide: number,
  others: readonly Bond[],
): Bond[] {
  const { sites, mate } = disulfideSites(parts, symmetry, settings, disulfide);
  const [bond] = idealBond(parts, 'disulfide', DISULFIDE, sites, mate);
  const sharing = others.filter(
    (other) =>
      other.kind === 'disulfide' && other.sites.some((site) => sites.some((own) => site && sameSite(own, site))),
  );
  if (sharing.some(({ labels }) => `${labels.toSorted()}` === `${bond.labels.toSorted()}`)) return [];
  if (sharing.length > 0) throw new Refusal(errorOf('disulfide-taken', { disulfide, labels: [...sharing[0].labels] }));
  if (mate > 0 || !inOneBody(...bond.ends)) return [{ ...bond, stated: true }];
  const { xyz, trace } = parts.subunits[sites[0].subunit].structure;
  const apart = distance(pointAt(xyz, trace[sites[0].residue]), pointAt(xyz, trace[sites[1].residue]));
  if (apart > DISULFIDE_SPAN) throw new Refusal(errorOf('disulfide-within-body', { disulfide, apart }));
  return [{ ...bond, stated: true }];
}

/** Those of the files, and the backbone bond of each linker that has no residues. */
export function bondsAcrossCuts(
  { keepBonds = true }: Project,
  parts: Parts & { subunits: readonly Body[] },
  molecules: readonly CutMolecule[],
  problems: Diagnostic[],
): Bond[] {
  const cut = molecules.flatMap((molecule) => {
    const bonds = cutBonds(parts, molecule, problems);
    const listed = bonds.map(({ kind, labels }) => ({ kind, labels: [...labels] }));
    const place = { path: ['subunits', molecule.subunits[0], 'residues'], file: molecule.file, bonds: listed };
    if (bonds.length > 0) problems.push(keepBonds ? noteOf('bonds-kept', place) : warningOf('bonds-not-kept', place));
    return keepBonds ? bonds : [];
  });
  const direct = parts.links.filter(isLinker).filter(({ residues }) => residues.length === 0);
  return [
    ...cut,
    ...direct.flatMap(({ from, to, polymer }) =>
      idealBond(parts, 'backbone', polymer ? PHOSPHODIESTER : PEPTIDE, [from, to]),
    ),
  ];
}
