// A contrast series from its files to its scores, against Debye sums.
import { beforeAll, describe, expect, it } from 'vitest';
import { openProject } from '../../../cli/files';
import { contrastsOf } from '../../../core/checks/contrasts';
import { Kernel } from '../../../core/backends/cpu/kernel';
import { searchDiameters, spanOf } from '../../../core/backends/extent';
import { contrastRows } from '../../../core/formats/project/contrast-table';
import { formatProject, parseProject } from '../../../core/formats/project/project';
import { startOf } from '../../../core/model/inputs';
import { checkResumable, newCheckpoint } from '../../../core/run/checkpoint';
import { loadInputs } from '../../../core/run/load/load-inputs';
import { plainSampling, prepare } from '../../../core/run/workers/prepare';
import { identicalSubunits } from '../../../core/search/identical';
import { planned } from '../../../core/model/plan';
import { rescore } from '../../../core/search/rescore';
import { scoreFit } from '../../../core/search/score';
import { geometryOf } from '../../../core/target/geometry';
import { evidenceFor } from '../../../core/target/evidence';
import { readerOf } from '../../support/curves';
import { labelledPair } from '../../support/neutrons';
import { describeWithShared, shared } from '../../support/requirements';
import { loadSample, SEQUENCE } from '../../support/samples';

/** The light body is matched in the third, and the whole in the fourth. */
const FRACTIONS = [0, 0.15, 0.42, 0.66, 1];
const parse = (project) => parseProject(JSON.stringify(project), 'project.json');
const score = (inputs) => scoreFit(inputs, geometryOf(inputs), { poses: startOf(inputs), chains: [] });
const codes = ({ diagnostics }, wanted) =>
  diagnostics.filter(({ severity }) => severity === wanted).map(({ code }) => code);

let made;
beforeAll(async () => (made = await labelledPair(FRACTIONS, { volume: 1.02 })));
async function load(change?, { project, files } = made) {
  const copy = structuredClone(project);
  change?.(copy);
  return loadInputs(parse(copy), readerOf(files));
}

/** −ln likelihood of each curve, with the deuterated body moved along Z by each of the shifts. */
async function costsAt(inputs, shifts) {
  const { problem, packed } = prepare(inputs);
  const context = { inputs: planned(inputs), problem, kernel: await Kernel.load(packed) };
  const [light, heavy] = startOf(inputs);
  return shifts.map((shift) => {
    const poses = [light, { ...heavy, position: heavy.position.with(2, heavy.position[2] + shift) }];
    const corrections = rescore(context, plainSampling(inputs, problem), poses);
    return corrections.map((correction, i) => evidenceFor(problem.constructs[i].errors, correction).cost);
  });
}

describe('a contrast series', () => {
  it('is fitted within its noise by one solvent, through both match points, without a warning', async () => {
    const inputs = await load();
    expect(codes(inputs, 'warning')).toEqual([]);
    expect(inputs.curves.map(({ unit }) => unit)).toEqual(FRACTIONS.map(() => '1/A'));
    const { chi2, curves } = score(inputs);
    expect(Math.max(...chi2)).toBeLessThan(1.5);
    for (const { quality } of curves) {
      expect(quality.solvent).toEqual({ ...curves[0].quality.solvent, volume: expect.closeTo(1.02, 2) });
      expect([quality.constant, 1e6 * quality.scale]).toEqual([expect.closeTo(0.02, 2), expect.closeTo(1, 1)]);
    }
  });

  it('is not fitted without its deuteration, which I(0) then restores', async () => {
    const inputs = await load((project) => (project.subunits[1].deuteration = 0.3));
    expect(Math.max(...score(inputs).chi2)).toBeGreaterThan(20);
    expect(codes(inputs, 'warning')).toEqual(['match-point-differs']);
    expect(Math.abs(contrastsOf(inputs).series[0].deuteration - 0.75)).toBeLessThan(0.08);
  });

  it("takes a curve's own deuteration before the subunits'", async () => {
    const inputs = await load((project) => {
      project.subunits[1].deuteration = 0;
      for (const curve of project.curves) curve.deuteration = [0, 0.75];
    });
    expect(score(inputs).chi2).toEqual(score(await load()).chi2);
    const labels = (some) => contrastRows(contrastsOf(some), { subunits: [], curves: [] }).at(-2).slice(2, 4);
    expect(labels(inputs)).toEqual(['0%', '75%']);
    expect(labels(await load(({ curves }) => (curves[1].deuteration = [0, 0.5])))).toEqual(['0%', 'varies']);
  });

  it('shows its match point over a background that dwarfs it', async () => {
    const inputs = await load(undefined, await labelledPair(FRACTIONS, { background: 2 }));
    const { series, curves } = contrastsOf(inputs);
    expect(codes(inputs, 'warning')).toEqual([]);
    expect(Math.abs(series[0].measured - curves[0].matchPoint)).toBeLessThan(2 * series[0].error);
  });

  it('allows a hydration layer to raise the match point, but not to lower it', async () => {
    // Each stated deuteration puts the dry match point some 8 points from the measured one.
    const warnings = async (stated) =>
      codes(await load(({ subunits }) => (subunits[1].deuteration = stated)), 'warning');
    expect([await warnings(0.48), await warnings(0.98)]).toEqual([[], ['match-point-differs']]);
  });

  it('is on one scale once its concentrations are given', async () => {
    const tripled = (text) => text.replace(/ (\S+) (\S+)$/gm, (_, value, error) => ` ${3 * value} ${3 * error}`);
    const files = { ...made.files, '1.dat': tripled(made.files['1.dat']), '5.dat': tripled(made.files['5.dat']) };
    expect(codes(await load(undefined, { ...made, files }), 'note')).toContain('match-point-unchecked');
    const given = await load(({ curves }) => curves.forEach((curve, i) => (curve.concentration = i % 4 ? 1 : 3)), {
      ...made,
      files,
    });
    expect(contrastsOf(given).series[0].measured).toBeCloseTo(contrastsOf(await load()).series[0].measured, 6);
  });

  it.each([[FRACTIONS.keys()], [[2]], [[3]]].map(([kept]) => [[...kept]]))(
    'allows for the whole particle with curves %j',
    async (kept) => {
      const inputs = await load((project) => (project.curves = kept.map((i) => project.curves[i])));
      const geometry = geometryOf(inputs);
      const span = spanOf(geometry, inputs.curves[0].assembly, startOf(inputs));
      for (const diameter of searchDiameters(inputs, geometry))
        expect(Math.abs(diameter / span - 1.05)).toBeLessThan(0.2);
    },
  );

  it('makes the true distance the most likely, even where I(0) vanishes, and whatever the background', async () => {
    const [near, right, far] = await costsAt(await load(), [-3, 0, 3]);
    for (const wrong of [near, far]) for (const curve of [0, 3]) expect(wrong[curve] - right[curve]).toBeGreaterThan(2);
    const flooded = await labelledPair(FRACTIONS, { volume: 1.02, background: 2 });
    const [still, moved] = await costsAt(await load(undefined, flooded), [0, 3]);
    expect(Math.abs(moved[3] - still[3] - (far[3] - right[3]))).toBeLessThan(0.3 * (far[3] - right[3]));
  });

  it('counts a weight alike in the kernel and in the score, and leaves χ² plain', async () => {
    const inputs = await load((project) => {
      project.solvent = { contrast: 0, volume: 1, radius: 1 };
      project.curves[0].weight = 4;
    });
    const { chi2, target, penalties } = score(inputs);
    const expected = (3 * chi2[0] + chi2.reduce((a, b) => a + b)) / 5 + penalties.shift;
    expect(target).toBeCloseTo(expected, 8);
    const { problem, packed } = prepare(inputs);
    const found = (await Kernel.load(packed)).evaluate(plainSampling(inputs, problem), startOf(inputs));
    expect(found.chi2[0] / chi2[0]).toBeCloseTo(4, 1);
    expect(found.target / expected).toBeCloseTo(1, 1);
    const prediction = { intensity: [...found.intensities[0]], changes: [] };
    const { errors } = problem.constructs[0];
    expect(evidenceFor(errors, prediction).cost / evidenceFor({ ...errors, weight: 1 }, prediction).cost).toBeCloseTo(
      4,
      8,
    );
  });

  it('tells a deuterated copy from a light one', async () => {
    const kinds = async (deuteration) => {
      const inputs = await load((project) => Object.assign(project.subunits[1], { file: 'light.pdb', deuteration }));
      return identicalSubunits(inputs, geometryOf(inputs)).map(({ kind }) => kind);
    };
    expect([await kinds(0), await kinds(0.5)]).toEqual([
      [0, 0],
      [0, 1],
    ]);
  });

  it('is smeared by its wavelength spread, unless the file knows better, and resumes only with the same resolution', async () => {
    const withColumn = (width) => ({
      ...made,
      files: { ...made.files, '1.dat': made.files['1.dat'].replaceAll('\n', ` ${width}\n`) },
    });
    const spread = ({ curves }) => (curves[0].wavelengthSpread = 0.1);
    expect((await load(spread)).curves[0].resolution[0]).toBeCloseTo(0.0012 / 2.3548, 7);
    const inputs = await load(spread, withColumn(0.004));
    expect([inputs.curves[0].resolution[0], codes(inputs, 'warning')]).toEqual([0.004, ['spread-unused']]);
    const changed = await load(spread, withColumn(0.005));
    expect(() => checkResumable(newCheckpoint(inputs), changed)).toThrow(/1.dat has changed/);
  });

  it.each([
    [({ curves }) => (curves[2].d2o = 42), /curves\[3\].d2o is 42, .* not a percentage: for 42%, give 0.42/],
    [({ curves }) => (curves[2].d2o = '42%'), /for 42%, give 0.42/],
    [({ subunits }) => (subunits[1].deuteration = 75), /for 75%, give 0.75/],
    [({ curves }) => (curves[0].deuteration = [0, 75]), /for 75%, give 0.75/],
    [({ curves }) => delete curves[1].d2o, /Curve 2 \(2.dat\) is of neutrons, so it needs "d2o"/],
    [({ curves }) => delete curves[1].radiation, /has "d2o", which is for neutrons.* set "radiation" to "neutron"/],
    [({ curves }) => (curves[0].deuteration = [1]), /gives 1 deuteration, but the project has 2 subunits/],
  ])('is refused with a way out (%#)', (change, message) => expect(load(change)).rejects.toThrow(message));
});

it.each([
  [{ radiation: 'xray', weight: 1, resolution: 'file' }, { deuteration: 0 }, { exchange: 0.9 }, 1],
  [{ weight: 2 }, {}, {}, 2],
  [{ radiation: 'neutron', d2o: 0 }, {}, {}, 2],
  [{}, { deuteration: 1 }, {}, 2],
  [{}, {}, { exchange: 1 }, 2],
])('saves %j, %j and %j in format %i', (curve, subunit, solvent, version) => {
  const text = formatProject(
    parse({ curves: [{ file: 'a', ...curve }], subunits: [{ file: 'b', ...subunit }], solvent }),
  );
  expect(JSON.parse(text).formatVersion).toBe(version);
  expect(/weight|radiation|resolution|deuteration|exchange/.test(text)).toBe(version === 2);
});

it("counts flexible residues in the whole particle's match point", async () => {
  const matchPoint = async (links) => {
    const curves = [{ file: 'any.dat', unit: '1/A', radiation: 'neutron', d2o: 0 }];
    const subunits = [{ file: 'u.cif' }, { file: 'u.cif', deuteration: 0.8 }];
    return contrastsOf(await loadSample({ subunits, curves, links })).curves[0].matchPoint;
  };
  // A tail with the body's own sequence is as much again of it.
  const [even, light, heavy] = await Promise.all(
    [[], [{ from: 1, residues: SEQUENCE }], [{ from: 2, residues: SEQUENCE }]].map(matchPoint),
  );
  // The two are matched 64 points apart, and a third is a sixth less than a half.
  expect([even - light, heavy - even]).toEqual([expect.closeTo(0.107, 2), expect.closeTo(0.107, 2)]);
});

describeWithShared('KinA with Sda', () => {
  it("has SASSIE's match points for KinA and the complex, and its I(0) agree", async () => {
    const { project, read } = await openProject(shared('samples/kina-sda'));
    const inputs = await loadInputs(project, read);
    const { subunits, curves, series } = contrastsOf(inputs);
    expect(Math.abs(subunits[2].matchPoint - 0.409)).toBeLessThan(0.02);
    expect(Math.abs(curves[0].matchPoint - 0.533)).toBeLessThan(0.02);
    // The sample at 40% was more concentrated.
    expect(series[0].curves).toEqual([1, 2, 3, 5, 6, 7]);
    expect(codes(inputs, 'warning')).toEqual([]);
  });
});
