// From the residues that are said to be flexible to the rigid parts of a structure. The thresholds are by judgement.
import { UserError } from '../errors';
import { baseName } from '../formats/names';
import { stretchInWords, type NamedStretch, type RigidParts } from '../formats/rigid-parts';
import { neighbourSearch } from '../maths/neighbours';
import { pointAt } from '../maths/vectors';
import { polymerChains } from '../model/structure/residues';
import type { Structure } from '../model/structure/structure';
import { listed, quoted } from '../wording';
import { FLEXIBLE, predictedResidues, rangesOf, runsOfParts, type PredictedResidue } from './domains';

/** In Å, between heavy atoms. */
const TOUCHING = 4.5;
/** Two stretches are one fold if this share of the smaller touches the other. Those of two chains are one body from so many residues on. */
const [ONE_FOLD, INTERFACE] = [0.35, 10];

/** For each residue, the others that it touches. */
function neighboursIn(structure: Structure): Set<number>[] {
  const residues = polymerChains(structure).flatMap((chain) => chain.residues);
  const owner = new Int32Array(structure.atoms.length).fill(-1);
  residues.forEach(({ first, end }, k) => owner.fill(k, first, end));
  const [near, touched] = [neighbourSearch(structure.xyz, TOUCHING), residues.map(() => new Set<number>())];
  const counts = (atom: number): boolean => owner[atom] >= 0 && structure.atoms[atom].element !== 'H';
  for (const atom of owner.keys())
    if (counts(atom))
      near(pointAt(structure.xyz, atom), (other) => (counts(other) && touched[owner[atom]].add(owner[other]), false));
  return touched;
}

/** The stretches between flexible residues, joined where they are packed together. A loop thus stays within its domain. */
export function rigidRanges(structure: Structure, isFlexible: readonly boolean[]): string[] {
  const [residues, touched] = [predictedResidues(structure), neighboursIn(structure)];
  const runs = runsOfParts(residues, isFlexible.map(Number)).filter(({ first }) => !isFlexible[first]);
  const owners = residues.map(() => FLEXIBLE);
  runs.forEach(({ first, end }, k) => owners.fill(k, first, end));
  const membersOf = (part: number): number[] => [...owners.keys()].filter((i) => owners[i] === part);
  function bondOf(own: readonly number[], others: readonly number[]): number {
    const { length } = own.filter((i) => [...touched[i]].some((j) => owners[j] === owners[others[0]]));
    const chains = new Set(others.map((i) => residues[i].chain));
    const isOneChain = own.some((i) => chains.has(residues[i].chain));
    return length >= ONE_FOLD * own.length || (!isOneChain && length >= INTERFACE) ? length : 0;
  }
  for (;;) {
    const groups = [...new Set(owners)].filter((part) => part !== FLEXIBLE).map(membersOf);
    const pairs = groups.flatMap((a) =>
      groups.flatMap((b) => (a !== b && a.length <= b.length ? { a, b, bond: bondOf(a, b) } : [])),
    );
    const [best] = pairs.filter(({ bond }) => bond > 0).sort((p, q) => q.bond - p.bond);
    if (!best)
      return rangesOf(
        residues,
        owners.map((part) => groups.findIndex(([first]) => owners[first] === part)),
      );
    const into = Math.min(owners[best.a[0]], owners[best.b[0]]);
    for (const i of [...best.a, ...best.b]) owners[i] = into;
  }
}

/** `subunit` counts from 1. */
type Placed = NamedStretch & { readonly subunit?: number };

/** As `subunits[].residues` is written. "2/A:10-20" is of the second structure. */
export function parseFlexible(text: string): RigidParts {
  let [subunit, chain]: [string?, string?] = [];
  const stretches = text.split(/[,;+]/).map((item): Placed => {
    const match =
      /^\s*(?:(\d+)\/)?(?:(\w+)\s*[:\s]\s*|([A-Za-z]+))?(?:(-?\d+)?\s*(?:-|–|\.\.)\s*(-?\d+)?|(\d+))\s*$/.exec(item);
    if (!match)
      throw new UserError(`--flexible: cannot read ${quoted(item.trim())}. Give ranges such as "A:1-55,A:481-495".`);
    [subunit, chain] = match[1] ? [match[1], match[2] ?? match[3]] : [subunit, match[2] ?? match[3] ?? chain];
    const [first, last] = [match[4] ?? match[6], match[5] ?? match[6]];
    return {
      chain,
      ...(subunit && { subunit: +subunit }),
      ...(first && { first: +first }),
      ...(last && { last: +last }),
    };
  });
  return { kind: 'flexible', stretches };
}

const holds = ({ chain, first = -Infinity, last = Infinity }: NamedStretch, residue: PredictedResidue): boolean =>
  (chain ?? residue.chain) === (residue.chain || chain || '') && first <= residue.number && residue.number <= last;

/** For each file that is concerned, the setting `residues` of each of its parts. `source` is what to blame. */
export function rangesFrom(
  parts: RigidParts,
  files: readonly { readonly file: string; readonly structure: Structure }[],
  source: string,
): { file: string; ranges: string[] }[] {
  const all = files.map((one) => ({ ...one, residues: predictedResidues(one.structure) }));
  function homeOf(stretch: Placed): (typeof all)[number] {
    const homes = all.filter(
      ({ residues }, i) => (stretch.subunit ?? i + 1) === i + 1 && residues.some((one) => holds(stretch, one)),
    );
    const [words, chains] = [
      stretchInWords(stretch),
      new Set(homes[0]?.residues.filter((one) => holds(stretch, one)).map(({ chain }) => chain)),
    ];
    const held = all.map(
      ({ file, residues }) =>
        `${baseName(file)} has ${
          rangesOf(
            residues,
            residues.map(() => 0),
          )[0] ?? 'no chain'
        }`,
    );
    if (homes.length === 0)
      throw new UserError(
        `${source}: no structure has a residue in ${words}. Use the files' chains and numbers: ${listed(held)}.`,
      );
    if (homes.length > 1)
      throw new UserError(
        `${source}: ${words} is in ${listed(homes.map(({ file }) => baseName(file)))}. Say which with --flexible, by its place among the structures, as in "${all.indexOf(homes[0]) + 1}/${words}".`,
      );
    if (chains.size > 1)
      throw new UserError(`${source}: ${words} is in chains ${listed([...chains])}. Name the chain of each range.`);
    return homes[0];
  }
  const groups = (parts.kind === 'flexible' ? [parts.stretches] : parts.bodies).map((own) =>
    own.map((stretch) => ({ stretch, home: homeOf(stretch) })),
  );
  return all.flatMap((one) => {
    const { file, structure, residues } = one;
    const own = groups.map((group) => group.filter(({ home }) => home === one)).filter(({ length }) => length > 0);
    if (own.length === 0) return [];
    const owners = residues.map((residue) =>
      own.findIndex((group) => group.some(({ stretch }) => holds(stretch, residue))),
    );
    const isFlexible = owners.map((owner) => (owner === FLEXIBLE) === (parts.kind === 'bodies'));
    const loose = residues.find(({ chain }) => residues.every((other, i) => other.chain !== chain || isFlexible[i]));
    if (loose)
      throw new UserError(
        `${source}: all of chain ${loose.chain} of ${baseName(file)} would be flexible. Keep a part of it rigid.`,
      );
    return { file, ranges: parts.kind === 'bodies' ? rangesOf(residues, owners) : rigidRanges(structure, isFlexible) };
  });
}
