// What stays in place when links bend.
import { distance } from '../maths/vectors';
import type { State } from '../model/assembly';
import { isHeld } from '../model/freedom';
import type { Inputs } from '../model/inputs';
import { bondedOwners } from '../model/molecules/molecules';
import { copiesOf, type Geometry } from '../target/geometry';

/** Of each molecule, the body that stays put: one that is held, or the nearest to another molecule, or the largest. */
export function coresOf(inputs: Inputs, geometry: Geometry, poses: State): number[] {
  const { bodies, group } = geometry;
  const molecules = bondedOwners(inputs);
  const copies = copiesOf(group, poses);
  const gapOf = (i: number): number =>
    Math.min(
      ...copies.flatMap((mates, k) =>
        mates
          .slice(molecules[k] === molecules[i] ? 1 : 0)
          .map(({ position }) => distance(position, poses[i].position) - bodies[i].radius - bodies[k].radius),
      ),
    );
  const held = inputs.project.subunits.map((one) => Number(isHeld(one)));
  const ranked = [...bodies.keys()].sort(
    (a, b) => held[b] - held[a] || gapOf(a) - gapOf(b) || bodies[b].atoms - bodies[a].atoms,
  );
  return [...new Set(molecules)].map((molecule) => ranked.find((i) => molecules[i] === molecule)!);
}
