// What a cut of one structure would give, as its dialog shows it.
import type { Diagnostic } from '../../core/model/diagnostics';
import { detectSymmetry, type DetectedSymmetry } from '../../core/model/structure/detect-symmetry';
import { parseStretches, splitStructure } from '../../core/model/structure/split-structure';
import type { Atom, Structure } from '../../core/model/structure/structure';

export interface Cut {
  /** In residues. */
  readonly sizes: readonly number[];
  /** For each residue of the whole, its part, or undefined where it is left out. */
  readonly owners: readonly (number | undefined)[];
  /** How often a chain is cut. */
  readonly cuts: number;
  readonly diagnostics: readonly Diagnostic[];
}

const residuesIn = ({ atoms, trace }: Structure): Atom[] => Array.from(trace, (atom) => atoms[atom]);

/** Each of `typed` is one part, such as "A 1-120, B". */
export function cutIntoParts(whole: Structure, typed: readonly string[]): Cut {
  const { parts, conditions, diagnostics } = splitStructure(
    whole,
    typed.map((text) => parseStretches(text, whole)),
  );
  const owner = new Map(
    parts.flatMap(({ structure }, part) => residuesIn(structure).map((atom) => [atom, part] as const)),
  );
  return {
    sizes: parts.map(({ structure }) => structure.trace.length),
    owners: residuesIn(whole).map((atom) => owner.get(atom)),
    cuts: conditions.length,
    diagnostics,
  };
}

export function symmetryOf(whole: Structure): Omit<DetectedSymmetry, 'unit'> & { residues: number } {
  const { unit, ...found } = detectSymmetry(whole);
  return { ...found, residues: unit.trace.length };
}
