// Moves rigid bodies by the least that brings some distances between their atoms within bounds.
import { gyrationRadius } from '../../maths/points';
import { compose, HOME, place, placeAll, type Pose } from '../../maths/pose';
import {
  add,
  cross,
  dot,
  norm,
  normalise,
  ORIGIN,
  pointAt,
  rotate,
  rotationAbout,
  scale,
  subtract,
  type Vec3,
} from '../../maths/vectors';
import type { State } from '../assembly';
import { freedomOf } from '../freedom';
import type { Inputs } from '../inputs';
import type { AtomPair, PlacedAtoms } from './placed-atoms';

/** In Å. */
export interface Bounded extends Omit<AtomPair, 'length'> {
  readonly least: number;
  readonly most: number;
}

const STEPS = 40;
/** In Å: the most by which a body moves in one step, and the excess that counts as none. */
const [LONGEST_STEP, TOLERANCE] = [0.1, 0.02];

/** A turn by a vector's length about its direction through `centre`, and then a shift. */
function motionOf(centre: Vec3, turn: Vec3, shift: Vec3): Pose {
  const rotation = norm(turn) > 0 ? rotationAbout(normalise(turn), norm(turn)) : HOME.rotation;
  return { rotation, position: add(subtract(centre, rotate(rotation, centre)), shift) };
}

/**
 * Descends the sum of the squared excesses by Polyak's steps, with each body as inert as its atoms, until one has moved `farthest` Å.
 * The atoms are moved too. It gives the new poses.
 */
export function easeBodies(
  { project }: Inputs,
  placed: PlacedAtoms,
  poses: State,
  bounds: readonly Bounded[],
  farthest: number,
): State {
  const { xyz, parts, partOf, group } = placed;
  const atomsOf = (i: number): Float64Array => xyz.subarray(3 * parts[i].first, 3 * parts[i].end);
  const bodies = poses.map((_, i) => ({
    ...freedomOf(project.subunits[i]),
    mass: atomsOf(i).length,
    arm: Math.max(2, Math.sqrt(2 / 3) * gyrationRadius(atomsOf(i))),
  }));
  let motions = poses.map(() => HOME);
  for (let step = 0, moved = 0; step < STEPS && moved < farthest; step++) {
    const centres = poses.map(({ position }, i) => place(motions[i], position));
    const [forces, torques] = [0, 1].map(() => poses.map(() => ORIGIN));
    const push = (body: number, at: Vec3, force: Vec3): void => {
      forces[body] = add(forces[body], force);
      torques[body] = add(torques[body], cross(subtract(at, centres[body]), force));
    };
    let squares = 0;
    for (const { a, b, mate, least, most } of bounds) {
      const [from, to] = [a, b].map((atom) => place(motions[partOf[atom]], pointAt(xyz, atom)));
      const apart = subtract(from, rotate(group.operations[mate], to));
      const excess = Math.max(0, least - norm(apart)) - Math.max(0, norm(apart) - most);
      if (Math.abs(excess) < TOLERANCE) continue;
      const force = scale(apart, excess / (norm(apart) || 1));
      push(partOf[a], from, force);
      push(partOf[b], to, rotate(group.operations[group.inverse[mate]], scale(force, -1)));
      squares += excess ** 2;
    }
    const moves = bodies.map(({ shifts, turns, axis, mass, arm }, i) => {
      const allowed = (vector: Vec3): Vec3 => (axis ? scale(axis, dot(axis, vector)) : vector);
      return {
        shift: scale(allowed(forces[i]), +shifts / mass),
        turn: scale(allowed(torques[i]), +turns / (mass * arm ** 2)),
      };
    });
    const slope = moves.reduce((total, { shift, turn }, i) => total + dot(shift, forces[i]) + dot(turn, torques[i]), 0);
    if (!(slope > 0)) break;
    const fastest = Math.max(...moves.map(({ shift, turn }, i) => Math.hypot(norm(shift), bodies[i].arm * norm(turn))));
    const length = Math.min(squares / slope, LONGEST_STEP / fastest);
    motions = motions.map((motion, i) =>
      compose(motionOf(centres[i], scale(moves[i].turn, length), scale(moves[i].shift, length)), motion),
    );
    moved = Math.max(
      ...motions.map((motion, i) =>
        Math.hypot(
          norm(subtract(place(motion, poses[i].position), poses[i].position)),
          2 * bodies[i].arm * Math.hypot(...motion.rotation.slice(0, 3)),
        ),
      ),
    );
  }
  motions.forEach((motion, i) => atomsOf(i).set(placeAll(motion, atomsOf(i))));
  return poses.map((pose, i) => compose(motions[i], pose));
}
