// Cuts a predicted structure into rigid parts. Residues with a low pLDDT are flexible. The others are clustered by their predicted
// aligned errors or, without those, by their contacts. The thresholds are by judgement.
import type { Pae } from '../formats/alphafold/pae';
import { neighbourSearch } from '../maths/neighbours';
import { mean, sum } from '../maths/numbers';
import { distance, pointAt, type Vec3 } from '../maths/vectors';
import { indicesOf, polymerChains, runsOf } from '../model/structure/residues';
import type { Structure } from '../model/structure/structure';
import { CONFIDENT, plddtOf } from '../model/structure/plddt';

export interface PredictedResidue {
  readonly chain: string;
  readonly number: number;
  readonly name: string;
  /** From 0 to 100. */
  readonly plddt: number;
  readonly at: Vec3;
  /** A nucleotide is never proposed as flexible, since even a helix often has a low pLDDT. */
  readonly isProtein: boolean;
}

/** The errors of a model, with the row of each of its residues. */
export interface ModelErrors extends Pae {
  readonly rows: readonly number[];
}

/** In place of a part's index. */
export const FLEXIBLE: number = -1;

/** In Å: stretches whose mean error against each other is below this are one body. Independent ones have 20 to 30. */
const RIGID_PAE = 12;
/**
 * Without errors: so many pairs of CA atoms within so many Å make two stretches one body. Two of one chain that each have the size
 * of a domain need so many for each residue of the smaller, since domains may touch beside their hinge.
 */
const CONTACT = { pairs: 12, reach: 8, domain: 60, forEachResidue: 0.5 };
/** In residues: the stretches that are clustered, the smallest body, and the shortest loop, tail and hinge that are built. */
const [STRETCH, SMALLEST_BODY, SHORTEST_LOOP, SHORTEST_TAIL, SHORTEST_HINGE] = [8, 30, 15, 4, 4];

export function predictedResidues(structure: Structure): PredictedResidue[] {
  const { atoms, xyz } = structure;
  const residues = polymerChains(structure).flatMap(({ residues: own }) => own);
  return plddtOf(structure).map((plddt, k) => {
    const index = residues[k].traceAtom < 0 ? residues[k].first : residues[k].traceAtom;
    const { chain, residueNumber: number, residueName: name, name: atom } = atoms[index];
    return { chain, number, name, plddt, at: pointAt(xyz, index), isProtein: atom === 'CA' };
  });
}

/** Merges the two closest groups for as long as `link` of them is below 0. It sums over the pairs of their members. */
function agglomerate(
  groups: number[][],
  sums: Float64Array[],
  link: (total: number, a: readonly number[], b: readonly number[]) => number,
): number[][] {
  for (;;) {
    let [least, into, from] = [0, -1, -1];
    for (let a = 0; a < groups.length; a++) {
      for (let b = 0; groups[a].length > 0 && b < a; b++) {
        const value = groups[b].length > 0 ? link(sums[a][b], groups[a], groups[b]) : 0;
        if (value < least) [least, into, from] = [value, b, a];
      }
    }
    if (into < 0) return groups.filter(({ length }) => length > 0);
    groups[into].push(...groups[from].splice(0));
    for (const k of groups.keys()) sums[k][into] = sums[into][k] += sums[from][k];
  }
}

function byErrors(runs: readonly number[][], { size, errors, rows }: ModelErrors): number[][] {
  const groups = runs.flatMap((run) => {
    const count = Math.max(1, Math.round(run.length / STRETCH));
    return Array.from({ length: count }, (_, k) => run.slice((k * run.length) / count, ((k + 1) * run.length) / count));
  });
  const sums = groups.map((own) =>
    Float64Array.from(groups, (other) => {
      let total = 0;
      for (const i of own)
        for (const j of other) total += errors[rows[i] * size + rows[j]] + errors[rows[j] * size + rows[i]];
      return total / 2;
    }),
  );
  return agglomerate(groups, sums, (total, a, b) => total / (a.length * b.length) - RIGID_PAE);
}

function byContacts(runs: number[][], residues: readonly PredictedResidue[]): number[][] {
  const runOf = new Map(runs.flatMap((run, k) => run.map((i) => [i, k])));
  const near = neighbourSearch(
    residues.flatMap(({ at }) => at),
    CONTACT.reach,
  );
  const sums = runs.map(() => new Float64Array(runs.length));
  for (const [i, own] of runOf) near(residues[i].at, (j) => (runOf.has(j) && sums[own][runOf.get(j)!]++, false));
  return agglomerate(runs, sums, (pairs, a, b) => {
    const smaller = Math.min(a.length, b.length);
    const areDomains = smaller >= CONTACT.domain && residues[a[0]].chain === residues[b[0]].chain;
    return (areDomains ? CONTACT.forEachResidue * smaller : CONTACT.pairs) - 0.5 - pairs;
  });
}

/** Gives short loops and tails to their bodies, and room for a hinge wherever two bodies follow each other. */
function tidy(parts: number[], chain: readonly PredictedResidue[]): number[] {
  const runs = () => runsOf(parts, (a, b) => a === b);
  if (parts.every((part) => part === FLEXIBLE)) return parts;
  for (const { first, end } of runs().filter(({ first }) => parts[first] === FLEXIBLE)) {
    const [before = parts[end], after = parts[first - 1]] = [parts[first - 1], parts[end]];
    const shortest = first === 0 || end === parts.length ? SHORTEST_TAIL : SHORTEST_LOOP;
    if (before === after && end - first < shortest) parts.fill(before, first, end);
  }
  const rigid = runs().filter(({ first }) => parts[first] !== FLEXIBLE);
  rigid.slice(1).forEach((next, k) => {
    let [from, to] = [rigid[k].end, next.first];
    while (to - from < SHORTEST_HINGE && from > rigid[k].first + SHORTEST_HINGE && to < next.end - SHORTEST_HINGE) {
      if (chain[from - 1].plddt < chain[to].plddt) from--;
      else to++;
    }
    parts.fill(FLEXIBLE, from, to);
  });
  return parts;
}

/** For each residue, its part, in the order of their first residues. Every chain has some rigid residues to hang on. */
export function proposeParts(residues: readonly PredictedResidue[], pae?: ModelErrors): number[] {
  const chains = runsOf(residues, (a, b) => a.chain === b.chain).map(indicesOf);
  const smooth = (i: number, reach: number): number =>
    mean(
      residues
        .slice(Math.max(0, i - reach), i + reach + 1)
        .flatMap((one) => (one.chain === residues[i].chain ? [one.plddt] : [])),
    );
  const confident = [...residues.keys()].filter((i) => !residues[i].isProtein || smooth(i, 2) >= CONFIDENT);
  const runs = runsOf(confident, (i, j) => j === i + 1 && residues[i].chain === residues[j].chain)
    .map(({ first, end }) => confident.slice(first, end))
    .filter((run) => run.length >= SHORTEST_HINGE || !residues[run[0]].isProtein);
  const bodies = (pae ? byErrors(runs, pae) : byContacts(runs, residues)).filter(
    (body) => body.length >= SMALLEST_BODY || body.some((i) => !residues[i].isProtein),
  );
  const owners = new Array<number>(residues.length).fill(FLEXIBLE);
  bodies.forEach((body, k) => body.forEach((i) => (owners[i] = k)));
  const parts = chains.flatMap((chain, c) => {
    const own = chain.map((i) => owners[i]);
    if (chain.some((i) => !residues[i].isProtein)) {
      const votes = bodies.map((_, k) => sum(own.map((part) => Number(part === k))));
      return own.fill(votes.indexOf(Math.max(...votes)));
    }
    // So short a chain is a ligand, such as SAH, and stays with the body that it lies on.
    if (chain.length < SHORTEST_HINGE && bodies.length > 0) {
      const gap = (i: number): number => distance(residues[i].at, residues[chain[0]].at);
      return own.fill(owners[bodies.flat().reduce((a, b) => (gap(b) < gap(a) ? b : a))]);
    }
    if (own.every((part) => part === FLEXIBLE)) {
      const best = chain.reduce((a, b) => (smooth(b, STRETCH / 2) > smooth(a, STRETCH / 2) ? b : a)) - chain[0];
      own.fill(bodies.length + c, Math.max(0, best - STRETCH / 2), best + STRETCH / 2);
    }
    return tidy(
      own,
      chain.map((i) => residues[i]),
    );
  });
  const order = [...new Set(parts)].filter((part) => part !== FLEXIBLE);
  return parts.map((part) => order.indexOf(part));
}

/** The unbroken stretches of each chain that are of one part, or flexible. */
export const runsOfParts = (
  residues: readonly PredictedResidue[],
  parts: readonly number[],
): ReturnType<typeof runsOf> =>
  runsOf([...parts.keys()], (i, j) => parts[i] === parts[j] && residues[i].chain === residues[j].chain);

/** For each part, the setting `residues` that takes it. */
export function rangesOf(residues: readonly PredictedResidue[], parts: readonly number[]): string[] {
  const ranges = Array.from({ length: parts.reduce((a, b) => Math.max(a, b), FLEXIBLE) + 1 }, (): string[] => []);
  for (const { first, end } of runsOfParts(residues, parts)) {
    // Sugars that a file gives as amino acids are numbered in any order.
    const [{ chain }, numbers] = [residues[first], residues.slice(first, end).map(({ number }) => number)];
    ranges[parts[first]]?.push(`${chain && `${chain}:`}${Math.min(...numbers)}-${Math.max(...numbers)}`);
  }
  return ranges.map((own) => own.join(','));
}
