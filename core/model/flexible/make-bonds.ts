// Makes the bonds and contacts that end on built residues, such as a hinge's disulfides. Each link in turn is relaxed a little nearer to them.
import { neighbourSearch } from '../../maths/neighbours';
import { pointGroup } from '../../maths/point-groups';
import { concatenate } from '../../maths/points';
import { place } from '../../maths/pose';
import { distance, pointAt, rotate, subtract, type Vec3 } from '../../maths/vectors';
import type { State } from '../assembly';
import { hasFlexibleEnd, type ResidueRange } from '../conditions';
import type { Inputs } from '../inputs';
import type { AtomSite } from '../molecules/molecules';
import { freeAtomsOf, type Relaxed } from './build-link';
import { closestPair } from './guides';
import { firstAtomOf, polymerOf } from './links';
import { NEIGHBOURHOOD, relax, SOUND } from './relax';

/** In Å: the most by which a distance is changed in one round, and how far a link is expected to move in all. */
const [STEP, ROOM] = [0.5, 8];
const ROUNDS = 24;
/** In Å: a contact that is farther from its limit is left unmet. */
const NEARLY_MET = 5;

/** `imagesOf` gives the atoms of a link in each of its mates, with its own first. */
export function makeBonds(
  { project, subunits, links, bonds, conditions }: Inputs,
  poses: State,
  given: readonly Relaxed[],
  imagesOf: (link: number, xyz: Float64Array) => Float64Array[],
  bodiesBeside: (link: number) => Float64Array,
): Relaxed[] {
  const { operations, inverse, product } = pointGroup(project.symmetry);
  const chains = [...given];
  function pointOf({ subunit, link, atom }: AtomSite): Vec3 {
    const { structure, centre } = subunits[subunit];
    return link === undefined
      ? place(poses[subunit], subtract(pointAt(structure.xyz, atom), centre))
      : pointAt(chains[link].xyz, atom);
  }
  const alphaOf = ({ subunit, link, first }: ResidueRange): AtomSite => ({
    ...{ subunit, link },
    atom:
      link === undefined
        ? subunits[subunit].structure.trace[first]
        : firstAtomOf(links[link], first) + polymerOf(links[link]).trace,
  });
  const gapOf = ([a, b]: readonly ResidueRange[]): number =>
    distance(rotate(operations[a.mate], pointOf(alphaOf(a))), rotate(operations[b.mate], pointOf(alphaOf(b))));
  const contacts = conditions.filter(hasFlexibleEnd).flatMap((condition) => {
    const [a, b] = closestPair(condition, gapOf);
    const excess = gapOf([a, b]) - condition.limit;
    return excess > 0 && excess < NEARLY_MET
      ? { ends: [alphaOf(a), alphaOf(b)], length: condition.limit - SOUND, mate: product[inverse[a.mate]][b.mate] }
      : [];
  });
  const ends = [
    ...bonds.flatMap((bond) => [bond, ...bond.braces].map((one) => ({ ...one, mate: bond.mate }))),
    ...contacts,
  ].flatMap(({ ends: [a, b], length, mate }) => [
    { own: a, other: b, mate, length },
    { own: b, other: a, mate: inverse[mate], length },
  ]);
  const bonded = [...new Set(ends.flatMap(({ own }) => own.link ?? []))];
  const keep = (xyz: Float64Array, test: (point: Vec3) => boolean): Float64Array =>
    concatenate(Array.from({ length: xyz.length / 3 }, (_, i) => pointAt(xyz, i)).filter(test));
  const nearby = new Map(
    bonded.map((link) => {
      const near = neighbourSearch(chains[link].xyz, ROOM + NEIGHBOURHOOD);
      return [link, keep(bodiesBeside(link), (point) => near(point, () => true))];
    }),
  );

  /** Gives how far the link's bonds were from their lengths. */
  function pull(link: number): number {
    const { relaxation } = chains[link];
    const { xyz, fixed, restraints } = relaxation;
    const own = ends.filter((end) => end.own.link === link);
    const partners = own.map(({ other, mate }) => rotate(operations[mate], pointOf(other)));
    const errors = own.map((end, k) => distance(pointOf(end.own), partners[k]) - end.length);
    // The partners join the link's atoms as fixed ones that repel nothing.
    const all = concatenate([xyz, ...partners]);
    const pulls = own.map((end, k) => {
      const step = Math.min(
        STEP,
        Math.abs(errors[k]) / (end.other.link !== undefined && Math.abs(errors[k]) > SOUND ? 2 : 1),
      );
      return {
        a: fixed.indexOf(false) + end.own.atom,
        b: fixed.length + k,
        length: end.length + errors[k] - Math.sign(errors[k]) * step,
      };
    });
    const inner = own.flatMap((end, k) =>
      end.other.link === link && end.mate === 0 ? [[pulls[k].a, fixed.indexOf(false) + end.other.atom]] : [],
    );
    const around = concatenate([
      nearby.get(link)!,
      ...chains.flatMap((chain, k) => imagesOf(k, chain.xyz).slice(k === link ? 1 : 0)),
    ]);
    const obstacles = keep(around, (point) => partners.every((partner) => distance(point, partner) > 0.01));
    const strain = relax({
      ...relaxation,
      xyz: all,
      fixed: [...fixed, ...partners.map(() => true)],
      restraints: [...restraints, ...pulls],
      bonded: relaxation.bonded.map(
        (known, a) =>
          new Set([...known, ...pulls.map(({ b }) => b), ...inner.flatMap(([one, other]) => (one === a ? other : []))]),
      ),
      obstacles: { xyz: obstacles, near: neighbourSearch(obstacles, NEIGHBOURHOOD) },
    });
    const relaxed = { ...relaxation, xyz: all.slice(0, xyz.length) };
    const error = Math.max(...errors.map(Math.abs));
    chains[link] = {
      ...chains[link],
      xyz: freeAtomsOf(relaxed),
      relaxation: relaxed,
      strain: Math.max(strain, error / 2),
    };
    return error;
  }
  for (let round = 0; round < ROUNDS && Math.max(0, ...bonded.map(pull)) > SOUND; round++);
  return chains;
}
