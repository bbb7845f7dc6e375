// Which subunits are interchangeable, and which turns leave a subunit as it was.
//
// Six points, at ±√3 times the principal axes, have the same moments as a subunit's atoms. They give the all-atom RMSD
// of rigid copies exactly.
import { pointGroup } from '../maths/point-groups';
import { concatenate } from '../maths/points';
import { compose, HOME, inversePose, matePose, placeAll, type Pose } from '../maths/pose';
import { superpose } from '../maths/superpose';
import { scale } from '../maths/vectors';
import type { Body } from '../model/body';
import type { Inputs } from '../model/inputs';
import { detectSymmetry } from '../model/structure/detect-symmetry';
import type { Geometry } from '../target/geometry';

export interface Identity {
  /** The first subunit that is identical to this one. */
  readonly kind: number;
  /** That one's six points, carried over to this one, in each of the ways that its own symmetry allows. */
  readonly equivalents: readonly Float64Array[];
}

/** Structures that match to within this RMSD, in Å, are the same. */
const SAME = 1.5;

/** Of an oligomer that is given as one subunit, about its centre. The identity comes first. */
function ownSymmetry({ structure, centre }: Body): Pose[] {
  if (new Set(structure.atoms.map(({ chain }) => chain)).size < 2) return [HOME];
  const { name, unit, pose } = detectSymmetry(structure, SAME);
  const { operations } = pointGroup(name);
  if (operations.length * unit.trace.length < 0.95 * structure.trace.length) return [HOME];
  const intoFrame = compose(pose, { ...HOME, position: centre });
  return operations.map((operation) => compose(inversePose(intoFrame), matePose(operation, intoFrame)));
}

/** Subunits with different `marks` are not identical either. */
export function identicalSubunits(
  { subunits, curves, links }: Inputs,
  { bodies }: Geometry,
  marks?: readonly string[],
): Identity[] {
  // Neutrons tell a deuterated copy from a light one, and links tell the domains of a chain apart.
  const sequences = subunits.map(({ structure: { atoms, trace } }, i) =>
    [
      ...Array.from(trace, (atom) => atoms[atom].residueName),
      ...curves.map(({ neutrons }) => neutrons?.deuteration[i]),
      ...links.flatMap(({ from, to, glycan, residues }) =>
        [from, to, glycan?.host].flatMap((end, side) =>
          end?.subunit === i ? [side, ...(glycan ? [end.residue] : []), ...residues] : [],
        ),
      ),
      subunits[i].mates,
      marks?.[i],
    ].join(),
  );
  const outlines = subunits.map(({ structure, centre }, i) =>
    bodies[i].trace.length >= 9 ? bodies[i].trace : placeAll(HOME, structure.xyz, centre),
  );
  const identities: Identity[] = [];

  function identityOf(subunit: number): Identity {
    for (const kind of new Set(identities.map((identity) => identity.kind))) {
      if (sequences[kind] !== sequences[subunit] || outlines[kind].length !== outlines[subunit].length) continue;
      const { pose, rmsd } = superpose(outlines[kind], outlines[subunit]);
      if (rmsd < SAME)
        return { kind, equivalents: identities[kind].equivalents.map((points) => placeAll(pose, points)) };
    }
    const points = concatenate(
      bodies[subunit].axes.flatMap((axis) => [scale(axis, Math.sqrt(3)), scale(axis, -Math.sqrt(3))]),
    );
    return { kind: subunit, equivalents: ownSymmetry(subunits[subunit]).map((pose) => placeAll(pose, points)) };
  }

  for (const subunit of subunits.keys()) identities.push(identityOf(subunit));
  return identities;
}
