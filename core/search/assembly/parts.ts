// An assembly while it grows: rigid parts of one or more subunits, of which two are joined at a time.
import { sum } from '../../maths/numbers';
import { concatenate } from '../../maths/points';
import { compose, HOME, inversePose, matePose, placeAll, type Pose } from '../../maths/pose';
import { distance, normalise, scale } from '../../maths/vectors';
import { matesOf, type State } from '../../model/assembly';
import { freedomOf, isFree, isHeld } from '../../model/freedom';
import type { SubunitSettings } from '../../model/settings';
import type { Geometry } from '../../target/geometry';
import type { Sites } from '../../target/interface/sites';

export type Atoms = Pick<Sites, 'xyz' | 'labels'>;

export interface Part {
  /** The first is its root, whose frame and freedom are the part's. */
  readonly members: readonly number[];
  /** Only a placed part has its place about the symmetry axes. Of the others, only the poses within them have a meaning. */
  readonly hold: 'free' | 'limited' | 'placed';
}

/** The held subunits are one part. */
export function firstParts(subunits: readonly SubunitSettings[]): Part[] {
  const held = [...subunits.keys()].filter((i) => isHeld(subunits[i]));
  const others = subunits.flatMap((settings, i): Part[] =>
    isHeld(settings) ? [] : [{ members: [i], hold: isFree(freedomOf(settings)) ? 'free' : 'limited' }],
  );
  return held.length > 0 ? [{ members: held, hold: 'placed' }, ...others] : others;
}

/** With the part moved as one body, so that its root has this pose. */
export function carried(poses: State, { members }: Pick<Part, 'members'>, root: Pose): Pose[] {
  const motion = compose(root, inversePose(poses[members[0]]));
  return poses.map((pose, subunit) => (members.includes(subunit) ? compose(motion, pose) : pose));
}

/** Off every axis and plane of the point groups. */
const AWAY = normalise([0.62, 0.27, 0.74]);

/** With each part that is not placed so far away that it meets nothing, not even its own mates. */
export function parked({ bodies }: Geometry, poses: State, parts: readonly Part[]): State {
  const span = 2 * sum(bodies.map(({ reach }) => reach));
  const placed = parts.flatMap(({ members, hold }) => (hold === 'placed' ? members : []));
  const beyond = Math.max(0, ...placed.map((subunit) => distance(poses[subunit].position, HOME.position)));
  return parts.reduce(
    (all, part) =>
      part.hold === 'placed'
        ? all
        : carried(all, part, { ...HOME, position: scale(AWAY, beyond + span * (4 + 2 * part.members[0])) }),
    poses,
  );
}

/** A placed part has its nearest mates about it, `most` in all. */
export function matesAround({ group }: Geometry, poses: State, { members, hold }: Part, most: number): number[] {
  const root = poses[members[0]];
  const away = group.operations.map((operation) => distance(matePose(operation, root).position, root.position));
  return hold === 'placed' ? [...away.keys()].sort((a, b) => away[a] - away[b]).slice(0, most) : [0];
}

/** Those of these mates, in the frame of the root. */
export function atomsOf(
  { bodies, group }: Geometry,
  sites: readonly Sites[],
  poses: State,
  { members }: Part,
  mates: readonly number[] = [0],
): Atoms {
  const intoRoot = inversePose(poses[members[0]]);
  const copies = members.flatMap((subunit) =>
    matesOf(group, bodies[subunit])
      .filter((mate) => mates.includes(mate))
      .map((mate) => ({
        ...sites[subunit],
        pose: compose(intoRoot, matePose(group.operations[mate], poses[subunit])),
      })),
  );
  return {
    xyz: concatenate(copies.map(({ pose, xyz }) => placeAll(pose, xyz))),
    labels: Uint8Array.from(concatenate(copies.map(({ labels }) => labels))),
  };
}

/** For display: the parts side by side, with the largest or the placed one in the middle. */
export function laidOut({ bodies }: Geometry, poses: State, parts: readonly Part[]): State {
  const radiusOf = ({ members }: Part, from: Pose): number =>
    Math.max(...members.map((i) => distance(poses[i].position, from.position) + bodies[i].reach));
  const [first, ...others] = parts.toSorted(
    (a, b) => Number(b.hold === 'placed') - Number(a.hold === 'placed') || b.members.length - a.members.length,
  );
  const middle = first.hold === 'placed' ? poses : carried(poses, first, HOME);
  const inner = radiusOf(first, first.hold === 'placed' ? HOME : poses[first.members[0]]);
  return others.reduce((all, part, k) => {
    const angle = 0.4 + 2.4 * k;
    const radius = inner + radiusOf(part, poses[part.members[0]]);
    return carried(all, part, { ...HOME, position: scale([Math.cos(angle), Math.sin(angle), 0], radius) });
  }, middle);
}
