// The CA and P atoms of a model that RigidSAS wrote, copy by copy. A picture needs no more.
import { UserError } from '../errors';
import { BUILT, readCopies, type CopyPlace } from '../formats/structure/read-model';
import { concatenate } from '../maths/points';
import { distance, type Vec3 } from '../maths/vectors';
import { makeStructure } from '../model/structure/residues';
import { toursOf } from '../model/structure/sugars';
import { GLYCAN } from './colours';

export { BUILT };

export interface CopyTrace extends CopyPlace {
  /** Of a glycan, as `toursOf` gives them. */
  readonly points: Vec3[];
}

export function readTraces(text: string, fileName: string): CopyTrace[] {
  const copies = readCopies(text).map(({ atoms, ...place }) => ({
    ...place,
    sugars: place.subunit === BUILT && atoms[0]?.hetero ? atoms : undefined,
    points: atoms
      .filter(({ name, element }) => (name === 'CA' && element === 'C') || (name === 'P' && element === 'P'))
      .map(({ point }) => point),
  }));
  const points = copies.flatMap((copy) => copy.points);
  if (points.length === 0 || !points.flat().every(Number.isFinite)) {
    throw new UserError(`${fileName} has no CA or P atoms, or is no longer as RigidSAS wrote it.`);
  }
  // Built residues are drawn from one body to the next.
  return copies.map(({ sugars, ...copy }, k) => {
    if (sugars) {
      const root = points.reduce((a, b) => (distance(b, sugars[0].point) < distance(a, sugars[0].point) ? b : a));
      const [tour = []] = toursOf(makeStructure(sugars, concatenate(sugars.map(({ point }) => point))), root);
      return { ...copy, points: tour, subunit: GLYCAN };
    }
    if (copy.subunit !== BUILT) return copy;
    const [before, after] = [k - 1, k + 1].map((i) =>
      copies[i]?.chains[0] === copy.chains[0] ? copies[i].points : [],
    );
    return { ...copy, points: [...before.slice(-1), ...copy.points, ...after.slice(0, 1)] };
  });
}
