import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DEFAULT_PARAMETERS } from '../../../core/model/parameters';
import { expectedRuns, hasSettled } from '../../../core/search/effort';

const EFFORTS = DEFAULT_PARAMETERS.efforts;

it('expects more runs for as long as a search goes on, and never more than its limit', () => {
  const { quick, normal, thorough } = EFFORTS;
  const states = [fc.constantFrom(quick, normal, thorough), fc.nat(41), fc.nat(8), fc.boolean(), fc.nat(8)];
  fc.assert(
    fc.property(...states, (effort, finished, recurred, isDecisive, singles) => {
      const [most, lead] = [1 + effort.mostRuns, { recurred, isDecisive, singles }];
      fc.pre(recurred <= finished && finished < most && !hasSettled(effort, finished, lead));
      expect(expectedRuns(effort, finished, lead)).toBeGreaterThanOrEqual(finished + 1);
      expect(expectedRuns(effort, finished, lead)).toBeLessThanOrEqual(most);
    }),
    { seed: 1 },
  );
});

it('goes on while the best is seldom found, or its close rivals are', () => {
  const settled = (recurred, isDecisive, singles) => hasSettled(EFFORTS.normal, 7, { recurred, isDecisive, singles });
  expect([settled(6, true, 3), settled(1, true, 0), settled(6, false, 3), settled(6, false, 0)]).toEqual([
    true,
    false,
    false,
    true,
  ]);
});
