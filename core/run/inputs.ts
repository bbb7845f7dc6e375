// A project with its files read and checked: all that a search needs. Plain data, so it can cross to a worker.
import type { AngularUnit, Project } from '../formats/project-schema';
import type { Structure } from '../formats/structure';
import type { Pose } from '../geometry/pose';
import type { Vec3 } from '../geometry/vectors';
import type { Amplitudes } from '../scattering/amplitudes';
import type { Scatterers } from '../scattering/scatterers';

export interface Subunit {
  readonly name: string;
  readonly structure: Structure;
  /** In the frame of the file, like `structure`. */
  readonly scatterers: Scatterers;
  /** The unweighted mean of the atoms, about which a pose turns the subunit. */
  readonly centre: Vec3;
  readonly start: Pose;
  /** From an .alm file, about `centre`. They stand in for amplitudes computed from the atoms. */
  readonly amplitudes?: Amplitudes;
}

/** The points of a curve that are fitted, with q in 1/Å and ascending, and every sigma positive. */
export interface Points {
  readonly q: Float64Array;
  readonly intensity: Float64Array;
  readonly sigma: Float64Array;
}

/** A quadrature over one direction of the beam's profile: offsets in 1/Å, and weights that sum to 1. */
export interface BeamProfile {
  readonly offsets: Float64Array;
  readonly weights: Float64Array;
}

export interface Curve extends Points {
  readonly file: string;
  /** The subunits of its construct, counted from 0. */
  readonly subunits: readonly number[];
  readonly constant: boolean;
  readonly unit: AngularUnit;
  /** Why that unit was taken, as a phrase. */
  readonly unitReason: string;
  /** The file had no errors, so χ² is only relative. */
  readonly errorsEstimated: boolean;
  /** Absent where the data have no Guinier region. Rg and its error are in Å; `first` and `points` give the range. */
  readonly guinier?: { rg: number; rgError: number; i0: number; first: number; points: number };
  readonly smearing?: { height: BeamProfile; width: BeamProfile };
}

/** Residues of one copy. Everything counts from 0, and `last` is included. */
export interface ResidueRange {
  readonly subunit: number;
  readonly mate: number;
  readonly first: number;
  readonly last: number;
}

/** Met when, in any one alternative, two residues' CA or P atoms lie within `limit` Å. */
export interface Condition {
  readonly limit: number;
  readonly alternatives: readonly (readonly [ResidueRange, ResidueRange])[];
}

export interface Inputs {
  readonly project: Project;
  readonly subunits: readonly Subunit[];
  readonly curves: readonly Curve[];
  readonly conditions: readonly Condition[];
  /** Choices made in reading, each a sentence that names its file. */
  readonly notes: readonly string[];
  /** Doubts about the inputs, each a sentence that names its file. */
  readonly warnings: readonly string[];
}
