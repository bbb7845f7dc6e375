import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { latestOnly } from '../../../renderer/workers/latest-only';
import { recogniseFile } from '../../../core/formats/recognise-file';
import { readCurve } from '../../../core/formats/curve/read-curve';
import { bytesOf, curveText, gaussians, particle, simulate } from '../../support/curves';
import { withRemarks } from '../../support/remarks';
import { describeWithShared, shared } from '../../support/requirements';

const table = (row, count = 60) => Array.from({ length: count }, (_, i) => `${row(i).join(' ')}\n`).join('');
const recognised = (content) => recogniseFile('a', typeof content === 'string' ? bytesOf(content) : content).kind;
const noise = gaussians(1);

describe('a table of numbers', () => {
  it.each([
    ['without errors', curveText(simulate(particle(20))).replace(/ \S+$/gm, '')],
    ['in 1/nm, out to wide angles', curveText(simulate(particle(20), { to: 2.5 }), 10)],
    ['flat, as at a match point', curveText(simulate(() => 0.5))],
    ['rising, under the names of q and I', `q I\n${table((i) => [0.01 * (i + 1), i + 1])}`],
    ...['MTZ bound', '  RECORD 5'].map((title) => [
      `under "${title}"`,
      `${title}\n${curveText(simulate(particle(20)))}`,
    ]),
    ['under a header about time and temperature', `Time 20 s\n${curveText(simulate(particle(20)))}`],
  ])('is a curve %s', (_, text) => expect(recognised(text)).toBe('curve'));

  it.each([
    ['a spectrum', table((i) => [190.5 + i, 100 / (i + 1)]), /runs from 191 to 250, which is no range of q/],
    ['a trajectory', table((i) => [0.1 * (i + 1), 2 - Math.exp(-i / 9) + 0.02 * noise()]), /does not fall/],
    ["GROMACS's plot", `@ xaxis label "Time (ns)"\n${table((i) => [0.1 * (i + 1), 9 / (i + 3)])}`, /"Time \(ns\)"/],
    ['light scattering', `Lag time (s)\tg2\n${table((i) => [1e-6 * 1.2 ** i, 1 + 0.9 ** i])}`, /"Lag time \(s\)"/],
    ['a chromatogram', `ml,mAU\n${table((i) => [`${0.4 * i},`, 50 * 0.9 ** i])}`, /first column is "ml"/],
    ['pairs of residues', table((i) => [((i * 37) % 91) + 1, ((i * 53) % 83) + 1, 0.5 + i / 100]), /cross-links/],
    ['a few whole numbers', table((i) => [3 * i + 1, 7.5 - i], 5), /whole numbers/],
  ])('is no curve where it is %s', (_, text, cause) => {
    const outcome = (() => {
      try {
        return recognised(text);
      } catch (error) {
        return error.message;
      }
    })();
    expect(outcome).toMatch(cause);
  });

  it('may hold several curves side by side, each with or without its errors', () => {
    const [a, b, c] = [1, 2, 3].map((seed) => simulate(particle(20), { count: 60, seed }));
    const read = (row) => withRemarks(readCurve(bytesOf(table((i) => [a.q[i], ...row(i)])), 'a.dat'));
    const pairs = read((i) => [a.intensity[i], a.sigma[i], 0.6 * b.intensity[i], b.sigma[i]]);
    expect([pairs.points.sigma, pairs.warnings]).toEqual([a.sigma, [expect.stringContaining('holds 2 curves')]]);
    const bare = read((i) => [a.intensity[i], 0.5 * b.intensity[i], 0.4 * c.intensity[i]]);
    expect([bare.errorsEstimated, bare.warnings[0]]).toEqual([true, expect.stringContaining('holds 3 curves')]);
    const fit = (i) => particle(20)(a.q[i]);
    expect(read((i) => [a.intensity[i], a.sigma[i], fit(i), a.intensity[i] - fit(i)]).warnings).toEqual([]);
  });
});

it.each([
  ['<!DOCTYPE html>\n<html><body>404</body></html>', /a web page/],
  [
    'Protein\n    2\n    1MET      N    1   2.734   2.443   0.261\n    1MET     CA    2   2.627   2.541   0.284\n 5 5 5\n',
    /\.gro/,
  ],
  ['3\nwater\nO 0.000 0.000 0.117\nH 0.000 0.757 -0.469\nH 0.000 -0.757 -0.469\n', /XYZ/],
  [
    `title\n   40\n${'  27.3400000  24.4300000   2.6140000  26.2660000  25.4130000   2.8420000\n'.repeat(20)}`,
    /AMBER coord/,
  ],
  ['PSF EXT\n\n 1 !NTITLE\n', /CHARMM topology/],
  ['@<TRIPOS>MOLECULE\nATP\n', /MOL2/],
  ['data_r1ubisf\nloop_\n_refln.index_h\n_refln.index_k\n1 2\n', /structure factors/],
  ['data_ATP\n#\n_chem_comp.id ATP\n', /holds no atoms/],
  ['{"name": "x", "seeds": [1, 2, 3]}', /is JSON of a kind that is not read/],
  [Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0), /a picture/],
  [Uint8Array.of(0x80, 4, 0x95, 1, 0, 0), /pickle/],
  [Uint8Array.of(84, 0, 0, 0, ...bytesOf('CORD'), 1, 0), /a trajectory/],
  [' \n', /is empty/],
])('says what a file of no use looks like (%#)', (content, cause) => expect(() => recognised(content)).toThrow(cause));

describeWithShared('telling dropped files apart by content alone', () => {
  const kindOf = (path) => recogniseFile('file', readFileSync(shared(path))).kind;

  it.each([
    ['curves', 'curve'],
    ['structures', 'structure'],
  ])('knows all the %s', (folder, kind) => {
    const files = readdirSync(shared(folder)).filter((name) => !/^(EXPECTED|SOURCES)/.test(name));
    expect(files.length).toBeGreaterThan(5);
    expect(files.filter((name) => kindOf(`${folder}/${name}`) !== kind)).toEqual([]);
  });

  it('knows contacts and amplitudes, and refuses prose', () => {
    expect(['cases/lar/contacts.cnd', 'crysol/md_0_100.alm'].map(kindOf)).toEqual(['contacts', 'amplitudes']);
    expect(() => kindOf('style.md')).toThrow('Nor is it a structure');
  });
});

it('passes over calls that a newer one has overtaken, and outlives a failure', async () => {
  const started = [];
  const call = latestOnly(async (number) => {
    started.push(number);
    if (number === 3) throw new Error('failed');
    return 10 * number;
  });
  const results = await Promise.allSettled([call(1), call(2), call(3)]);
  expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'fulfilled', 'rejected']);
  expect([await call(4), started]).toEqual([{ value: 40 }, [3, 4]]);
});
