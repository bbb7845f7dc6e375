import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Timetable } from '../../../core/run/timetable';

const plans = fc.record({
  sampler: fc.record({ kind: fc.constantFrom('population', 'none') }),
  states: fc.record({ kind: fc.constantFrom('rigid', 'fitted') }),
});

it('keeps stages that would never end within the budget, but for two seconds, and gives each some of it', () => {
  fc.assert(
    fc.property(plans, fc.integer({ min: 1, max: 5000 }), fc.nat(75), (plan, budget, preparing) => {
      const spent = { prepare: (preparing / 100) * budget };
      const timetable = new Timetable(plan, spent, budget);
      for (const stage of timetable.stages.filter((one) => ['sample', 'polish', 'build', 'states'].includes(one))) {
        spent[stage] = Math.max(0, timetable.allowance(stage));
        if (budget >= 20) expect(spent[stage]).toBeGreaterThan(0);
      }
      expect(timetable.seconds).toBeLessThanOrEqual(budget + 2);
      if (plan.sampler.kind !== 'none') expect(timetable.seconds).toBeGreaterThan(0.7 * budget);
    }),
    { seed: 1 },
  );
});

it('runs from 0 to 1 over all the stages, without a step back', () => {
  fc.assert(
    fc.property(plans, (plan) => {
      const timetable = new Timetable(plan, {});
      const fractions = timetable.stages.flatMap((stage) =>
        [0, 0.5, 1].map((part) => timetable.estimate(stage, part).fraction),
      );
      expect([fractions[0], fractions.at(-1)]).toEqual([expect.closeTo(0, 9), 1]);
      fractions.slice(1).forEach((fraction, k) => expect(fraction).toBeGreaterThanOrEqual(fractions[k] - 1e-9));
    }),
    { seed: 1 },
  );
});

it('expects the time that the states take while it still samples', () => {
  const left = (kind) =>
    new Timetable({ sampler: {}, states: { kind } }, { prepare: 1, sample: 9 }).estimate('sample', 0.9).secondsLeft;
  expect([left('rigid') < 10, left('fitted') > 30]).toEqual([true, true]);
});

it('ends the preparing with the budget, unless there are runs to go on from', () => {
  const allowance = (spent) =>
    new Timetable({ sampler: {}, states: { kind: 'rigid' } }, spent, 60).allowance('prepare');
  expect([allowance({}), allowance({ sample: 20 })]).toEqual([60, Infinity]);
});
