// What an edit does to a project's subunits, in terms from which everything that names a residue can follow it.
import type { Body } from '../../model/body';
import type { Condition } from '../../model/conditions';
import type { Link } from '../../model/flexible/links';
import type { Molecule } from '../../model/molecules/molecules';
import type { Site } from '../../model/molecules/sites';
import type { LinkSettings, Project, SubunitSettings } from '../../model/settings';
import type { ResidueId, Structure } from '../../model/structure/structure';
import type { CheckedInputs } from '../../run/load/load-inputs';

/** A project whose subunits and links could all be read. */
export interface Setup extends Pick<CheckedInputs, 'bonds' | 'conditions' | 'crossLinks'> {
  readonly project: Project;
  readonly subunits: readonly Body[];
  readonly links: readonly Link[];
}

export type Load = (project: Project) => Promise<CheckedInputs>;

/** Subunits count from 0, except within settings. */
export interface Change {
  readonly subunits: readonly SubunitSettings[];
  /** For each new subunit, the old one whose place it takes in the curves. */
  readonly origins: readonly number[];
  /** For each, the old ones whose residues it may hold, if not its origin alone. */
  readonly sources?: readonly (readonly number[])[];
  /** The new subunits that are further copies. What named a residue stays with the original. */
  readonly copies?: readonly number[];
  readonly symmetry?: string;
  readonly curves?: Project['curves'];
  /** Where a residue of an old subunit is in its new file, if not at its own number. */
  readonly moved?: (subunit: number, residue: ResidueId) => (ResidueId & { mate?: number }) | undefined;
  /** The new links, or how they are to be made from the old chains. */
  readonly links: readonly LinkSettings[] | Rethreading;
  readonly added?: readonly Condition[];
}

export interface Rethreading {
  /** The old subunits that change. */
  readonly changed: readonly number[];
  /** What becomes of their residues that no new subunit holds: they go, they are flexible, or they are so beside a link. */
  readonly leftOver: 'dropped' | 'flexible' | 'bridged';
  /** Molecules whose file may have residues that the old model lacked. */
  readonly files?: readonly (Molecule & { readonly whole: Structure })[];
}

/** Where an old residue is now, with that in the original first and those in copies after it. */
export type SiteMap = (site: Site) => (Site & { mate?: number })[];

export const keyOfSite = ({ subunit, link, residue }: Site): string =>
  `${link === undefined ? subunit : `link ${link}`} ${residue}`;

export const sourcesOf = ({ origins, sources }: Change, subunit: number): readonly number[] =>
  sources?.[subunit] ?? [origins[subunit]];

/** Of a file, with none of a project's cuts. Undefined if it cannot be read. */
export async function wholeOf(project: Project, subunit: SubunitSettings, load: Load): Promise<Structure | undefined> {
  const alone = { ...withoutRestraints(project), subunits: [{ ...subunit, residues: undefined }], links: undefined };
  return (await load(alone)).subunits[0]?.structure;
}

export const withoutRestraints = (project: Project): Project => ({
  ...project,
  contacts: undefined,
  crossLinks: undefined,
  disulfides: undefined,
  glycans: undefined,
});
