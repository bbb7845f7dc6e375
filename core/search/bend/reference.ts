// One conformation of a structure that bends, as the fit of its blocks needs it: its true curves, their likelihoods, and its beads.
import { centroid } from '../../maths/points';
import { pointAt, type Vec3 } from '../../maths/vectors';
import { mapSeries } from '../../model/dataset';
import type { Network } from '../../model/hinges/network';
import type { Planned } from '../../model/plan';
import { asPart } from '../../model/scatterers';
import { coordinatesOf, heavyAtomsOf } from '../../model/structure/residues';
import type { Structure } from '../../model/structure/structure';
import { beaded, centreIn, coarseBeads, weightIn } from '../../scattering/coarse-beads';
import { qGridFor, type QGrid } from '../../scattering/q-grid';
import { intensityIn } from '../../scattering/solvent';
import { reachOf, withWeight } from '../../target/discrepancy';
import { errorModelOf } from '../../target/error-model';
import { fitInSolvent, gridHolding, intensitiesOn, measurementOf, type CurveFit } from '../../target/fit-curve';
import { solventPrior } from '../../target/fit-solvent';
import { whitened } from '../../target/likelihood';
import { LIMITS } from '../../model/limits';
import type { ResidueBead } from './bead-curves';

export interface Reference {
  readonly qGrid: QGrid;
  /** Σ (scale × matrix · intensity − data)² / 2 is −ln likelihood. */
  readonly curves: readonly {
    readonly intensity: Float64Array;
    readonly matrix: readonly Float64Array[];
    readonly data: Float64Array;
  }[];
  readonly beads: readonly ResidueBead[];
  /** Groups of a few atoms, which take up room. */
  readonly spheres: readonly { readonly residue: number; readonly at: Vec3 }[];
  readonly fits: readonly CurveFit[];
}

const ATOMS_IN_SPHERE = 4;

export interface Allowance {
  /** The model's error, as in the priors. */
  readonly error: number;
  /** Whether the solvent is that of the fit. One that makes up for a wrong conformation would mislead. */
  readonly inFittedSolvent: boolean;
  /** How many times its present size the knots must hold. */
  readonly growth: number;
}

/** `structure` has the atoms of the first subunit. */
export function referenceOf(
  inputs: Planned,
  structure: Structure,
  network: Network,
  { error, inFittedSolvent, growth }: Allowance,
): Reference {
  const { project, subunits, curves } = inputs;
  const own = network.residues.map((residue) => heavyAtomsOf(structure, residue));
  const scatterers = asPart({ ...subunits[0].scatterers, xyz: coordinatesOf(structure, own.flat()) }, 0);
  const reach = Math.max(...curves.map(reachOf));
  const least = gridHolding([scatterers], reach).diameter;
  const qGrid = qGridFor(reach, Math.max(least, Math.min(growth * least, LIMITS.qTimesDiameter / reach - 1)), 1.5);
  const [prior, beams] = [solventPrior(project.solvent, [scatterers]), curves.map(({ neutrons }) => neutrons)];
  const partials = intensitiesOn(qGrid, scatterers, beams);
  const all = mapSeries(curves, (series) => {
    const measured = series.map((c) => ({ ...measurementOf(curves[c], qGrid), components: [partials[c]] }));
    const { fits, deviates } = fitInSolvent(measured, prior);
    const z = inFittedSolvent ? deviates : prior.usual;
    return measured.map((measurement, i) => {
      const intensityAt = (some: readonly number[]): Float64Array =>
        intensityIn(prior.solventAt(some), measurement.components[0]);
      const intensity = intensityAt(z);
      const changes = z.map((value, k) =>
        Array.from(intensityAt(z.with(k, value + 0.01)), (there, j) => 100 * (there - intensity[j])),
      );
      const errors = errorModelOf(measurement);
      const { matrix, data } = withWeight(
        whitened(errors, { error, constant: 3 }, { intensity: [...intensity], changes }),
        errors.weight,
      );
      return { intensity, matrix, data, fit: fits[i], solvent: prior.solventAt(z) };
    });
  });
  const beads = coarseBeads(
    beaded(
      scatterers,
      own.flatMap((atoms, k) => atoms.map(() => k)),
    ),
    beams,
  );
  const spheres = own.flatMap((atoms, residue) => {
    const count = Math.max(1, Math.round(atoms.length / ATOMS_IN_SPHERE));
    return Array.from({ length: count }, (_, k) =>
      atoms.slice((k * atoms.length) / count, ((k + 1) * atoms.length) / count),
    ).map((group) => ({
      residue,
      at: group.length > 1 ? centroid(coordinatesOf(structure, group)) : pointAt(structure.xyz, group[0]),
    }));
  });
  return {
    ...{
      qGrid,
      spheres,
      fits: all.map(({ fit }) => fit),
      curves: all.map(({ intensity, matrix, data }) => ({ intensity, matrix, data })),
    },
    beads: beads.map((bead) => ({
      at: centreIn(bead, all[0].solvent),
      weights: all.map(({ solvent }, c) => weightIn(bead, solvent, c, beams[c])),
    })),
  };
}
