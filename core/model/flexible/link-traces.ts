// The built links of an arrangement, as the lines through their CA atoms that the 3D view draws.
import { pointGroup } from '../../maths/point-groups';
import { place } from '../../maths/pose';
import { pointAt, rotate, subtract, type Vec3 } from '../../maths/vectors';
import { matesOf, type State } from '../assembly';
import { structureOfLink, type Conformation } from './conformation';
import { ownerOf, type Terminus } from './links';
import type { Inputs } from '../inputs';

/** One for each mate of each link, from the body that it hangs on to the body that it leads to. */
export function linkTraces(
  { project, subunits, links }: Inputs,
  poses: State,
  chains: Conformation['chains'],
): Vec3[][] {
  const group = pointGroup(project.symmetry);
  const anchor = (terminus?: Terminus): Vec3[] => {
    if (!terminus) return [];
    const { structure, centre } = subunits[terminus.subunit];
    return [
      place(poses[terminus.subunit], subtract(pointAt(structure.xyz, structure.trace[terminus.residue]), centre)),
    ];
  };
  return chains.flatMap(({ xyz }, k) => {
    const built = Array.from(structureOfLink(links[k], xyz).trace, (atom) => pointAt(xyz, atom));
    const points = [...anchor(links[k].from), ...built, ...anchor(links[k].to)];
    return matesOf(group, subunits[ownerOf(links[k])]).map((mate) =>
      points.map((point) => rotate(group.operations[mate], point)),
    );
  });
}
