// Domains that come in separate files, but are pieces of one chain.
import type { Condition, ResidueRange } from './conditions';
import { isLinker, joinedOwners, type Link } from './flexible/links';
import { runsOf } from './structure/residues';
import { RESIDUE_STEP } from './structure/split-structure';
import type { Atom, Structure } from './structure/structure';

/** Past this step in the numbering, it is more likely a coincidence than a linker. */
const LONGEST_STEP = 25;
/** A contact within this many residues of two chains' ends stands for the linker between them. */
const NEAR_END = 3;

interface End {
  readonly atom: Atom;
  readonly range: ResidueRange;
}

function piecesOf({ atoms, trace }: Structure, subunit: number): { head: End; tail: End }[] {
  const residues = Array.from(trace, (atom) => atoms[atom]);
  const endAt = (at: number): End => ({ atom: residues[at], range: { subunit, mate: 0, first: at, last: at } });
  const chains = runsOf(residues, (a, b) => a.chain === b.chain);
  return chains.map(({ first, end }) => ({ head: endAt(first), tail: endAt(end - 1) }));
}

/** Where the numbering runs on from one subunit to another. There is none where copies leave it in doubt. */
function joinsOf(structures: readonly Structure[]): { tail: End; head: End; step: number }[] {
  const pieces = structures.flatMap(piecesOf);
  const joins = pieces.flatMap(({ tail }) =>
    pieces.flatMap(({ head }) => {
      const step = head.atom.residueNumber - tail.atom.residueNumber;
      const alike = head.atom.chain === tail.atom.chain && head.atom.element === tail.atom.element;
      return alike && step >= 1 && step <= LONGEST_STEP ? [{ tail, head, step }] : [];
    }),
  );
  return joins
    .filter((join) => !joins.some((other) => other !== join && (other.tail === join.tail || other.head === join.head)))
    .filter(({ tail, head }) => tail.range.subunit !== head.range.subunit);
}

const isAt = ({ subunit, link, first, last }: ResidueRange, { range }: End, slack: number): boolean =>
  link === undefined && subunit === range.subunit && first - slack <= range.first && range.first <= last + slack;

const ties = ([a, b]: readonly ResidueRange[], tail: End, head: End, slack: number): boolean =>
  (isAt(a, tail, slack) && isAt(b, head, slack)) || (isAt(b, tail, slack) && isAt(a, head, slack));

/** The contacts that would join the pieces, unless they are tied already. */
export function missingLinks(structures: readonly Structure[], conditions: readonly Condition[]): Condition[] {
  const pairs = conditions.flatMap(({ alternatives }) => alternatives);
  return joinsOf(structures)
    .filter(({ tail, head }) => !pairs.some((pair) => ties(pair, tail, head, LONGEST_STEP)))
    .map(({ tail, head, step }) => ({
      limit: step * RESIDUE_STEP[tail.atom.element],
      alternatives: [[tail.range, head.range]],
    }));
}

/**
 * For each subunit, the first that is a piece of the same chain: a linker joins them, or a contact ties the end of one to the start
 * of the other. Numbers that run on are no proof, since separate proteins are often numbered so.
 */
export function chainOwners(
  structures: readonly Structure[],
  conditions: readonly Condition[],
  links: readonly Link[] = [],
): number[] {
  const pieces = structures.flatMap(piecesOf);
  const tied = conditions
    .flatMap(({ alternatives, doubtful }) => (alternatives.length === 1 && !doubtful ? alternatives : []))
    .filter(([a, b]) => a.mate === b.mate && Math.max(a.last - a.first, b.last - b.first) <= 2 * NEAR_END)
    .filter((pair) => pieces.some(({ tail }) => pieces.some(({ head }) => ties(pair, tail, head, NEAR_END))));
  return joinedOwners(structures.length, [...tied, ...links.filter(isLinker).map(({ from, to }) => [from, to])]);
}

/** Pairs of subunits whose numbers run on, though nothing makes them one chain. */
export function joinsByNumberAlone(
  structures: readonly Structure[],
  conditions: readonly Condition[],
  links: readonly Link[],
): number[][] {
  const owners = chainOwners(structures, conditions, links);
  return joinsOf(structures)
    .map(({ tail, head }) => [tail.range.subunit, head.range.subunit])
    .filter(([a, b]) => owners[a] !== owners[b]);
}
