// The ranking of made-up models, whose arrangements are points on a line.
import { expect, it } from 'vitest';
import { rankModels } from '../../../core/analysis/rank-models';
import { planned } from '../../../core/model/plan';
import { loadSample } from '../../support/samples';

const judge = {
  inputs: planned(await loadSample({ symmetry: 'P2' })),
  compare: (a, b) => ({ rmsd: Math.abs(a - b), apart: Math.abs(a - b) }),
};
const scored = (poses, target, strain = 0) => ({
  ...{ poses, target, robustTarget: target, penalties: { cross: 0 }, chains: [{ strain }] },
  curves: [{ robustChi2: target, noise: { level: 1, chi2: 1 } }],
});
const model = (poses, target, freeEnergy = 0, strain = 0) => ({
  ...{ ...scored(poses, target, strain), freeEnergy, found: 2, runs: 2, run: poses, spread: 0 },
  terms: { poses, misfit: 10 * target, penalty: 0 },
});
const rank = (kind, models, more = {}, refined = undefined) =>
  rankModels(judge, { method: { kind }, models, unbuilt: [], runs: 2, unlistedFrom: Infinity, ...more }, refined);
const column = ({ models }, name) => models.map((one) => one[name]);

/** At the default temperature, half as probable. */
const HALF = judge.inputs.parameters.probabilities.temperature * Math.LN2;
const docked = [model(0, 1.2), model(20, 1.1, HALF), model(40, 3, 10 * HALF)];
const guided = { all: docked.map(({ terms }) => terms) };

it('keeps the order of the free energies, though a later model fits better', () => {
  const ranking = rank('probability', docked, { guided });
  const [first, second, third] = column(ranking, 'probability');
  expect([first / second, first / third, first + second + third]).toEqual(
    [2, 1024, 0.995].map((one) => expect.closeTo(one)),
  );
  expect([column(ranking, 'competitive'), ranking.scatteringRivals]).toEqual([[true, true, false], [20]]);
});

it('counts the clusters that there was no time to build', () => {
  const [alone] = rank('probability', docked.slice(0, 1), { unbuilt: docked.slice(1) }).models;
  expect(alone.probability).toBeCloseTo(rank('probability', docked).models[0].probability, 12);
});

it.each([1, 9, 19])(
  'keeps the probabilities however far the links of the first are bent (%i Å), and measures from it',
  (bent) => {
    const ranking = rank('probability', docked, { guided }, scored(bent, 1));
    expect([ranking.kind, ranking.bent, ranking.models[0].target]).toEqual(['probability', bent, 1]);
    expect(ranking.models[0].probability).toBe(rank('probability', docked).models[0].probability);
    expect(column(ranking, 'fromFirst').map(({ rmsd }) => rmsd)).toEqual(
      bent === 19 ? [0, 21] : [0, 20 - bent, 40 - bent],
    );
    expect(ranking.scatteringRivals).toEqual(bent === 19 ? [] : [20 - bent]);
  },
);

it('orders one chain by its targets, with the refined conformation in place of its cluster and no broken link', () => {
  const ranking = rank('fit', [model(0, 5), model(20, 4), model(40, 3), model(60, 2, 0, 1)], {}, scored(21, 1));
  expect([column(ranking, 'poses'), column(ranking, 'cluster'), ranking.models[0].found]).toEqual([
    [21, 40, 0],
    [1, 2, 3],
    2,
  ]);
});

it('lists every classic run, and clusters and weighs them about the first as it finally is', () => {
  const runs = [model(0, 2), model(1, 2.1), model(30, 2.2)];
  expect(['cluster', 'competitive'].map((name) => column(rank('runs', runs), name))).toEqual([
    [1, 1, 2],
    [true, true, true],
  ]);
  const refined = rank('runs', runs, {}, scored(29, 1));
  expect(['cluster', 'competitive'].map((name) => column(refined, name))).toEqual([
    [1, 2, 1],
    [true, false, false],
  ]);
});
