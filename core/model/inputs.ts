// A project with its files read and checked: all that a search needs. Plain data, so it can cross to a worker.
import type { State } from './assembly';
import type { Body } from './body';
import type { Condition } from './conditions';
import { componentsOf, type Dataset } from './dataset';
import type { Diagnostic } from './diagnostics';
import type { Link } from './flexible/links';
import type { Confidence } from './hinges/network';
import type { Bond } from './molecules/molecules';
import type { Project } from './settings';

/** A model of the sample, with the atoms of the first subunit in their order. */
export interface Alternative {
  readonly file: string;
  /** Counted from 1, where its file has several. */
  readonly model?: number;
  readonly xyz: Float64Array;
  readonly bFactors: Float64Array;
  readonly confidence: Confidence;
  readonly iptm?: number;
}

export interface Bending {
  /** The subunit's own file comes first. */
  readonly alternatives: readonly Alternative[];
  /** For each atom, the domain that the project gives it. */
  readonly domains?: Int32Array;
}

export interface Inputs {
  readonly project: Project;
  /** A body for each of the project's subunits, and a dataset for each of its curves, in their order. */
  readonly subunits: readonly Body[];
  readonly curves: readonly Dataset[];
  readonly links: readonly Link[];
  readonly bonds: readonly Bond[];
  /** The contacts, and then the cross-links. */
  readonly conditions: readonly Condition[];
  /** Where the one subunit may bend. */
  readonly bending?: Bending;
  /** The choices made in reading them, and the doubts about them. */
  readonly diagnostics: readonly Diagnostic[];
}

export const startOf = ({ subunits }: Inputs): State => subunits.map(({ start }) => start);

/** Whether a curve is modelled with a layer around its whole construct. Amplitudes from a file bring their own. */
export function hasOwnLayer({ project, subunits }: Inputs, curve: Dataset): boolean {
  return (
    project.solvent.layer === 'assembly' &&
    componentsOf(curve)
      .flat()
      .every(({ subunit }) => !subunits[subunit].amplitudes)
  );
}
