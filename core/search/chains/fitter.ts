// From the back end's coarse curves to the data. A conformer that has been built in full says how those err, and corrects its like.
import { curvesAt } from '../../backends/chains/chain-backend';
import { dotProduct, sum } from '../../maths/numbers';
import { massIn } from '../../model/assembly-mass';
import { componentsOf, mapSeries } from '../../model/dataset';
import { intensityIn, mixedPartials, type PartialIntensities, type Solvent } from '../../scattering/solvent';
import { allowingFor, fitScale } from '../../target/discrepancy';
import { measurementOf, type CurveFit, type Measurement } from '../../target/fit-curve';
import { fitMixture } from '../../target/fit-mixture';
import { pullOf, solventPrior } from '../../target/fit-solvent';
import type { ChainContext } from './context';
import type { Factors, Projection } from './projection';

/** The true curves of a conformer, or the mean of several, and their coarse ones. */
export interface Correction {
  /** For each channel. */
  readonly partials: readonly PartialIntensities[];
  /** The knots of all channels in a row. */
  readonly coarse: ArrayLike<number>;
  /** What chose the conformer's side chains. A mean has none. */
  readonly draw?: number;
}

export const meanCorrection = (all: readonly Correction[]): Correction => ({
  partials: all[0].partials.map((_, channel) => mixedPartials(all.map(({ partials }) => partials[channel]))),
  coarse: Float64Array.from(all[0].coarse, (_, k) => sum(all.map(({ coarse }) => coarse[k])) / all.length),
});

/** What the true curves of a conformer with these coarse ones would be. */
export const corrected = ({ partials, coarse: own }: Correction, coarse: ArrayLike<number>): PartialIntensities[] =>
  partials.map((one, channel) => {
    const at = channel * one.s.length;
    return {
      ...one,
      products: one.products.map((row) =>
        row.map((values) => values.map((value, k) => (value * coarse[at + k]) / own[at + k])),
      ),
    };
  });

/** One curve of a fit, at its knots. */
export interface Local {
  readonly fit: CurveFit;
  readonly solvent: Solvent;
  /** What multiplies each of its channels. */
  readonly shares: ReadonlyMap<number, number>;
  readonly intensity: Float64Array;
  /** What one standard deviation of each solvent parameter adds, and what more of each component does. */
  readonly slopes: readonly Float64Array[];
  readonly components: readonly Float64Array[];
}

/** All the curves as one problem that is linear in the conformers' weights. Σ residuals² is their χ², but for a constant. */
export interface Linear {
  readonly target: Float64Array;
  /** For coarse curves that are corrected in this way. */
  projectionOf(correction: Correction): Projection;
}

/** A change of a curve's scale, or of a share, by so many times its own size costs 1 in χ². */
const FREELY = 3;

export class Fitter {
  readonly measurements: readonly Measurement[];

  constructor(private readonly context: Pick<ChainContext, 'inputs' | 'problem' | 'packed'>) {
    this.measurements = context.inputs.curves.map((curve) => measurementOf(curve, context.problem.qGrid));
  }

  coarseOf = (result: Float32Array): Float32Array => result.subarray(curvesAt(this.context.packed));

  /** `partials` has each channel of a conformer, or of a weighted sum of them. */
  fit(partials: readonly PartialIntensities[]): Local[] {
    const { inputs, problem } = this.context;
    const channelsOf = (curve: number): number[] =>
      [...problem.particles.keys()].filter((c) => problem.particles[c].curve === curve);
    return mapSeries(inputs.curves, (series) => {
      const first = inputs.curves[series[0]];
      const masses = componentsOf(first).map((assembly) => massIn(inputs, assembly));
      const prior = solventPrior(
        inputs.project.solvent,
        first.assembly.map(({ subunit }) => inputs.subunits[subunit].scatterers),
      );
      const own = series.map((curve) => channelsOf(curve).map((c) => partials[c]));
      const { fits, deviates } = fitMixture(
        series.map((i) => this.measurements[i]),
        own,
        masses,
        prior,
      );
      const solvent = prior.solventAt(deviates);
      return fits.map(({ fractions, ...fit }, i): Local => {
        const intensity = intensityIn(solvent, fit.model.partials);
        const shares = fractions.map((share, c) => (share * Math.max(...masses)) / masses[c]);
        return {
          ...{ solvent, intensity, fit: masses.length > 1 ? { ...fit, fractions } : fit },
          shares: new Map(channelsOf(series[i]).map((channel, c) => [channel, shares[c]])),
          slopes: deviates.map((z, k) =>
            intensityIn(prior.solventAt(deviates.with(k, z + 0.01)), fit.model.partials).map(
              (value, j) => 100 * (value - intensity[j]),
            ),
          ),
          components: masses.length > 1 ? own[i].map((one) => intensityIn(solvent, one)) : [],
        };
      });
    });
  }

  /** For each curve: from coarse curves to its true one at the knots, in the solvent and with the shares of a fit. */
  factorsBy(locals: readonly Local[], { partials, coarse: own }: Correction): Factors[] {
    return locals.map(({ solvent, shares, intensity: { length } }) =>
      Array.from(shares, ([channel, share]) => ({
        at: channel * length,
        values: intensityIn(solvent, partials[channel]).map((value, k) => (share * value) / own[channel * length + k]),
      })),
    );
  }

  /** About a fit. What a change of the solvent, of the shares or of a curve's scale could mend is forgiven. */
  linear(locals: readonly Local[]): Linear {
    const parts = locals.map(({ intensity, slopes, components }, i) => {
      const { curve, discrepancy } = this.measurements[i];
      const pull = pullOf([{ intensity, discrepancy, neutrons: !!curve.neutrons }]);
      const seen = (values: Float64Array): number[] => discrepancy.matrix.map((row) => dotProduct(row, values));
      const level = seen(intensity);
      // A slope must change only the shape. Otherwise it could stand in for the conformers, with the curve that fits already.
      const shapeOf = (slope: Float64Array): Float64Array => {
        const along = dotProduct(seen(slope), level) / dotProduct(level, level);
        return slope.map((value, k) => (value - along * intensity[k]) / pull);
      };
      const changes = [
        ...slopes.map(shapeOf),
        ...[...components.slice(1), ...(i > 0 ? [intensity] : [])].map((free) => free.map((value) => FREELY * value)),
      ];
      const [{ scale }, { matrix, data }] = [
        fitScale(discrepancy, intensity),
        allowingFor(discrepancy, intensity, changes),
      ];
      const rows = Array.from(intensity, (_, k) => [...matrix[k].subarray(0, k + 1)]);
      return { data, triangle: Float64Array.from(rows.flat(), (value) => scale * value) };
    });
    return {
      target: Float64Array.from(parts.flatMap(({ data }) => [...data])),
      projectionOf: (correction) =>
        this.factorsBy(locals, correction).map((factors, i) => ({ factors, triangle: parts[i].triangle })),
    };
  }
}
