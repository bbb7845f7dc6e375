// The molecules that bodies and links are cut from, and the covalent bonds that those cuts cross.
import type { Body } from '../body';
import { isLinker, joinedOwners, type Link, type Linker } from '../flexible/links';
import type { SubunitSettings } from '../settings';
import { labelOfAtom } from '../structure/residues';
import { BOND_SPAN, type BondKind } from './covalent';
import type { Parts, Site } from './sites';

/** One copy of what a structure file holds. Its links are those that hang on its subunits. */
export interface Molecule {
  readonly file: string;
  readonly subunits: readonly number[];
}

/** An atom by its index in a subunit's structure or, with `link`, among the atoms that are built for that. */
export interface AtomSite {
  readonly subunit: number;
  readonly link?: number;
  readonly atom: number;
}

/** The second atom is in the mate that its bond names. */
export interface AtomDistance {
  readonly ends: readonly [AtomSite, AtomSite];
  /** In Å. */
  readonly length: number;
}

/** It joins two parts that can move against each other. */
export interface Bond extends AtomDistance {
  readonly kind: BondKind;
  /** The operation of the point group that copies its second end. */
  readonly mate: number;
  /** The residues of its ends. A ligand has none. */
  readonly sites: readonly [Site | undefined, Site | undefined];
  readonly labels: readonly [string, string];
  /** The further distances that keep its angles, and a peptide flat. */
  readonly braces: readonly AtomDistance[];
  /** The user stated it, so the side chains of the structure need not point at each other. */
  readonly stated?: true;
}

/** In Å: what a nucleotide's far side adds to the reach of a CA. */
const NUCLEOTIDE_REACH = 3;

/** In Å: how far apart the CA or P atoms of a bond's residues may lie, or one of them and a ligand's atom. */
export const spanOf = ({ kind, ends }: Bond, links: readonly Link[]): number =>
  BOND_SPAN[kind] + NUCLEOTIDE_REACH * ends.filter(({ link }) => link !== undefined && links[link].polymer).length;

/** A piece goes with the first copy of its file that lacks its residues, and by preference with one to which it is linked. */
export function moleculesAmong(
  settings: readonly Pick<SubunitSettings, 'file' | 'residues'>[],
  { subunits, links }: Parts,
): Molecule[] {
  const labels = subunits.map(
    ({ structure }, i) => new Set(settings[i].residues ? structure.atoms.map(labelOfAtom) : []),
  );
  const isApart = (a: number, b: number): boolean =>
    labels[a].size * labels[b].size > 0 && ![...labels[a]].some((label) => labels[b].has(label));
  const linked = linkedOwners(subunits.length, links);
  const molecules: { file: string; subunits: number[] }[] = [];
  for (const [i, { file }] of settings.entries()) {
    const open = molecules.filter((one) => one.file === file && one.subunits.every((other) => isApart(other, i)));
    const home = open.find((one) => one.subunits.some((other) => linked[other] === linked[i])) ?? open[0];
    if (home) home.subunits.push(i);
    else molecules.push({ file, subunits: [i] });
  }
  return molecules;
}

const endsOf = (links: readonly Link[]): Site[][] => links.filter(isLinker).map(({ from, to }) => [from, to]);

/** For each subunit, the first of those that linkers join to it. */
export const linkedOwners = (subunits: number, links: readonly Link[]): number[] =>
  joinedOwners(subunits, endsOf(links));

interface Joined {
  readonly subunits: readonly Pick<Body, 'mates'>[];
  readonly links: readonly Link[];
  readonly bonds: readonly Bond[];
}

/** The same for linkers and bonds within the asymmetric unit. */
export const bondedOwners = ({ subunits, links, bonds }: Joined): number[] =>
  joinedOwners(subunits.length, [...endsOf(links), ...bonds.filter(({ mate }) => mate === 0).map(({ ends }) => ends)]);

/** The links, and then one of no residues wherever a cut leaves a chain's backbone whole. */
export function linksAndJoints({ subunits, links, bonds }: Joined): Link[] {
  const joints = bonds.flatMap(({ kind, sites: [from, to] }): Linker[] =>
    kind === 'backbone' && from && to ? [{ from, to, residues: [] }] : [],
  );
  const isNew = ({ from, to }: Linker): boolean =>
    `${subunits[from.subunit].mates}` === `${subunits[to.subunit].mates}` &&
    !links.some((link) => link.from?.subunit === from.subunit && link.from.residue === from.residue);
  return [...links, ...joints.filter(isNew)];
}
