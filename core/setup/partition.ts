// One structure as rigid parts and the links between them, and a project in which those take its place.
import type { CurveSettings, LinkSettings, Project } from '../model/settings';
import { labelOfAtom, polymerChains } from '../model/structure/residues';
import { parseStretches, splitStructure } from '../model/structure/split-structure';
import type { Structure } from '../model/structure/structure';
import { chainResiduesIn, isBare, linksAlong, linksBeside, type ChainResidue } from './missing-residues';

export interface Partition {
  /** Each as the setting `residues` has it. */
  readonly ranges: readonly string[];
  readonly parts: readonly Structure[];
  /** Of the residues that are in no part. They count the parts from 1. */
  readonly links: readonly LinkSettings[];
  /** The chains that have no residue in any part, and so are left out. */
  readonly lost: readonly string[];
}

/** Residues that the file itself lacks count, by its numbering, unless they lie within a part. */
export function partition(whole: Structure, ranges: readonly string[]): Partition {
  const stretches = ranges.map((text) => parseStretches(text, whole));
  const parts = splitStructure(whole, stretches).parts.map(({ structure }) => structure);
  const held = new Map(
    parts.flatMap((part, subunit) => chainResiduesIn(part, subunit).flat()).map((one) => [labelOfAtom(one), one]),
  );
  const links = chainResiduesIn(whole, 0).flatMap((chain) => {
    const places = new Map<number, ChainResidue>();
    let letters = '';
    for (const residue of chain) {
      const [own, previous] = [held.get(labelOfAtom(residue)), places.get(letters.length - 1)];
      if (!own || own.subunit !== previous?.subunit) letters += 'X'.repeat(residue.skipped ?? 0);
      if (own) places.set(letters.length, own);
      letters += residue.letter;
    }
    return places.size > 0 ? linksAlong(letters, places).filter((link) => !isBare(link)) : [];
  });
  const kept = new Set(parts.flatMap(polymerChains).map(({ chain }) => chain));
  return { ranges, parts, links, lost: polymerChains(whole).flatMap(({ chain }) => (kept.has(chain) ? [] : [chain])) };
}

/**
 * `origins` gives, for each new subunit, the old one that it comes from, counted from 0. A component goes when none of its
 * subunits is left, and a curve when none of its components is: it then says nothing about the rest.
 */
export function mapCurves(curves: readonly CurveSettings[], origins: readonly number[]): CurveSettings[] {
  function follow<T extends { subunits?: number[] }>(sample: T): T[] {
    const subunits = origins.flatMap((origin, i) => (sample.subunits?.includes(origin + 1) ? [i + 1] : []));
    return !sample.subunits ? [sample] : subunits.length > 0 ? [{ ...sample, subunits }] : [];
  }
  return curves.flatMap(follow).flatMap(({ deuteration, components, ...curve }) => {
    const left = components?.flatMap(follow);
    if (left?.length === 0) return [];
    const levels = deuteration && origins.map((origin) => deuteration[origin] ?? 0);
    return { ...curve, ...(levels && { deuteration: levels }), ...(left && { components: left }) };
  });
}

/**
 * The same for links. One that loses a subunit becomes a tail. With `cut`, subunits of one origin are its pieces in order, and
 * not copies, so that its C terminus is in the last.
 */
export function mapLinks(links: readonly LinkSettings[], origins: readonly number[], cut = false): LinkSettings[] {
  return links.flatMap(({ from: start = 0, to: end = 0, after, before, residues }) => {
    const from = (cut ? origins.lastIndexOf(start - 1) : origins.indexOf(start - 1)) + 1;
    const to = origins.indexOf(end - 1) + 1;
    // A loop is in one of the pieces, and nothing here says in which.
    if (from + to === 0 || (start === end && from !== to)) return [];
    return {
      ...(from > 0 && { from, ...(after && { after }) }),
      ...(to > 0 && { to, ...(before && { before }) }),
      residues,
    };
  });
}

/** The settings that change when subunit `index` is replaced by its parts. */
export function withPartition(
  { subunits, links: old = [] }: Project,
  index: number,
  { ranges, links: own }: Pick<Partition, 'ranges' | 'links'>,
): Pick<Project, 'subunits' | 'links'> & { origins: number[] } {
  const origins = subunits.flatMap((_, i) => (i === index ? ranges.map(() => i) : [i]));
  const { name, ...settings } = subunits[index];
  const parts = ranges.map((residues, k) => ({
    ...settings,
    ...(name && { name: ranges.length > 1 ? `${name} ${k + 1}` : name }),
    residues,
  }));
  const added = mapLinks(own, [...new Array<number>(index).fill(-2), ...ranges.keys()]);
  const links = [...linksBeside(mapLinks(old, origins, true), added), ...added];
  return { origins, subunits: subunits.toSpliced(index, 1, ...parts), links: links.length > 0 ? links : undefined };
}
