// What one cross-link says of the arrangement. Every site and every copy that could have reacted is an alternative.
import type { PointGroup } from '../../maths/point-groups';
import { distance, pointAt, type Vec3 } from '../../maths/vectors';
import { matesOf } from '../assembly';
import type { Body } from '../body';
import type { Condition, ResidueRange } from '../conditions';
import { letterOf } from '../flexible/amino-acids';
import { ownerOf, type Link, type Terminus } from '../flexible/links';
import { sameSite, type Site } from '../molecules/sites';
import type { Chain } from './proteins';

/**
 * Why a link restrains nothing: it is met within a body, or cannot be met there, or has an end in a residue that the model lacks, or
 * in a protein that it lacks.
 */
export type Unused = 'within' | 'impossible' | 'absent' | 'unknown';

/** The residues of a link go on from the numbers of those on which it hangs. */
function placeInLink({ subunit, residues }: Chain, number: number, { from, to, residues: { length } }: Link): number {
  const numberAt = (end?: Terminus): number =>
    (end?.subunit === subunit ? [...residues].find(([, { ordinal }]) => ordinal === end.residue)?.[0] : NaN) ?? NaN;
  return (
    [number - numberAt(from) - 1, length + number - numberAt(to)].find((place) => place >= 0 && place < length) ?? -1
  );
}

/**
 * The residues of these chains that have a number. A link may hold a tag in the place of the protein's own residues, so one of
 * its residues counts only if it could have reacted.
 */
export function sitesNumbered(
  chains: readonly Chain[],
  number: number,
  links: readonly Link[],
  reacts: string,
): Site[] {
  const sites = chains.flatMap((chain): Site[] => {
    const own = chain.residues.get(number);
    if (own) return [{ subunit: chain.subunit, residue: own.ordinal }];
    return links.flatMap((link, k) => {
      const residue = placeInLink(chain, number, link);
      const isTerminus = !link.from && residue === 0;
      const suits = residue >= 0 && (!reacts || isTerminus || `${reacts}X`.includes(letterOf(link.residues[residue])));
      return suits ? [{ subunit: ownerOf(link), link: k, residue }] : [];
    });
  });
  return sites.filter((site, i) => sites.findIndex((other) => sameSite(other, site)) === i);
}

/** `ends` has the residues that each end could be. */
export function conditionOf(
  ends: readonly (readonly Site[])[],
  limit: number,
  bodies: readonly Body[],
  group: PointGroup,
): Condition | Unused {
  const copiesOf = ({ subunit, link, residue }: Site): ResidueRange[] =>
    matesOf(group, bodies[subunit]).map((mate) => ({
      subunit,
      mate,
      first: residue,
      last: residue,
      ...(link !== undefined && { link }),
    }));
  const symmetric = bodies.every(({ mates }) => !mates);
  const [starts, partners] = ends.map((sites) => sites.flatMap(copiesOf));
  const pairs = starts
    .filter(({ mate }) => mate === 0 || !symmetric)
    .flatMap((one) => partners.map((other) => [one, other] as const));
  type Pair = (typeof pairs)[number];
  const pointOf = ({ subunit, first }: ResidueRange): Vec3 =>
    pointAt(bodies[subunit].structure.xyz, bodies[subunit].structure.trace[first]);
  const isFixed = ([a, b]: Pair): boolean =>
    a.subunit === b.subunit && a.mate === b.mate && a.link === b.link && (a.link === undefined || a.first === b.first);
  const isMet = ([a, b]: Pair): boolean => a.first !== b.first && distance(pointOf(a), pointOf(b)) <= limit;
  if (pairs.filter(isFixed).some(isMet)) return 'within';
  const alternatives = pairs.filter((pair) => !isFixed(pair));
  if (alternatives.length > 0) return { limit, alternatives, doubtful: true };
  return pairs.length > 0 ? 'impossible' : 'absent';
}
