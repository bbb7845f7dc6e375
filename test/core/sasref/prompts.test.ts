// Each answer changes the outcome as the manual says.
import { EigenvalueDecomposition } from 'ml-matrix';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { curveText, simulate } from '../../support/curves';
import { answers, apart, CENTRES, closest, echoed, FIXED, readFit, THOROUGH, workbench } from './support';

const { path, put, talk, run, truth } = workbench();
const ORIGIN = [0, 0, 0];
const VAGUE = [{ file: 'vague' }];
const withB = (b) => [FIXED[0], { file: 'b', ...b }];
const expectNear = (a, b, within = 0.002) => expect(apart(a, b)).toBeLessThan(within);
const arm = ({ atoms }, to = 33) => atoms[to].map((value, axis) => value - atoms[0][axis]);
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The variances along the principal axes, least first, and the Z component of the longest axis. */
function momentsOf(copies) {
  const atoms = copies.flatMap((copy) => copy.atoms);
  const mean = (value) => atoms.reduce((sum, atom) => sum + value(atom), 0) / atoms.length;
  const covariance = [0, 1, 2].map((i) =>
    [0, 1, 2].map((k) => mean((p) => p[i] * p[k]) - mean((p) => p[i]) * mean((p) => p[k])),
  );
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(covariance, { assumeSymmetric: true });
  const centre = [0, 1, 2].map((i) => mean((p) => p[i]));
  return { variances: realEigenvalues, longAlongZ: Math.abs(eigenvectorMatrix.get(2, 2)), centre };
}

describe('the opening prompts', () => {
  it('User mode asks fewer questions, and its defaults are those of Expert mode', async () => {
    const subunit = (name) => [name, '', '', '', '', '', '', ''];
    const user = await talk([
      '',
      'user',
      '',
      '2',
      '',
      '',
      '',
      'complex',
      '',
      '',
      ...subunit('a'),
      ...subunit('b'),
      '',
      '',
    ]);
    await talk(answers({ schedule: { factor: '', iterations: '', least: '', steps: '' } }));
    expect(readFileSync(path('user.pdb'), 'utf8')).toBe(readFileSync(path('out.pdb'), 'utf8'));
    expect(user).not.toMatch(/Kratky|Spatial step|Angular step|Cross penalty weight/);
    const labels = ['Initial annealing temperature', 'Annealing schedule factor', 'Max # of iterations at each T'];
    labels.push('Max # of successes at each T', 'Min # of successes to continue', 'Max # of annealing steps');
    expect(labels.map((label) => echoed(user, label))).toEqual([10, 0.9, 10000, 1000, 100, 100]);
  });

  it('the log file name is the prefix of every file, and the description is kept', async () => {
    mkdirSync(path('my results'));
    const screen = await talk(answers({ prefix: 'my results/first try.log', description: 'Two bundles' }));
    for (const ending of ['.pdb', '-1.fit', '.project.json'])
      expect(existsSync(path(`my results/first try${ending}`))).toBe(true);
    expect(readFileSync(path('my results/first try.log'), 'utf8')).toBe(screen);
    expect(screen).toContain('Two bundles');
    expect(readFileSync(path('my results/first try.pdb'), 'utf8')).toContain('Description: Two bundles');
  });

  it.each([
    ['p3', 1, 3],
    ['P222', 2, 8],
    ['p32', 1, 6],
  ])('%s with %i subunits gives %i copies', async (symmetry, count, total) => {
    const subunits = [{ file: 'a', at: [15, 9, 7], move: 'F' }, { file: 'b' }].slice(0, count);
    const { copies } = await run({ symmetry, subunits, schedule: { steps: 1, iterations: 20 } });
    expect(copies).toHaveLength(total);
    const turn = (2 * Math.PI) / Number(symmetry[1]);
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    expectNear(copies[1].centre, [15 * cos - 9 * sin, 15 * sin + 9 * cos, 7]);
    if (symmetry !== 'p3')
      expect(
        closest(
          [[-15, 9, -7]],
          copies.map(({ centre }) => centre),
        ),
      ).toBeLessThan(0.002);
  });
});

describe('the prompts of a curve', () => {
  it('each curve is fitted by its own construct, and has its own .fit', async () => {
    const curves = (range) => [{ file: 'complex' }, { file: 'a', range }];
    const right = await run({ curves: curves('1 1'), subunits: FIXED });
    expect(readFit(path('out-2.fit')).chi2).toBeCloseTo(right.last.chi[1] ** 2, 3);
    expect(Math.max(...right.last.chi)).toBeLessThan(1.2);
    const wrong = await run({ curves: curves('2,2'), subunits: FIXED });
    expect(wrong.last.chi[0]).toBe(right.last.chi[0]);
    expect(wrong.last.chi[1]).toBeGreaterThan(3);
  });

  it.each([
    [2, 10],
    [3, 1 / (2 * Math.PI)],
    [4, 10 / (2 * Math.PI)],
  ])('angular unit %i is converted', async (unit, factor) => {
    put('other.dat', curveText(simulate(truth.complex, { count: 100 }), factor));
    const { fit } = await run({ curves: [{ file: 'other', unit }], subunits: FIXED });
    expect(fit.rows.at(-1)[0]).toBeCloseTo(0.3, 9);
    expect(fit.chi2).toBeCloseTo((await run({ subunits: FIXED })).fit.chi2, 6);
  });

  it('the fitting range is a fraction of the largest s, and all of a long curve by default', async () => {
    const half = await run({ curves: [{ fraction: 0.5 }], subunits: FIXED });
    expect(half.fit.rows.map(([q]) => q <= 0.15)).toEqual(new Array(48).fill(true));
    put('long.dat', curveText(simulate((q) => truth.complex(Math.min(q, 0.4)), { to: 0.7 })));
    expect((await run({ curves: [{ file: 'long' }], subunits: FIXED })).fit.rows).toHaveLength(200);
  });

  it('no constant is fitted', async () => {
    put('raised.dat', curveText(simulate((q) => truth.complex(q) + 0.02, { count: 100 })));
    expect((await run({ curves: [{ file: 'raised' }], subunits: FIXED })).fit.chi2).toBeGreaterThan(20);
  });
});

describe('the prompts of a subunit', () => {
  it.each([
    ['alpha', [90, 0, 0], ([x, y, z]) => [y, -x, z]],
    ['beta', [0, 90, 0], ([x, y, z]) => [-z, y, x]],
    ['gamma, which comes first', [0, 90, 90], ([x, y, z]) => [-z, -x, y]],
  ])('turns by %s', async (_, euler, turned) => {
    const plain = (await run({ subunits: FIXED })).copies[1];
    const { copies } = await run({ subunits: withB({ euler, move: 'F' }) });
    expectNear(arm(copies[1]), turned(arm(plain)), 0.004);
    expectNear(copies[1].centre, CENTRES.b);
  });

  it('a shift places the centre, and a blank one leaves it as in the file', async () => {
    const { copies, screen } = await run({ subunits: withB({ at: [30, '', -5], move: 'F' }) });
    expectNear(copies[0].centre, CENTRES.a);
    expectNear(copies[1].centre, [30, CENTRES.b[1], -5]);
    expectNear(copies[1].old, CENTRES.b);
    expect(screen).toMatch(/Current subunit: +140 atoms read, center at +14.00 +4.00 +2.00/);
  });

  it.each(['F', 'yes'])('%s fixes a subunit while No frees the other', async (move) => {
    const subunits = [
      { file: 'a', at: [0, 9, 0], euler: [10, 20, 30], move },
      { file: 'b', at: ORIGIN, move: 'No' },
    ];
    const { copies } = await run({ subunits });
    expectNear(copies[0].centre, [0, 9, 0]);
    expectNear(copies[0].euler, [10, 20, 30]);
    expect(apart(copies[1].centre, ORIGIN)).toBeGreaterThan(5);
  });

  it.each([
    ['x', [1, 0, 0]],
    ['Y', [0, 1, 0]],
    ['Z', [0, 0, 1]],
    ['d', [1, 1, 1].map((value) => value / Math.sqrt(3))],
  ])('%s allows only shifts along that axis and turns about it', async (move, axis) => {
    const before = (await run({ subunits: FIXED })).copies[1];
    const after = (await run({ subunits: withB({ at: CENTRES.a, move }) })).copies[1];
    const shift = after.centre.map((value, i) => value - CENTRES.a[i]);
    expect(Math.abs(dot(shift, axis))).toBeGreaterThan(5);
    expectNear(
      shift,
      axis.map((value) => value * dot(shift, axis)),
      0.01,
    );
    for (const atom of [33, 100]) expect(dot(arm(after, atom), axis)).toBeCloseTo(dot(arm(before, atom), axis), 2);
    expect(apart(arm(after, 100), arm(before, 100))).toBeGreaterThan(0.05);
  });

  it('a zero angular step keeps the orientation, and a zero spatial step the centre', async () => {
    const start = { at: [5, 8, 0], euler: [40, 50, 60] };
    const [, slid] = (await run({ subunits: withB({ ...start, angular: 0 }) })).copies;
    expectNear(slid.euler, start.euler, 0.01);
    expect(apart(slid.centre, start.at)).toBeGreaterThan(2);
    const [, turned] = (await run({ subunits: withB({ ...start, spatial: 0 }) })).copies;
    expectNear(turned.centre, start.at, 0.01);
    expect(apart(turned.euler, start.euler)).toBeGreaterThan(5);
  });

  it('the steps bound each mutation', async () => {
    const subunits = withB({ at: [2, 5, 0], euler: [0, 90, 0], spatial: 0.01, angular: 0.02 });
    const [, { centre, euler }] = (await run({ subunits, schedule: { steps: 1, iterations: 100 } })).copies;
    expect(apart(centre, [2, 5, 0])).toBeGreaterThan(0);
    expectNear(centre, [2, 5, 0], 1);
    expectNear([euler[1]], [90], 2);
  });
});

describe('the prompts of the penalties', () => {
  const contactOf = ({ copies: [a, b] }) => closest(a.atoms, b.atoms);

  it('the cross weight keeps subunits out of each other, when the data ask for less room', async () => {
    const settings = { curves: [{ file: 'a' }], subunits: withB({}), schedule: THOROUGH };
    const clashesOf = ({ copies: [a, b] }) => b.atoms.filter((atom) => closest([atom], a.atoms) < 2).length;
    const [loose, strict] = [await run({ ...settings, cross: 0 }), await run({ ...settings, cross: 1e5 })];
    expect(clashesOf(loose)).toBeGreaterThan(40);
    expect(clashesOf(strict)).toBeLessThan(clashesOf(loose) / 3);
  });

  it('the disconnectivity weight brings subunits together', async () => {
    const settings = { curves: VAGUE, subunits: withB({ at: [60, 0, 0] }) };
    const schedule = { temperature: 0.01, iterations: 1500 };
    expect(contactOf(await run({ ...settings, schedule }))).toBeLessThan(6);
    const stuck = await run({ ...settings, subunits: withB({ at: [60, 0, 0], move: 'F' }), disconnectivity: 3 });
    expect(stuck.last.penalty).toBeCloseTo(3 * echoed(stuck.screen, 'Discontiguity value'), 2);
    expect(stuck.last.penalty).toBeGreaterThan(3 * Math.LN2);
    expect((await run({ ...settings, disconnectivity: 0, schedule })).steps[0].penalty).toBe(0);
  });

  it('a contact is met, unless its weight is 0', async () => {
    put('far end.cnd', 'dist 7\n1 1 1 2 0 0\n');
    const gapOf = ({ copies: [a, b] }) => apart(a.trace[0], b.trace.at(-1));
    const settings = { subunits: withB({}), schedule: THOROUGH };
    const start = gapOf(await run({ subunits: FIXED }));
    const held = await run({ ...settings, curves: VAGUE, contacts: ['far end', ''] });
    expect(echoed(held.screen, 'Contacts conditions penalty')).toBeCloseTo(start - 7, 1);
    expect(held.screen).toMatch(/subunit # +2, Residues from CA +ALA A +143 to CA +ALA A +143/);
    expect(gapOf(held)).toBeLessThan(7.1);
    expect(gapOf(await run({ ...settings, contacts: ['far end', 0] }))).toBeGreaterThan(10);
  });

  it('prolate and oblate give those shapes, as strongly as their weight says', async () => {
    const settings = { curves: VAGUE, subunits: [{ file: 'a' }, { file: 'a' }, { file: 'b' }], schedule: THOROUGH };
    const skewOf = async (shape) => {
      const [least, middle, most] = momentsOf((await run({ ...settings, shape })).copies).variances;
      return (most - middle - (middle - least)) / (least + middle + most);
    };
    expect(await skewOf(['p', ''])).toBeGreaterThan(0.05);
    expect(await skewOf(['OBLATE', ''])).toBeLessThan(-0.05);
    const penaltyOf = async (weight) => (await run({ subunits: FIXED, cross: 0, shape: ['O', weight] })).last.penalty;
    expect(await penaltyOf(1)).toBeGreaterThan(5);
    expect(await penaltyOf(3)).toBeCloseTo(3 * (await penaltyOf(1)), 3);
    expect(await penaltyOf(0)).toBe(0);
  });

  it('in P2, the long axis lies along Z or across it', async () => {
    const settings = { symmetry: 'P2', curves: VAGUE, subunits: [{ file: 'a', at: ORIGIN }], schedule: THOROUGH };
    const axisOf = async (way) => momentsOf((await run({ ...settings, shape: ['P', '', way] })).copies).longAlongZ;
    expect(await axisOf('L')).toBeGreaterThan(0.99);
    expect(await axisOf('across')).toBeLessThan(0.01);
  });

  it('the shift weight brings the complex to the origin', async () => {
    const subunits = Object.entries(CENTRES).map(([file, [x, y, z]]) => ({ file, at: [x, y + 60, z] }));
    const offsetOf = async (shift) =>
      apart(momentsOf((await run({ subunits, shift, schedule: THOROUGH })).copies).centre, ORIGIN);
    expect(await offsetOf(1000)).toBeLessThan(2);
    expect(await offsetOf(0)).toBeGreaterThan(20);
  });
});

describe('the prompts of the schedule', () => {
  const stepsOf = async (schedule) => (await run({ schedule })).steps;

  it('the temperature starts and falls as given, for at most so many steps, and sets the acceptance', async () => {
    const steps = await stepsOf({ temperature: '2D6', factor: '0,001', steps: 4 });
    expect(steps.map(({ j, T }) => [j, T])).toEqual([1, 2, 3, 4].map((j) => [j, [2e6, 2e3, 2, 0.002][j - 1]]));
    expect(steps[0].successes).toBeGreaterThan(390);
    expect(steps[3].successes).toBeLessThan(100);
  });

  it('a step ends at the most iterations or the most successes', async () => {
    expect((await stepsOf({ iterations: 70 })).map(({ evaluations }) => evaluations)).toEqual([70, 140, 210]);
    const steps = await stepsOf({ iterations: 5000, most: 9 });
    expect(steps.map(({ successes }) => successes)).toEqual([9, 9, 9]);
    expect(steps[2].evaluations).toBeLessThan(5000);
  });

  it('the run ends after the first step with too few successes', async () => {
    const successes = (await stepsOf({ temperature: 1000, least: 60, steps: 50 })).map((step) => step.successes);
    expect(successes.length).toBeGreaterThan(2);
    expect(successes.findIndex((count) => count < 60)).toBe(successes.length - 1);
  });
});
