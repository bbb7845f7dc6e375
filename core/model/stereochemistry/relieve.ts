// Makes a model sound: its side chains are turned out of each other's way and, where that is not enough, its bodies are eased apart.
import { inversePose, placeAll } from '../../maths/pose';
import { add } from '../../maths/vectors';
import type { State } from '../assembly';
import type { Conformation } from '../flexible/conformation';
import type { Inputs } from '../inputs';
import type { AtomDistance } from '../molecules/molecules';
import { coordinatesOf, indicesOf } from '../structure/residues';
import { easeBodies, type Bounded } from './ease-bodies';
import { CLASH } from './faults';
import { giveWay } from './give-way';
import { closePairs, lengthOf, placedAtoms, surroundingsOf, type AtomPair, type PlacedAtoms } from './placed-atoms';
import { SIDE_CHAIN_REACH, torsionsIn, turnSideChain } from './turn-side-chains';

/** In Å. A side chain is turned if it has an atom nearer than the first, and bodies are eased until none is nearer than the second. */
const [TURN_WITHIN, EASE_WITHIN] = [2.55, CLASH + 0.1];
/** In Å: how far a bond and its braces may be from their lengths. */
const [BOND_TOLERANCE, BRACE_TOLERANCE] = [0.12, 0.3];
/** The bodies move by at most so many Å in a round, after which the side chains may have found room. */
const [ROUNDS, ROUND_MOTION] = [10, 0.3];

const boundsOf = ({ bonds }: PlacedAtoms): Bounded[] =>
  bonds.flatMap(({ pairs }) =>
    pairs.map((pair, k) => {
      const tolerance = k === 0 ? BOND_TOLERANCE : BRACE_TOLERANCE;
      return { ...pair, least: pair.length - tolerance, most: pair.length + tolerance };
    }),
  );

function excessOf(placed: PlacedAtoms, bound: Bounded): number {
  const length = lengthOf(placed, bound);
  return Math.max(0, bound.least - length, length - bound.most);
}

/** One pass over the side chains of these atoms, the worst first. Gives whether any turned. */
function turnSideChains(placed: PlacedAtoms, close: readonly AtomPair[]): boolean {
  const strained = boundsOf(placed).filter((bound) => excessOf(placed, bound) > 0);
  const atoms = [
    ...strained.flatMap(({ a, b }) => [a, b]),
    ...close.toSorted((p, q) => p.length - q.length).map(({ a }) => a),
  ];
  const turning = [...new Set(atoms.map((atom) => placed.residueOf[atom]))].flatMap((residue) => {
    const torsions = torsionsIn(placed, residue);
    return torsions[0]?.moving.some((k) => atoms.includes(placed.residues[residue].first + k))
      ? { residue, torsions }
      : [];
  });
  if (turning.length === 0) return false;
  const around = surroundingsOf(placed, SIDE_CHAIN_REACH);
  return turning.filter(({ residue, torsions }) => turnSideChain(placed, residue, torsions, around)).length > 0;
}

const newPairs = (placed: PlacedAtoms, radius: number): AtomPair[] =>
  closePairs(placed, radius).filter(({ given }) => !given);

function conformationIn({ subunits }: Inputs, placed: PlacedAtoms, { poses, chains }: Conformation): Conformation {
  const { parts, moved, xyz } = placed;
  const turned = subunits.map(({ centre }, i) => {
    const atoms = indicesOf(parts[i]).filter((atom) => moved[atom]);
    const { rotation, position } = inversePose(poses[i]);
    return {
      atoms: atoms.map((atom) => atom - parts[i].first),
      xyz: placeAll({ rotation, position: add(position, centre) }, coordinatesOf(placed, atoms)),
    };
  });
  const own = parts.slice(subunits.length).map(({ first, end }) => xyz.slice(3 * first, 3 * end));
  return { poses, chains: chains.map((chain, k) => ({ ...chain, xyz: own[k] })), turned };
}

function withoutWedges(inputs: Inputs, conformation: Conformation): Conformation {
  const placed = placedAtoms(inputs, conformation);
  const clashes = newPairs(placed, CLASH + 0.01);
  if (clashes.length === 0) return conformation;
  giveWay(placed, clashes, EASE_WITHIN + 0.05);
  return newPairs(placed, CLASH + 0.01).length < clashes.length
    ? conformationIn(inputs, placed, conformation)
    : conformation;
}

/** Before any link is built. The distances in `kept` do not grow beyond their lengths. */
export function relieveBodies(
  inputs: Inputs,
  given: State,
  kept: readonly (AtomDistance & { mate: number })[],
): Conformation {
  const placed = placedAtoms(inputs, { poses: given, chains: [] });
  const { parts, partOf } = placed;
  const held = kept.map(({ ends, mate, length }): Bounded => {
    const [a, b] = ends.map(({ subunit, atom }) => parts[subunit].first + atom);
    return { a, b, mate, least: 0, most: length };
  });
  const isBetween = ({ a, b, mate }: Omit<AtomPair, 'length'>): boolean => mate > 0 || partOf[a] !== partOf[b];
  let poses = given;
  let best = { cost: Infinity, conformation: { poses, chains: [] } as Conformation };
  for (let round = 0; round < ROUNDS; round++) {
    let near = newPairs(placed, EASE_WITHIN + 2 * ROUND_MOTION);
    for (
      let pass = 0;
      pass < (round === 0 ? 3 : 1) &&
      turnSideChains(
        placed,
        near.filter(({ length }) => length < TURN_WITHIN),
      );
      pass++
    )
      near = newPairs(placed, EASE_WITHIN + 2 * ROUND_MOTION);
    const bounds = [...near.map((pair) => ({ ...pair, least: EASE_WITHIN, most: Infinity })), ...boundsOf(placed)];
    const excesses = bounds.map((bound) => Math.max(0, excessOf(placed, bound) - (EASE_WITHIN - CLASH) / 2));
    const cost = excesses.reduce((total, excess) => total + excess, 0);
    if (cost < best.cost) best = { cost, conformation: conformationIn(inputs, placed, { poses, chains: [] }) };
    if (!bounds.some((bound, k) => excesses[k] > 0 && isBetween(bound))) break;
    poses = easeBodies(inputs, placed, poses, [...bounds.filter(isBetween), ...held], ROUND_MOTION);
  }
  return withoutWedges(inputs, best.conformation);
}

/** Once the links are built. No body moves. */
export function relieveSideChains(inputs: Inputs, conformation: Conformation): Conformation {
  const placed = placedAtoms(inputs, conformation);
  for (let pass = 0; pass < 3 && turnSideChains(placed, newPairs(placed, TURN_WITHIN)); pass++);
  return withoutWedges(inputs, conformationIn(inputs, placed, conformation));
}
