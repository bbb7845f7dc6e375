import { expect, it } from 'vitest';
import { concentrationInName } from '../../../core/checks/concentrations';

it.each([
  ['series/dimer_17.4uM.dat', 0.348],
  ['lys-2p5mgml.dat', 2.5],
  ['0.5 mM.dat', 10],
  ['2mg_per_mL/run12.dat', undefined],
  ['10um.dat', undefined],
  ['150mM_NaCl_2,5mgml.dat', 2.5],
  ['hsp90_5mgml.dat', 5],
  ...['a_1mM_ATP', 'salt_150mM', '5uM_10uM', 'a_0_5mgml', '05mgml'].map((name) => [`${name}.dat`, undefined]),
])('reads %s as %s mg/mL of a 20 kDa protein', (file, expected) =>
  expect(concentrationInName(file, 20_000)).toEqual(expected && expect.closeTo(expected, 9)),
);
