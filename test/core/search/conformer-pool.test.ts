import { expect, it } from 'vitest';
import { startOf } from '../../../core/model/inputs';
import { planned } from '../../../core/model/plan';
import { flexibleMoves } from '../../../core/search/conformer-pool';
import { geometryOf } from '../../../core/target/geometry';
import { loadSample } from '../../support/samples';

it.each([0, 1])('bends a linker about the domain that is fixed, whichever is larger (%i)', async (fixed) => {
  const subunits = ['A:1-45', 'A:51-71'].map((residues, i) => ({
    ...{ file: 'u.cif', residues },
    movement: i === fixed ? 'F' : 'N',
  }));
  const inputs = planned(await loadSample({ subunits, links: [{ from: 1, to: 2, residues: 5 }] }));
  const moves = flexibleMoves({ inputs, problem: { geometry: geometryOf(inputs) } }, startOf(inputs), true);
  expect([...new Set(moves.flatMap(({ members }) => members))]).toEqual([1 - fixed]);
});
