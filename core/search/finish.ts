// From an arrangement to the atoms that are written: relieved of clashes if the plan says so, and with its links built.
import type { State } from '../model/assembly';
import { hasFlexibleEnd } from '../model/conditions';
import {
  bodiesOf,
  conformationOf,
  isStrained,
  strainOf,
  templatesOf,
  turnedByBoth,
  type Conformation,
} from '../model/flexible/conformation';
import type { Link } from '../model/flexible/links';
import { SOUND, STRAINED } from '../model/flexible/relax';
import type { Planned } from '../model/plan';
import { faultsOf } from '../model/stereochemistry/faults';
import { relieveBodies, relieveSideChains } from '../model/stereochemistry/relieve';
import { closestApproach } from '../target/contacts';
import type { Geometry } from '../target/geometry';

/** The contacts between bodies, each by its closest residues. Easing must not stretch them past their limits. */
function keptContacts(
  { subunits, conditions }: Planned,
  geometry: Geometry,
  poses: State,
): Parameters<typeof relieveBodies>[2] {
  const { inverse, product } = geometry.group;
  return conditions
    .filter((condition) => !hasFlexibleEnd(condition))
    .map((condition) => {
      const { distance, ends } = closestApproach(geometry, condition, poses);
      const [a, b] = ends.map(({ subunit, first }) => ({ subunit, atom: subunits[subunit].structure.trace[first] }));
      const length = distance > condition.limit && condition.doubtful ? Infinity : Math.max(distance, condition.limit);
      return { ends: [a, b], mate: product[inverse[ends[0].mate]][ends[1].mate], length };
    });
}

/** `build` makes the links on the bodies that it is given, and may move those a little. */
export function finished(
  inputs: Planned,
  geometry: Geometry,
  poses: State,
  build: (inputs: Planned, poses: State) => Conformation,
): Conformation {
  if (inputs.choices.finish.kind === 'rigid') return build(inputs, poses);
  const relieved = relieveBodies(inputs, poses, keptContacts(inputs, geometry, poses));
  if (inputs.links.length === 0) return relieved;
  const built = build({ ...inputs, subunits: bodiesOf(inputs.subunits, relieved) }, relieved.poses);
  return relieveSideChains(inputs, { ...built, turned: turnedByBoth(relieved, built) });
}

/** So many times at most, a strained link is built again by itself, and then all are, on bodies that had to move. */
const [MENDINGS, REBUILDS] = [4, 6];

/** The same for a conformation whose links are built. It changes as little as it can. */
export function finishedConformation(
  inputs: Planned,
  geometry: Geometry,
  given: Conformation,
  rebuilds = true,
): Conformation {
  if (inputs.choices.finish.kind === 'rigid') return given;
  const judged = (relieved: Conformation) => {
    const { newClashes, brokenBonds } = faultsOf(inputs, relieved);
    const chains = relieved.chains.map(({ crowding = 0, ...chain }) => ({
      ...chain,
      strain: chain.strain - (newClashes === 0 ? crowding : 0),
    }));
    const conformation = { ...relieved, chains };
    return {
      conformation,
      cost: newClashes + 10 * brokenBonds + Math.max(0, strainOf(conformation) / SOUND - 1) / (STRAINED - 1),
    };
  };
  let best = judged(relieveSideChains(inputs, given));
  const isShort = ({ residues }: Link): boolean => residues.length <= inputs.parameters.links.shortLinker;
  const strained = inputs.links.filter((_, k) => isStrained({ chains: [best.conformation.chains[k]] }));
  // The fit was refined with these very atoms, so at first all else stays as it is.
  for (let draw = 0; rebuilds && strained.length > 0 && draw < MENDINGS && best.cost >= 1; draw++) {
    const isKept = (link: Link): boolean => draw === 0 || !isShort(link) || !strained.includes(link);
    const { chains } = conformationOf(inputs, given.poses, draw, templatesOf(given), isKept);
    const mixed = inputs.links.map((link, k) => (strained.includes(link) ? chains : given.chains)[k]);
    const next = judged(relieveSideChains(inputs, { ...given, chains: mixed }));
    if (next.cost < best.cost) best = next;
  }
  let from = given;
  for (let draw = 0; rebuilds && draw < REBUILDS && best.cost >= 1; draw++) {
    // In the end a short link may take other torsions, along the same course.
    const isKept = (link: Link): boolean => draw < REBUILDS / 3 || !isShort(link);
    const build = (own: Planned, poses: State) => conformationOf(own, poses, draw, templatesOf(given), isKept);
    const next = judged((from = finished(inputs, geometry, from.poses, build)));
    if (next.cost < best.cost) best = next;
  }
  return best.conformation;
}
