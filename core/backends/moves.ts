// A mutation turns some subunits about a pivot and shifts them. Strategies describe their moves in a table, which
// every back end reads in the same way.
import { sum } from '../maths/numbers';
import type { PointGroup } from '../maths/point-groups';
import { compose, inversePose, matePose, place, type Pose } from '../maths/pose';
import { directionFrom } from '../maths/random';
import { add, multiply, norm, ORIGIN, rotate, rotationAbout, scale, subtract, unitQuaternion } from '../maths/vectors';
import type { Vec3 } from '../maths/vectors';
import type { State } from '../model/assembly';

/** A point that travels with one copy, given about the subunit's own centre. */
export interface Anchor {
  readonly subunit: number;
  readonly mate: number;
  readonly point: Vec3;
}

export interface Move {
  /** How often it is drawn, relative to the others. */
  readonly frequency: number;
  /** The subunits that move, as one body. */
  readonly members: readonly number[];
  /** The pivot lies `between` of the way from the first anchor to the second. */
  readonly anchors: readonly [Anchor, Anchor];
  readonly between: number;
  /** The pivot is the origin instead, through which every symmetry axis passes. */
  readonly central?: boolean;
  /** Any direction, the line through the anchors, or a fixed unit vector. Under the last two the shift is along it too. */
  readonly axis: 'any' | 'line' | Vec3;
  /** The turn is `angle` plus up to `angleStep` radians, either way; the shift is up to `spatialStep` Å. */
  readonly angle: number;
  readonly angleStep: number;
  readonly spatialStep: number;
  /** Whether both shrink with the temperature step's sizes. */
  readonly scaled: boolean;
  /** A jump ignores the steps and the points: the first anchor's subunit takes this pose in the frame of the second's copy. */
  readonly jump?: Pose;
}

/** What each of a mutation's random numbers decides. */
export const SLOT = {
  move: 0,
  size: 1,
  angle: 2,
  shift: 3,
  axisHeight: 4,
  shiftHeight: 5,
  axisTurn: 6,
  shiftTurn: 7,
  threshold: 8,
};

/** For each move, the share of draws that fall on it or on one before it. */
export function cumulativeShares(moves: readonly Move[]): number[] {
  const total = sum(moves.map(({ frequency }) => frequency));
  let passed = 0;
  return moves.map(({ frequency }, i) => (i === moves.length - 1 ? 1 : Math.fround((passed += frequency) / total)));
}

function jumped(group: PointGroup, poses: State, { anchors: [own, partner], members }: Move, jump: Pose): Pose[] {
  const landing = compose(matePose(group.operations[partner.mate], poses[partner.subunit]), jump);
  const motion = compose(landing, inversePose(poses[own.subunit]));
  return poses.map((pose, subunit) => (members.includes(subunit) ? compose(motion, pose) : pose));
}

export function mutate(
  group: PointGroup,
  poses: State,
  move: Move,
  sizes: readonly [number, number],
  random: (slot: number) => number,
): Pose[] {
  if (move.jump) return jumped(group, poses, move, move.jump);
  const [from, to] = move.anchors.map(({ subunit, mate, point }) =>
    rotate(group.operations[mate], place(poses[subunit], point)),
  );
  const line = subtract(to, from);
  const pivot = move.central ? ORIGIN : add(from, scale(line, move.between));
  const given = move.axis === 'line' ? line : move.axis;
  const direction = (height: number, turn: number): Vec3 =>
    given === 'any' || norm(given) < 1e-3
      ? directionFrom(random(height), random(turn))
      : scale(given, (random(height) < 0.5 ? -1 : 1) / norm(given));
  const size = move.scaled ? sizes[0] * (sizes[1] / sizes[0]) ** random(SLOT.size) : 1;
  const turn = rotationAbout(
    direction(SLOT.axisHeight, SLOT.axisTurn),
    move.angle + size * move.angleStep * random(SLOT.angle),
  );
  const shift = scale(direction(SLOT.shiftHeight, SLOT.shiftTurn), size * move.spatialStep * random(SLOT.shift));
  return poses.map((pose, subunit) =>
    move.members.includes(subunit)
      ? {
          rotation: unitQuaternion(multiply(turn, pose.rotation)),
          position: add(add(pivot, rotate(turn, subtract(pose.position, pivot))), shift),
        }
      : pose,
  );
}
