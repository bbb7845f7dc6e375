// Whether states are needed, on made-up fits whose noise alone gives a χ² of 1.
import { expect, it } from 'vitest';
import { soleRivalOf } from '../../../core/analysis/ensemble';
import { planned } from '../../../core/model/plan';
import { loadSample } from '../../support/samples';

const inputs = planned(await loadSample({}));
const fits = (robustChi2) => [{ fit: new Float64Array(300), robustChi2, noise: { level: 1, chi2: 1, spread: 0.08 } }];
const model = (chi2, { cross = 0, strain = 0 } = {}) => ({
  ...{ curves: fits(chi2), contacts: [], chains: [{ strain }] },
  penalties: { cross, disconnectivity: 0 },
});

it.each([
  ['another docking that fits alone', model(1.1), true],
  ['one that fits clearly worse', model(2), false],
  ['one that overlaps', model(1.1, { cross: 3 }), false],
  ['one whose link is broken', model(1.1, { strain: 1 }), false],
])('weighs states that fit against %s', (_, other, isRival) =>
  expect(soleRivalOf(inputs, [model(3), other], { curves: fits(1) })).toBe(isRival ? other : undefined),
);
