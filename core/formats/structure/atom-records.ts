// Atoms as a PDB or mmCIF file lists them, before any choice of model, location or element is made.
import { UserError } from '../../errors';
import type { Atom } from '../../model/structure/structure';

/** `element` is the file's own word, which may be empty or wrong. */
export type AtomRecord = { -readonly [Key in keyof Atom]: Atom[Key] } & {
  x: number;
  y: number;
  z: number;
  alternate: string;
  /** Counted from 0 in the file's order. */
  model: number;
  /** Changes at each TER record, and with the segment name. */
  segment: number;
  /** label_asym_id, in an mmCIF file that has it. */
  molecule?: string;
  /** label_seq_id, likewise. */
  place?: number;
  /** The name starts in column 13 in a file that keeps that column for two-letter elements. */
  wideName: boolean;
};

/** In Å. Larger values are damage, not geometry. */
const LARGEST_COORDINATE = 1e5;

/** Unlike Number(), it gives NaN for an empty field, and 0 for -0.000. */
export const numberIn = (field: string): number => (field.trim() === '' ? NaN : Number(field.replace(',', '.')) + 0);

export const numberOr = (field: string, fallback: number): number => {
  const value = numberIn(field);
  return Math.abs(value) < 1e6 ? value : fallback;
};

export const hasCoordinates = ({ x, y, z }: AtomRecord): boolean =>
  Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) < LARGEST_COORDINATE;

export function unreadableAtom(place: string, text: string): UserError {
  return new UserError(
    `${place}: cannot read the residue number and x, y, z of "${text.trim().slice(0, 80)}".\n` +
      'The file may be damaged or cut short. Mend that atom, or save the structure again.',
  );
}
