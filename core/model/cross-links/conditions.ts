// What one cross-link says of the arrangement. Every site and every copy that could have reacted is an alternative.
import type { PointGroup } from '../../maths/point-groups';
import { distance, pointAt, type Vec3 } from '../../maths/vectors';
import { matesOf } from '../assembly';
import type { Body } from '../body';
import type { Condition, ResidueRange } from '../conditions';
import type { Link, Terminus } from '../flexible/links';
import type { CrossLink, Site } from './cross-link';
import type { Match } from './match-proteins';
import type { Chain } from './proteins';

export interface Setting {
  readonly bodies: readonly Body[];
  readonly links: readonly Link[];
  readonly group: PointGroup;
  readonly matches: ReadonlyMap<string, Match>;
}

/**
 * Why a link restrains nothing: it is met within a body, or cannot be met there, or has an end in a flexible link, in a residue that
 * the model lacks, or in a protein that it lacks.
 */
export type Unused = 'within' | 'impossible' | 'flexible' | 'absent' | 'unknown';

/** The residues of a link go on from the numbers of those on which it hangs. */
function isInLink({ subunit, residues }: Chain, number: number, { from, to, residues: { length } }: Link): boolean {
  const numberAt = (end?: Terminus): number =>
    (end?.subunit === subunit ? [...residues].find(([, { ordinal }]) => ordinal === end.residue)?.[0] : NaN) ?? NaN;
  return [number - numberAt(from), numberAt(to) - number].some((steps) => steps >= 1 && steps <= length);
}

export function conditionOf({ ends }: CrossLink, limit: number, setting: Setting): Condition | Unused {
  const { bodies, links, group, matches } = setting;
  const chainsOf = ({ protein }: Site): readonly Chain[] => matches.get(protein)!.chains;
  const copiesOf = (site: Site): ResidueRange[] =>
    chainsOf(site).flatMap(({ subunit, residues }) => {
      const first = residues.get(site.residue)?.ordinal;
      if (first === undefined) return [];
      return matesOf(group, bodies[subunit]).map((mate) => ({ subunit, mate, first, last: first }));
    });
  const isFlexible = (site: Site): boolean =>
    copiesOf(site).length === 0 &&
    chainsOf(site).some((chain) => links.some((link) => isInLink(chain, site.residue, link)));
  if (ends.some((sites) => sites.every((site) => chainsOf(site).length === 0))) return 'unknown';
  if (ends.flat().some(isFlexible)) return 'flexible';

  const symmetric = bodies.every(({ mates }) => !mates);
  const [starts, partners] = ends.map((sites) => sites.flatMap(copiesOf));
  const pairs = starts
    .filter(({ mate }) => mate === 0 || !symmetric)
    .flatMap((one) => partners.map((other) => [one, other] as const));
  type Pair = (typeof pairs)[number];
  const pointOf = ({ subunit, first }: ResidueRange): Vec3 =>
    pointAt(bodies[subunit].structure.xyz, bodies[subunit].structure.trace[first]);
  const isRigid = ([a, b]: Pair): boolean => a.subunit === b.subunit && a.mate === b.mate;
  const isMet = ([a, b]: Pair): boolean => a.first !== b.first && distance(pointOf(a), pointOf(b)) <= limit;
  if (pairs.filter(isRigid).some(isMet)) return 'within';
  const alternatives = pairs.filter((pair) => !isRigid(pair));
  if (alternatives.length > 0) return { limit, alternatives, doubtful: true };
  return pairs.length > 0 ? 'impossible' : 'absent';
}
