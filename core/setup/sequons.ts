// The sequons of a project, whether they have room for a glycan, and the project with glycans on them.
import { keyFor, randomStream } from '../maths/random';
import type { Body } from '../model/body';
import { noteOf, warningOf, type Diagnostic } from '../model/diagnostics';
import { siteOnBody } from '../model/flexible/attach-glycans';
import { buildGlycan } from '../model/flexible/build-glycan';
import { SOUND } from '../model/flexible/relax';
import { sequonsAmong } from '../model/molecules/sequons';
import { fullNameOf, nameOfSite, residueAt, sameSite, type Site } from '../model/molecules/sites';
import type { GlycanSettings, Project } from '../model/settings';
import { labelOfAtom } from '../model/structure/residues';
import type { InputCache, ReadFile } from '../run/load/file-cache';
import { completed, glycanLink, idealTree } from '../run/load/load-glycans';
import { checkInputs } from '../run/load/load-inputs';

export interface Sequon {
  /** As a setting may name it: in the shortest way, and with its subunit. */
  readonly names: readonly string[];
  readonly label: string;
  /** Counted from 0. */
  readonly subunit?: number;
  /** Its three letters. A glycan of the file that is on no sequon has none. */
  readonly motif?: string;
  readonly state: 'free' | 'given' | 'buried';
}

/** A clash this deep is more than turning a side chain can relieve. */
const BURIED = 3 * SOUND;
const TRIALS = 5;

/** With the residues that carry a glycan in their files. Empty while a subunit or a link cannot be read. */
export async function sequonsIn(project: Project, read: ReadFile, cache?: InputCache): Promise<Sequon[]> {
  const bare = { ...project, curves: [], contacts: undefined, crossLinks: undefined, glycans: undefined };
  const checked = await checkInputs(bare, read, cache);
  if (checked.subunits.includes(undefined) || checked.links.length < (project.links?.length ?? 0)) return [];
  const parts = { ...checked, subunits: checked.subunits as Body[] };
  const [{ glycosylated }, tree] = [parts, idealTree('complex')];
  function hasRoom(site: Site): boolean {
    const whole = completed(parts, [site]);
    const shape = glycanLink(whole, site, tree)?.glycan;
    if (!shape || site.link !== undefined) return !!shape;
    const { frame, obstacles } = siteOnBody(whole.subunits, shape);
    const random = randomStream(keyFor(0));
    return Array.from({ length: TRIALS }).some(
      () => buildGlycan({ shape, frame, obstacles, random, jumps: true, enough: BURIED }).strain <= BURIED,
    );
  }
  const sequons = sequonsAmong(parts);
  const isAmong = (some: readonly Site[], site: Site): boolean => some.some((one) => sameSite(one, site));
  return [...sequons, ...glycosylated.filter((site) => !isAmong(sequons, site))].map((site) => ({
    names: [nameOfSite(parts, site), fullNameOf(parts, site)],
    label: labelOfAtom(residueAt(parts, site)),
    subunit: site.subunit,
    motif: sequons.find((one) => one === site)?.motif,
    state: isAmong(glycosylated, site) ? 'given' : hasRoom(site) ? 'free' : 'buried',
  }));
}

export async function withGlycans(
  project: Project,
  tree: GlycanSettings['tree'],
  read: ReadFile,
  remarks: Diagnostic[],
): Promise<Project> {
  const sequons = await sequonsIn(project, read);
  const [given, free, buried] = ['given', 'free', 'buried'].map((state) =>
    sequons.filter((one) => one.state === state),
  );
  const chosen = tree === 'given' ? given : free;
  const labelsOf = (some: readonly Sequon[]): string[] => some.map(({ label }) => label);
  if (chosen.length > 0) remarks.push(noteOf('glycans-added', { tree, labels: labelsOf(chosen) }));
  else
    remarks.push(tree === 'given' ? warningOf('no-given-glycan', {}) : warningOf('no-sequon', { given: given.length }));
  if (tree !== 'given' && buried.length > 0) remarks.push(noteOf('sequons-passed-over', { labels: labelsOf(buried) }));
  return chosen.length > 0
    ? { ...project, glycans: chosen.map(({ names: [residue] }) => ({ residue, tree })) }
    : project;
}
