import { afterEach, expect, it, vi } from 'vitest';
import { Stopwatch } from '../../../core/run/stopwatch';

afterEach(() => vi.useRealTimers());

it('counts overlapping work once, and a pause not at all', async () => {
  vi.useFakeTimers();
  const times = { stageSeconds: { sample: 100 }, annealSeconds: 100, samplingSeconds: 90, overlappedSeconds: 0 };
  const stopwatch = new Stopwatch(times);
  const wait = (seconds) => new Promise<void>((resolve) => setTimeout(resolve, 1000 * seconds));
  const during = (who, from, to) => wait(from).then(() => stopwatch.time(who, () => wait(to - from)));
  const set = (at, change) => wait(at).then(() => (stopwatch.tick(), Object.assign(stopwatch, change)));
  stopwatch.stage = 'sample';
  void [during('backend', 1, 5), during('backend', 3, 8), during('host', 6, 11)];
  void [set(12, { paused: true }), set(17, { paused: false }), set(20, { stage: 'polish' })];
  await vi.advanceTimersByTimeAsync(24_000);
  stopwatch.tick();
  const { stageSeconds, ...sampling } = times;
  expect(Object.values({ ...stageSeconds, ...sampling })).toEqual(
    [115, 4, 115, 97, 2].map((seconds) => expect.closeTo(seconds)),
  );
});
