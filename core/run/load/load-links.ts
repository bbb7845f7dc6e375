// From a project's links to the residues on which they hang, and links that cannot be built.
import { place } from '../../maths/pose';
import { distance, pointAt, subtract } from '../../maths/vectors';
import type { Body } from '../../model/body';
import { errorOf, noteOf, Refusal, warningOf, type Diagnostic } from '../../model/diagnostics';
import { anchorOf, polymerIn } from '../../model/flexible/anchors';
import { chainsThrough } from '../../model/flexible/chain-order';
import { isLinker, polymerOf, type Link, type Linker, type Terminus } from '../../model/flexible/links';
import { baseLetterOf } from '../../model/flexible/nucleotides';
import type { Polymer } from '../../model/flexible/polymer';
import { isHeld } from '../../model/freedom';
import { LIMITS } from '../../model/limits';
import { isNamed, residueName } from '../../model/molecules/sites';
import type { LinkSettings, Project } from '../../model/settings';
import {
  atomAt,
  gapsOf,
  headBefore,
  isNucleotideAt,
  monomersOf,
  usualMonomersOf,
} from '../../model/structure/monomers';
import { breaksAfter, coordinatesOf, labelOfAtom, sameResidue } from '../../model/structure/residues';
import { standardAtomName } from '../../model/structure/residue-tables';
import type { Atom } from '../../model/structure/structure';
import { scatterersOf } from '../../scattering/atomic-groups';
import { sum } from '../../maths/numbers';

type Side = 'from' | 'to';

const lettersOf = ({ residues }: LinkSettings): string[] =>
  typeof residues === 'number' ? new Array<string>(residues).fill('X') : [...residues.replace(/\s/g, '').toUpperCase()];

function residuesOf(settings: LinkSettings, { kind, names }: Polymer, link: number): string[] {
  const letters = lettersOf(settings);
  const at = letters.findIndex((letter) => !(letter in names));
  if (at >= 0) {
    const facts = { link, letter: letters[at], at: at + 1 };
    throw new Refusal(errorOf(kind === 'peptide' ? 'link-sequence' : 'strand-sequence', facts));
  }
  if (letters.length > LIMITS.linkResidues)
    throw new Refusal(errorOf('link-too-long', { link, count: letters.length, limit: LIMITS.linkResidues }));
  return letters.map((letter) => names[letter]);
}

function terminusOf(bodies: readonly Body[], settings: LinkSettings, side: Side, link: number): Terminus | undefined {
  const [number, named] = [settings[side], side === 'from' ? settings.after : settings.before];
  if (number === undefined) return undefined;
  if (number > bodies.length)
    throw new Refusal(errorOf('link-without-subunit', { link, subunit: number, count: bodies.length }));
  const [{ structure }, facts] = [bodies[number - 1], { link, subunit: number }];
  const usual = usualMonomersOf(structure);
  if (usual.length === 0) throw new Refusal(errorOf('link-without-protein', facts));
  const headOf = (residue: number): Atom | undefined => (side === 'to' ? headBefore(structure, residue) : undefined);
  const residue =
    named === undefined
      ? usual.at(side === 'from' ? -1 : 0)
      : monomersOf(structure).find((k) =>
          [atomAt(structure, k), headOf(k)].some((atom) => atom && isNamed(atom, named)),
        );
  if (residue === undefined) throw new Refusal(errorOf('link-without-residue', { ...facts, named: named! }));
  const [atom, head] = [atomAt(structure, residue), headOf(residue)];
  if (named !== undefined && !breaksAfter(structure, side === 'from' ? residue : residue - 1))
    throw new Refusal(errorOf('link-within-chain', { ...facts, label: labelOfAtom(atom) }));
  const isOpenLoop = named === undefined && settings.from === settings.to;
  const last = lettersOf(settings).at(-1)?.replace('T', 'U');
  if (head && !isOpenLoop && !(named && isNamed(atom, named) && last === baseLetterOf(head.residueName))) {
    const wayOut = { next: residueName(atom), letter: baseLetterOf(head.residueName) };
    throw new Refusal(errorOf('link-without-phosphate', { ...facts, label: labelOfAtom(head), ...wayOut }));
  }
  return { subunit: number - 1, residue };
}

/** A loop that names only one of its ends, or none, fills the gap there, or the only one that suits it. */
function asLoop({ structure }: Body, { after, before }: LinkSettings, loop: Linker, link: number): Link {
  const gaps = gapsOf(structure).filter(
    (gap) =>
      isNucleotideAt(structure, gap.after) === !!loop.polymer &&
      (after === undefined || gap.after === loop.from.residue) &&
      (before === undefined || gap.before === loop.to.residue),
  );
  const suiting = gaps.length > 1 ? gaps.filter(({ missing }) => missing === loop.residues.length) : gaps;
  if (gaps.length === 0 || (after !== undefined && before !== undefined)) return loop;
  if (suiting.length !== 1) {
    const choices = gaps.map((gap) => residueName(atomAt(structure, gap.after)));
    throw new Refusal(errorOf('loop-unplaced', { link, subunit: loop.from.subunit + 1, choices }));
  }
  const [{ subunit }, [gap]] = [loop.from, suiting];
  return { ...loop, from: { subunit, residue: gap.after }, to: { subunit, residue: gap.before } };
}

export function resolveLink(bodies: readonly Body[], settings: LinkSettings, link: number): Link {
  const [from, to] = [terminusOf(bodies, settings, 'from', link), terminusOf(bodies, settings, 'to', link)];
  if (!from && !to) throw new Refusal(errorOf('link-without-ends', { link }));
  // A loop that names one end is of that end's kind.
  const ends = settings.from === settings.to ? [settings.after ? from : to] : [from, to];
  const [polymer, other = polymer] = ends.flatMap((end) =>
    end ? polymerIn(bodies[end.subunit].structure, end.residue) : [],
  );
  if ((polymer.kind === 'peptide') !== (other.kind === 'peptide'))
    throw new Refusal(errorOf('link-of-two-kinds', { link }));
  const own = {
    residues: residuesOf(settings, polymer, link),
    ...(polymer.kind !== 'peptide' && { polymer: polymer.kind }),
  };
  const found =
    from && from.subunit === to?.subunit
      ? asLoop(bodies[from.subunit], settings, { ...own, from, to }, link)
      : { ...own, from, to };
  for (const [end, needed] of [
    [found.from, polymer.backbone.slice(-3)],
    [found.to, polymer.backbone.slice(0, 3)],
  ] as const) {
    const anchor = end && anchorOf(bodies[end.subunit], end.residue);
    const lacking = needed.filter((name) => anchor && !anchor.atoms[name]);
    if (lacking.length > 0) {
      const label = labelOfAtom(atomAt(bodies[end!.subunit].structure, end!.residue));
      throw new Refusal(errorOf('link-without-atoms', { link, subunit: end!.subunit + 1, label, lacking }));
    }
  }
  return found;
}

function* checkSpan(project: Project, bodies: readonly Body[], link: Link, number: number): Generator<Diagnostic> {
  const [{ from, to, residues }, at] = [link, { path: ['links', number - 1], link: number }];
  const unknown = lettersOf(project.links![number - 1]).filter((letter) => 'NX'.includes(letter)).length;
  if (link.polymer && unknown > 0)
    yield warningOf('nucleotides-unknown', { ...at, count: unknown, name: polymerOf(link).plain });
  if (!from || !to) return;
  const [a, b] = [from, to].map(({ subunit, residue }) => {
    const { structure, centre, start, mates } = bodies[subunit];
    const point = place(start, subtract(pointAt(structure.xyz, structure.trace[residue]), centre));
    return { ...project.subunits[subunit], atom: atomAt(structure, residue), point, mates };
  });
  const [apart, reach] = [distance(a.point, b.point), polymerOf(link).contourLength(residues.length)];
  if ((!isLinker(link) || (isHeld(a) && isHeld(b))) && apart > reach)
    yield errorOf('link-too-short', { ...at, count: residues.length, apart, reach, loop: !isLinker(link) });
  if (`${a.mates}` !== `${b.mates}`) yield errorOf('link-across-symmetries', at);
  const skipped = b.atom.residueNumber - a.atom.residueNumber - 1;
  if (a.file === b.file && a.atom.chain === b.atom.chain && skipped >= 0 && skipped !== residues.length)
    yield noteOf('link-length-differs', { ...at, count: residues.length, skipped });
}

/** Links that are each valid, but not together. It stops at the first error, from which the others might follow. */
export function checkLinks(project: Project, bodies: readonly Body[], links: readonly Link[]): Diagnostic[] {
  const total = sum(links.map(({ residues }) => residues.length));
  if (total > LIMITS.flexibleResidues)
    return [errorOf('too-many-flexible', { path: ['links'], count: total, limit: LIMITS.flexibleResidues })];
  for (const [i, link] of links.entries()) {
    for (const side of ['from', 'to'] as const) {
      const other = links.findIndex(
        (earlier) => link[side] && JSON.stringify(earlier[side]) === JSON.stringify(link[side]),
      );
      if (other >= 0 && other < i)
        return [
          errorOf('terminus-taken', {
            path: ['links', i],
            link: i + 1,
            other: other + 1,
            subunit: link[side]!.subunit + 1,
            side,
          }),
        ];
    }
  }
  const threaded = chainsThrough(
    bodies.map(({ structure }) => structure),
    links,
  ).flat();
  const ring = [...links.keys()].filter((i) => !threaded.some((piece) => 'link' in piece && piece.link === i));
  if (ring.length > 0)
    return [errorOf('links-form-cycle', { path: ['links', ring.at(-1)!], links: ring.map((i) => i + 1) })];
  return links.flatMap((link, i) => [...checkSpan(project, bodies, link, i + 1)]);
}

/** A C terminus that a link continues loses its second oxygen, and a 5′ phosphate its third. A 5′ nucleotide without one is built anew. */
export function withoutCaps(body: Body, subunit: number, links: readonly Link[]): Body {
  const { structure } = body;
  const endsAt = (side: Side): number[] =>
    links.flatMap((link) => (link[side]?.subunit === subunit ? link[side].residue : []));
  const isOn = (side: Side, atom: Atom): boolean =>
    endsAt(side).some((end) => sameResidue(atomAt(structure, end), atom));
  const heads = endsAt('to').flatMap((end) => headBefore(structure, end) ?? []);
  return withoutAtoms(body, (atom) => {
    const name = standardAtomName(atom.name);
    return (
      (name === 'OXT' && isOn('from', atom)) ||
      (name === 'OP3' && isOn('to', atom)) ||
      heads.some((head) => sameResidue(head, atom))
    );
  });
}

/** None of them may be in the trace. The centre stays. */
export function withoutAtoms(body: Body, isGone: (atom: Atom) => boolean): Body {
  const { structure } = body;
  if (!structure.atoms.some(isGone)) return body;
  const indices = [...structure.atoms.keys()].filter((i) => !isGone(structure.atoms[i]));
  const traced = new Set(structure.trace);
  const kept = {
    atoms: indices.map((i) => structure.atoms[i]),
    xyz: coordinatesOf(structure, indices),
    trace: Int32Array.from(indices.flatMap((atom, k) => (traced.has(atom) ? k : []))),
  };
  return { ...body, structure: kept, scatterers: scatterersOf(kept, '').scatterers };
}
