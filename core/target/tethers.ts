// What links and bonds mean for the poses. A linker holds its bodies within a polymer's reach, a bond holds its atoms together, and
// any link needs room where it begins.
import { concatenate } from '../maths/points';
import { distance, pointAt, subtract, type Vec3 } from '../maths/vectors';
import { hasFlexibleEnd, type Condition, type ResidueRange } from '../model/conditions';
import { cloudOf } from '../model/flexible/clouds';
import { isLinker, polymerOf, type Link, type Terminus } from '../model/flexible/links';
import type { Inputs } from '../model/inputs';
import { spanOf, type AtomSite, type Bond } from '../model/molecules/molecules';

/** Points about a body's centre: where the CA of a link's first or last residue lies, which the body all but fixes, and bonded atoms. */
export interface Stubs {
  /** They follow the body's trace, and conditions count on into them. */
  readonly ends: Float64Array;
  /** Those that are not the place of another body's own residue, and so take up room. */
  readonly solid: Float64Array;
}

/**
 * In Å, over so many steps of a link. A short linker must keep some slack to close. Nineteen in twenty Gaussian chains
 * end within 1.6 times their root-mean-square distance.
 */
function reachOf(link: Link, steps: number): number {
  const { slackStep, endToEnd } = polymerOf(link);
  return Math.min(slackStep * steps, 1.6 * endToEnd(steps)) + 1.2;
}

/** So many of a glycan's sugars cannot get out of the way, and so many conformers tell where they are. */
const [STIFF_SUGARS, STIFF_SAMPLES] = [2, 6];

/** In Å: what the relief of a finished model can take up. */
const BOND_SLACK = 0.2;

const rangeAt = (subunit: number, at: number, mate = 0): ResidueRange => ({ subunit, mate, first: at, last: at });

/** A flexible residue lies within reach of each end of its link. This gives one of those, or a rigid residue itself. */
function anchorNear(links: readonly Link[], range: ResidueRange, side: number): { range: ResidueRange; slack: number } {
  if (range.link === undefined) return { range, slack: 0 };
  const { from, to, residues } = links[range.link];
  const [end, steps] = from && (side === 0 || !to) ? [from, range.last + 1] : [to!, residues.length - range.first];
  return { range: rangeAt(end.subunit, end.residue, range.mate), slack: reachOf(links[range.link], steps) };
}

/** What a condition on flexible residues demands of the bodies alone. */
function onBodies(links: readonly Link[], condition: Condition): Condition[] {
  if (!hasFlexibleEnd(condition)) return [condition];
  const all = [0, 1].flatMap((first) =>
    [0, 1].flatMap((second) => {
      const pairs = condition.alternatives.map(([a, b]) => [anchorNear(links, a, first), anchorNear(links, b, second)]);
      if (pairs.some(([{ range: a }, { range: b }]) => a.subunit === b.subunit && a.mate === b.mate)) return [];
      const limit = condition.limit + Math.max(...pairs.map(([a, b]) => a.slack + b.slack));
      return { ...condition, limit, alternatives: pairs.map(([a, b]) => [a.range, b.range] as const) };
    }),
  );
  return [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
}

/** `conditions` are the project's own as far as they concern the bodies, and then those of its linkers and bonds. */
export function tethersOf({
  subunits,
  links,
  bonds,
  conditions,
}: Pick<Inputs, 'subunits' | 'links' | 'bonds' | 'conditions'>): { stubs: Stubs[]; conditions: Condition[] } {
  const [ends, solid] = [0, 1].map(() => subunits.map((): Vec3[] => []));
  const added = (subunit: number, at: Vec3, mate = 0): ResidueRange =>
    rangeAt(subunit, subunits[subunit].structure.trace.length + ends[subunit].push(at) - 1, mate);
  const within = (limit: number, a: ResidueRange, b: ResidueRange): Condition => ({ limit, alternatives: [[a, b]] });

  function ofLink(link: Link): Condition[] {
    const [{ length }, { glycan, polymer }] = [link.residues, link];
    if (glycan && glycan.host.link === undefined)
      solid[glycan.host.subunit].push(...cloudOf(subunits, link, links, STIFF_SAMPLES).means.slice(0, STIFF_SUGARS));
    function stubAt(side: 'from' | 'to', end: Terminus): ResidueRange {
      const [at] = cloudOf(subunits, { [side]: end, polymer, residues: [polymerOf(link).plain] }).means;
      if (length > (isLinker(link) ? 3 : 0)) solid[end.subunit].push(at);
      return added(end.subunit, at);
    }
    const [first, last] = [link.from && stubAt('from', link.from), link.to && stubAt('to', link.to)];
    if (!isLinker(link)) return [];
    // The P of the last nucleotide can lie on any side of its anchor's.
    if (polymer) return [within(reachOf(link, length), first!, rangeAt(link.to.subunit, link.to.residue))];
    if (length > 0) return [within(reachOf(link, length - 1), first!, last!)];
    return [
      within(reachOf(link, 0), first!, rangeAt(link.to.subunit, link.to.residue)),
      within(reachOf(link, 0), rangeAt(link.from.subunit, link.from.residue), last!),
    ];
  }

  const pointOf = ({ subunit, atom }: AtomSite): Vec3 => pointAt(subunits[subunit].structure.xyz, atom);
  /** Where an atom is, as seen from a body of the same file. */
  const seenFrom = ({ subunit }: AtomSite, atom: AtomSite, mate = 0): ResidueRange =>
    added(subunit, subtract(pointOf(atom), subunits[subunit].centre), mate);
  function ofBond(bond: Bond): Condition[] {
    const { kind, ends: [a, b], sites, length, mate, stated } = bond; // prettier-ignore
    if (stated || (a.link ?? b.link) !== undefined) {
      const [one, other] = [a, b].map((end, k): ResidueRange => {
        const site = sites[k];
        return site
          ? { ...rangeAt(site.subunit, site.residue, k * mate), link: site.link }
          : seenFrom(end, end, k * mate);
      });
      const isConstant = mate === 0 && (a.link ?? b.link) === undefined && a.subunit === b.subunit;
      return isConstant ? [] : onBodies(links, within(spanOf(bond, links), one, other));
    }
    // A backbone keeps its angles too, since no side chain can turn to mend them. A link of no residues has its own conditions.
    if (kind !== 'backbone') return [within(length + BOND_SLACK, seenFrom(a, a), seenFrom(b, b))];
    const isCut = distance(pointOf(a), pointOf(b)) === length;
    return isCut ? [a, b].map((atom) => within(2 * BOND_SLACK, seenFrom(a, atom), seenFrom(b, atom))) : [];
  }

  const all = [
    ...conditions.flatMap((one) => onBodies(links, one)),
    ...links.flatMap(ofLink),
    ...bonds.flatMap(ofBond),
  ];
  return {
    stubs: subunits.map((_, i) => ({ ends: concatenate(ends[i]), solid: concatenate(solid[i]) })),
    conditions: all,
  };
}
