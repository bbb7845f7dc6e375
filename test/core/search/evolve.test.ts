// The refinement of conformers, towards the curve of one that is known.
import { expect, it } from 'vitest';
import { curvesAt } from '../../../core/backends/chains/chain-backend';
import * as L from '../../../core/backends/chains/layout';
import { evolve } from '../../../core/search/chains/evolve';
import { refineLines } from '../../../core/search/chains/rounds';
import { Scorer } from '../../../core/search/chains/scorer';
import { chainCase, SAMPLES } from '../../support/chains';

const { inputs, packed, cpu, drawn } = await chainCase(await SAMPLES.linker());
const [truth, ...others] = await drawn(7);
const coarseOf = (result) => result.subarray(curvesAt(packed));

/** Each knot has an error of 1%. */
const wanted = coarseOf(truth.result);
const identity = Float64Array.from([...wanted].flatMap((_, k) => [...new Array(k).fill(0), 1]));
const projection = [
  { factors: [{ at: 0, values: Float64Array.from(wanted, (value) => 100 / value) }], triangle: identity },
];
const scorer = new Scorer(
  { coarseOf },
  { target: Float64Array.from(wanted, () => 100), projectionOf: () => projection },
);
const starts = others.map((one) => scorer.candidateOf([{ ...one, correction: {} }]));

const threads = (size) => ({
  size,
  run: (job) => job({ refineLines: async (...task) => ({ lines: await refineLines(cpu, ...task), kernelSeconds: 0 }) }),
});
const evolved = (context, rounds, heat) =>
  evolve(
    { inputs, packed, width: 0, ...context },
    scorer,
    starts,
    { number: 0, rounds, survivors: 2, largestTurn: 1, heat },
    undefined,
    () => {},
  );

it('finds a conformer whose curve is within the errors of the true one', async () => {
  expect(Math.min(...starts.map(({ cost }) => cost))).toBeGreaterThan(3 * wanted.length);
  const [best] = await evolved({ pool: threads(2) }, 36, 0.2);
  expect(best.cost).toBeLessThan(wanted.length);
  expect(best.states[0].result[L.RESULT_CLASHES]).toBe(0);
});

it('ends the same on any number of threads, and with the back end for a large sample', async () => {
  const [one, four] = [await evolved({ pool: threads(1) }, 8, 0.2), await evolved({ pool: threads(4) }, 8, 0.2)];
  expect(four).toEqual(one);
  expect(await evolved({ packed: packed.with(L.BEADS, 5000), width: 2048, backend: cpu }, 8, 0.2)).toEqual(one);
});

it('keeps its best start, however hot it is', async () => {
  const [best] = await evolved({ pool: threads(1) }, 1, 1e6);
  expect(best.cost).toBeLessThanOrEqual(Math.min(...starts.map(({ cost }) => cost)));
});
