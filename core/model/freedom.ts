// What each subunit is allowed to do.
import { sum } from '../maths/numbers';
import { normalise, type Vec3 } from '../maths/vectors';
import type { Project, SubunitSettings } from './settings';

export interface Freedom {
  readonly shifts: boolean;
  readonly turns: boolean;
  /** The only direction to shift along and turn about, if there is one. */
  readonly axis?: Vec3;
}

const AXES = { X: [1, 0, 0], Y: [0, 1, 0], Z: [0, 0, 1], D: normalise([1, 1, 1]), N: undefined, F: undefined } as const;

export function freedomOf({ movement, spatialStep, angularStep }: SubunitSettings): Freedom {
  return {
    shifts: movement !== 'F' && spatialStep > 0,
    turns: movement !== 'F' && angularStep > 0,
    axis: AXES[movement],
  };
}

export const isFree = ({ shifts, turns, axis }: Freedom): boolean => shifts && turns && !axis;

export const isHeld = (settings: SubunitSettings): boolean => degreesOfFreedom([settings]) === 0;

export function shiftsFreely(settings: SubunitSettings): boolean {
  const { shifts, axis } = freedomOf(settings);
  return shifts && !axis;
}

export const directionsOf = ({ axis }: Freedom): Vec3[] => (axis ? [axis] : [AXES.X, AXES.Y, AXES.Z]);

export function degreesOfFreedom(subunits: readonly SubunitSettings[]): number {
  const freedoms = subunits.map(freedomOf);
  return sum(freedoms.map((free) => directionsOf(free).length * (Number(free.shifts) + Number(free.turns))));
}

/** Whether no move could change the particle: all its subunits are held, or it is only one. */
export const isSettled = ({ subunits, symmetry }: Project): boolean =>
  subunits.every(isHeld) || (subunits.length === 1 && symmetry === 'P1');
