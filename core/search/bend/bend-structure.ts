// What a worker does for a structure that bends: it finds the turns about hinges that fit, and builds the atoms of those that are chosen.
import { mean } from '../../maths/numbers';
import { centroid } from '../../maths/points';
import { HOME, place, placeAll, type Pose } from '../../maths/pose';
import { keyFor, randomStream } from '../../maths/random';
import { superpose } from '../../maths/superpose';
import { add, pointAt, rotate, scale, subtract, unitQuaternion, type Quaternion } from '../../maths/vectors';
import { NormalEquations, randomMotion } from '../../model/hinges/blocks';
import { domainsOf, moleculesIn, countOf, renumbered, stretchesOf, type Blocks } from '../../model/hinges/domains';
import { networkOf, type Confidence, type Network } from '../../model/hinges/network';
import type { Planned } from '../../model/plan';
import { chemistryOf, regularise, type Chemistry } from '../../model/stereochemistry/regularise';
import { indicesOf } from '../../model/structure/residues';
import type { Structure } from '../../model/structure/structure';
import { BlockFit, type Strain } from './block-fit';
import { referenceOf, type Reference } from './reference';

/** A model to start from, about its own centre. */
export interface Bendable {
  readonly xyz: Float64Array;
  readonly confidence: Confidence;
  readonly network: Network;
  readonly reference: Reference;
  readonly cuts: readonly Blocks[];
}

export interface Turned extends Strain {
  readonly blocks: Blocks;
  readonly poses: readonly Pose[];
  /** Of its residues. */
  readonly centres: Float64Array;
}

/** The knots must hold the structure when it has opened. */
const GROWTH = 1.45;

export const structureAt = ({ subunits: [{ structure }] }: Planned, xyz: Float64Array): Structure => ({
  ...structure,
  xyz,
});

export function bendableOf(inputs: Planned, given: Float64Array, confidence: Confidence): Bendable {
  const { mostDomains, hingeError } = inputs.parameters.bending;
  const xyz = placeAll(HOME, given, centroid(given));
  const network = networkOf(structureAt(inputs, xyz), confidence);
  const reference = referenceOf(inputs, structureAt(inputs, xyz), network, {
    error: hingeError,
    inFittedSolvent: false,
    growth: GROWTH,
  });
  const stated = inputs.bending!.domains;
  const molecules = moleculesIn(network);
  const cuts = domainsOf(
    network,
    mostDomains,
    stated && renumbered(network.hosts.map((host) => stated[network.residues[host].first])),
  );
  const isNew =
    !stated &&
    countOf(molecules) > 1 &&
    countOf(molecules) <= 2 * mostDomains &&
    !cuts.some((cut) => `${cut}` === `${molecules}`);
  return { xyz, confidence, network, reference, cuts: isNew ? [molecules, ...cuts] : cuts };
}

/** The minima that one way of cutting leads to: from the structure as it is, and from random soft motions of it. */
export function turnsOf(inputs: Planned, { network, reference }: Bendable, blocks: Blocks, draw: number): Turned[] {
  const { starts, farthestStart, hinges, domainCost, motionCost } = inputs.parameters.bending;
  const fit = new BlockFit(network, blocks, reference, hinges);
  const normal = new NormalEquations(fit.count);
  fit.strainAt(fit.home, normal);
  const [lower, random] = [normal.lower(), randomStream(keyFor(inputs.project.search.seed ?? 0, draw, fit.count))];
  function startAt(rmsd: number): readonly Pose[] {
    const motion = randomMotion(lower, random);
    const slight = superpose(fit.centresAt(fit.moved(fit.home, motion, 0.01)), network.centres).rmsd;
    return fit.minimised(fit.moved(fit.home, motion, (0.01 * rmsd) / slight), 1, 0).poses;
  }
  return Array.from({ length: starts }, (_, k) => {
    const { poses, misfit, energy } = fit.minimised(
      k > 0 ? startAt((farthestStart * (k + 2)) / (starts + 1)) : fit.home,
      40,
    );
    const centres = fit.centresAt(poses);
    return {
      blocks,
      poses,
      misfit,
      centres,
      energy: energy + domainCost * fit.count + motionCost * superpose(centres, network.centres).rmsd,
    };
  });
}

/** In Å and radians: how far the blocks go before the atoms are mended. */
const [STEP, STEP_ANGLE] = [2.5, 0.2];

/** The blocks go in steps, so that the residues between them can follow without losing their hands. */
function carried(
  chemistry: Chemistry,
  start: Float64Array,
  { residues }: Network,
  blocks: Blocks,
  poses: readonly Pose[],
): Float64Array {
  const owners = new Int32Array(start.length / 3);
  residues.forEach((residue, k) => indicesOf(residue).forEach((atom) => (owners[atom] = blocks[k])));
  const centres = poses.map((_, block) =>
    centroid(
      start,
      Array.from(owners, (owner) => Number(owner === block)),
    ),
  );
  const turns = poses.map(({ rotation }) =>
    unitQuaternion(rotation.map((part) => part * Math.sign(rotation[3] || 1)) as unknown as Quaternion),
  );
  const shifts = poses.map((pose, block) => subtract(place(pose, centres[block]), centres[block]));
  const steps = Math.ceil(
    Math.max(
      1,
      ...turns.map(([, , , w]) => (2 * Math.acos(Math.min(1, w))) / STEP_ANGLE),
      ...shifts.map((shift) => Math.hypot(...shift) / STEP / 4),
    ),
  );
  const xyz = start.slice();
  const parts = turns.map(([x, y, z, w]) => {
    const half = Math.acos(Math.min(1, w)) / steps;
    return [...scale([x, y, z], Math.sin(half) / (Math.hypot(x, y, z) || 1)), Math.cos(half)] as unknown as Quaternion;
  });
  for (let step = 0; step < steps; step++) {
    owners.forEach((block, atom) => {
      const centre = add(centres[block], scale(shifts[block], step / steps));
      xyz.set(
        add(add(centre, scale(shifts[block], 1 / steps)), rotate(parts[block], subtract(pointAt(xyz, atom), centre))),
        3 * atom,
      );
    });
    // On the way the blocks may pass through each other.
    regularise(chemistry, xyz, step + 1 < steps ? 1 : 24, step + 1 < steps ? 0 : undefined);
  }
  return xyz;
}

/** The atoms after a turn, and after soft motions within its domains for as long as those improve the fit. `isDone` judges a fit. */
export function builtTurn(
  inputs: Planned,
  { xyz: start, network, confidence }: Bendable,
  turn: Pick<Turned, 'blocks' | 'poses'> | undefined,
  isDone: (fits: Reference['fits']) => boolean,
): Float64Array {
  const { stretches, softRounds, softError, soft } = inputs.parameters.bending;
  const chemistry = chemistryOf(structureAt(inputs, start));
  let xyz = turn ? carried(chemistry, start, network, turn.blocks, turn.poses) : start;
  let best = { xyz, chi2: Infinity };
  for (let round = 0; ; round++) {
    const structure = structureAt(inputs, xyz);
    const present = { ...networkOf(structure, confidence), hosts: network.hosts, helices: network.helices };
    const reference = referenceOf(inputs, structure, present, {
      error: softError,
      inFittedSolvent: true,
      growth: 1.05,
    });
    const [chi2, before] = [mean(reference.fits.map(({ robustChi2 }) => robustChi2)), best.chi2];
    if (chi2 < before) best = { xyz, chi2 };
    if (round === softRounds || isDone(reference.fits) || chi2 > 0.95 * before) return best.xyz;
    const fit = new BlockFit(present, stretchesOf(present, stretches, turn?.blocks), reference, soft);
    xyz = carried(chemistry, xyz, present, fit.blocks, fit.minimised(fit.home, 12).poses);
  }
}

/** The turn that lies in the middle of those that fit, which errs least on average, and then the best of any different ones. */
export function chosenTurns(
  { parameters: { bending } }: Planned,
  { network }: Bendable,
  all: readonly Turned[],
): Turned[] {
  const least = Math.min(...all.map(({ energy }) => energy));
  const likely = all
    .filter(({ energy }) => energy < least + 3 * bending.temperature)
    .sort((a, b) => a.energy - b.energy);
  const apart = (a: Turned, b: Turned): number => superpose(a.centres, b.centres).rmsd;
  const weights = likely.map(({ energy }) => Math.exp((least - energy) / bending.temperature));
  const risks = likely.map((one) => likely.reduce((total, other, k) => total + weights[k] * apart(one, other) ** 2, 0));
  const chosen = [likely[risks.indexOf(Math.min(...risks))]];
  const reach = Math.max(
    bending.differentBy,
    bending.differentShare * superpose(chosen[0].centres, network.centres).rmsd,
  );
  for (const one of likely)
    if (
      chosen.length <= bending.mostRivals &&
      one.energy < chosen[0].energy + bending.rivalGap &&
      chosen.every((other) => apart(one, other) > reach)
    )
      chosen.push(one);
  return chosen;
}
