// Carries contacts, stated disulfides and glycans over to the residues that they named, and says what could not be.
import { pointGroup } from '../../maths/point-groups';
import { matesOf } from '../../model/assembly';
import type { Condition, ResidueRange } from '../../model/conditions';
import { letterOf } from '../../model/flexible/amino-acids';
import { isLinker } from '../../model/flexible/links';
import { fullNameOf, residueAt, sameSite, sitesNamed, type Parts, type Site } from '../../model/molecules/sites';
import type { DisulfideSettings, GlycanSettings } from '../../model/settings';
import { labelOfAtom, runsOf } from '../../model/structure/residues';
import { disulfideSites } from '../../run/load/load-bonds';
import { isUserError } from '../../errors';
import type { Change, Setup, SiteMap } from './change';

export interface Following {
  readonly old: Setup;
  readonly now: Setup;
  readonly change: Change;
  readonly sites: SiteMap;
  /** Gains a sentence for each thing that is lost or altered. */
  readonly lost: string[];
}

export const siteInWords = (setup: Setup, site: Site): string =>
  `${labelOfAtom(residueAt(setup, site))} of ${setup.subunits[site.subunit].name}`;

const sitesIn = ({ subunit, link, first, last }: ResidueRange): Site[] =>
  Array.from({ length: last - first + 1 }, (_, k) => ({ subunit, link, residue: first + k }));

const isWhole = ({ subunits }: Parts, { subunit, link, first, last }: ResidueRange): boolean =>
  link === undefined && last > first && last - first + 1 === subunits[subunit].structure.trace.length;

const rangeInWords = (setup: Setup, range: ResidueRange): string =>
  isWhole(setup, range)
    ? setup.subunits[range.subunit].name
    : `${siteInWords(setup, sitesIn(range)[0])}${range.last > range.first ? ' and on' : ''}`;

const hasMate = ({ project, subunits }: Setup, subunit: number, mate: number): boolean =>
  matesOf(pointGroup(project.symmetry), subunits[subunit]).includes(mate);

/** A range that spans a cut becomes one range a piece. Any residue of a subunit stays any, where its file is replaced. */
function followRange(
  { old, now, change, sites }: Following,
  range: ResidueRange,
): { ranges: ResidueRange[]; isIntact: boolean } {
  const successor = change.origins.indexOf(range.subunit);
  if (isWhole(old, range) && change.moved && !change.symmetry && successor >= 0)
    return {
      ranges: [{ ...range, subunit: successor, last: now.subunits[successor].structure.trace.length - 1 }],
      isIntact: true,
    };
  const given = sitesIn(range);
  const found = given.flatMap((site) => {
    const [own] = sites(site);
    const mate = own?.mate ?? range.mate;
    const isSame =
      own && [letterOf(residueAt(now, own).residueName), 'X'].includes(letterOf(residueAt(old, site).residueName));
    return own && hasMate(now, own.subunit, mate) ? { ...own, mate, isSame } : [];
  });
  const runs = runsOf(found, (a, b) => a.mate === b.mate && sameSite({ ...a, residue: a.residue + 1 }, b));
  return {
    ranges: runs.map(({ first, end }) => {
      const { subunit, link, mate, residue } = found[first];
      return { subunit, mate, first: residue, last: found[end - 1].residue, ...(link !== undefined && { link }) };
    }),
    isIntact: found.length === given.length && found.every(({ isSame }) => isSame),
  };
}

/** Whether it only holds together the two residues on which a linker hangs. */
const standsForLinker = ({ links }: Parts, { alternatives: [pair, ...others] }: Condition): boolean =>
  others.length === 0 &&
  pair[0].mate === pair[1].mate &&
  links
    .filter(isLinker)
    .some(({ from, to }) =>
      [from, to].every((end) => pair.some((range) => range.first === range.last && sameSite(sitesIn(range)[0], end))),
    );

export function followContacts(following: Following): Condition[] {
  const { old, now, lost } = following;
  return old.conditions.flatMap((condition) => {
    const pairs = condition.alternatives.map((pair) => pair.map((range) => followRange(following, range)));
    const alternatives = pairs.flatMap(([a, b]) =>
      a.ranges.flatMap((one) => b.ranges.map((other) => [one, other] as const)),
    );
    const followed = { limit: condition.limit, alternatives };
    const inWords = (setup: Setup, [[a, b]]: Condition['alternatives']): string =>
      `from ${rangeInWords(setup, a)} to ${rangeInWords(setup, b)}`;
    const subject = `The contact ${inWords(old, condition.alternatives)}`;
    if (alternatives.length === 0)
      return (lost.push(`${subject} was removed, since the model no longer has one of its ends.`), []);
    if (standsForLinker(now, followed) && !standsForLinker(old, condition))
      return (lost.push(`${subject} was removed, since a linker now joins those residues.`), []);
    if (!pairs.flat().every(({ isIntact }) => isIntact))
      lost.push(`${subject} no longer has all of its residues. It now runs ${inWords(now, alternatives)}.`);
    return followed;
  });
}

/** A copy of a molecule gets those within it. One that names no residue stays as it is written. */
export function followDisulfides({ old, now, sites, lost }: Following): DisulfideSettings[] {
  return (old.project.disulfides ?? []).flatMap((settings, i) => {
    let ends: Site[];
    try {
      ends = disulfideSites(old, old.project.symmetry, settings, i + 1).sites;
    } catch (error) {
      if (isUserError(error)) return settings;
      throw error;
    }
    const [firsts, seconds] = ends.map((end) =>
      sites(end).filter((site) => residueAt(now, site).residueName.startsWith('CY')),
    );
    if (firsts.length * seconds.length === 0)
      lost.push(
        `The disulfide from ${ends.map((end) => siteInWords(old, end)).join(' to ')} was removed, since the model no longer has one of its cysteines.`,
      );
    return firsts.slice(0, seconds.length).map((first, k) => {
      const { product, inverse } = pointGroup(now.project.symmetry);
      const mate = product[inverse[first.mate ?? 0]][seconds[k].mate ?? 0];
      return {
        ...settings,
        between: [first, seconds[k]].map((site) => fullNameOf(now, site)),
        ...(mate > 0 && { mate: mate + 1 }),
      };
    });
  });
}

/** A copy of a molecule gets its glycans. One that names no residue stays as it is written. */
export function followGlycans({ old, now, sites, lost }: Following): GlycanSettings[] {
  return (old.project.glycans ?? []).flatMap((settings) => {
    const named = sitesNamed(old, settings.residue);
    if (named.length !== 1) return settings;
    const isAlike = (site: Site): boolean =>
      letterOf(residueAt(now, site).residueName) === letterOf(named[0].residueName);
    const found = sites(named[0]).filter((site) => !site.mate && isAlike(site));
    if (found.length === 0)
      lost.push(`The glycan on ${siteInWords(old, named[0])} was removed, since the model no longer has that residue.`);
    return found.map((site) => ({ ...settings, residue: fullNameOf(now, site) }));
  });
}
