// From a project's subunits to its links, molecules and bonds, and parts that make no sense as molecules.
import { subunitsOf } from '../../model/assembly';
import type { Body } from '../../model/body';
import { attempt, errorOf, warningOf, type Diagnostic } from '../../model/diagnostics';
import { letterOf } from '../../model/flexible/amino-acids';
import { chainsThrough } from '../../model/flexible/chain-order';
import { isLinker, type Link } from '../../model/flexible/links';
import { linksAndJoints, moleculesAmong, type Bond } from '../../model/molecules/molecules';
import type { Site } from '../../model/molecules/sites';
import type { Project } from '../../model/settings';
import type { Structure } from '../../model/structure/structure';
import { assembliesOf } from './assemblies';
import { bondsAcrossCuts, statedBond, withOrigins } from './load-bonds';
import { givenGlycans, loadGlycans } from './load-glycans';
import { checkLinks, resolveLink, withoutCaps } from './load-links';

export interface Molecules {
  readonly subunits: readonly Body[];
  readonly links: readonly Link[];
  readonly bonds: readonly Bond[];
  /** The flexible ones, which a search has after its other links. */
  readonly glycans: readonly Link[];
  /** The residues that carry a glycan in their files. */
  readonly glycosylated: readonly Site[];
}

/** A construct may be a part of a chain, but the components of one sample come from the same molecules. */
function* checkComponents(project: Project, links: readonly Link[]): Generator<Diagnostic> {
  for (const [i, curve] of project.curves.entries()) {
    const components = assembliesOf(project, curve).map(subunitsOf);
    for (const [k, link] of links.entries()) {
      if (!isLinker(link)) continue;
      const ends = [link.from.subunit, link.to.subunit];
      const held = components.map((members) => ends.filter((end) => members.includes(end)).length);
      if (!held.includes(1) || !held.includes(2)) continue;
      const values = { link: k + 1, component: held.indexOf(1) + 1, subunits: ends.map((end) => end + 1) };
      return yield errorOf('linker-parted', { path: ['curves', i, 'components'], file: curve.file, ...values });
    }
  }
}

/** Sequences are compared by their words of this length. Unrelated ones share none, and two antibodies about half. */
const WORD = 6;
const SAME_SEQUENCE = 0.8;
/** In residues: the least that counts as a domain. Copies in a crystal differ by less. */
const DOMAIN = 40;

/** A chain whose rigid residues are all in another, which has a domain more. */
function* checkRepeats({
  subunits,
  links,
  bonds,
}: Pick<Molecules, 'subunits' | 'links' | 'bonds'>): Generator<Diagnostic> {
  const structures = subunits.map(({ structure }) => structure);
  const chains = chainsThrough(structures, linksAndJoints({ subunits, links, bonds })).map((pieces) => {
    const residues = pieces.flatMap((piece) => {
      if ('link' in piece) return [];
      const alphas = piece.atoms
        .map((i) => structures[piece.subunit].atoms[i])
        .filter(({ name, element }) => name === 'CA' && element === 'C');
      return alphas.map(({ residueName }) => ({ subunit: piece.subunit, letter: letterOf(residueName) }));
    });
    const letters = residues.map(({ letter }) => letter).join('');
    const words = residues.slice(WORD - 1).map((_, k) => letters.slice(k, k + WORD));
    return { residues, words, known: new Set(words.filter((word) => new Set(word).size > 1)) };
  });
  for (const part of chains.filter(({ words }) => words.length >= DOMAIN / 2)) {
    for (const whole of chains.filter(({ words }) => words.length >= part.words.length + DOMAIN)) {
      if (part.words.filter((word) => whole.known.has(word)).length < SAME_SEQUENCE * part.words.length) continue;
      const shared = whole.words.flatMap((word, k) => (part.known.has(word) ? [k] : []));
      const [{ subunit }, { subunit: other }] = [part.residues[0], whole.residues[shared[shared.length >> 1]]];
      if (subunit === other || Math.max(shared[0], whole.words.length - shared.at(-1)!) < DOMAIN) continue;
      const values = { subunit: subunit + 1, other: other + 1, count: part.residues.length };
      yield warningOf('domain-given-twice', { path: ['subunits', subunit, 'file'], ...values });
      break;
    }
  }
}

/** `wholes` has the structure of each subunit's whole file. There are no links and no bonds while a link is at fault. */
export async function loadMolecules(
  project: Project,
  bodies: readonly Body[],
  wholes: readonly Structure[],
  problems: Diagnostic[],
): Promise<Molecules> {
  const resolved: Link[] = [];
  for (const [i, settings] of (project.links ?? []).entries()) {
    const link = await attempt(problems, { path: ['links', i] }, () => resolveLink(bodies, settings, i + 1));
    if (link) resolved.push(link);
  }
  if (resolved.length < (project.links?.length ?? 0))
    return { subunits: bodies, links: [], bonds: [], glycans: [], glycosylated: [] };
  problems.push(...checkLinks(project, bodies, resolved), ...checkComponents(project, resolved));

  const uncapped = { subunits: bodies.map((body, i) => withoutCaps(body, i, resolved)), links: resolved };
  const molecules = moleculesAmong(project.subunits, uncapped).map((one) => ({
    ...one,
    whole: wholes[one.subunits[0]],
  }));
  const cut = molecules.filter(({ subunits: [first] }) => project.subunits[first].residues);
  const linked = { ...uncapped, links: withOrigins(uncapped, cut) };
  const given = givenGlycans(linked, molecules);
  const { subunits, glycans } = await loadGlycans(project, linked, given, problems);
  const parts = { subunits, links: linked.links };
  const bonds = bondsAcrossCuts(project, parts, cut, problems);
  for (const [i, settings] of (project.disulfides ?? []).entries()) {
    const stated = () => statedBond(parts, project.symmetry, settings, i + 1, bonds);
    bonds.push(...((await attempt(problems, { path: ['disulfides', i] }, stated)) ?? []));
  }
  if (subunits.length > 1) problems.push(...checkRepeats({ ...parts, bonds }));
  return { ...parts, bonds, glycans, glycosylated: given.flatMap(({ site }) => site ?? []) };
}
