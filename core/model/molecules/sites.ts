// Every residue of a model, rigid or flexible: where it is among the bodies and links, and what its molecule calls it.
import type { Body } from '../body';
import { ownerOf, type Link, type Terminus } from '../flexible/links';
import type { ResidueId } from '../structure/structure';

/** A residue by its place in a subunit's trace or, with `link`, in a link that has this subunit's mates. All count from 0. */
export interface Site {
  readonly subunit: number;
  readonly link?: number;
  readonly residue: number;
}

export interface Parts {
  readonly subunits: readonly Pick<Body, 'structure'>[];
  readonly links: readonly Link[];
}

function rigidResidue({ subunits }: Parts, { subunit, residue }: Terminus): ResidueId {
  const { atoms, trace } = subunits[subunit].structure;
  const { residueName, chain, residueNumber, insertionCode } = atoms[trace[residue]];
  return { residueName, chain, residueNumber, insertionCode };
}

/** A link's residues have the numbers of the file that they were cut from, or else go on from those of one of its ends. */
export function linkResidues(parts: Parts, link: Link, side: 'from' | 'to' = link.from ? 'from' : 'to'): ResidueId[] {
  const { chain, residueNumber } = rigidResidue(parts, link[side]!);
  const first = side === 'from' ? residueNumber + 1 : residueNumber - link.residues.length;
  return link.residues.map((residueName, k) => ({
    ...(link.cutFrom?.[k] ?? { chain, residueNumber: first + k, insertionCode: '' }),
    residueName,
  }));
}

export const residueAt = (parts: Parts, site: Site): ResidueId =>
  site.link === undefined ? rigidResidue(parts, site) : linkResidues(parts, parts.links[site.link])[site.residue];

export type NamedSite = Site & ResidueId;

/** A subunit's own residues, and then those of the links that hang on it. */
export function sitesOn(parts: Parts, subunit: number): NamedSite[] {
  const rigid = Array.from(parts.subunits[subunit].structure.trace, (_, residue) => ({ subunit, residue }));
  const flexible = parts.links.flatMap((link, k) => {
    const side = (['from', 'to'] as const).find((end) => link[end]?.subunit === subunit);
    const own = side ? linkResidues(parts, link, side) : [];
    return own.map((id, residue) => ({ ...id, subunit: ownerOf(link), link: k, residue }));
  });
  return [...rigid.map((site) => ({ ...site, ...rigidResidue(parts, site) })), ...flexible];
}

/** Each residue once. */
export const allSites = (parts: Parts): NamedSite[] =>
  parts.subunits.flatMap((_, subunit) => sitesOn(parts, subunit).filter((site) => site.subunit === subunit));

export const sameSite = (a: Site, b: Site): boolean =>
  a.subunit === b.subunit && a.link === b.link && a.residue === b.residue;

/** As settings name a residue, such as "A:120". */
export const residueName = ({ chain, residueNumber, insertionCode }: ResidueId): string =>
  `${chain && `${chain}:`}${residueNumber}${insertionCode}`;

/** Whether it bears such a name. One without a chain suits any. */
export function isNamed({ chain, residueNumber, insertionCode }: ResidueId, name: string): boolean {
  const [, named, position] = /^\s*(?:(\S*?)\s*[: ])?\s*(-?\d+[A-Za-z]?)\s*$/.exec(name) ?? [];
  return (named || chain) === chain && `${residueNumber}${insertionCode}` === position;
}

/** The residues that a name such as "A:120" may mean. "2/A:120" is of subunit 2, or of a link on it. */
export function sitesNamed(parts: Parts, text: string): NamedSite[] {
  const [, number, name] = /^\s*(?:(\d+)\s*\/)?(.*)$/s.exec(text)!;
  const among = !number ? allSites(parts) : parts.subunits[+number - 1] ? sitesOn(parts, +number - 1) : [];
  return among.filter((site) => isNamed(site, name));
}

/** With its subunit, so that it stays unique when others are added. */
export const fullNameOf = (parts: Parts, site: Site): string =>
  `${site.subunit + 1}/${residueName(residueAt(parts, site))}`;

/** The shortest name that means only this residue. */
export function nameOfSite(parts: Parts, site: Site): string {
  const name = residueName(residueAt(parts, site));
  return sitesNamed(parts, name).length === 1 ? name : fullNameOf(parts, site);
}
