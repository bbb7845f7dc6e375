// A contact as it is being typed, and the condition that it stands for.
import type { ResidueRange } from '../../core/model/conditions';
import { residueAt, sitesOn, type NamedSite, type Parts } from '../../core/model/molecules/sites';
import { labelOfAtom } from '../../core/model/structure/residues';
import type { Structure } from '../../core/model/structure/structure';
import { findResidue } from './find-residue';

/** With `from` and `to` empty, any residue of the copy. With `to` empty, one residue. */
export interface DraftEnd {
  readonly subunit: number;
  readonly mate: number;
  readonly from: string;
  readonly to: string;
}

export type DraftPair = readonly [DraftEnd, DraftEnd];

/** The residues that can be typed for a subunit: its own, and then those of the links on it. */
export function choicesOn(parts: Parts, subunit: number): { sites: NamedSite[]; structure: Structure } {
  const sites = sitesOn(parts, subunit);
  const atoms = sites.map((site) => ({ ...site, name: 'CA', element: 'C', hetero: false, occupancy: 1, bFactor: 0 }));
  return { sites, structure: { atoms, xyz: new Float64Array(), trace: Int32Array.from(sites.keys()) } };
}

export function draftOf({ subunit, link, mate, first, last }: ResidueRange, parts: Parts): DraftEnd {
  const whole = link === undefined && first === 0 && last === parts.subunits[subunit].structure.trace.length - 1;
  const [from, to] = [first, last].map((residue) =>
    whole ? '' : labelOfAtom(residueAt(parts, { subunit, link, residue })),
  );
  return { subunit, mate, from, to: first === last ? '' : to };
}

/** Undefined while a residue cannot be found, or a range is partly flexible. */
export function rangeOf({ subunit, mate, from, to }: DraftEnd, parts: Parts): ResidueRange | undefined {
  const { length } = parts.subunits[subunit].structure.trace;
  if (length === 0) return undefined;
  const typed = [from, to].filter((text) => text.trim());
  if (typed.length === 0) return { subunit, mate, first: 0, last: length - 1 };
  const { sites, structure } = choicesOn(parts, subunit);
  const ends = typed
    .map((text) => findResidue(structure, text))
    .flatMap((found) => ('ordinal' in found ? sites[found.ordinal] : []));
  if (ends.length < typed.length || ends[0].link !== ends.at(-1)!.link) return undefined;
  const [{ link }, ordinals] = [ends[0], ends.map(({ residue }) => residue)];
  return {
    subunit: ends[0].subunit,
    mate,
    first: from.trim() ? Math.min(...ordinals) : 0,
    last: Math.max(...ordinals),
    ...(link !== undefined && { link }),
  };
}
