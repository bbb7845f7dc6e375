// From curves that are Debye sums over known ensembles to what the reweighted pool says of them.
import { expect, it } from 'vitest';
import { mean } from '../../../core/maths/numbers';
import { gyrationRadius } from '../../../core/maths/points';
import { rgOf } from '../../../core/search/chains/context';
import { bareSample, chainCase, LINKED, SYNUCLEIN } from '../../support/chains';
import { loadSample, measured, Q } from '../../support/samples';
import { searchInMemory } from '../../support/searches';

const LONG = { ...LINKED, links: [{ from: 1, to: 2, residues: SYNUCLEIN.slice(95, 125) }] };
const linked = (settings = {}, files = {}) => loadSample({ ...LONG, ...settings }, files);
const bare = (settings = {}, files = {}) => bareSample(SYNUCLEIN.slice(70), settings, files);

/** `choose` takes the members of the ensemble from conformers of another seed, in the order of their Rg. */
async function searchedFor(load, choose) {
  const { problem, drawn, atomsAt, debyeAt } = await chainCase(await load({ search: { seed: 99 } }));
  const sorted = (await drawn(600))
    .map((one) => ({ ...one, rg: rgOf(problem, one.result) }))
    .sort((a, b) => a.rg - b.rg);
  const members = choose(sorted).map(({ angles }) => atomsAt(angles));
  const files = { 'curve.dat': measured(members.map((atoms) => [1, debyeAt(atoms, Q)])) };
  const { summary, reports } = await searchInMemory(
    await load({ curves: [{ file: 'curve.dat' }], search: { seed: 1, backend: 'cpu', states: 1, runs: 4 } }, files),
  );
  const sizes = members.map(({ xyz }) => gyrationRadius(xyz));
  expect(Math.abs(summary.distribution.rg.mean.fit / mean(sizes) - 1)).toBeLessThan(0.03);
  return { ...summary.distribution, sizes, reports, verdict: summary.verdict };
}

const every =
  (step, from = 0, to = 1) =>
  (all) =>
    all.slice(from * all.length, to * all.length).filter((_, i) => i % step === step >> 1);
const nearest = (all, rg, count) => all.toSorted((a, b) => Math.abs(a.rg - rg) - Math.abs(b.rg - rg)).slice(0, count);

it('cannot tell a free chain from one, and shows its pool filling', async () => {
  const { size, width, populations, reports, verdict } = await searchedFor(bare, every(12));
  expect([size, width, populations.length, verdict.headline]).toEqual([
    'same',
    'same',
    1,
    'The data cannot tell the sample from a free chain.',
  ]);
  expect(verdict.causes).toEqual([]);
  const shown = reports.flatMap(({ pool }) => pool ?? []);
  expect([shown[0].size < 5120, shown[0].effectiveSize, shown.at(-1).size, shown.at(-1).effectiveSize > 2000]).toEqual([
    true,
    undefined,
    5120,
    true,
  ]);
});

it('finds a disordered chain more extended than a free one', async () => {
  expect((await searchedFor(bare, every(10, 0.5))).size).toBe('extended');
});

it('tells two populations 40% apart in Rg from one between them', async () => {
  const two = await searchedFor(linked, (all) => [...nearest(all, 22, 12), ...nearest(all, 1.4 * 22, 12)]);
  expect(two.populations.map(({ rg }, k) => Math.abs(rg / two.sizes.at(-k) - 1) < 0.08)).toEqual([true, true]);
  expect(Math.abs(two.populations[0].share - 0.5)).toBeLessThan(0.1);
  const one = await searchedFor(linked, (all) => nearest(all, 1.2 * 22, 24));
  expect([one.populations.length, one.width]).toEqual([1, 'narrower']);
});
