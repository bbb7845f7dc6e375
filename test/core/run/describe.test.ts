import fc from 'fast-check';
import { expect, it } from 'vitest';
import { describeResults } from '../../../core/run/describe';
import { percent } from '../../../core/wording';
import { sampleRun } from '../report/sample-run';

function tableWith(figures) {
  const { summary } = sampleRun();
  const lines = describeResults({ ...summary, models: summary.models.map((model) => ({ ...model, ...figures })) });
  const [heading, row] = lines.slice(2).map((line) => line.split(/ {2,}/));
  return Object.fromEntries(heading.map((name, i) => [name, row[i]]));
}

it('gives the columns that a result has', () => {
  expect(Object.keys(tableWith({})).join()).toBe('Model,χ²,Target,Cluster,Found,Spread/Å,RMSD/Å,Unmet contacts');
  expect(tableWith({ probability: 0, freeEnergy: 0, interface: { score: -0.01, buriedArea: 1234.4 } })).toMatchObject({
    Probability: '<1%',
    'Interface/kT': '0.0',
    'Buried/Å²': '1234',
  });
});

it('never gives a probability as 0% or 100%', () => {
  expect([0, 0.004, 0.006, 0.5, 0.994, 0.996, 1].map(percent).join(' ')).toBe('<1% <1% 1% 50% 99% >99% >99%');
  const bounded = fc.property(fc.double({ min: 0, max: 1, noNaN: true }), (p) =>
    /^(<1|[1-9]\d?|>99)%$/.test(percent(p)),
  );
  fc.assert(bounded, { seed: 1 });
});
