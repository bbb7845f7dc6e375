import fc from 'fast-check';
import { expect, it } from 'vitest';
import { EFFORTS, expectedRuns, hasSettled } from '../../../core/search/effort';

it('expects more runs for as long as a search goes on, and never more than its limit', () => {
  const { quick, normal, thorough } = EFFORTS;
  const states = [fc.constantFrom(quick, normal, thorough), fc.nat(63), fc.nat(8)];
  fc.assert(
    fc.property(...states, (effort, finished, recurred) => {
      const most = effort.pilots + effort.mostRuns;
      fc.pre(recurred <= finished && finished < most && !hasSettled(effort, finished, recurred));
      expect(expectedRuns(effort, finished, recurred)).toBeGreaterThanOrEqual(finished + 1);
      expect(expectedRuns(effort, finished, recurred)).toBeLessThanOrEqual(most);
    }),
    { seed: 1 },
  );
});

it('expects a long search when the best is seldom found', () => {
  expect(expectedRuns(EFFORTS.normal, 8, 1)).toBeGreaterThan(16);
  expect(expectedRuns(EFFORTS.normal, 4, 4)).toBe(8);
});
