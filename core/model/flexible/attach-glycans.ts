// Builds the glycans of a conformation, once all else is in place. The side chains that carry them turn with them.
import { neighbourSearch, type NeighbourSearch } from '../../maths/neighbours';
import { concatenate } from '../../maths/points';
import { HOME, inversePose, place, placeAll } from '../../maths/pose';
import { add, pointAt, subtract, type Vec3 } from '../../maths/vectors';
import type { Inputs } from '../inputs';
import { without } from './anchors';
import { buildGlycan } from './build-glycan';
import type { Conformation, Templates } from './built';
import { FRAME, type Glycan } from './glycan';
import { CONTACT, SOUND, STRAINED } from './relax';

const ATTEMPTS = 6;

/** The atoms of a glycan's stem, as its host has them. */
export function stemOf(
  { subunits }: Pick<Inputs, 'subunits'>,
  { poses, chains }: Conformation,
  { host: { subunit, link }, hostAtoms }: Glycan,
): Vec3[] {
  const { structure, centre } = subunits[subunit];
  return hostAtoms.map((atom) =>
    link === undefined
      ? place(poses[subunit], subtract(pointAt(structure.xyz, atom), centre))
      : pointAt(chains[link].xyz, atom),
  );
}

/** Of a glycan on a rigid residue, about the centre of that body: its stem, and the body's other atoms. */
export function siteOnBody(
  subunits: Inputs['subunits'],
  glycan: Glycan,
): { frame: Vec3[]; obstacles: NeighbourSearch } {
  const frame = stemOf({ subunits }, { poses: subunits.map(() => HOME), chains: [] }, glycan);
  const { scatterers, centre } = subunits[glycan.host.subunit];
  return { frame, obstacles: neighbourSearch(without(placeAll(HOME, scatterers.xyz, centre), frame), CONTACT) };
}

interface Surroundings {
  /** All the atoms so far, in all their mates. */
  readonly xyz: Float64Array;
  /** The points of a link in each of its mates, with its own first. */
  imagesOf(link: number, xyz: Float64Array): Float64Array[];
  randomFor(link: number, attempt: number): () => number;
}

export function withGlycans(
  inputs: Inputs,
  given: Conformation,
  like: Templates,
  { xyz, imagesOf, randomFor }: Surroundings,
): Conformation {
  const { subunits, links } = inputs;
  const glycans = links.flatMap(({ glycan }, k) => (glycan ? { k, glycan, stem: stemOf(inputs, given, glycan) } : []));
  if (glycans.length === 0) return given;
  const chains: Conformation['chains'][number][] = given.chains.map((chain) => ({ ...chain, xyz: chain.xyz.slice() }));
  const turned = subunits.map(() => ({ atoms: new Array<number>(), points: new Array<Vec3>() }));
  const pointsIn = (all: Float64Array): Vec3[] => Array.from({ length: all.length / 3 }, (_, i) => pointAt(all, i));
  const turning = glycans.flatMap(({ k, stem }) =>
    imagesOf(k, concatenate(stem.slice(FRAME.length))).flatMap(pointsIn),
  );
  const placed = [without(xyz, turning)];
  for (const { k, glycan, stem } of glycans) {
    const frame = stem.slice(0, FRAME.length);
    const others = without(concatenate(placed), frame);
    const around = neighbourSearch(others, CONTACT);
    let [best, obstacles]: [ReturnType<typeof buildGlycan> | undefined, typeof around] = [undefined, around];
    for (let attempt = 0; attempt < ATTEMPTS && !(best && best.strain <= STRAINED * SOUND); attempt++) {
      const start = attempt === 0 ? like[k] : attempt < 3 ? best!.torsions : undefined;
      const built = buildGlycan(
        { shape: glycan, frame, obstacles, random: randomFor(k, attempt), jumps: attempt > 1 || !like[k] },
        start,
      );
      const mates = neighbourSearch(
        concatenate(imagesOf(k, concatenate(built.points.slice(FRAME.length))).slice(1)),
        2.55,
      );
      const meetsMate = built.points.some((point) => mates(point, () => true));
      // The next attempt steers round where the mates were.
      if (meetsMate) obstacles = (point, visit) => around(point, visit) || mates(point, visit);
      const strain = built.strain + (meetsMate ? 4 * SOUND : 0);
      if (!best || strain < best.strain) best = { ...built, strain };
    }
    const { points, torsions, strain } = best!;
    chains[k] = { xyz: concatenate(points.slice(stem.length)), torsions, strain };
    placed.push(...imagesOf(k, concatenate(points.slice(FRAME.length))));
    const { subunit, link } = glycan.host;
    for (let i = FRAME.length; i < stem.length; i++) {
      if (link !== undefined) chains[link].xyz.set(points[i], 3 * glycan.hostAtoms[i]);
      else {
        turned[subunit].atoms.push(glycan.hostAtoms[i]);
        turned[subunit].points.push(add(place(inversePose(given.poses[subunit]), points[i]), subunits[subunit].centre));
      }
    }
  }
  return { ...given, chains, turned: turned.map(({ atoms, points }) => ({ atoms, xyz: concatenate(points) })) };
}
