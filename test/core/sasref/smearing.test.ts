import { describe, expect, it } from 'vitest';
import { heightProfile, trapezoid, widthProfile } from '../../../core/scattering/beam-profile';
import { shellsFor } from '../../../core/scattering/shells';
import { pointWeights, reachOf } from '../../../core/target/discrepancy';
import { curveText, simulate, sphere } from '../../support/curves';
import { apart, bundle, FIXED, workbench } from './support';

const { put, run, truth, trueCurve } = workbench();

/** The midpoint rule over a trapezoid with a flat top of length `a` and flanks of length `l`. */
function slit(a, l, count) {
  const reach = a / 2 + l;
  if (reach === 0) return [[0, 1]];
  const offsets = Array.from({ length: count }, (_, i) => reach * ((2 * i + 1) / count - 1));
  const weights = offsets.map((t) => Math.min(1, (reach - Math.abs(t)) / l));
  const total = weights.reduce((sum, weight) => sum + weight);
  return offsets.map((t, i) => [t, weights[i] / total]);
}

/** An intensity as a slit with AH, LH, AW and LW gives it, by direct integration. */
function smeared(shape, [ah, lh, aw, lw]) {
  const [height, width] = [slit(ah, lh, 400), slit(aw, lw, 60)];
  return (q) => {
    let sum = 0;
    for (const [u, across] of width)
      for (const [t, along] of height) sum += across * along * shape(Math.hypot(q - u, t));
    return sum;
  };
}

describe('slit smearing', () => {
  it.each([
    [30, [0.2, 0.05, 0, 0]],
    [30, [0.3, 0, 0.004, 0.003]],
    [60, [0.1, 0.1, 0.006, 0]],
    [15, [0.4, 0.1, 0.01, 0.005]],
  ])('takes a sphere of %i Å from the shells to the points within 0.002, with the slit %j', (radius, sizes) => {
    const [ah, lh, aw, lw] = sizes;
    const q = Float64Array.from({ length: 60 }, (_, i) => 0.005 * (i + 1));
    const smearing = { height: heightProfile(trapezoid(ah, lh), 200), width: widthProfile(trapezoid(aw, lw), 200) };
    // As for a search: the coarsest shells, for a diameter with its hydration layer.
    const shells = shellsFor(reachOf({ q, smearing }), 2 * radius + 8, 1.25);
    const exact = smeared((s) => sphere(s, radius), sizes);
    const errors = pointWeights({ q, smearing }, shells).map((row, i) => {
      const ours = row.reduce((sum, weight, k) => sum + weight * sphere(shells.s[k], radius), 0);
      return Math.abs(ours / exact(q[i]) - 1);
    });
    expect(Math.max(...errors)).toBeLessThan(0.002);
  });

  const SIZES = [0.3, 0.1, 0.02, 0.01];
  const KRATKY = ['y', '', ...SIZES];
  const curves = [{ file: 'kratky' }];
  const measure = (shape) => put('kratky.dat', curveText(simulate(smeared(shape, SIZES), { count: 100, noise: 3e-4 })));

  it('fits the true model with all four parameters, and not without any one of them', async () => {
    measure(truth.complex);
    const chi2Of = async (kratky) => (await run({ kratky, curves, subunits: FIXED })).fit.chi2;
    const right = await chi2Of(KRATKY);
    expect(right).toBeLessThan(1.3);
    for (const left of SIZES.keys())
      expect(await chi2Of(['Y', '', ...SIZES.with(left, 0)])).toBeGreaterThan(right + 0.5);
    put('beam.dat', '0 1\n0.15 1\n0.25 0\n');
    expect(await chi2Of(['Yes', 'beam', ...SIZES.slice(2)])).toBeCloseTo(right, 2);
  });

  it('recovers a dimer from smeared data, which a run without smearing misses', async () => {
    // Unlike the other bundles, this one has nothing near a symmetry of its own.
    const rods = [
      [0, 0, 10],
      [1, 0, 9],
      [2, 0, 3],
      [3, 0, 2],
      [4, 0, 2],
      [0, 1, 4],
      [0, 2, 2],
      [1, 1, 3],
    ];
    put('c.pdb', bundle(rods, [0, 0, 0]));
    const given = { symmetry: 'P2', subunits: [{ file: 'c', at: [7, 0, 0], euler: [70, 50, 20], move: 'F' }] };
    measure(await trueCurve('', given));
    const across = ({ copies: [a, b] }) => a.trace.flatMap((p) => b.trace.map((q) => apart(p, q)));
    const right = across(await run(given));
    const errorOf = (model) => apart(across(model), right) / Math.sqrt(right.length);

    const schedule = { temperature: 100, factor: 0.8, iterations: 4000, steps: 36 };
    const settings = { symmetry: 'P2', subunits: [{ file: 'c', spatial: 2, angular: 12 }], curves, schedule };
    // One annealing is often trapped, so runs are repeated until one fits, from a seed that usually saves the wait.
    let found;
    for (let seed = 26; seed < 66 && !(found?.last.F < 1.3); seed++)
      found = await run({ ...settings, kratky: KRATKY }, { seed });
    expect(found.last.F).toBeLessThan(1.3);
    expect(errorOf(found)).toBeLessThan(1);
    expect(errorOf(await run(settings))).toBeGreaterThan(3);
  });
});
