// Random starting poses that respect every movement limit.
import { pointGroup } from '../maths/point-groups';
import type { Pose } from '../maths/pose';
import { directionFrom } from '../maths/random';
import { randomRotation } from '../maths/rotations';
import { add, dot, multiply, ORIGIN, rotationAbout, scale, subtract } from '../maths/vectors';
import type { Vec3 } from '../maths/vectors';
import { freedomOf, shiftsFreely } from '../model/freedom';
import type { Inputs } from '../model/inputs';

/** Within `radius` Å of the centre of the copies that cannot shift freely, or of the origin. */
export function randomStart({ project, subunits }: Inputs, radius: number, random: () => number): Pose[] {
  const pinned = subunits.filter((_, i) => !shiftsFreely(project.subunits[i])).map(({ start }) => start.position);
  const [x, y, z] = scale(pinned.reduce(add, ORIGIN), 1 / (pinned.length || 1));
  const { kind, fold } = pointGroup(project.symmetry);
  const middle: Vec3 = kind !== 'cyclic' ? ORIGIN : fold === 1 ? [x, y, z] : [0, 0, z];
  return subunits.map(({ start: { rotation, position } }, i) => {
    const { shifts, turns, axis } = freedomOf(project.subunits[i]);
    const spot = add(middle, scale(directionFrom(random(), random()), radius * Math.cbrt(random())));
    const turn = axis ? rotationAbout(axis, 2 * Math.PI * random()) : randomRotation(random);
    return {
      rotation: turns ? multiply(turn, rotation) : rotation,
      position: !shifts ? position : axis ? add(position, scale(axis, dot(subtract(spot, position), axis))) : spot,
    };
  });
}
