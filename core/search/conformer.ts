// One candidate state of an ensemble: an arrangement with explicit chains, and its true curves.
import type { SamplingSettings } from '../backends/backend';
import { sum } from '../maths/numbers';
import { gyrationRadius } from '../maths/points';
import type { State } from '../model/assembly';
import { mapSeries } from '../model/dataset';
import { strainOf, templatesOf, type Conformation, type Templates } from '../model/flexible/conformation';
import { SOUND } from '../model/flexible/relax';
import type { Planned } from '../model/plan';
import { particleOf } from '../scattering/assemble';
import { intensityOver, mixedPartials, type PartialIntensities, type Solvent } from '../scattering/solvent';
import { allowingFor, fitScale, type Discrepancy } from '../target/discrepancy';
import { fitSolvent, solventPrior } from '../target/fit-solvent';
import { joinedConformation } from './joined-conformation';
import { ownLayerIntensities } from './own-layer';
import type { WorkerContext } from './rescore';

/** All that is needed to choose among conformers. It is small, since it lacks the atoms. */
export interface Conformer {
  readonly poses: State;
  /** Of the chain that has most. */
  readonly strain: number;
  /** Of the atoms of the largest construct, in Å. */
  readonly rg: number;
  /** For each curve at its knots: the true terms, and the fast model's intensity. No terms if it is too large for the knots. */
  readonly partials: readonly PartialIntensities[];
  readonly fast: readonly Float64Array[];
}

export type BuiltConformer = Conformer & Conformation;

export const isScored = ({ partials }: Conformer): boolean => partials.length > 0;

/** The largest Rg that knots hold, as a share of their diameter: that of a sphere. */
const LARGEST_RG = 1 / 2.58;

export function conformerOf(
  context: WorkerContext,
  plain: SamplingSettings,
  poses: State,
  draw: number,
  like?: Templates,
  farthest?: number,
): BuiltConformer {
  const { inputs, problem, kernel } = context;
  const conformation = joinedConformation(context, plain, poses, draw, like, farthest);
  const particles = inputs.curves.map(({ assembly }) => particleOf(inputs, assembly, conformation).xyz);
  const holds = particles.every((xyz, i) => gyrationRadius(xyz) < LARGEST_RG * problem.constructs[i].qGrid.diameter);
  const termsOf = (series: number[]) =>
    ownLayerIntensities(context, series, inputs.curves[series[0]].assembly, conformation);
  return {
    ...conformation,
    strain: strainOf(conformation),
    rg: gyrationRadius(particles.reduce((a, b) => (b.length > a.length ? b : a))),
    partials: holds ? mapSeries(inputs.curves, termsOf) : [],
    fast: kernel.evaluate(plain, conformation.poses).intensities,
  };
}

/** Conformers with their weights, in the solvent in which they fit best. */
export interface Selection {
  /** The heaviest first. */
  readonly states: readonly Conformer[];
  readonly weights: readonly number[];
  /** Summed over the curves. */
  readonly chi2: number;
  /** For each curve, like the next two. */
  readonly solvents: readonly Solvent[];
  readonly intensities: readonly Float64Array[];
  /** Its plain χ², but for what a change of the solvent could mend. */
  readonly discrepancies: readonly Discrepancy[];
}

export function selectionOf(
  inputs: Planned,
  plain: SamplingSettings,
  states: readonly Conformer[],
  weights: readonly number[],
): Selection {
  const fits = mapSeries(inputs.curves, (series) => {
    const parts = inputs.curves[series[0]].assembly.map(({ subunit }) => inputs.subunits[subunit].scatterers);
    const prior = solventPrior(inputs.project.solvent, parts);
    const observed = series.map((i) => ({
      discrepancy: plain.discrepancies[i],
      neutrons: !!inputs.curves[i].neutrons,
      intensity: intensityOver(
        mixedPartials(
          states.map(({ partials }) => partials[i]),
          weights,
        ),
      ),
    }));
    const z = fitSolvent(prior, observed);
    const solvent = prior.solventAt(z);
    return observed.map(({ discrepancy, intensity }) => {
      const here = intensity(solvent);
      const changes = z.map((value, k) =>
        intensity(prior.solventAt(z.with(k, value + 0.01))).map(
          (there, j) => (100 * (there - here[j])) / Math.sqrt(inputs.parameters.links.solventCost),
        ),
      );
      return {
        solvent,
        here,
        chi2: fitScale(discrepancy, here).chi2,
        discrepancy: allowingFor(discrepancy, here, changes),
      };
    });
  });
  return {
    states,
    weights,
    chi2: sum(fits.map(({ chi2 }) => chi2)),
    solvents: fits.map(({ solvent }) => solvent),
    intensities: fits.map(({ here }) => here),
    discrepancies: fits.map(({ discrepancy }) => discrepancy),
  };
}

/** Chains for these poses, or for others of their cluster that they can join. Each chain is drawn anew in turn, and kept if it is sounder or, being sound, fits better. */
export function fittedConformation(context: WorkerContext, plain: SamplingSettings, poses: State): Conformation {
  const { inputs } = context;
  const { length } = inputs.links.filter(({ glycan }) => !glycan);
  if (inputs.links.length === 0) return { poses, chains: [] };
  function judged(draw: number, like?: Templates) {
    const one = conformerOf(context, plain, poses, draw, like, inputs.parameters.clusters.radius);
    const fits = isScored(one) && !inputs.curves.some(({ components }) => components);
    return {
      one,
      chi2: fits ? selectionOf(inputs, plain, [one], [1]).chi2 : 0,
      strain: Math.max(SOUND, one.strain),
    };
  }
  const { mostDraws, drawsEach } = inputs.parameters.links;
  let best = judged(0);
  for (let draw = 1; draw <= Math.min(mostDraws, drawsEach * length); draw++) {
    const strained = best.one.chains.findIndex(({ strain }) => strain > SOUND);
    const next = judged(draw, templatesOf(best.one, strained >= 0 && draw % 2 ? strained : draw % length));
    if ((next.strain - best.strain || next.chi2 - best.chi2) < 0) best = next;
  }
  return { poses: best.one.poses, chains: best.one.chains, turned: best.one.turned };
}
