// Times a back end on the problem itself, and predicts how long a search would take on it.
import { sum } from '../maths/numbers';
import { keyFor } from '../maths/random';
import type { State } from '../model/assembly';
import { newWalker, unpackPoses, type Backend, type SamplingSettings } from './backend';

/** As in most of a search, few mutations succeed, and many are rejected early. */
const TYPICAL = { temperature: 0.1, mutations: 400, successes: 1e9, sizes: [1, 1] } as const;
const WALKERS_PER_THREAD = 4;

/** Walkers at once that keep the CPU's threads busy. */
export const cpuWalkers = (threads: number): number => WALKERS_PER_THREAD * threads;

/** Random arrangements accept nearly anything, so a trial starts from where a short search has taken them. */
export async function equilibrate(
  backend: Backend,
  sampling: SamplingSettings,
  samples: readonly State[],
): Promise<State[]> {
  const walkers = samples.map((poses, i) => newWalker(keyFor(0, 3, i), poses));
  return (await backend.advance(sampling, walkers, TYPICAL)).map(({ walker }) => unpackPoses(walker.poses));
}

/** Mutations a second, over a step that takes at least half of `seconds`. Shorter steps come first, and warm up. */
export async function measureSpeed(
  backend: Backend,
  sampling: SamplingSettings,
  starts: readonly State[],
  count: number,
  seconds: number,
): Promise<number> {
  const walkers = Array.from({ length: count }, (_, i) => newWalker(keyFor(0, 4, i), starts[i % starts.length]));
  await backend.advance(sampling, walkers, { ...TYPICAL, mutations: 1 });
  for (let mutations = 8; ;) {
    const start = performance.now();
    await backend.advance(sampling, walkers, { ...TYPICAL, mutations });
    const elapsed = (performance.now() - start) / 1000;
    if (elapsed >= seconds / 2) return (count * mutations) / elapsed;
    mutations = Math.ceil(mutations * Math.min(16, seconds / elapsed));
  }
}

/** Measures mutations a second with so many walkers at once. */
export type SpeedWith = (walkers: number) => Promise<number>;

/** The least that is tried: a small integrated GPU holds about this many workgroups. */
const LEAST_WIDTH = 128;
/** Twice the walkers make a device that is not full twice as fast, and a full one no faster. This lies between, by judgement. */
const WORTHWHILE_GAIN = 1.25;

/** The fewest walkers at once, of at most `most`, past which the device gains little. */
export async function fillingWidth(most: number, speedWith: SpeedWith): Promise<number> {
  let width = Math.min(LEAST_WIDTH, most);
  while (width < most) {
    const wider = Math.min(2 * width, most);
    const needed = WORTHWHILE_GAIN ** Math.log2(wider / width) * (await speedWith(width));
    if ((await speedWith(wider)) < needed) break;
    width = wider;
  }
  return width;
}

/** A part of a search: so many walkers at once, for so many mutations each. */
export interface Stretch {
  readonly walkers: number;
  readonly mutations: number;
}

/**
 * In seconds. `speedWith` is asked about at most `full` walkers. A device that is not full takes nearly as
 * long for few walkers as for many, so the time of a mutation is taken as linear between the narrowest stretch and the widest.
 */
export async function predictSeconds(work: readonly Stretch[], full: number, speedWith: SpeedWith): Promise<number> {
  const widths = work.map(({ walkers }) => Math.min(walkers, full));
  const [few, many] = [Math.min(...widths), Math.max(...widths)];
  const slow = many / (await speedWith(many));
  const quick = few < many ? few / (await speedWith(few)) : slow;
  const each = (walkers: number): number =>
    walkers >= many ? (slow * walkers) / many : quick + ((slow - quick) * (walkers - few)) / (many - few);
  return sum(work.map(({ walkers, mutations }) => mutations * each(walkers)));
}
