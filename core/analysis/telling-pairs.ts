// The residue pairs whose distance would best tell competing arrangements apart: the cross-links worth trying.
// The greedy choice is our own. Its distances, counts and weights, named or inline, were all chosen by judgement.
// They have not been checked against cross-linking data.
import type { ResidueLabel, TellingPair } from '../formats/project/summary';
import type { PointGroup } from '../maths/point-groups';
import { matePose, place } from '../maths/pose';
import { distance, pointAt, subtract, type Vec3 } from '../maths/vectors';
import { matesOf, type State } from '../model/assembly';
import type { Body } from '../model/body';
import { residueCopies, type ResidueCopies, type SubunitResidue } from '../model/structure/residue-copies';
import { residueLabel } from '../model/structure/residues';

/** In Å between CA atoms. They bracket the limit of 26 to 30 Å for DSS and BS3 (Merkley and others, 2014). */
const [BRIDGED, UNBRIDGED] = [22, 35];
const MOST_PAIRS = 5;
/** Bounds the time, which grows as its square. */
const MOST_SITES = 400;
/** Pairs nearer than this to a chosen one at both ends, in Å, would repeat it. */
const SAME_PLACE = 12;

interface Complex {
  readonly subunits: readonly Pick<Body, 'structure' | 'centre' | 'mates'>[];
}

/** A residue, with its copies in other chains. An experiment cannot tell those, or their mates, apart. */
type Site = SubunitResidue & ResidueCopies;

function pointOf({ subunits }: Complex, { subunit, residue }: SubunitResidue): Vec3 {
  const { structure, centre } = subunits[subunit];
  return subtract(pointAt(structure.xyz, structure.trace[residue]), centre);
}

function isLysine({ subunits }: Complex, { subunit, residue }: SubunitResidue): boolean {
  const { atoms, trace } = subunits[subunit].structure;
  return atoms[trace[residue]].residueName === 'LYS';
}

/** Lysines, which the usual reagents join, and an even sample of the other outer residues. The first copy stands for the others. */
function sitesOf(complex: Complex): Site[] {
  const copiesOf = residueCopies(complex.subunits.map(({ structure }) => structure));
  const all = complex.subunits.flatMap(({ structure }, subunit) => {
    const residues = Array.from(structure.trace, (_, residue) => ({ subunit, residue }));
    const points = residues.map((residue) => pointOf(complex, residue));
    const crowding = ({ residue }: Site): number =>
      points.filter((point) => distance(point, points[residue]) < 10).length;
    const sites = residues
      .map((residue): Site => ({ ...residue, ...copiesOf(residue) }))
      .filter(
        ({ residue, copies: [first], complete }) => complete && first.subunit === subunit && first.residue === residue,
      );
    const stride = Math.ceil(sites.length / 100);
    return sites.filter((site, i) => isLysine(complex, site) || (i % stride === 0 && crowding(site) < 16));
  });
  return all.filter((_, i) => i % Math.ceil(all.length / MOST_SITES) === 0);
}

/** Gives the shortest distance between two of the sites in each model, and how many copies they have. */
function measurer(complex: Complex, group: PointGroup, models: readonly State[], sites: readonly Site[]) {
  const places = models.map((poses) =>
    sites.map(({ copies }) =>
      copies.flatMap((copy) =>
        matesOf(group, complex.subunits[copy.subunit]).map((mate) =>
          place(matePose(group.operations[mate], poses[copy.subunit]), pointOf(complex, copy)),
        ),
      ),
    ),
  );
  // Where every body has all its mates, the first of each speaks for the others.
  const step = complex.subunits.some(({ mates }) => mates) ? 1 : group.operations.length;
  function shortest(from: readonly Vec3[], to: readonly Vec3[]): number {
    let least = Infinity;
    for (let i = 0; i < from.length; i += step) {
      // A residue cannot be linked to itself.
      for (const point of to) least = Math.min(least, distance(from[i], point) || Infinity);
    }
    return least;
  }
  return (a: number, b: number): Required<Omit<TellingPair, 'residues'>> => ({
    distances: places.map((own) => shortest(own[a], own[b])),
    copies: [places[0][a].length, places[0][b].length],
  });
}

/** The same pairs with their distances in these models. */
export function remeasured(
  complex: Complex,
  group: PointGroup,
  models: readonly State[],
  pairs: readonly TellingPair[],
): TellingPair[] {
  const copiesOf = residueCopies(complex.subunits.map(({ structure }) => structure));
  return pairs.map(({ residues }) => {
    const ends = residues.map(({ subunit, ordinal }) => ({ subunit: subunit - 1, residue: ordinal - 1 }));
    const sites = ends.map((end) => ({ ...end, ...copiesOf(end) }));
    return { residues, ...measurer(complex, group, models, sites)(0, 1) };
  });
}

export function tellingPairs(
  complex: Complex,
  { group }: { group: PointGroup },
  models: readonly State[],
): TellingPair[] {
  const sites = sitesOf(complex);
  const measure = measurer(complex, group, models, sites);
  const pairs = sites.flatMap((_, b) => sites.slice(0, b + 1).map((__, a) => ({ a, b, ...measure(a, b) })));
  const reactive = sites.map((site) => Number(isLysine(complex, site)));

  // Each choice separates the most pairs of models that are still confused, the first model's counting most.
  const rivalries = models.flatMap((_, i) => models.slice(0, i).map((__, j) => ({ i, j, need: j === 0 ? 2 : 1 })));
  const contrast = (distances: readonly number[], { i, j }: { i: number; j: number }): number => {
    const [near, far] = [Math.min(distances[i], distances[j]), Math.max(distances[i], distances[j])];
    return far < Infinity
      ? Math.max(0, Math.min(far, UNBRIDGED + 10) - Math.max(near, BRIDGED - 10)) *
          (near < BRIDGED ? 1 : 0.2) *
          (far > UNBRIDGED - 5 ? 1 : 0.2)
      : 0;
  };
  const close = (a: number, b: number): boolean =>
    sites[a].subunit === sites[b].subunit &&
    distance(pointOf(complex, sites[a]), pointOf(complex, sites[b])) < SAME_PLACE;
  const chosen: typeof pairs = [];
  while (chosen.length < Math.min(MOST_PAIRS, models.length + 1)) {
    let [best, most]: [(typeof pairs)[number] | undefined, number] = [undefined, 1];
    for (const pair of pairs) {
      const ease = 1 + 0.25 * (reactive[pair.a] + reactive[pair.b]);
      const worth =
        ease * rivalries.reduce((total, rivalry) => total + rivalry.need * contrast(pair.distances, rivalry), 0);
      if (
        worth <= most ||
        chosen.some(({ a, b }) => (close(a, pair.a) && close(b, pair.b)) || (close(a, pair.b) && close(b, pair.a)))
      )
        continue;
      [best, most] = [pair, worth];
    }
    if (!best) break;
    chosen.push(best);
    for (const rivalry of rivalries) rivalry.need /= 1 + contrast(best.distances, rivalry) / 5;
  }
  const label = ({ subunit, residue }: Site): ResidueLabel => ({
    subunit: subunit + 1,
    mate: 1,
    ordinal: residue + 1,
    label: residueLabel(complex.subunits[subunit].structure, residue),
  });
  return chosen.map(({ a, b, ...measured }) => ({ residues: [label(sites[a]), label(sites[b])], ...measured }));
}
