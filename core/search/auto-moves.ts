// The auto strategy's moves: small and large, about centres, interfaces and contacts, of subunits and of groups.
import type { Anchor, Move } from '../backends/moves';
import type { PointGroup } from '../maths/point-groups';
import { centroid } from '../maths/points';
import { normalise, ORIGIN, type Vec3 } from '../maths/vectors';
import { subunitsOf } from '../model/assembly';
import type { ResidueRange } from '../model/conditions';
import { freedomOf, isFree, type Freedom } from '../model/freedom';
import type { MethodParameters } from '../model/parameters';
import type { Planned } from '../model/plan';
import type { Geometry } from '../target/geometry';
import { anchorOn, idleMove, orStandStill } from './classic-moves';

type Sizes = MethodParameters['sampling'];

/** Scales a family of moves so that together they have this frequency. */
export const sharing = (frequency: number, moves: readonly Move[]): Move[] =>
  moves.map((move) => ({ ...move, frequency: frequency / moves.length }));

function turnOf(sizes: Sizes, members: readonly number[], from: Anchor, to: Anchor, more: Partial<Move> = {}): Move {
  return {
    frequency: 1,
    members,
    anchors: [from, to],
    between: 0,
    axis: 'any',
    angle: 0,
    angleStep: sizes.angleStep,
    spatialStep: 0,
    scaled: true,
    ...more,
  };
}

const ANY_ANGLE = { angleStep: Math.PI, scaled: false };

/** A half turn about a principal axis hardly changes a subunit's shape, so it hops between minima that look alike. */
function ownMoves(sizes: Sizes, subunit: number, freedom: Freedom, axes: readonly Vec3[], leaps: boolean): Move[] {
  const base = { ...idleMove(subunit, freedom), scaled: true };
  const spatialStep = freedom.shifts ? sizes.spatialStep : 0;
  const angleStep = freedom.turns ? sizes.angleStep : 0;
  const steps = [{ spatialStep, angleStep }, { spatialStep }, { angleStep }].map((step) => ({ ...base, ...step }));
  const small = sharing(
    1,
    steps.filter((move) => move.spatialStep + move.angleStep > 0),
  );
  if (!leaps || !freedom.turns) return small;
  const about = (axis: Vec3, more: Partial<Move>): Move =>
    turnOf(sizes, [subunit], anchorOn(subunit), anchorOn(subunit, axis), { axis: 'line', ...more });
  const flips = freedom.axis
    ? []
    : [...axes.map((axis) => about(axis, { angle: Math.PI, angleStep: 0.3 })), about(axes[0], ANY_ANGLE)];
  return [...small, ...sharing(0.15, [{ ...base, ...ANY_ANGLE }, ...flips])];
}

/** Rolling round a partner, bending at the interface, and twisting about the line of centres. */
function partnerMoves(
  sizes: Sizes,
  { bodies }: Geometry,
  members: readonly number[],
  partner: number,
  leaps: boolean,
): Move[] {
  const [from, to] = [anchorOn(members[0]), anchorOn(partner)];
  const between = bodies[members[0]].radius / (bodies[members[0]].radius + bodies[partner].radius);
  const small = [{ between: 1 }, { between }, { axis: 'line' as const, spatialStep: sizes.spatialStep / 4 }].map(
    (more) => turnOf(sizes, members, from, to, more),
  );
  return leaps ? [...small, turnOf(sizes, members, from, to, { between: 1, ...ANY_ANGLE })] : small;
}

interface Tie {
  readonly own: Anchor;
  readonly partner: number;
  /** Whether both ends are in the same mate, so that moving the two together keeps the contact. */
  readonly rigid: boolean;
}

/** Each contact from either end. */
function tiesOf(sizes: Sizes, { conditions, bodies }: Geometry): Tie[] {
  const tie = ({ subunit, mate, first, last }: ResidueRange, other: ResidueRange): Tie => ({
    own: anchorOn(
      subunit,
      last - first < sizes.longestPivot ? centroid(bodies[subunit].trace.subarray(3 * first, 3 * last + 3)) : ORIGIN,
    ),
    partner: other.subunit,
    rigid: mate === other.mate,
  });
  return conditions.flatMap(({ alternatives }) => alternatives.slice(0, 4).flatMap(([a, b]) => [tie(a, b), tie(b, a)]));
}

/** The subunits that contacts join to `start`, other than through `barred`. */
function joinedTo(start: number, ties: readonly Tie[], barred = -1): number[] {
  const group = new Set([start]);
  for (const subunit of group) {
    for (const { own, partner, rigid } of ties)
      if (rigid && own.subunit === subunit && partner !== barred) group.add(partner);
  }
  return [...group];
}

/** Turns about one contact, or about the line through two, keep them as they are. */
function contactMoves(sizes: Sizes, subunit: number, ties: readonly Tie[], leaps: boolean): Move[] {
  const own = ties.filter((tie) => tie.own.subunit === subunit).slice(0, sizes.mostPartners);
  const moves = own.flatMap((tie, i) => {
    const side = joinedTo(subunit, ties, tie.partner);
    const cranks = own
      .slice(0, i)
      .map((other) =>
        turnOf(sizes, other.partner === tie.partner ? side : [subunit], tie.own, other.own, { axis: 'line' }),
      );
    return [
      turnOf(sizes, side, tie.own, tie.own),
      turnOf(sizes, side, tie.own, anchorOn(subunit), { axis: 'line' }),
      ...cranks,
    ];
  });
  return leaps ? moves.flatMap((move) => [move, move, { ...move, ...ANY_ANGLE }]) : moves;
}

/**
 * Turning about a symmetry axis, and sliding along it, keep the ring around that axis as it is. A walker that has found one
 * interface can thus look for the next. A cubic group has too many axes for that to pay.
 */
function axisMoves(
  sizes: Sizes,
  { kind, fold, operations }: PointGroup,
  members: readonly number[],
  leaps: boolean,
): Move[] {
  if (kind !== 'dihedral') return [];
  const axes = [operations[1], ...operations.slice(fold)].map(([x, y, z]) => normalise([x, y, z]));
  const steps = [
    { spatialStep: sizes.spatialStep / 2 },
    ...(leaps ? [{ ...ANY_ANGLE, spatialStep: sizes.spatialStep / 2 }] : []),
  ];
  const anchor = anchorOn(members[0]);
  return axes.flatMap((axis) =>
    steps.map((step) => turnOf(sizes, members, anchor, anchor, { axis, central: true, ...step })),
  );
}

/** The moves of a rigid part among its `partners`. Its first member's freedom is its own. */
export function partMoves(
  { project, parameters }: Planned,
  geometry: Geometry,
  members: readonly number[],
  partners: readonly number[],
  leaps: boolean,
): Move[] {
  const sizes = parameters.sampling;
  const freedom = freedomOf(project.subunits[members[0]]);
  const ownOf = (member: number): Move[] =>
    ownMoves(sizes, member, freedom, geometry.bodies[member].axes, leaps).map((move) => ({ ...move, members }));
  if (!isFree(freedom)) return ownOf(members[0]);
  const around = members.slice(0, sizes.mostPartners).flatMap((member) =>
    partners
      .slice(0, sizes.mostPartners)
      .flatMap((partner) => partnerMoves(sizes, geometry, [member], partner, leaps))
      .map((move) => ({ ...move, members })),
  );
  return [
    ...members.flatMap(ownOf).map((move) => ({ ...move, frequency: move.frequency / members.length })),
    ...sharing(0.7, around),
    ...sharing(leaps ? 0.5 : 0.25, partners.length > 0 ? [] : axisMoves(sizes, geometry.group, members, leaps)),
  ];
}

/** With `leaps` false, only moves that stay in the same basin. */
export function autoMoves({ project, curves, parameters }: Planned, geometry: Geometry, leaps: boolean): Move[] {
  const sizes = parameters.sampling;
  const freedoms = project.subunits.map(freedomOf);
  const everyone = [...freedoms.keys()];
  const ties = tiesOf(sizes, geometry);
  const symmetric = geometry.group.operations.length > 1;
  const useful = ({ members }: Move): boolean =>
    members.every((member) => isFree(freedoms[member])) && (symmetric || members.length < everyone.length);
  const around = (members: readonly number[]): Move[] =>
    everyone
      .filter((other) => !members.includes(other))
      .sort((a, b) => Math.abs(a - members[0]) - Math.abs(b - members[0]))
      .slice(0, sizes.mostPartners)
      .flatMap((partner) => partnerMoves(sizes, geometry, members, partner, leaps));

  const single = everyone.flatMap((subunit) => [
    ...ownMoves(sizes, subunit, freedoms[subunit], geometry.bodies[subunit].axes, leaps),
    ...sharing(0.5, around([subunit]).filter(useful)),
    ...sharing(1, contactMoves(sizes, subunit, ties, leaps).filter(useful)),
  ]);
  // Subunits that contacts join, or that a curve of their own holds together, or all of them against their mates.
  const candidates = [
    ...everyone.map((subunit) => joinedTo(subunit, ties)),
    ...curves.map(({ assembly }) => subunitsOf(assembly)),
    everyone,
  ];
  const groups = new Map(
    candidates.filter(({ length }) => length > 1).map((group) => [group.toSorted((a, b) => a - b).join(), group]),
  );
  const carried = [...groups.values()].flatMap((members) => {
    const whole = members.map((member) =>
      turnOf(sizes, members, anchorOn(member), anchorOn(member), { spatialStep: sizes.spatialStep }),
    );
    const leaping = leaps
      ? [turnOf(sizes, members, anchorOn(members[0]), anchorOn(members[1]), { between: 0.5, ...ANY_ANGLE })]
      : [];
    return sharing(0.7, [...whole, ...leaping, ...around(members)].filter(useful));
  });
  const axial = sharing(leaps ? 0.5 : 0.25, axisMoves(sizes, geometry.group, everyone, leaps).filter(useful));
  return orStandStill([...single, ...carried, ...axial]);
}
