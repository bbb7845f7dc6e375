// What `fit` says of curves whose fault is known. They are Debye sums, with other forms than those that are fitted.
import { describe, expect, it } from 'vitest';
import { SIMULATED, simulatedCurves } from '../../../bench/simulated-faults';
import { readUserFile } from '../../../cli/files';
import { curveSchema, projectSchema } from '../../../core/model/settings';
import { fitToCurve, loadParticle } from '../../../core/run/fit-structure';
import { readerOf } from '../../support/curves';
import { describeWithShared, shared } from '../../support/requirements';
import { ubiquitins } from '../../support/samples';

const { solvent } = projectSchema.parse({});
const particleOf = (...places) => loadParticle('a.pdb', readerOf({ 'a.pdb': ubiquitins(...places) }), 'first');
const fitTo = (particle, text, settings = {}) =>
  fitToCurve(particle, curveSchema.parse({ file: 'a.dat', ...settings }), readerOf({ 'a.dat': text }), solvent);
const kindsOf = ({ verdict }) => verdict.causes.map(({ kind }) => kind);

const pair = await particleOf([0, 0, 0], [26, 0, 0]);

describe.each([1, 2, 3])('a pair of ubiquitins, seed %i', (seed) => {
  const texts = simulatedCurves(pair.scatterers, seed);
  const textOf = (fault) => texts[SIMULATED.indexOf(fault)];

  it('has no cause on a clean curve', async () => {
    expect((await fitTo(pair, textOf('clean'))).verdict).toEqual({
      fit: 'noise',
      explanation: expect.stringMatching(/^The model fits the data within the noise: χ² is [01]\.\d\d, where/),
      causes: [],
    });
  });

  it('shows about 10% dimer, and keeps the χ² of the plain model', async () => {
    const { verdict, quality, curve, fit } = await fitTo(pair, textOf('oligomer'));
    const [{ kind, amount, chi2 }] = verdict.causes;
    expect([verdict.fit, kind, amount > 0.06, amount < 0.17, chi2 < 1.4]).toEqual([
      'usual',
      'oligomer',
      true,
      true,
      true,
    ]);
    expect(verdict.advice).toMatch(
      /^About \d+% dimer of the whole particle would bring χ² from \d+\.\d to [01]\.\d\d.*: fit a mixture/,
    );
    const squares = fit.reduce((total, value, i) => total + ((value - curve.intensity[i]) / curve.sigma[i]) ** 2, 0);
    expect([quality.chi2, quality.chi2 > 3]).toEqual([expect.closeTo(squares / (fit.length - 1), 9), true]);
  });

  it.each(['aggregates', 'repulsion'])(
    'shows %s, and a cut that it offers takes most of the misfit away',
    async (fault) => {
      const whole = await fitTo(pair, textOf(fault));
      expect(kindsOf(whole)[0]).toBe(fault);
      const cut = await fitTo(pair, textOf(fault), { qMin: whole.verdict.causes[0].qMin });
      expect(cut.quality.chi2 - 1).toBeLessThan((whole.quality.chi2 - 1) / 3);
    },
  );
});

it('says that half of a particle, or twice as much, fits worse than known structures, and gives the mass', async () => {
  const [single, four] = await Promise.all([
    particleOf([0, 0, 0]),
    particleOf([0, 0, 0], [26, 0, 0], [0, 28, 0], [26, 28, 0]),
  ]);
  const [clean] = simulatedCurves(pair.scatterers, 1);
  const [light, heavy] = await Promise.all([single, four].map((particle) => fitTo(particle, clean)));
  expect([light.verdict.fit, kindsOf(light)[0], heavy.verdict.fit, kindsOf(heavy)[0]]).toEqual([
    'worse',
    'heavier',
    'worse',
    'lighter',
  ]);
  expect(light.verdict.advice).toMatch(
    /^The curve shows a mass of about \d+ kDa, [12]\.\d times the model's 8 kDa, as a dimer would/,
  );
});

describeWithShared('known structures that miss their measured curves', () => {
  it("are never called worse than known structures, and have a χ² under FoXS's as a geometric mean", async () => {
    const foxs = {
      xylanase: 8.7,
      lysozyme: 11.5,
      bsa: 7.9,
      plastocyanin: 3.5,
      anhydrase: 42.5,
      lair1: 14.7,
      p4p6: 17.3,
    };
    const fits = {};
    for (const name of Object.keys(foxs)) {
      const particle = await loadParticle(shared(`misfits/${name}.pdb.gz`), readUserFile, 'first');
      fits[name] = await fitToCurve(
        particle,
        curveSchema.parse({ file: shared(`misfits/${name}.dat`) }),
        readUserFile,
        solvent,
      );
    }
    expect(Object.values(fits).map(({ verdict }) => verdict.fit)).not.toContain('worse');
    expect(
      Object.entries(foxs).reduce((product, [name, chi2]) => (product * fits[name].quality.chi2) / chi2, 1),
    ).toBeLessThan(1);
    expect([kindsOf(fits.plastocyanin)[0], kindsOf(fits.bsa)]).toEqual([
      'oligomer',
      expect.arrayContaining(['oligomer']),
    ]);
  });

  it('finds that apoferritin is about 3% off in size', async () => {
    const particle = await loadParticle(shared('samples/neutron-fits/2w0o.pdb.gz'), readUserFile, 'first', '1');
    const settings = curveSchema.parse({ file: shared('misfits/apoferritin.dat') });
    const { causes } = (await fitToCurve(particle, settings, readUserFile, solvent)).verdict;
    expect(Math.abs(causes.find(({ kind }) => kind === 'size').amount)).toBeCloseTo(0.03, 1.7);
  });
});
