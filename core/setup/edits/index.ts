// Edits of a project's subunits and links. Whatever names a residue or a part keeps meaning it, or the project says that it is gone.
import { UserError } from '../../errors';
import { formatContacts } from '../../formats/atsas/contacts-numbering';
import { baseName, type NamedBytes } from '../../formats/names';
import { formatStructure } from '../../formats/structure/write-mmcif';
import { pointGroup } from '../../maths/point-groups';
import { bondedOwners } from '../../model/molecules/molecules';
import type { LinkSettings, Project } from '../../model/settings';
import type { Structure } from '../../model/structure/structure';
import type { InputCache, ReadFile } from '../../run/load/file-cache';
import { checkInputs, type CheckedInputs } from '../../run/load/load-inputs';
import { counted, listed } from '../../wording';
import { mapCurves, mapLinks } from '../partition';
import { withoutRestraints, type Change, type Load, type Setup } from './change';
import { followCrossLinks } from './follow-cross-links';
import { followContacts, followDisulfides, followGlycans, type Following } from './follow-restraints';
import { recut, split } from './recut';
import { asymmetricUnit, replaceFile } from './replace-file';
import { rethread, sitesByNumber } from './rethread';
import { asRigid, noLongerBends } from './stop-bending';

/** Subunits count from 0. */
export type Edit =
  | { readonly kind: 'remove' | 'copy' | 'asymmetric-unit'; readonly subunit: number }
  | { readonly kind: 'swap'; readonly subunit: number; readonly other: number }
  | { readonly kind: 'replace'; readonly subunit: number; readonly file: string }
  | { readonly kind: 'split'; readonly subunit: number; readonly parts: readonly string[] }
  | { readonly kind: 'domains'; readonly file: string; readonly ranges: readonly string[] }
  | { readonly kind: 'symmetry'; readonly symmetry: string }
  | { readonly kind: 'links'; readonly links: readonly LinkSettings[] };

export interface Edited {
  /** It names the new `files` by their names, and still has its old contacts file. */
  readonly project: Project;
  readonly files: readonly NamedBytes[];
  /** The text of the contacts file that it needs in place of that, which is empty for none. */
  readonly contacts?: string;
  /** What was added to its `editWarnings`, and what else the user should hear once. */
  readonly lost: readonly string[];
  readonly notes: readonly string[];
}

function setupOf(project: Project, { subunits, ...checked }: CheckedInputs): Setup | undefined {
  const isRead =
    subunits.length === project.subunits.length &&
    !subunits.includes(undefined) &&
    checked.links.length === (project.links?.length ?? 0);
  return isRead ? { ...checked, project, subunits: subunits as Setup['subunits'] } : undefined;
}

/** All that links or bonds join to it are copied, with their links. A component that held them alone does not become a dimer. */
function copy({ subunits, links = [], curves }: Project, members: readonly number[]): Change {
  const origins = [...subunits.keys(), ...members];
  const own = links.filter(({ from, to }) => [from, to].every((end) => !end || members.includes(end - 1)));
  const isAlone = (listed?: readonly number[]): boolean => !!listed?.every((number) => members.includes(number - 1));
  return {
    subunits: origins.map((origin) => subunits[origin]),
    origins,
    copies: members.map((_, k) => subunits.length + k),
    links: [...links, ...mapLinks(own, [...subunits.map(() => -2), ...members])],
    curves: mapCurves(curves, origins).map((curve, i) => ({
      ...curve,
      ...(curve.components && {
        components: curve.components.map((one, k) =>
          isAlone(curves[i].components![k].subunits) ? curves[i].components![k] : one,
        ),
      }),
    })),
  };
}

type Write = (name: string, part: Structure) => string;

/** Without `old`, some subunit or link cannot be read, and only an edit that needs no residues can be made. */
async function changeOf(
  project: Project,
  old: Setup | undefined,
  edit: Edit,
  load: Load,
  write: Write,
): Promise<Change> {
  const all = [...project.subunits.keys()];
  const inOrder = (origins: number[]): Change => ({
    subunits: origins.map((i) => project.subunits[i]),
    origins,
    links: mapLinks(project.links ?? [], origins),
  });
  function readable(): Setup {
    if (old) return old;
    throw new UserError(
      'Mend or remove the subunits and links that have an error first, so that the others can follow the change.',
    );
  }
  switch (edit.kind) {
    case 'remove':
      return inOrder(all.toSpliced(edit.subunit, 1));
    case 'swap':
      return inOrder(all.with(edit.subunit, edit.other).with(edit.other, edit.subunit));
    case 'symmetry':
      return { ...inOrder(all), symmetry: edit.symmetry };
    case 'links':
      return { ...inOrder(all), links: edit.links };
    case 'copy': {
      const owners = old ? bondedOwners(old) : all;
      return copy(
        project,
        all.filter((i) => owners[i] === owners[edit.subunit]),
      );
    }
    case 'replace':
      if (old) return replaceFile(old, edit.subunit, edit.file, load);
      return {
        ...inOrder(all),
        subunits: project.subunits.with(edit.subunit, { ...project.subunits[edit.subunit], file: edit.file }),
      };
    case 'split':
      return split(readable(), edit.subunit, edit.parts, write);
    case 'domains':
      return recut(readable(), edit.file, edit.ranges, load);
    case 'asymmetric-unit':
      return asymmetricUnit(readable(), edit.subunit, write);
  }
}

const linkersIn = (links: readonly LinkSettings[] = []): number =>
  links.filter(({ from, to }) => from && to && from !== to).length;
const unlessEmpty = <T>(items: readonly T[]): T[] | undefined => (items.length > 0 ? [...items] : undefined);

function notesOn(before: Project, after: Project, edit: Edit, { copies = [], origins }: Change): string[] {
  const fewer = (before.links?.length ?? 0) - (after.links?.length ?? 0);
  const keepsLinks = edit.kind === 'links' || edit.kind === 'domains';
  return [
    copies.length > 1 &&
      `Subunits ${listed(copies.map((i) => origins[i] + 1))} are one molecule, so all of them were copied.`,
    !keepsLinks && fewer > 0 && `That also removed ${counted(fewer, 'link')}.`,
    !keepsLinks &&
      linkersIn(after.links) + Math.max(0, fewer) < linkersIn(before.links) &&
      'A linker that lost one end stays as a tail.',
  ].filter((note) => note !== false);
}

/** Undefined where the file still means the same. */
async function contactsText(following: Following, load: Load): Promise<string | undefined> {
  const { old, now, change } = following;
  const conditions = [...followContacts(following), ...(change.added ?? [])];
  const frame = {
    ...{ residues: [], numbering: 'current' as const, parts: now },
    ...{ mates: pointGroup(now.project.symmetry).operations.length, own: now.subunits.map(({ mates }) => mates) },
  };
  const asWritten = await load({ ...now.project, contacts: old.project.contacts });
  const [text, present] = [conditions, asWritten.conditions].map((some) =>
    some.length > 0 ? formatContacts(some, frame) : '',
  );
  return text === present && (text !== '' || old.conditions.length === 0) ? undefined : text;
}

export async function applyEdit(
  given: Project,
  edit: Edit,
  readGiven: ReadFile,
  cache: InputCache = new Map(),
): Promise<Edited> {
  // Every edit makes more of a structure than one piece in P1, or makes it another.
  const bent = edit.kind === 'remove' ? undefined : given.subunits.find(({ bends }) => bends);
  const project = bent ? { ...given, subunits: given.subunits.map(asRigid) } : given;
  const [files, lost, known]: [NamedBytes[], string[], InputCache] = [[], [], new Map(cache)];
  const read: ReadFile = async (path) => files.find(({ name }) => name === path)?.bytes ?? readGiven(path);
  const load: Load = async (settings) => {
    const used = new Map(known);
    const checked = await checkInputs({ ...settings, curves: [] }, read, used);
    used.forEach((parsed, key) => known.set(key, parsed));
    return checked;
  };
  const write: Write = (stem, part) =>
    files[
      files.push({
        name: `${stem}.cif`.replace(/[\\/]/g, '_'),
        bytes: new TextEncoder().encode(formatStructure(part)),
      }) - 1
    ].name;

  const checked = await load(project);
  const old = setupOf(project, checked);
  const change = await changeOf(project, old, edit, load, write);
  const curves = change.curves ?? mapCurves(project.curves, change.origins);
  const bare = {
    ...withoutRestraints(project),
    symmetry: change.symmetry ?? project.symmetry,
    subunits: structuredClone([...change.subunits]),
    links: undefined,
  };
  const bodies = 'changed' in change.links ? (await load(bare)).subunits : [];
  if (bodies.includes(undefined))
    throw new UserError((await load(bare)).problems.find(({ severity }) => severity === 'error')!.message);
  const threaded =
    'changed' in change.links
      ? rethread(
          old!,
          change,
          change.links,
          bodies.map((body) => body!.structure),
        )
      : undefined;
  const linked = { ...bare, links: unlessEmpty(threaded?.links ?? (change.links as LinkSettings[])) };
  const now = setupOf(linked, await load(linked));

  const gone = project.curves
    .filter((curve) => !curves.some(({ file }) => file === curve.file))
    .map(({ file }) => baseName(file));
  if (gone.length > 0)
    lost.push(
      `${listed(gone)} ${gone.length > 1 ? 'were' : 'was'} removed from the curves, since no subunits of the model are what was measured.`,
    );
  let { disulfides, glycans, crossLinks } = project;
  let contacts: string | undefined;
  if (old && now) {
    const following = { old, now, change, lost, sites: threaded?.sites ?? sitesByNumber(old, change, now) };
    const isUnread = checked.problems.some(({ path, severity }) => path[0] === 'contacts' && severity === 'error');
    if (isUnread && change.added?.length)
      throw new UserError('Mend or remove the contacts first, so that they can follow the change.');
    contacts = isUnread ? undefined : await contactsText(following, load);
    glycans = unlessEmpty(followGlycans(following));
    [disulfides, crossLinks] = [unlessEmpty(followDisulfides(following)), await followCrossLinks(following, load)];
  } else if (linked.subunits.length > 0 && project.subunits.some((_, i) => change.origins[i] !== i)) {
    const named = [
      project.contacts && 'contacts',
      project.crossLinks && 'cross-links',
      project.disulfides && 'disulfides',
      project.glycans && 'glycans',
    ].filter((one) => !!one) as string[];
    if (named.length > 0)
      lost.push(
        `The subunits were renumbered while one of them, or a link, had an error. Check that the ${listed(named)} still join what you mean.`,
      );
  }
  const editWarnings = unlessEmpty([...(project.editWarnings ?? []), ...lost]);
  const edited = { ...linked, curves, contacts: project.contacts, disulfides, glycans, crossLinks, editWarnings };
  return {
    project: edited,
    files,
    contacts,
    lost,
    notes: [...notesOn(project, edited, edit, change), ...(bent ? [noLongerBends(bent)] : [])],
  };
}
