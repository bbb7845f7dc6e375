// Random starting poses that respect every movement limit.
import type { Pose } from '../geometry/pose';
import {
  add,
  multiply,
  ORIGIN,
  rotationAbout,
  scale,
  subtract,
  dot,
  unitQuaternion,
  type Quaternion,
} from '../geometry/vectors';
import type { Inputs } from '../run/inputs';
import { freedomOf } from './classic-moves';
import { directionFrom } from './random';

/** Uniform over all rotations (Shoemake's method). */
function randomRotation(random: () => number): Quaternion {
  const [share, a, b] = [random(), 2 * Math.PI * random(), 2 * Math.PI * random()];
  const [low, high] = [Math.sqrt(share), Math.sqrt(1 - share)];
  return unitQuaternion([low * Math.cos(a), low * Math.sin(a), high * Math.cos(b), high * Math.sin(b)]);
}

/** Within `radius` Å of the subunits that cannot shift, or of the origin. */
export function randomStart({ project, subunits }: Inputs, radius: number, random: () => number): Pose[] {
  const freedoms = project.subunits.map(freedomOf);
  const pinned = subunits.filter((_, i) => !freedoms[i].shifts || freedoms[i].axis).map(({ start }) => start.position);
  const middle = pinned.length > 0 && project.symmetry === 'P1' ? scale(pinned.reduce(add), 1 / pinned.length) : ORIGIN;
  return subunits.map(({ start: { rotation, position } }, i) => {
    const { shifts, turns, axis } = freedoms[i];
    const spot = add(middle, scale(directionFrom(random(), random()), radius * Math.cbrt(random())));
    const turn = axis ? rotationAbout(axis, 2 * Math.PI * random()) : randomRotation(random);
    return {
      rotation: turns ? multiply(turn, rotation) : rotation,
      position: !shifts ? position : axis ? add(position, scale(axis, dot(subtract(spot, position), axis))) : spot,
    };
  });
}
