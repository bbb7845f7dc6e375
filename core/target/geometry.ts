// All that the penalties need to know of a project.
import { pointGroup, type PointGroup } from '../maths/point-groups';
import { gyrationRadius } from '../maths/points';
import { matePose, type Pose } from '../maths/pose';
import { matesOf, type State } from '../model/assembly';
import { chainOwners } from '../model/chains';
import type { Condition } from '../model/conditions';
import { isHeld } from '../model/freedom';
import type { Inputs } from '../model/inputs';
import { bondedOwners, linksAndJoints } from '../model/molecules/molecules';
import { choicesOf } from '../model/plan';
import { isNucleic } from '../model/scatterers';
import type { Project } from '../model/settings';
import { bodyGeometry, type BodyGeometry } from './body-geometry';
import { INTERFACE_RANGE } from './constants';
import { tethersOf } from './tethers';

/** Two subunits that may touch: the guest's probes, in each listed mate, test the grid of the host's first mate. */
export interface Pair {
  readonly host: number;
  readonly guest: number;
  /** Whether they are domains of one chain. That concerns only their meeting within a mate. */
  readonly oneChain: boolean;
  /** What multiplies their interface score. 1 by default. */
  readonly trust?: number;
  /** Whether linkers or bonds join them, so that within a mate they are connected without touching. */
  readonly tethered?: boolean;
  /** `weight` makes the sum count each meeting from both sides, once an asymmetric unit. It is 0 where only links count. */
  readonly meetings: readonly { readonly mate: number; readonly weight: number }[];
}

export interface Geometry {
  readonly group: PointGroup;
  readonly bodies: readonly BodyGeometry[];
  readonly pairs: readonly Pair[];
  /** On the bodies alone: the project's own, and then those of its linkers and bonds. */
  readonly conditions: readonly Condition[];
  readonly shape: Project['shape'];
  /** The length that the shift is measured in, in Å. Infinite where something pins the complex in place. */
  readonly shiftUnit: number;
}

/** `counts` says whether the overlap of two subunits is penalised. `chains` names each subunit's chain. */
export function pairsOf(
  bodies: readonly BodyGeometry[],
  group: PointGroup,
  counts: (i: number, j: number) => boolean,
  chains: readonly number[] = [...bodies.keys()],
): Pair[] {
  const { operations, inverse, product } = group;
  const mates = [...operations.keys()];
  const ownMates = mates.filter((mate) => mate > 0 && mate <= inverse[mate]);
  return bodies.flatMap((body, i) =>
    bodies.slice(0, i + 1).flatMap((other, j): Pair[] => {
      const [host, guest] = body.atoms > other.atoms ? [i, j] : [j, i];
      // Where bodies have fewer copies, a meeting happens for only some of the mates, or never.
      const [hosts, guests] = [matesOf(group, bodies[host]), new Set(matesOf(group, bodies[guest]))];
      const shareOf = (mate: number): number =>
        hosts.filter((own) => guests.has(product[own][mate])).length / operations.length;
      const meetings = (i === j ? ownMates : mates).filter(shareOf).map((mate) => ({
        mate,
        weight: !counts(i, j) ? 0 : shareOf(mate) * (i === j && mate === inverse[mate] ? 1 : 2),
      }));
      return meetings.length > 0 ? [{ host, guest, oneChain: i !== j && chains[i] === chains[j], meetings }] : [];
    }),
  );
}

export function geometryOf(inputs: Inputs): Geometry {
  const { project, subunits, curves, conditions } = inputs;
  const group = pointGroup(project.symmetry);
  const tethers = tethersOf(inputs);
  const choices = choicesOf(inputs);
  // Far distances only speed up the sampling of rigid bodies.
  const farthest = ['chains', 'hinges'].includes(choices.sampler.kind) ? INTERFACE_RANGE + 1 : undefined;
  const bodies = subunits.map((body, i) => bodyGeometry(body, tethers.stubs[i], farthest));
  const radii = [
    ...curves.map(({ guinier }) => guinier?.rg ?? 0),
    ...subunits.map(({ structure }) => gyrationRadius(structure.xyz)),
  ];
  // No search can mend an overlap among held subunits, and under the penalty's square root it would mute all others.
  const held = project.subunits.map(isHeld);
  const counts = (i: number, j: number): boolean => !(held[i] && held[j]) || held.every(Boolean);
  const structures = subunits.map(({ structure }) => structure);
  const [chains, molecules] = [chainOwners(structures, conditions, linksAndJoints(inputs)), bondedOwners(inputs)];
  const nucleic = subunits.map(({ scatterers }) => isNucleic([scatterers]));
  return {
    group,
    bodies,
    pairs: pairsOf(bodies, group, counts, chains).map((pair) => ({
      ...pair,
      tethered: pair.host !== pair.guest && molecules[pair.host] === molecules[pair.guest],
      trust: !pair.oneChain && (nucleic[pair.host] || nucleic[pair.guest]) ? choices.objective.nucleicWeight : 1,
    })),
    conditions: tethers.conditions,
    shape: group.kind === 'polyhedral' ? { anisometry: 'unknown', direction: 'unknown' } : project.shape,
    shiftUnit: choices.frame.kind === 'given' ? Infinity : Math.max(1, ...radii),
  };
}

/** copies[subunit][mate], under the whole group. The centre, the shape and the connectivity count a body's absent copies too. */
export function copiesOf(group: PointGroup, poses: State): Pose[][] {
  return poses.map((pose) => group.operations.map((operation) => matePose(operation, pose)));
}
