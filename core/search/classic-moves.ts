// What each subunit is allowed to do, and SASREF's moves: one subunit, turned about its centre and shifted.
import type { SubunitSettings } from '../formats/project-schema';
import { normalise, ORIGIN, RADIANS_PER_DEGREE, type Vec3 } from '../geometry/vectors';
import type { Anchor, Move } from './moves';

export interface Freedom {
  readonly shifts: boolean;
  readonly turns: boolean;
  /** The only direction to shift along and turn about, if there is one. */
  readonly axis?: Vec3;
}

const AXES: Partial<Record<SubunitSettings['movement'], Vec3>> = {
  X: [1, 0, 0],
  Y: [0, 1, 0],
  Z: [0, 0, 1],
  D: normalise([1, 1, 1]),
};

export function freedomOf({ movement, spatialStep, angularStep }: SubunitSettings): Freedom {
  return {
    shifts: movement !== 'F' && spatialStep > 0,
    turns: movement !== 'F' && angularStep > 0,
    axis: AXES[movement],
  };
}

export const isHeld = (settings: SubunitSettings): boolean => degreesOfFreedom([settings]) === 0;

export const anchorOn = (subunit: number, point: Vec3 = ORIGIN): Anchor => ({ subunit, mate: 0, point });

/** A move of one subunit about its own centre that does nothing, to be filled in. */
export function idleMove(subunit: number, { axis }: Freedom): Move {
  const anchors = [anchorOn(subunit), anchorOn(subunit)] as const;
  return {
    frequency: 1,
    members: [subunit],
    anchors,
    between: 0,
    axis: axis ?? 'any',
    angle: 0,
    angleStep: 0,
    spatialStep: 0,
    scaled: false,
  };
}

/** A back end needs at least one move, even where nothing may move. */
export function orStandStill(moves: Move[]): Move[] {
  return moves.length > 0 ? moves : [{ ...idleMove(0, { shifts: false, turns: false }), members: [] }];
}

export function classicMoves(subunits: readonly SubunitSettings[]): Move[] {
  const moves = subunits.flatMap((settings, subunit) => {
    if (isHeld(settings)) return [];
    return [
      {
        ...idleMove(subunit, freedomOf(settings)),
        angleStep: settings.angularStep * RADIANS_PER_DEGREE,
        spatialStep: settings.spatialStep,
      },
    ];
  });
  return orStandStill(moves);
}

export function directionsOf({ axis }: Freedom): Vec3[] {
  return axis
    ? [axis]
    : [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ];
}

export function degreesOfFreedom(subunits: readonly SubunitSettings[]): number {
  return subunits
    .map(freedomOf)
    .reduce(
      (count, freedom) => count + directionsOf(freedom).length * (Number(freedom.shifts) + Number(freedom.turns)),
      0,
    );
}
