// How a search's time falls to its stages: for the bar, the time left and the time budget. All figures are by judgement, and
// change no result that the budget did not cut short.
import { STAGES, type Stage } from '../formats/project/summary';
import { sum } from '../maths/numbers';
import type { Choices } from '../model/plan';

type ByStage = Partial<Record<Stage, number>>;

/** What each stage usually takes, relative to the others. */
const USUAL: Record<Choices['states']['kind'], ByStage> = {
  rigid: { prepare: 8, sample: 72, polish: 12, build: 5, rank: 0.5, judge: 0.5, write: 2 },
  fitted: { prepare: 2, sample: 12, polish: 14, build: 12, states: 59, rank: 0.2, judge: 0.2, write: 0.6 },
};
/** In seconds: what the polishing and the building get however small the budget, and what a rigid search keeps back at most. */
const LEAST_ALLOWANCE = 1;
const MOST_RESERVE = 120;
/** Preparing may take the whole budget, and at least so many seconds. If it ends, it is charged at most this share, so that something is tried. */
const LEAST_PREPARING = 5;
const MOST_PREPARING = 0.75;

const total = (values: ByStage, stages: readonly Stage[]): number => sum(stages.map((stage) => values[stage] ?? 0));

export class Timetable {
  /** Those that have work to do. */
  readonly stages: Stage[];
  private readonly usual: ByStage;

  /** `spent` is kept up to date by the caller. A shard's `last` stage is the sampling. */
  constructor(
    { sampler, states }: Choices,
    private readonly spent: ByStage,
    private readonly budget = Infinity,
    last: Stage = 'write',
  ) {
    this.usual = { ...USUAL[states.kind], ...(sampler.kind === 'none' && { sample: 0, polish: 0 }) };
    if (sampler.kind === 'none' && states.kind === 'fitted') Object.assign(this.usual, { prepare: 12, build: 8 });
    if (sampler.kind === 'chains')
      Object.assign(this.usual, { prepare: 6, sample: 44, polish: 0, build: 0, states: 48 });
    if (sampler.kind === 'hinges') Object.assign(this.usual, { prepare: 1, sample: 0, polish: 95, build: 0 });
    this.stages = STAGES.filter((stage, i) => this.usual[stage] && i <= STAGES.indexOf(last));
  }

  get seconds(): number {
    return total(this.spent, STAGES);
  }

  /** In seconds: the stage's share of what the stages before it have left of the budget. */
  allowance(stage: Stage): number {
    const { spent, usual, budget } = this;
    const at = STAGES.indexOf(stage);
    // A resumed search must not lose its runs for want of a prepared problem.
    if (stage === 'prepare') return spent.sample ? Infinity : Math.max(budget, LEAST_PREPARING);
    if (at > STAGES.indexOf('states')) return Infinity;
    const left = budget - Math.min(spent.prepare ?? 0, MOST_PREPARING * budget) - total(spent, STAGES.slice(1, at));
    // The search gives the states only their starts, and must find those before anything else is of use.
    const claim = (usual[stage] || 1) * (stage === 'sample' && usual.states && usual.polish ? 2.5 : 1);
    const share = (left * claim) / (claim + total(usual, STAGES.slice(at + 1)));
    if (stage === 'sample') return usual.states ? share : Math.max(share, left - MOST_RESERVE);
    return stage === 'states' ? share : Math.max(share, LEAST_ALLOWANCE);
  }

  /** Of the whole search, when `part` of this stage is done. */
  estimate(stage: Stage, part: number): { fraction: number; secondsLeft?: number } {
    const { spent, usual, stages, seconds, budget } = this;
    const here = spent[stage] ?? 0;
    const done = Math.min(1, Math.max(part, here / this.allowance(stage) || 0));
    const later = stages.filter((one) => STAGES.indexOf(one) > STAGES.indexOf(stage));
    const ahead = (1 - done) * (usual[stage] ?? 0) + total(usual, later);
    const fraction = 1 - ahead / total(usual, stages);
    const pace = seconds / (total(usual, stages) - ahead);
    const leftHere = done > 0.1 ? (here * (1 - done)) / done : (1 - done) * (usual[stage] ?? 0) * pace;
    const secondsLeft = Math.min(leftHere + total(usual, later) * pace, Math.max(0, budget - seconds));
    return { fraction, secondsLeft: stage === 'prepare' ? undefined : secondsLeft };
  }
}
