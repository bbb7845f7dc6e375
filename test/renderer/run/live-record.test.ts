import { expect, it } from 'vitest';
import { MOST_LINES, MOST_POINTS, withLine, withPoint } from '../../../renderer/run/live-record';

it('keeps a long run in a bounded history that still covers all of it', () => {
  let history = [];
  for (let step = 1; step <= 10_000; step++) history = withPoint(history, { step, evaluations: 100 * step });
  expect(history).toHaveLength(MOST_POINTS);
  expect([history[0].step, history.at(-1).step]).toEqual([1, 10_000]);
  const gaps = history.slice(1).map(({ step }, i) => step - history[i].step);
  expect(Math.min(...gaps)).toBeGreaterThan(0);
  expect(Math.max(...gaps)).toBeLessThan((3 * 10_000) / MOST_POINTS);
});

it('keeps the newest lines of a long log', () => {
  let log = [];
  for (let line = 1; line <= 1000; line++) log = withLine(log, `${line}`);
  expect([log.length, log.at(-1)]).toEqual([MOST_LINES, '1000']);
});
