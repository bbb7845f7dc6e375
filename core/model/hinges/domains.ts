// Finds the domains of a structure: the parts that stay most nearly rigid while its elastic network moves. Short stretches are
// joined by Ward's rule on random soft motions, in the spirit of Hinsen (1998), and their borders are then set residue by residue.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { dotProduct, sum } from '../../maths/numbers';
import { centroid } from '../../maths/points';
import { HOME, placeAll } from '../../maths/pose';
import { keyFor, randomStream } from '../../maths/random';
import { solveCholesky, substituteForward } from '../../maths/triangular';
import { normalise, pointAt, subtract, type Vec3 } from '../../maths/vectors';
import { AXES, NormalEquations, randomMotion, slopeAt } from './blocks';
import { UNPAIRED } from './helices';
import type { Network } from './network';

/** For each residue of a network, its block, counted from 0. */
export type Blocks = readonly number[];

export const countOf = (blocks: Blocks): number => 1 + blocks.reduce((a, b) => Math.max(a, b), 0);

export function renumbered(blocks: Blocks): number[] {
  const order = [...new Set(blocks)];
  return blocks.map((block) => order.indexOf(block));
}

/** All by judgement. In residues: the shortest stretch, and the smallest domain. A nucleotide counts for three. */
const [SHORTEST, SMALLEST] = [5, 24];
const [STRETCHES, MOTIONS] = [64, 48];
/** Beside a contact's 1: the stiffness of a joint, of a contact against sliding, and what keeps a loose part from flying off. */
const [JOINT, SLIDING, TETHER] = [4, 0.05, 2e-5];
/** A border within a chain costs as much as so many residues that are in the wrong domain. */
const BORDER = 3;

/** In nucleotides: of a stretch that is not paired. */
const SHORTEST_STRAND = 2;

/** About so many stretches of its chains, none of which crosses a border of `within`. The two strands of a helix are one. */
export function stretchesOf({ chains, hosts, helices }: Network, count: number, within?: Blocks): Blocks {
  const length = Math.max(SHORTEST, chains.flat().length / count);
  // Among very many helices, what is unpaired goes with the one before it.
  const isCrowded = new Set(helices).size > count / 2;
  const kinds = helices.slice();
  for (let k = 1; isCrowded && k < kinds.length; k++) if (kinds[k] === UNPAIRED) kinds[k] = kinds[k - 1];
  const keyOf = (k: number): string => `${within?.[k]} ${kinds[k]}`;
  const [blocks, known] = [new Array<number>(hosts.length).fill(0), new Map<string, number>()];
  let first = 0;
  for (const chain of chains)
    for (let start = 0, end = 1; end <= chain.length; end++) {
      const [key, kind] = [keyOf(chain[start]), kinds[chain[start]]];
      if (end < chain.length && keyOf(chain[end]) === key) continue;
      const each = kind === UNPAIRED ? Math.max(SHORTEST_STRAND, length / 3) : length;
      const pieces = kind >= 0 ? 1 : Math.max(1, Math.round((end - start) / each));
      for (let k = start; k < end; k++)
        blocks[chain[k]] = known.get(key) ?? first + Math.floor(((k - start) * pieces) / (end - start));
      if (kind >= 0) known.set(key, blocks[chain[start]]);
      [first, start] = [Math.max(first, blocks[chain[end - 1]] + 1), end];
    }
  return hosts.map((host) => blocks[host]);
}

/** The sums from which the best rigid motion of some residues follows, for each of the random motions. */
interface Moments {
  readonly members: readonly number[];
  readonly inertia: Matrix;
  readonly pulls: Matrix;
}

const lowerOf = ({ inertia }: Moments): number[][] =>
  new CholeskyDecomposition(Matrix.eye(6).mul(1e-6).add(inertia)).lowerTriangularMatrix.to2DArray();
const joined = (a: Moments, b: Moments): Moments => ({
  members: [...a.members, ...b.members],
  inertia: Matrix.add(a.inertia, b.inertia),
  pulls: Matrix.add(a.pulls, b.pulls),
});

/** How much of their Σ displacement² one rigid motion explains. */
function explained(moments: Moments): number {
  const lower = lowerOf(moments);
  return sum(
    moments.pulls
      .to2DArray()
      .map((pull) => substituteForward(lower, pull))
      .map((part) => dotProduct(part, part)),
  );
}

class Motions {
  /** For each residue and axis: its slope, and its displacement in each motion. */
  private readonly rows: { slope: number[]; moves: number[] }[][];

  constructor({ centres, joints, contacts }: Network, stretches: Blocks) {
    const middle = centroid(centres);
    const xyz = placeAll(HOME, centres, middle);
    const normal = new NormalEquations(countOf(stretches));
    const hold = (at: Vec3, direction: Vec3, stiffness: number, a: number, b?: number): void =>
      void (
        a !== b &&
        normal.add(
          0,
          slopeAt(at, direction).map((value) => value * Math.sqrt(stiffness)),
          a,
          b,
        )
      );
    for (const spring of [...joints, ...contacts]) {
      const [at, [a, b]] = [subtract(spring.ends[0], middle), spring.residues.map((k) => stretches[k])];
      const isJoint = spring.ends[0] === spring.ends[1];
      for (const axis of AXES) hold(at, axis, spring.weight * (isJoint ? JOINT : SLIDING), a, b);
      if (!isJoint) hold(at, normalise(subtract(...spring.ends)), spring.weight, a, b);
    }
    stretches.forEach((block, k) => AXES.forEach((axis) => hold(pointAt(xyz, k), axis, TETHER, block)));
    const [lower, random] = [normal.lower(), randomStream(keyFor(0))];
    const motions = Array.from({ length: MOTIONS }, () => randomMotion(lower, random));
    this.rows = stretches.map((block, k) => {
      const own = motions.map((motion) => motion.slice(6 * block, 6 * block + 6));
      return AXES.map((axis) => slopeAt(pointAt(xyz, k), axis)).map((slope) => ({
        slope,
        moves: own.map((motion) => dotProduct(slope, motion)),
      }));
    });
  }

  momentsOf(members: readonly number[]): Moments {
    const rows = members.flatMap((k) => this.rows[k]);
    const slopes = new Matrix(rows.map(({ slope }) => slope));
    return {
      members,
      inertia: slopes.transpose().mmul(slopes),
      pulls: new Matrix(rows.map(({ moves }) => moves)).transpose().mmul(slopes),
    };
  }

  /** For each residue, Σ displacement² beside the rigid motions of a domain. */
  misfitsTo(domain: Moments): number[] {
    const lower = lowerOf(domain);
    const motions = domain.pulls.to2DArray().map((pull) => solveCholesky(lower, pull));
    return this.rows.map((own) =>
      own.reduce(
        (total, { slope, moves }) =>
          motions.reduce((rest, motion, m) => rest + (moves[m] - dotProduct(slope, motion)) ** 2, total),
        0,
      ),
    );
  }
}

/** Along each chain, the domains that fit its residues best with few borders, by dynamic programming. */
function withBestBorders({ chains, hosts, helices }: Network, motions: Motions, domains: readonly Moments[]): Blocks {
  const misfits = domains.map((domain) => motions.misfitsTo(domain));
  const blocks = new Array<number>(hosts.length).fill(0);
  for (const chain of chains) {
    let paths = domains.map(() => ({ cost: 0, blocks: [] as number[] }));
    for (const k of chain) {
      const best = paths.reduce((a, b) => (b.cost < a.cost ? b : a));
      const least = Math.min(...misfits.map((own) => own[k]));
      paths = paths.map((path, d) => {
        const { cost, blocks: before } = path.cost <= best.cost + BORDER ? path : { ...best, cost: best.cost + BORDER };
        return { cost: cost + 1 - least / misfits[d][k], blocks: [...before, d] };
      });
    }
    paths.reduce((a, b) => (b.cost < a.cost ? b : a)).blocks.forEach((block, i) => (blocks[chain[i]] = block));
  }
  for (const helix of new Set(helices.filter((one) => one >= 0))) {
    const members = [...helices.keys()].filter((k) => helices[k] === helix);
    const totals = misfits.map((own) => sum(members.map((k) => own[k])));
    for (const k of members) blocks[k] = totals.indexOf(Math.min(...totals));
  }
  return renumbered(hosts.map((host) => blocks[host]));
}

/** Ways to cut it, from two domains to `most`. With `given`, they only join those domains. None if it is too small to have two. */
export function domainsOf(network: Network, most: number, given?: Blocks): Blocks[] {
  const stretches = stretchesOf(network, STRETCHES, given);
  const motions = new Motions(network, stretches);
  const start = given ?? stretches;
  const groups = Array.from({ length: countOf(start) }, (_, block) =>
    motions.momentsOf([...start.keys()].filter((k) => start[k] === block)),
  );
  const sizeOf = ({ members }: Moments): number =>
    sum(
      members.map((k) =>
        network.residues[k].end - network.residues[k].first > 18 && network.residues[k].polymer ? 3 : 1,
      ),
    );
  const smallest = given ? 0 : Math.max(SMALLEST, 0.04 * start.length);
  const owners = new Array<Moments>(start.length);
  const losses = new Map<Moments, Map<Moments, number>>();
  function lossOf(a: Moments, b: Moments): number {
    const known = losses.get(a) ?? losses.set(a, new Map()).get(a)!;
    return known.get(b) ?? known.set(b, explained(a) + explained(b) - explained(joined(a, b))).get(b)!;
  }
  const found: Blocks[] = [];
  while (groups.length > 1) {
    for (const group of groups) for (const k of group.members) owners[k] = group;
    const small = groups.length <= 2 * most ? groups.filter((group) => sizeOf(group) < smallest) : [];
    if (groups.length <= (given ? Infinity : most) && small.length === 0)
      found.unshift(
        given ? renumbered(owners.map((group) => groups.indexOf(group))) : withBestBorders(network, motions, groups),
      );
    const touching = [...network.joints, ...network.contacts]
      .map(({ residues: [a, b] }) => [owners[a], owners[b]])
      .filter(([a, b]) => a !== b);
    const isDue = (pair: readonly Moments[]): boolean =>
      small.length === 0 || pair.some((group) => small.includes(group));
    const pairs = touching.some(isDue) ? touching : groups.flatMap((a, i) => groups.slice(i + 1).map((b) => [a, b]));
    const [a, b] = pairs.filter(isDue).reduce((p, q) => (lossOf(q[0], q[1]) < lossOf(p[0], p[1]) ? q : p));
    groups.splice(groups.indexOf(b), 1);
    groups[groups.indexOf(a)] = joined(a, b);
  }
  return found.filter((blocks, i) => countOf(blocks) > 1 && countOf(blocks) !== countOf(found[i - 1] ?? []));
}

/** For each residue, its molecule: the chains and ligands that covalent bonds join. A chain with a gap is still one. */
export function moleculesIn({ chains, hosts, joints }: Network): Blocks {
  let owners = hosts.map((host) => chains.findIndex((chain) => chain.includes(host)));
  for (const { residues } of joints) {
    const [a, b] = residues.map((k) => owners[k]);
    if (a !== b) owners = owners.map((owner) => (owner === b ? a : owner));
  }
  return renumbered(owners);
}
