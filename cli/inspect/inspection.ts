// How a file is read, both as data and as lines for a person.
import type { Diagnostic } from '../../core/model/diagnostics';

export interface Inspection {
  readonly diagnostics?: readonly Diagnostic[];
  readonly kind:
    | 'curve'
    | 'structure'
    | 'amplitudes'
    | 'contacts'
    | 'pae'
    | 'sequence'
    | 'rigid-parts'
    | 'cross-links'
    | 'project'
    | 'files';
  readonly facts: object;
  readonly lines: readonly string[];
}

/** Ten digits hide the rounding of a change of unit. */
export const tidy = (value: number): number => Number(value.toPrecision(10));
