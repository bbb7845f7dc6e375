import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readCurve } from '../../../../core/formats/curve/read-curve';
import { chooseUnit } from '../../../../core/formats/curve/unit';
import { median } from '../../../../core/maths/numbers';
import { LIMITS } from '../../../../core/model/limits';
import { bytesOf, curveText, particle, simulate } from '../../../support/curves';
import { expectResultOrRefusal, mutations } from '../../../support/damage';
import { withRemarks } from '../../../support/remarks';
import { describeWithShared, shared } from '../../../support/requirements';

const simulated = simulate((q) => 5000 * particle(25)(q), { count: 40, noise: 2 });
const ROWS = Array.from(simulated.q, (q, i) =>
  [q, simulated.intensity[i], simulated.sigma[i]].map((v) => +v.toFixed(4)),
);
const table = (line, rows = ROWS) => `${rows.map(line).join('\n')}\n`;
const plain = (rows = ROWS) => table((row) => row.join(' '), rows);
const commas = (row) => row.map((value) => String(value).replace('.', ','));
const read = (text) => withRemarks(readCurve(bytesOf(text), 'a.dat'));
const rowsOf = ({ points: { q, intensity, sigma } }) => Array.from(q, (value, i) => [value, intensity[i], sigma[i]]);
const grouped = (locale) => (row) => row.map((value) => value.toLocaleString(locale, { minimumFractionDigits: 4 }));
const withRow = (at, line, write = (row) => row.join(' ')) => table((row, i) => (i === at ? line : write(row)));

const SAME_CURVE = {
  tabs: table((row) => `${row.join('\t\t')}\t`),
  'semicolons with decimal commas': `q;I;Fehler\n${table((row) => commas(row).join(';'))}`,
  'decimal commas in one column only': table(([q, y, e]) =>
    [commas([q]), y.toExponential(), e.toExponential()].join(';'),
  ),
  'blanks with decimal commas': table((row) => commas(row).join(' ')),
  'quoted cells with decimal commas': table((row) => `"${commas(row).join('","')}"`),
  'quoted cells between blanks': table((row) => `"${row.join('" "')}"`),
  'Fortran D exponents': table((row) => row.map((value) => value.toExponential().replace('e', 'D')).join(' ')),
  'English thousands': table((row) => grouped('en')(row).join('\t')),
  'German thousands': table((row) => grouped('de')(row).join(';')),
  'French thousands': table((row) => grouped('fr')(row).join('\t')),
  'titles and empty rows': `Run 12 of 2024,,\n,,\n\n${table((row) => `${row}\n,,`)}`,
  'a title that could pass for names': `Sample x intensity\n${plain()}`,
  'a header row as wide as the data': `40 1 0\n${plain()}`,
  'comments among the rows': table((row, i) => row.join(' ') + (i % 7 === 1 ? '\n# gap 2' : i % 7 ? '' : ' # checked')),
  'a repeated heading': table((row, i) => (i % 15 ? '' : 'q I error\n') + row.join(' ')),
  'descending q': plain(ROWS.toReversed()),
  'row numbers': table((row, i) => [i + 1, ...row].join(' ')),
  'the index of pandas': `,q,I,err\n${table((row, i) => [i, ...row])}`,
  'the row names of R': `"I" "q" "sd"\n${table(([q, y, e], i) => `"${i + 1}" ${y} ${q} ${e}`)}`,
  'an empty first column': `,q,I,err\n${table((row) => `,${row}`)}`,
  'a column of text': `Sample,q,Intensity,Error\n${table((row) => `lyso 1,${row}`)}`,
  'notes beside the first rows': table((row, i) => (i < 2 ? `${row},,Rg,25.1` : row)),
  'names with units, out of order': `# sigma(I) [1/cm]  I(q) [1/cm]  q [1/A]\n${table((row) => row.toReversed().join(' '))}`,
  'a row of units below the names': `Error\tq\tIntensity\na.u.\t1/A\ta.u.\n${table(([q, y, e]) => [e, q, y].join('\t'))}`,
  'the resolution before the error': `Q dQ I dI\n${table(([q, y, e]) => [q, 0.001, y, e].join(' '))}`,
  'the fit before the error': `# q exp_intensity model_intensity error\n${table(([q, y, e]) => [q, y, y + 1, e].join(' '))}`,
  'errors named as a function of q': `# q(A-1) I(q) Sig(q) flag\n${table((row) => `${row.join(' ')} 1`)}`,
  'errors in relative units': `s,S(q),Error (rel. units)\n${table((row) => row)}`,
  'names with blanks between tabs': `Sample\tq\tI\tError\n${table((row) => `lyso 1\t${row.join('\t')}`)}`,
  'several columns of text': `Date,Sample,Buffer,q,I,Error\n${table((row) => `2024-01-05,lyso,PBS,${row}`)}`,
  'results straight after the data': `${plain()}Rg 25.1 0.2\n`,
  'remarks with punctuation between tabs': table((row) => `${row.join('\t')}\t20 °C, 5 mM; pH 7`),
  'commas and tabs': table((row) => row.join(',\t')),
  'tabs and blanks': table(([q, y, e]) => `${q}\t${y} ${e}`),
  'a title that starts with a number': `0.5 mg/ml lysozyme\n${plain()}`,
  'a table with bars': `| q | I | error |\n|---|---|---|\n${table((row) => `| ${row.join(' | ')} |`)}`,
  'ISIS text': ` A title\n\n   40    0    0    0    1   40    0\n   0   0   0   0\n 3 (F12.5,2E16.6)\n${plain()}`,
  'the text of Mantid': `# X , Y , E Distribution=true\n1\n${table((row) => row)}`,
  'the text of SasView': `<X>   <Y>   <dY>   <dX>\n${table((row) => `${row.join('  ')}  0.002`)}`,
  "NIST's six columns": `The 6 columns are | Q (1/A) | I(Q) (1/cm) | std. dev. I(Q) (1/cm) | sigmaQ | meanQ | ShadowFactor|\n${table((row) => `${row.join(' ')} 0.003 ${row[0]} 1`)}`,
  "a longer P(r) before it, as in RAW's .ift": `# R  P(R)  Error\n${'1.5 2.5 0.1\n'.repeat(100)}\n# Q  I(Q)  Error  Fit\n${table((row) => `${row.join(' ')} ${row[1]}`)}`,
  'a long extrapolation in GNOM': `  S    J EXP    ERROR    J REG    I REG\n\n${'0.001 5000\n'.repeat(60)}${table((row) => `${row.join(' ')} 1 1`)}`,
  'canSAS XML': `<SASroot><SASentry><SASdata>${table(([q, y, e]) => `<Idata><Q unit="1/A">${q}</Q><I unit="1/cm">${y}</I>\n<Idev unit="1/cm">${e}</Idev><Qdev>1</Qdev></Idata>`)}</SASdata>`,
  'sasCIF in another order': `data_x\nloop_\n${['intensity', 'intensity_su_counting', 'momentum_transfer'].map((tag) => `_sas_scan_intensity.${tag}\n`).join('')}${table(([q, y, e]) => `${y} ${e}\n${q}`)}#\n`,
};

describe('readCurve', () => {
  it.each(Object.keys(SAME_CURVE))('reads the same curve with %s', (name) => {
    const file = read(SAME_CURVE[name]);
    expect(rowsOf(file)).toEqual(ROWS);
    expect(file.warnings).toEqual([]);
  });

  it('drops and counts bad rows, and keeps negative intensities', () => {
    const file = read(`0 5 1\n${plain()}0.31 NaN 1\n0.32 1 0\n0.33 1 -1\n0.34 1e999 1\nnan nan nan\n0.35 -2 1\n`);
    expect(rowsOf(file)).toEqual([...ROWS, [0.35, -2, 1]]);
    expect(file.warnings).toEqual([
      'a.dat: 6 of 47 rows dropped: 3 with a value that is not a number, 1 with q ≤ 0 and 2 with an error ≤ 0.',
    ]);
  });

  it.each([0, 1, 2, 20, 38, 39].flatMap((at) => ['Q 12.5', 'Q oops 3', 'Q'].map((line) => [at, line])))(
    'counts row %i when it is broken as "%s", and shifts no column',
    (at, line) => {
      const file = read(withRow(at, line.replace('Q', ROWS[at][0])));
      expect(rowsOf(file)).toEqual(ROWS.toSpliced(at, 1));
      expect(file.warnings.join()).toContain(
        `1 of 40 rows dropped: 1 incomplete or unreadable (the first on line ${at + 1})`,
      );
    },
  );

  it('reads across a long stretch of empty cells', () => {
    const file = read(table((row, i) => (i >= 10 && i < 28 ? `${row[0]},,` : row)));
    expect(rowsOf(file)).toEqual(ROWS.toSpliced(10, 18));
    expect(file.rows).toBe(40);
  });

  it('converts variances and relative errors', () => {
    const variances = read(`q,I,variance\n${table(([q, y, e]) => [q, y, e * e])}`);
    const relative = read(`q,I,error (%)\n${table(([q, y, e]) => [q, y, (100 * e) / Math.abs(y)])}`);
    for (const file of [variances, relative]) file.points.sigma.forEach((e, i) => expect(e).toBeCloseTo(ROWS[i][2], 8));
  });

  it('estimates missing errors near the true noise, and says so', () => {
    const truth = simulate(particle(25), { count: 1000, noise: 0.05 });
    const { points, errorsEstimated, warnings } = read(curveText(truth).replace(/ \S+$/gm, ''));
    expect(median(points.sigma.map((e, i) => e / truth.sigma[i]))).toBeCloseTo(1, 0.7);
    expect(errorsEstimated).toBe(true);
    expect(warnings.join()).toMatch(/scatter of neighbouring points.*only relative/);
  });

  it('drops the rows that an old .fit file has for the model alone', () => {
    const file = read(`0.002 0 5000\n0.004 0 4990\n${table(([q, y]) => `${q} ${y} ${y}`)}`);
    expect([...file.points.q]).toEqual(ROWS.map(([q]) => q));
  });

  it.each([
    ['zeros', ([q, y]) => `${q} ${y} 0`],
    ['the fit of an old .fit file', ([q, y]) => `${q} ${y} ${1.01 * y}`],
    ['a poor fit', ([q]) => `${q} ${5000 * particle(25)(q)} ${5000 * particle(21)(q) + 20}`],
    ['a second curve', ([q, y]) => `${q} ${y} ${3 * y}`],
  ])('does not take %s for errors', (_, line) => {
    expect(read(table(line))).toMatchObject({ errorsEstimated: true, rows: 40 });
  });

  it.each([
    [
      'the roots of intensities below 1',
      { ...simulate(particle(25)), sigma: simulate(particle(25), { noise: 1 }).sigma },
    ],
    ['on another scale', { ...simulated, sigma: simulated.sigma.map((value) => 50 * value) }],
  ])('takes errors as large as the intensities for errors: %s', (_, curve) => {
    const { points, warnings } = read(curveText(curve));
    expect(points.sigma).toEqual(curve.sigma);
    expect(warnings.join()).toMatch(/column 3 is read as errors, though/);
  });

  it.each([
    [`${plain()}Second sample\n${plain()}`, /more than one table. Lines 1 to 40 are read/],
    [plain() + plain(ROWS.map(([q, y, e]) => [q + 0.001, y, e])), /q starts again/],
    [`q,I1,err1,I2,err2\n${table((row) => [...row, 1, 1])}`, /several columns of intensity/],
    [table(([q, y]) => `${q} ${y} 1`), /every error is 1/],
  ])('warns of a doubtful reading (%#)', (text, warning) => expect(read(text).warnings.join()).toMatch(warning));

  it.each([
    [table(([q, y, e]) => `${y} ${q} ${e}`), /column 1 is not in order.*column 2 is/],
    [`2theta I sigma\n${plain()}`, /"2theta" is an angle/],
    [`q,log(I),error\n${table((row) => row)}`, /"log\(I\)" is not plain/],
    [withRow(3, '0,03;1.234;0,5', (row) => commas(row).join(';')), /line 4: .*1\.234 could mark decimals or thousands/],
    [table(([, y, e], i) => `${i + 1} ${y} ${e}`), /whole numbers, such as channels/],
    ['q I error\n', /holds no scattering curve/],
    [table((_, i) => `ATOM ${i} CA GLY ${i} 1.0 2.0 3.0 1.0 20.0`), /holds no scattering curve/],
    [table(([q]) => `${q} -1 1`), /no positive intensity/],
    ['0.1 1 1\n'.repeat(LIMITS.points + 1), /limit of 100000 points/],
  ])('refuses what it cannot read for sure (%#)', (text, message) => expect(() => read(text)).toThrow(message));

  it('reads back any numbers exactly', () => {
    const size = fc.double({ min: 1e-20, max: 1e20, noNaN: true });
    const rows = fc.array(fc.tuple(fc.double({ min: 0, max: 0.9, noNaN: true }), size, size), {
      minLength: 3,
      maxLength: 30,
    });
    const roundTrip = fc.property(rows, fc.constantFrom(' ', '\t', ',', ';', ' , '), (values, separator) => {
      const sorted = values.map(([jitter, y, e], i) => [(1 + i + jitter) / 100, y, e]);
      const text = table((row) => row.map((value) => value.toExponential()).join(separator), sorted);
      expect(rowsOf(read(`q I error\n${text}`))).toEqual(sorted);
    });
    fc.assert(roundTrip, { seed: 1, numRuns: 200 });
  });

  it('gives sound points or a UserError for a damaged file', () => {
    const files = fc.constantFrom(...Object.values(SAME_CURVE)).chain((text) => mutations(bytesOf(text)));
    fc.assert(fc.property(files, checkDamaged), { seed: 1, numRuns: 1500 });
  });
});

function checkDamaged(bytes) {
  expectResultOrRefusal(() => {
    const file = readCurve(bytes, 'a.dat');
    const sound = (row, i, rows) =>
      row.every(Number.isFinite) && row[0] > 0 && row[2] > 0 && (!i || row[0] >= rows[i - 1][0]);
    expect(rowsOf(file).every(sound)).toBe(true);
    expect(JSON.stringify(chooseUnit(file, 'auto', 'a.dat'))).not.toMatch(/NaN|Infinity|undefined/);
  });
}

describeWithShared('curves as users bring them', () => {
  const bytes = (name) => readFileSync(shared('curves', name));
  const expected = () =>
    String(bytes('EXPECTED.tsv'))
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split('\t'));

  it('reads each as EXPECTED.tsv says', () => {
    expect(expected().length).toBeGreaterThan(20);
    for (const [name, rows, usable, first, last, unit, basis, negative] of expected()) {
      const file = readCurve(bytes(name), name);
      const [{ q, intensity }, choice] = [file.points, chooseUnit(file, 'auto', name)];
      const found = [file.rows, q.length, choice.unit, intensity.filter((value) => value < 0).length];
      expect(found, name).toEqual([+rows, +usable, unit, +negative]);
      expect(q[0] / first, name).toBeCloseTo(1, 5);
      expect(q.at(-1) / last, name).toBeCloseTo(1, 5);
      if (basis === 'stated') expect(choice.reason, name).toMatch(/^stated/);
    }
  });

  it('survives damage to any of them', () => {
    const files = fc.constantFrom(...expected().map(([name]) => name)).chain((name) => mutations(bytes(name)));
    fc.assert(fc.property(files, checkDamaged), { seed: 2, numRuns: 150 });
  });
});

it("names CORAL's configuration when it is given as a curve", () => {
  const text = 'NTER 12\nfirst.pdb\nLINK 20\nsecond.pdb\nCTER 8\n';
  expect(() => readCurve(new TextEncoder().encode(text), 'model.con')).toThrow(/model.con looks like .*CORAL/);
});
