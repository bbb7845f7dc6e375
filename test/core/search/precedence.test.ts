import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DEFAULT_PARAMETERS } from '../../../core/model/parameters';
import { inPrecedence } from '../../../core/search/precedence';

const { fitsAsWell } = DEFAULT_PARAMETERS.probabilities;
const { mostExcusedMisfit } = DEFAULT_PARAMETERS.polish;
const model = (freeEnergy, misfit, broken = []) => ({ freeEnergy, misfit, broken });
const orderOf = (...models) => {
  const energies = inPrecedence(DEFAULT_PARAMETERS, models);
  return [...models.keys()].sort((a, b) => energies[a] - energies[b]);
};
const anyModels = fc.array(fc.record({ freeEnergy: fc.nat(60), misfit: fc.nat(40), broken: fc.subarray([0, 1, 2]) }), {
  minLength: 1,
  maxLength: 12,
});

it('lets the score decide among models that fit about alike, and changes none of their energies', () => {
  expect(inPrecedence(DEFAULT_PARAMETERS, [model(0, 18), model(5, 10), model(40, 12)])).toEqual([0, 5, 40]);
});

it('puts a far better fit first, however far behind its score leaves it, and keeps the order of the rest', () => {
  expect(orderOf(model(0, 40), model(3, 41), model(50, 10), model(90, 9))).toEqual([2, 0, 1, 3]);
});

it('lets a model that breaks a contact lead only where it fits better than all that keep it', () => {
  expect(orderOf(model(0, 10, [1]), model(30, 11))).toEqual([1, 0]);
  expect(orderOf(model(0, 10, [1]), model(30, 20))).toEqual([0, 1]);
});

it('never puts a model before one that keeps more contacts and fits as well, nor first where another fits far better', () => {
  fc.assert(
    fc.property(anyModels, (models) => {
      const ranked = orderOf(...models).map((i) => models[i]);
      ranked.forEach((ahead, place) => {
        for (const { broken, misfit } of ranked.slice(place + 1)) {
          if (!broken.every((contact) => ahead.broken.includes(contact))) continue;
          if (broken.length < ahead.broken.length) expect(misfit).toBeGreaterThan(ahead.misfit + fitsAsWell);
          if (place === 0) expect(misfit).toBeGreaterThanOrEqual(ahead.misfit - mostExcusedMisfit);
        }
      });
    }),
    { seed: 1 },
  );
});
