// A search's subunits, taken from its first model. The input files may have been changed or removed since it ran.
import { UserError } from '../errors';
import type { ContactResult, ModelSummary, ResidueLabel, Summary } from '../formats/project/summary';
import { readCopies } from '../formats/structure/read-model';
import { pointGroup } from '../maths/point-groups';
import { inversePose, matePose, place, placeAll, rotationFromEuler, type Pose } from '../maths/pose';
import { distance, ORIGIN, pointAt } from '../maths/vectors';
import type { Body } from '../model/body';
import { makeStructure } from '../model/structure/residues';
import type { ReadText } from './words';

/** Its atoms are about its centre, so that the poses of any of the search's models apply. Its chains have the model's names. */
export type StoredBody = Pick<Body, 'structure' | 'centre' | 'mates'>;

export const posesOf = ({ poses }: Pick<ModelSummary, 'poses'>): Pose[] =>
  poses.map(({ euler, position }) => ({ rotation: rotationFromEuler(euler), position }));

export async function storedBodies({ project, models: [first] }: Summary, readText: ReadText): Promise<StoredBody[]> {
  const [copies, poses] = [readCopies(await readText(first.file)), posesOf(first)];
  const { operations } = pointGroup(project.symmetry);
  return project.subunits.map((_, subunit) => {
    const own = copies.filter((copy) => copy.subunit === subunit);
    const mates = [...new Set(own.map(({ mate }) => mate))];
    const atoms = own.flatMap((copy) => (copy.mate === mates[0] ? copy.atoms : []));
    const xyz = atoms.flatMap(({ point }) => point);
    if (atoms.length === 0 || !xyz.every(Number.isFinite) || !poses[subunit] || !operations[mates[0]])
      throw new UserError(
        `${first.file} is no longer as RigidSAS wrote it: subunit ${subunit + 1} cannot be read from it.`,
      );
    const home = inversePose(matePose(operations[mates[0]], poses[subunit]));
    return {
      structure: makeStructure(atoms, placeAll(home, xyz)),
      centre: ORIGIN,
      ...(mates.length < operations.length && { mates }),
    };
  });
}

/** Whether the residue at its ordinal is of the kind that its label names. */
export function isInPlace(bodies: readonly StoredBody[], { subunit, ordinal, label }: ResidueLabel): boolean {
  const { atoms, trace } = bodies[subunit - 1].structure;
  return label.startsWith(`${atoms[trace[ordinal - 1]]?.residueName} `);
}

/** In Å: what three decimals leave of a distance. */
const ROUNDING = 0.005;

/**
 * A model's contacts between bodies, with ordinals that count along the stored bodies. A linker can change the order of a subunit's chains in
 * the file, and the residues are then known by their kinds and their distance.
 */
export function contactsAmong(
  bodies: readonly StoredBody[],
  symmetry: string,
  model: Pick<ModelSummary, 'poses' | 'contacts'>,
): ContactResult[] {
  const [{ operations }, poses] = [pointGroup(symmetry), posesOf(model)];
  function pointOf({ subunit, mate, ordinal }: ResidueLabel) {
    const { xyz, trace } = bodies[subunit - 1].structure;
    return place(matePose(operations[mate - 1], poses[subunit - 1]), pointAt(xyz, trace[ordinal - 1]));
  }
  const alike = (residue: ResidueLabel): ResidueLabel[] =>
    Array.from(bodies[residue.subunit - 1].structure.trace, (_, i) => ({ ...residue, ordinal: i + 1 })).filter(
      (other) => isInPlace(bodies, other),
    );
  return model.contacts.flatMap((contact) => {
    if (contact.residues.some(({ link }) => link)) return [];
    const misfit = ([a, b]: ContactResult['residues']): number =>
      Math.abs(distance(pointOf(a), pointOf(b)) - contact.distance);
    if (misfit(contact.residues) < ROUNDING) return contact;
    const [firsts, seconds] = contact.residues.map(alike);
    const pairs = firsts.flatMap((a) => seconds.map((b): ContactResult['residues'] => [a, b]));
    const [residues] = pairs.filter((pair) => misfit(pair) < ROUNDING).sort((a, b) => misfit(a) - misfit(b));
    return residues ? { ...contact, residues } : [];
  });
}
