// Changes to the list of subunits or to the symmetry, each one step of undo, with the curves, links and contacts kept true.
import { UserError } from '../../core/errors';
import { parseCrossLinks } from '../../core/formats/cross-links';
import { baseName } from '../../core/formats/names';
import { decodeText } from '../../core/formats/text';
import { pointGroup } from '../../core/maths/point-groups';
import { matesUnder } from '../../core/model/assembly';
import type { Condition, ResidueRange } from '../../core/model/conditions';
import {
  ownLinks,
  type CurveSettings,
  type LinkSettings,
  type Project,
  type SubunitSettings,
} from '../../core/model/settings';
import type { Structure } from '../../core/model/structure/structure';
import { mapCurves, mapLinks } from '../../core/setup/partition';
import { counted, listed } from '../../core/wording';
import { documentOf, edit, editAndTell } from '../state/documents';
import { host } from '../state/host';
import { attempt, notify } from '../state/toasts';
import { allLoaded, checkProject } from '../workers/inputs-client';
import { isOwnFile, storeContacts } from './contacts-file';
import { followLinks, followOrigins, mapConditions, type RangeMap } from './renumber';
import { contactBodies } from './same-bodies';

interface Restructuring {
  /** For each new subunit, the old one that it comes from, counted from 0. */
  readonly origins: readonly number[];
  /** The new settings, where they are not those of the origins. */
  readonly subunits?: readonly SubunitSettings[];
  readonly links?: readonly LinkSettings[];
  readonly curves?: CurveSettings[];
  readonly symmetry?: string;
  readonly ranges?: RangeMap;
  readonly added?: readonly Condition[];
  /** The user's own contacts file stays as written, since they may be arranging the subunits to suit it. */
  readonly keepOwnFile?: boolean;
  /** What the user must be told of it. */
  readonly warning?: string;
}

/** It also gets the structure of each subunit that could be read. */
type Plan = (project: Project, structures: readonly (Structure | undefined)[]) => Restructuring;

/** A table that cannot be read says so itself. */
async function numbersProteins(id: string, path: string): Promise<boolean> {
  try {
    const { links } = parseCrossLinks(decodeText(await host.readFile({ id, path }), path), path);
    return links.some(({ ends }) => ends.flat().some(({ protein }) => /^\d+$/.test(protein)));
  } catch {
    return false;
  }
}

export const linkersIn = (links: readonly LinkSettings[]): number =>
  links.filter(({ from, to }) => from && to && from !== to).length;

export async function restructure(id: string, plan: Plan): Promise<void> {
  const checked = await checkProject(id, documentOf(id).project);
  const { project, subunits: loaded, conditions } = checked;
  const structures = loaded.map((subunit) => subunit?.structure);
  const change = plan(project, structures);
  const { origins, symmetry = project.symmetry, ranges = followOrigins(origins), added = [] } = change;
  const subunits = structuredClone(change.subunits ?? origins.map((origin) => project.subunits[origin]));
  const group = pointGroup(symmetry);
  const exists = ({ subunit, mate }: ResidueRange): boolean =>
    matesUnder(group, subunits[subunit].symmetry)?.includes(mate) ?? mate < group.operations.length;
  const unread = project.contacts !== undefined && !contactBodies(checked, project);
  if (unread && change.ranges)
    throw new UserError('Mend or remove the contacts first, so that they can follow the change.');
  const { links: old = [], crossLinks } = project;
  if (change.ranges && !change.links && checked.links.length < old.length)
    throw new UserError('Mend or remove the links first, so that they can follow the change.');

  const own = project.contacts !== undefined && isOwnFile(project.contacts.file);
  const asWritten = unread || (own && change.keepOwnFile === true);
  const kept = mapConditions(conditions, (range) => ranges(range).filter(exists));
  const contacts = asWritten ? project.contacts : await storeContacts(id, [...kept, ...added], { symmetry, subunits });
  const reorders = project.subunits.some((_, i) => origins[i] !== i);
  const misnumbered = reorders && crossLinks && (await numbersProteins(id, crossLinks.file));
  if (documentOf(id).project !== project) return restructure(id, plan);

  const curves = change.curves ?? mapCurves(project.curves, origins);
  const links =
    change.links ?? (change.ranges ? followLinks(old, checked.links, structures, ranges) : mapLinks(old, origins));
  const update = (draft: Project): void => {
    Object.assign(draft, { symmetry, subunits: subunits.map((one) => ({ ...one })), curves, contacts });
    draft.links = links.length > 0 ? [...links] : undefined;
  };

  const lost = [
    !asWritten && kept.length < conditions.length && counted(conditions.length - kept.length, 'contact'),
    curves.length < project.curves.length && counted(project.curves.length - curves.length, 'curve'),
    !change.links && links.length < old.length && counted(old.length - links.length, 'link'),
  ].filter((part) => part !== false);
  // Contacts with a fault of their own have no meaning to lose.
  const hadMeaning = conditions.length > 0 || (unread && !allLoaded(loaded));
  const warnings = [
    change.warning,
    lost.length > 0 && `That also removed ${listed(lost)}.`,
    !change.links && linkersIn(links) < linkersIn(old) && 'A linker that lost one end stays as a tail.',
    asWritten &&
      hadMeaning &&
      project.subunits.length > 1 &&
      `${baseName(contacts!.file)} counts subunits by their order and symmetry. Check that the contacts still join what you mean.`,
    misnumbered &&
      `${baseName(crossLinks.file)} names subunits by their numbers, which have changed. Check that the cross-links still join what you mean.`,
  ].filter(Boolean);
  if (warnings.length > 0) editAndTell(id, update, { tone: 'warning', text: warnings.join(' ') });
  else edit(id, update);
}

const indices = ({ subunits }: Project): number[] => subunits.map((_, i) => i);
const apply = (id: string, plan: Plan): Promise<void> => attempt(() => restructure(id, plan));

export function replaceFile(draft: Project, index: number, file: string): void {
  draft.subunits[index].file = file;
  const text = 'Contacts count residues from the start of a file. Check that they still join what you mean.';
  if (draft.contacts) notify({ tone: 'warning', text });
}

export function setSymmetry(id: string, symmetry: string): Promise<void> {
  return apply(id, (project) => ({ origins: indices(project), symmetry, keepOwnFile: true }));
}

export function removeSubunit(id: string, index: number): Promise<void> {
  return apply(id, (project) => ({ origins: indices(project).toSpliced(index, 1) }));
}

/** The copy gets the tails and loops of the original. A component that held the original alone does not become a dimer. */
export function duplicateSubunit(id: string, index: number): Promise<void> {
  return apply(id, (project) => {
    const { links = [], subunits, curves } = project;
    const origins = [...indices(project), index];

    return {
      origins,
      links: [...links, ...mapLinks(ownLinks(project, index), [...subunits.map(() => -2), index])],
      curves: mapCurves(curves, origins).map((curve, i) => ({
        ...curve,
        components: curve.components?.map((followed, k) => {
          const before = curves[i].components![k];
          return before.subunits?.length === 1 ? before : followed;
        }),
      })),
      keepOwnFile: true,
    };
  });
}

export function swapSubunits(id: string, a: number, b: number): Promise<void> {
  return apply(id, (project) => ({ origins: indices(project).with(a, b).with(b, a), keepOwnFile: true }));
}
