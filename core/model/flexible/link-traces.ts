// The built links of an arrangement, as the lines that the 3D view draws: through their CA or P atoms, or from sugar to sugar.
import { pointGroup } from '../../maths/point-groups';
import { place } from '../../maths/pose';
import { pointAt, rotate, subtract, type Vec3 } from '../../maths/vectors';
import { matesOf, type State } from '../assembly';
import type { Inputs } from '../inputs';
import { toursOf } from '../structure/sugars';
import { stemOf } from './attach-glycans';
import { structureOfLink, type Conformation } from './conformation';
import { ownerOf, type Terminus } from './links';

export interface LinkTraces {
  /** From the body that each hangs on to the body that it leads to. */
  readonly chains: readonly (readonly Vec3[])[];
  /** As `toursOf` gives them. */
  readonly glycans?: readonly (readonly Vec3[])[];
}

/** One for each mate of each link. */
export function linkTraces(inputs: Inputs, poses: State, chains: Conformation['chains']): LinkTraces {
  const { project, subunits, links } = inputs;
  const group = pointGroup(project.symmetry);
  const anchor = (terminus?: Terminus): Vec3[] => {
    if (!terminus) return [];
    const { structure, centre } = subunits[terminus.subunit];
    return [
      place(poses[terminus.subunit], subtract(pointAt(structure.xyz, structure.trace[terminus.residue]), centre)),
    ];
  };
  const traces = chains.map(({ xyz }, k) => {
    const [{ from, to, glycan }, built] = [links[k], structureOfLink(links[k], xyz)];
    const lines = glycan
      ? toursOf(built, stemOf(inputs, { poses, chains }, glycan)[1])
      : [[...anchor(from), ...Array.from(built.trace, (atom) => pointAt(xyz, atom)), ...anchor(to)]];
    return matesOf(group, subunits[ownerOf(links[k])]).flatMap((mate) =>
      lines.map((points) => points.map((point) => rotate(group.operations[mate], point))),
    );
  });
  const [linear, glycans] = [false, true].map((wanted) => traces.filter((_, k) => !!links[k].glycan === wanted).flat());
  return { chains: linear, ...(glycans.length > 0 && { glycans }) };
}
