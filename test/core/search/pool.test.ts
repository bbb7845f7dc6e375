// What the pool is without any data.
import { expect, it } from 'vitest';
import * as L from '../../../core/backends/chains/layout';
import { pointsOf } from '../../../core/backends/reference/reference-chains';
import { mean } from '../../../core/maths/numbers';
import { distance } from '../../../core/maths/vectors';
import { rgOf } from '../../../core/search/chains/context';
import { bareSample, chainCase, SAMPLES, SYNUCLEIN } from '../../support/chains';
import { loadSample } from '../../support/samples';

it.each([30, 100, 300])(
  'gives a free chain of %i residues the Rg of disordered proteins, by Bernadó and Blackledge (2009)',
  async (count) => {
    const { problem, drawn } = await chainCase(await bareSample(SYNUCLEIN.repeat(4).slice(80, 80 + count)));
    const rg = mean((await drawn(300)).map(({ result }) => rgOf(problem, result)));
    expect(Math.abs(rg / (2.54 * count ** 0.522) - 1)).toBeLessThan(0.1);
  },
);

it('closes a loop within 2 Å, without a clash', async () => {
  const { problem, drawn } = await chainCase(await SAMPLES.ring());
  for (const { angles, result } of await drawn(32)) {
    const points = pointsOf(problem, angles);
    expect(mean(problem.skeleton.closures.map(([a, b]) => distance(points[a], points[b])))).toBeLessThan(2);
    expect(result[L.RESULT_CLASHES]).toBe(0);
  }
});

it.each([0, 1])('bends a linker about the domain that is fixed, whichever is larger (%i)', async (fixed) => {
  const subunits = ['A:1-45', 'A:51-71'].map((residues, i) => ({
    file: 'u.cif',
    residues,
    movement: i === fixed ? 'F' : 'N',
  }));
  const { problem } = await chainCase(await loadSample({ subunits, links: [{ from: 1, to: 2, residues: 5 }] }));
  const { bodies, carriers } = problem.skeleton;
  expect(bodies.filter(({ frame }) => carriers[frame] >= 0).map(({ subunit }) => subunit)).toEqual([1 - fixed]);
});
