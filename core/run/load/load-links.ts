// From a project's links to the residues on which they hang, and links that cannot be built.
import { place } from '../../maths/pose';
import { distance, pointAt, subtract } from '../../maths/vectors';
import type { Body } from '../../model/body';
import { errorOf, noteOf, Refusal, type Diagnostic } from '../../model/diagnostics';
import { RESIDUE_NAMES, UNKNOWN_RESIDUE } from '../../model/flexible/amino-acids';
import { chainsThrough } from '../../model/flexible/chain-order';
import { contourLength, isLinker, type Link, type Linker, type Terminus } from '../../model/flexible/links';
import { isHeld } from '../../model/freedom';
import { LIMITS } from '../../model/limits';
import { isNamed, residueName } from '../../model/molecules/sites';
import type { LinkSettings, Project } from '../../model/settings';
import { breaksAfter, coordinatesOf, isFreeAminoAcid, labelOfAtom, sameResidue } from '../../model/structure/residues';
import { standardAtomName } from '../../model/structure/residue-tables';
import type { Atom, Structure } from '../../model/structure/structure';
import { scatterersOf } from '../../scattering/atomic-groups';
import { sum } from '../../maths/numbers';

type Side = 'from' | 'to';

const atomAt = ({ atoms, trace }: Structure, residue: number): Atom => atoms[trace[residue]];

/** By their places in the trace. */
export const aminoAcidsOf = (structure: Structure): number[] =>
  [...structure.trace.keys()].filter(
    (residue) => atomAt(structure, residue).element === 'C' && !isFreeAminoAcid(structure, residue),
  );

/** The amino acids on both sides of each gap within a chain, and the number of residues that the numbering skips there. */
export function gapsOf(structure: Structure): { after: number; before: number; missing: number }[] {
  const aminoAcids = aminoAcidsOf(structure);
  return aminoAcids.slice(1).flatMap((before, k) => {
    const after = aminoAcids[k];
    const [a, b] = [atomAt(structure, after), atomAt(structure, before)];
    return a.chain === b.chain && breaksAfter(structure, after)
      ? [{ after, before, missing: b.residueNumber - a.residueNumber - 1 }]
      : [];
  });
}

function residuesOf({ residues }: LinkSettings, link: number): string[] {
  if (typeof residues === 'number') return new Array<string>(residues).fill(UNKNOWN_RESIDUE);
  const letters = [...residues.replace(/\s/g, '').toUpperCase()];
  const at = letters.findIndex((letter) => !(letter in RESIDUE_NAMES));
  if (at >= 0) throw new Refusal(errorOf('link-sequence', { link, letter: letters[at], at: at + 1 }));
  if (letters.length > LIMITS.linkResidues)
    throw new Refusal(errorOf('link-too-long', { link, count: letters.length, limit: LIMITS.linkResidues }));
  return letters.map((letter) => RESIDUE_NAMES[letter]);
}

function terminusOf(bodies: readonly Body[], settings: LinkSettings, side: Side, link: number): Terminus | undefined {
  const [number, named] = [settings[side], side === 'from' ? settings.after : settings.before];
  if (number === undefined) return undefined;
  if (number > bodies.length)
    throw new Refusal(errorOf('link-without-subunit', { link, subunit: number, count: bodies.length }));
  const [{ structure }, facts] = [bodies[number - 1], { link, subunit: number }];
  const aminoAcids = aminoAcidsOf(structure);
  if (aminoAcids.length === 0) throw new Refusal(errorOf('link-without-protein', facts));
  if (named === undefined) return { subunit: number - 1, residue: aminoAcids.at(side === 'from' ? -1 : 0)! };
  const residue = aminoAcids.find((k) => isNamed(atomAt(structure, k), named));
  if (residue === undefined) throw new Refusal(errorOf('link-without-residue', { ...facts, named }));
  if (!breaksAfter(structure, side === 'from' ? residue : residue - 1))
    throw new Refusal(errorOf('link-within-chain', { ...facts, label: labelOfAtom(atomAt(structure, residue)) }));
  return { subunit: number - 1, residue };
}

/** A loop that names only one of its ends, or none, fills the gap there, or the only one that suits it. */
function asLoop({ structure }: Body, { after, before }: LinkSettings, loop: Linker, link: number): Link {
  const gaps = gapsOf(structure).filter(
    (gap) =>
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
  const residues = residuesOf(settings, link);
  return from && from.subunit === to?.subunit
    ? asLoop(bodies[from.subunit], settings, { from, to, residues }, link)
    : { from, to, residues };
}

function* checkSpan(project: Project, bodies: readonly Body[], link: Link, number: number): Generator<Diagnostic> {
  const [{ from, to, residues }, at] = [link, { path: ['links', number - 1], link: number }];
  if (!from || !to) return;
  const [a, b] = [from, to].map(({ subunit, residue }) => {
    const { structure, centre, start, mates } = bodies[subunit];
    const point = place(start, subtract(pointAt(structure.xyz, structure.trace[residue]), centre));
    return { ...project.subunits[subunit], atom: atomAt(structure, residue), point, mates };
  });
  const [apart, reach] = [distance(a.point, b.point), contourLength(residues.length)];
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

/** A C terminus that a link continues loses its second oxygen. */
export function withoutCaps(body: Body, subunit: number, links: readonly Link[]): Body {
  const { structure } = body;
  const ends = links.flatMap(({ from }) => (from?.subunit === subunit ? [atomAt(structure, from.residue)] : []));
  const isCap = (atom: Atom): boolean =>
    ends.some((end) => sameResidue(end, atom)) && standardAtomName(atom.name) === 'OXT';
  if (!structure.atoms.some(isCap)) return body;
  const indices = [...structure.atoms.keys()].filter((i) => !isCap(structure.atoms[i]));
  const traced = new Set(structure.trace);
  const kept = {
    atoms: indices.map((i) => structure.atoms[i]),
    xyz: coordinatesOf(structure, indices),
    trace: Int32Array.from(indices.flatMap((atom, k) => (traced.has(atom) ? k : []))),
  };
  return { ...body, structure: kept, scatterers: scatterersOf(kept, '').scatterers };
}
