// Lays the subunits' chains along the sequences of the sample, and gives what lies between and beyond them as links.
import { sum } from '../maths/numbers';
import { isNucleicAcid, type Sequence } from '../formats/sequence/stated-sequences';
import { letterOf } from '../model/flexible/amino-acids';
import { polymerIn } from '../model/flexible/anchors';
import { baseLetterOf } from '../model/flexible/nucleotides';
import type { Polymer } from '../model/flexible/polymer';
import { residueName } from '../model/molecules/sites';
import type { LinkSettings } from '../model/settings';
import { atomAt, gapsOf, headBefore, monomersOf, usualMonomersOf } from '../model/structure/monomers';
import { runsOf } from '../model/structure/residues';
import type { Atom, Structure } from '../model/structure/structure';
import { sharedResidues } from './shared-residues';

export interface Part {
  readonly file: string;
  readonly structure: Structure;
}

export interface ChainResidue extends Atom {
  readonly subunit: number;
  readonly kind: Polymer['kind'];
  /** As a `Sequence` has it. */
  readonly letter: string;
  /** No link can lead to such a nucleotide. */
  readonly lacksPhosphate?: boolean;
  /** Of its subunit. A link need not name those. */
  readonly isFirst: boolean;
  readonly isLast: boolean;
  /** Where a gap in its chain comes before it: how many residues the numbering skips there. */
  readonly skipped?: number;
}

/** One chain of one subunit, as its unbroken segments. */
interface Fragment {
  readonly file: string;
  readonly chain: string;
  readonly segments: readonly ChainResidue[][];
}

/** One copy of a sequence, and the residues that stand at its places. Those may lie beyond its ends, as a tag does. */
interface Molecule {
  readonly sequence: Sequence;
  readonly fragments: Fragment[];
  readonly places: Map<number, ChainResidue>;
}

/** A chain is of a sequence if this share of the residues that meet it agree, and at least so many. By judgement. */
const [IDENTITY, FEWEST] = [0.9, 8];

/** A chain of which this share is in a link is a homologue or an isoform of that stretch. By judgement. */
const LIKE = 0.3;

/** Chain by chain. */
export function chainResiduesIn(structure: Structure, subunit: number): ChainResidue[][] {
  const gaps = new Map(gapsOf(structure).map(({ before, missing }) => [before, Math.max(0, missing)]));
  const usual = usualMonomersOf(structure);
  const all = monomersOf(structure).flatMap((ordinal): ChainResidue[] => {
    const [atom, head, { kind }] = [
      atomAt(structure, ordinal),
      headBefore(structure, ordinal),
      polymerIn(structure, ordinal),
    ];
    const described = (one: Atom) => ({
      ...{ ...one, subunit, kind, isFirst: false, isLast: one === atom && ordinal === usual.at(-1) },
      letter:
        kind === 'peptide'
          ? letterOf(one.residueName)
          : baseLetterOf(one.residueName).replace(/[^X]/, (known) => known.toLowerCase()),
    });
    const first = { ...described(head ?? atom), isFirst: ordinal === usual[0], skipped: gaps.get(ordinal) };
    return head ? [{ ...first, lacksPhosphate: true }, described(atom)] : [first];
  });
  const keyOf = ({ chain, kind }: ChainResidue): string => `${chain} ${kind === 'peptide'}`;
  return [...new Set(all.map(keyOf))].map((key) => all.filter((one) => keyOf(one) === key));
}

const fragmentsOf = ({ file, structure }: Part, subunit: number): Fragment[] =>
  chainResiduesIn(structure, subunit).map((own) => {
    const runs = runsOf(own, (_, next) => next.skipped === undefined);
    return { file, chain: own[0].chain, segments: runs.map(({ first, end }) => own.slice(first, end)) };
  });

/** Where each segment starts, in order and without overlap, so that most residues agree. The numbering settles ties. */
function align({ segments }: Fragment, { sequence: { letters }, places }: Molecule): number[] | undefined {
  const margin = segments.flat().length;
  const width = letters.length + 2 * margin;
  const taken = new Uint8Array(width + margin);
  for (const place of places.keys()) taken[place + margin] = 1;
  const origins: Int32Array[] = [];
  let scores = new Float64Array(width);
  segments.forEach((segment, k) => {
    const [previous, origin, { length }] = [scores, new Int32Array(width), segments[k - 1] ?? []];
    const step = k > 0 ? segment[0].residueNumber - segments[k - 1][0].residueNumber : 0;
    let best = 0;
    scores = previous.map((_, at) => {
      if (at < length) return -Infinity;
      if (previous[at - length] > previous[best]) best = at - length;
      const numbered = k > 0 && step >= length && previous[at - step] + 0.5 > previous[best];
      origin[at] = numbered ? at - step : best;
      let score = k > 0 ? previous[origin[at]] + (numbered ? 0.5 : 0) : 0;
      if (at - margin === segment[0].residueNumber - 1) score += 0.01;
      for (let i = 0; i < segment.length; i++) {
        const letter = letters[at - margin + i];
        if (taken[at + i]) return -Infinity;
        if (letter) score += letter === segment[i].letter ? 1 : -0.5;
      }
      return score;
    });
    origins.push(origin);
  });
  const starts = [scores.reduce((most, score, at) => (score > scores[most] ? at : most), 0)];
  if (scores[starts[0]] === -Infinity) return undefined;
  for (let k = segments.length - 1; k > 0; k--) starts.unshift(origins[k][starts[0]]);
  return starts.map((start) => start - margin);
}

const moleculeOf = (sequence: Sequence): Molecule => ({ sequence, fragments: [], places: new Map() });

/** With `agreeing` 0 where the fragment is not of this molecule. */
function placing(fragment: Fragment, molecule: Molecule) {
  const { letters } = molecule.sequence;
  const { length } = fragment.segments.flat();
  const isOfItsKind = isNucleicAcid(molecule.sequence) === (fragment.segments[0][0].kind !== 'peptide');
  const isOther = molecule.fragments.some(({ file, chain }) => file === fragment.file && chain !== fragment.chain);
  const isFull = molecule.places.size > 0 && letters.length - molecule.places.size < length / 2;
  const starts = !isOfItsKind || isOther || isFull ? undefined : align(fragment, molecule);
  const places = (starts ?? []).flatMap((start, k) => fragment.segments[k].map((one, i) => [start + i, one] as const));
  const met = places.filter(([place]) => letters[place]);
  const agreeing = met.filter(([place, { letter }]) => [letter, 'X'].includes(letters[place]) || letter === 'X').length;
  const suits = agreeing >= IDENTITY * met.length && agreeing >= Math.max(Math.min(FEWEST, length), length / 2);
  return { molecule, places, agreeing: suits ? agreeing : 0 };
}

/**
 * A file without chain names may hold several molecules, numbered on. One begins after a gap, where the residues that follow
 * suit some sequence by themselves and do not continue those before.
 */
function moleculesIn(fragment: Fragment, sequences: readonly Sequence[]): Fragment[] {
  const agreeing = (segments: Fragment['segments']): number =>
    Math.max(0, ...sequences.map((one) => placing({ ...fragment, segments }, moleculeOf(one)).agreeing));
  const { segments, chain } = fragment;
  if (segments.length === 1 || agreeing(segments) >= IDENTITY * segments.flat().length) return [fragment];
  const pieces = [[segments[0]]];
  for (let k = 1; k < segments.length; k++) {
    const [piece, next] = [pieces.at(-1)!, segments.slice(k, segments[k].length < 2 * FEWEST ? k + 2 : k + 1)];
    const [before, alone] = [agreeing(piece), agreeing(next)];
    if (before > 0 && alone >= 2 * FEWEST && agreeing([...piece, ...next]) < before + alone / 2)
      pieces.push([segments[k]]);
    else piece.push(segments[k]);
  }
  return pieces.map((own, k) => ({ ...fragment, chain: k > 0 ? `${chain} ${k + 1}` : chain, segments: own }));
}

/**
 * Two molecules of one sequence that share under half their places are pieces of one, since copies would be alike. Where the
 * pieces overlap, the one that agrees better stands. The link then hangs within the other, which must be cut there.
 */
function joined(molecules: readonly Molecule[]): Molecule[] {
  const wholes: Molecule[] = [];
  for (const piece of molecules) {
    const sharedWith = ({ places }: Molecule): number[] => [...places.keys()].filter((at) => piece.places.has(at));
    const k = wholes.findIndex(
      (one) =>
        one.sequence === piece.sequence && sharedWith(one).length < Math.min(one.places.size, piece.places.size) / 2,
    );
    const agreeing = ({ sequence, places }: Molecule): number =>
      sharedWith(wholes[k]).filter((at) => places.get(at)!.letter === sequence.letters[at]).length;
    if (k < 0) wholes.push(piece);
    else {
      const [worse, better] = [piece, wholes[k]].sort((a, b) => agreeing(a) - agreeing(b));
      wholes[k] = { ...piece, places: new Map([...worse.places, ...better.places]) };
    }
  }
  return wholes;
}

/** As a link's setting has them. */
export const spelt = (letters: string, kind: Polymer['kind']): string =>
  kind === 'DNA' ? letters.toUpperCase().replaceAll('U', 'T') : letters.toUpperCase();

export const isBare = ({ from, to, residues }: LinkSettings): boolean => !(from && to) && residues === 0;

/** The letters at whose places no residue stands. Each end has a tail, if only a bare one. */
export function linksAlong(letters: string, given: ReadonlyMap<number, ChainResidue>): LinkSettings[] {
  const places = new Map([...given].filter(([place, { lacksPhosphate }]) => !lacksPhosphate || place <= 0));
  const taken = [...places.keys()].sort((a, b) => a - b);
  const ends = [Math.min(-1, taken[0] - 1), ...taken, Math.max(letters.length, taken.at(-1)! + 1)];
  return ends.slice(1).flatMap((end, k) => {
    const [from, to] = [places.get(ends[k]), places.get(end)];
    const own = Array.from({ length: end - ends[k] - 1 }, (_, i) => letters[ends[k] + 1 + i] ?? 'X').join('');
    const residues = spelt(own, (from ?? to)!.kind);
    const isLoop = from?.subunit === to?.subunit;
    if (residues === '' && isLoop) return [];
    return {
      ...(from && { from: from.subunit + 1 }),
      ...(to && { to: to.subunit + 1 }),
      residues: residues || 0,
      ...(from && (isLoop || !from.isLast) && { after: residueName(from) }),
      ...(to && (isLoop || !to.isFirst) && { before: residueName(to) }),
    };
  });
}

export interface Missing {
  readonly links: LinkSettings[];
  /** The names of the sequences that no chain matches. */
  readonly unused: string[];
  /** The ends of chains beyond which the sequence has nothing, as tails of no residues. */
  readonly bare?: LinkSettings[];
  /** Subunits, counted from 1, that hold more of a chain than its sequence does. */
  readonly surplus?: { subunit: number; count: number }[];
  /** Subunits that match no sequence, though so many of their residues are in a link, and would be in the model twice. */
  readonly doubled?: { subunit: number; count: number; link: LinkSettings }[];
}

/** Chains that take different places in one sequence are pieces of one molecule. Those that overlap are copies. */
export function missingResidues(parts: readonly Part[], given: readonly Sequence[]): Missing {
  const sequences = [...new Map(given.map((one) => [one.letters, one])).values()];
  const molecules: Molecule[] = [];
  const fragments = parts.flatMap(fragmentsOf).flatMap((fragment) => moleculesIn(fragment, sequences));
  for (const fragment of fragments) {
    const isHome = ({ fragments }: Molecule): number => Number(fragments.some(({ file }) => file === fragment.file));
    const fresh = sequences.map(moleculeOf);
    const options = [...molecules.toSorted((a, b) => isHome(b) - isHome(a)), ...fresh].map((one) =>
      placing(fragment, one),
    );
    const most = Math.max(1, ...options.map(({ agreeing }) => agreeing));
    const { molecule, places = [] } = options.find(({ agreeing }) => agreeing === most) ?? {};
    if (molecule?.fragments.push(fragment) === 1) molecules.push(molecule);
    for (const [place, residue] of places) molecule!.places.set(place, residue);
  }
  const unused = sequences.filter((one) => !molecules.some(({ sequence }) => sequence === one));
  const links = joined(molecules).flatMap(({ sequence, places }) => linksAlong(sequence.letters, places));
  const placed = molecules.flatMap((one) => one.fragments);
  const within = new Set(
    molecules.flatMap(({ sequence, places }) => [...places].flatMap(([at, one]) => (sequence.letters[at] ? one : []))),
  );
  const surplus = fragments.flatMap(({ file, chain, segments }) => {
    const { length: count } = segments.flat().filter((one) => !within.has(one));
    const isMatched = placed.some((other) => other.file === file && other.chain === chain);
    return isMatched && count >= FEWEST ? { subunit: segments[0][0].subunit + 1, count } : [];
  });
  const doubled = fragments
    .filter((fragment) => !placed.includes(fragment) && fragment.segments[0][0].kind === 'peptide')
    .flatMap(({ segments }) => {
      const letters = segments.flatMap((segment) => segment.map(({ letter }) => letter)).join('');
      const shares = links.map((link) => ({
        link,
        count: link.residues ? sharedResidues(letters, `${link.residues}`) : 0,
      }));
      const [most] = shares.sort((a, b) => b.count - a.count);
      return most?.count > LIKE * letters.length ? { subunit: segments[0][0].subunit + 1, ...most } : [];
    });
  const bare = links.filter(isBare);
  return {
    links: links.filter((link) => !isBare(link)),
    unused: unused.map(({ name }) => name),
    bare,
    surplus,
    doubled,
  };
}

const sharesTerminus = (a: LinkSettings, b: LinkSettings): boolean =>
  (!!a.from &&
    a.from === b.from &&
    (a.after === b.after || (a.from === a.to && b.from === b.to && !(a.after && b.after)))) ||
  (!!a.to && a.to === b.to && a.before === b.before);

/** Those of `links` that hang where none of `others` does. */
export const linksBeside = (links: readonly LinkSettings[], others: readonly LinkSettings[] = []): LinkSettings[] =>
  links.filter((link) => !others.some((other) => sharesTerminus(link, other)));

const keyOf = ({ from, to, residues, after, before }: LinkSettings): string =>
  [from, to, residues, after, before].join();

const without = (links: readonly LinkSettings[], others: readonly LinkSettings[]): LinkSettings[] =>
  links.filter((link) => !others.some((other) => keyOf(other) === keyOf(link)));

/** `stale` links hang where the sequence has other residues, or none. `links` are all that the project would then have. */
export function linkChanges(
  present: readonly LinkSettings[] = [],
  { links, bare = [] }: Missing,
): Record<'added' | 'stale' | 'links', LinkSettings[]> {
  const added = without(links, present);
  const kept = linksBeside(present, [...added, ...bare]);
  return { added, stale: without(present, kept), links: [...kept, ...added] };
}

export const lengthOf = ({ residues }: LinkSettings): number =>
  typeof residues === 'number' ? residues : residues.replace(/\s/g, '').length;

export const residuesIn = (links: readonly LinkSettings[]): number => sum(links.map(lengthOf));
