import { expect, it } from 'vitest';
import { noteOf, warningOf } from '../../../core/model/diagnostics';
import { alikeNotes, d2oInNames } from '../../../renderer/setup/series';

it.each([
  [
    ['inputs/d2o-0.dat', 'd2o-42.dat', 'd2o-100.dat'],
    [0, 0.42, 1],
  ],
  [
    ['kinA_H2O.dat', 'kinA_40pcD2O.dat', 'kinA_12p5%_D2O.txt', 'saxs.dat'],
    [0, 0.4, 0.125, undefined],
  ],
  [
    ['D2O_0.4.dat', 'D2O_1.dat'],
    [0.4, 1],
  ],
  // Which number is the solvent, a run's number, a concentration, and a share of light water.
  [
    ['40_D2O_20.dat', 'D2O_12345.dat', 'D2O_2.5mgml.dat', '60_H2O.dat'],
    [undefined, undefined, undefined, undefined],
  ],
])('reads the D2O in %j', (names, fractions) => expect(d2oInNames(names)).toEqual(fractions));

it('gathers notes that differ only in their numbers, but no other unit and no warning', () => {
  const of = (make, unit, curve) =>
    make('unit-chosen', {
      path: ['curves', curve, 'unit'],
      file: `${curve}.dat`,
      unit,
      reason: `inferred: q runs to ${curve}`,
    });
  const notes = ['1/A', '1/A', '1/nm', '1/A'].map((unit, curve) => of(noteOf, unit, curve));
  const warnings = [0, 1, 2].map((curve) => of(warningOf, '1/A', curve));
  expect(alikeNotes([...notes, ...warnings])).toEqual([[notes[0], notes[1], notes[3]]]);
});
