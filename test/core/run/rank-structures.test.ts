// Finished models and their mixtures, against Debye sums.
import { expect, it } from 'vitest';
import { curveSchema, projectSchema } from '../../../core/model/settings';
import { rankingCsv, rankingRows } from '../../../core/report/ranking-table';
import { rankStructures } from '../../../core/run/rank-structures';
import { readerOf } from '../../support/curves';
import { debyeCurve, measured, ubiquitin, ubiquitins } from '../../support/samples';

const FILES = {
  'monomer.pdb': ubiquitins([0, 0, 0]),
  'dimer.pdb': ubiquitins([0, 0, 0], [27, 0, 0]),
  'moved.pdb': ubiquitins([5, 5, 5], [32, 5, 5]),
  'long.pdb': ubiquitins([0, 0, 0], [45, 0, 0]),
};
const [monomer, dimer] = await Promise.all([FILES['monomer.pdb'], FILES['dimer.pdb']].map(debyeCurve));

const rank = (parts, files = FILES, unit = '1/A') =>
  rankStructures(
    {
      files: Object.keys(files),
      curve: curveSchema.parse({ file: 'c.dat', unit }),
      solvent: projectSchema.parse({ solvent: { contrast: 0 } }).solvent,
    },
    readerOf({ ...files, 'c.dat': measured(parts) }),
  );

it('puts the true model first, with its twin, and makes no mixture of a pure sample', async () => {
  const { models, mixture, findings } = await rank([[1, dimer]]);
  expect(models.map(({ competitive }) => competitive)).toEqual([false, true, true, false]);
  expect(models.map(({ group }) => group === 1)).toEqual([false, true, true, false]);
  expect([models[1].chi2 < 1.3, mixture.needed]).toEqual([true, false]);
  expect(findings.join(' ')).toMatch(/cannot tell it from 1 other/);
});

it('gives shares of the mass, for the MODELs of one file too', async () => {
  const text = ['monomer.pdb', 'dimer.pdb', 'long.pdb']
    .map((name, i) => `MODEL        ${i + 1}\n${FILES[name]}ENDMDL\n`)
    .join('');
  // Four monomers for three dimers are 40% of the mass.
  const { models, mixture } = await rank(
    [
      [4, monomer],
      [3, dimer],
    ],
    { 'all.pdb': text },
  );
  expect(models.map(({ name }) => name)).toEqual([1, 2, 3].map((number) => `all.pdb model ${number}`));
  expect([mixture.needed, mixture.chi2 < 1.3]).toEqual([true, true]);
  [0.4, 0.6, 0].forEach((share, i) => expect(Math.abs(mixture.fractions[i] - share)).toBeLessThan(0.03));
});

const savedColumn = (ranking, name) => {
  const [heads, ...rows] = rankingCsv(rankingRows(ranking))
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => row[heads.indexOf(name)]);
};

it('saves shares only where a mixture is needed, and an Rg of the atoms that no curve changes', async () => {
  const pure = await rank([[1, dimer]]);
  const mixed = await rank(
    [
      [4, monomer],
      [3, dimer],
    ],
    { 'monomer.pdb': FILES['monomer.pdb'], 'dimer.pdb': FILES['dimer.pdb'] },
  );
  expect([savedColumn(pure, 'rank'), savedColumn(pure, 'fraction')]).toEqual([
    ['1', '2', '3', '4'],
    ['', '', '', ''],
  ]);
  expect(savedColumn(mixed, 'model')).toEqual(['"Their best mixture"', '"dimer.pdb"', '"monomer.pdb"']);
  expect(savedColumn(mixed, 'fraction').map(Number)).toEqual([1, 0.6, 0.4].map((share) => expect.closeTo(share, 1)));

  // Rg² is half the mean square distance between atoms, and the dimer adds the square of half its 27 Å.
  const points = ubiquitin.atoms.map((_, i) => ubiquitin.xyz.slice(3 * i, 3 * i + 3));
  let squares = 0;
  for (const a of points)
    for (const b of points) squares += (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
  const expected = [0, 13.5 ** 2].map((more) => expect.closeTo(Math.sqrt(squares / 2 / points.length ** 2 + more), 2));
  for (const { models } of [pure, mixed]) expect(models.slice(0, 2).map(({ atomsRg }) => atomsRg)).toEqual(expected);
});

it('keeps the unit beside one model of another size, and names one that has flown apart', async () => {
  const beside = (apart) =>
    rank([[1, monomer]], { ...FILES, 'odd.pdb': ubiquitins([0, 0, 0], [25, 0, 0], [apart, 0, 0]) }, 'auto');
  const { curve, models } = await beside(140);
  expect([curve.unit, models[0].rank]).toEqual(['1/A', 1]);
  await expect(beside(2000)).rejects.toThrow(/^odd.pdb: The particle spans/);
});
