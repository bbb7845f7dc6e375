// What a search will ask of its back end, as far as can be told beforehand.
import type { SamplingSettings } from '../backends/backend';
import type { BackendRequest } from '../backends/choose-backend';
import type { Problem } from '../backends/problem';
import type { Stretch } from '../backends/speed-trial';
import type { CoolingStep } from '../model/parameters/sampling';
import type { Planned } from '../model/plan';
import { samplingsIn } from './anneal';
import { wideLikelihoods } from './calibrate';
import { scheduleOf } from './classic';
import { effortFor } from './effort';
import { localScheduleFor, scheduleFor } from './schedule';

function stretchesOf(schedule: readonly CoolingStep[], entering: number): Stretch[] {
  let walkers = entering;
  return schedule.map(({ keep, mutations }) => ({ walkers: (walkers = Math.ceil(keep * walkers)), mutations }));
}

/** `plain` is the classic strategy's settings. An auto search is taken to need twice its least number of runs. */
export function expectedWork(
  inputs: Planned,
  problem: Problem,
  plain: SamplingSettings,
): ReturnType<BackendRequest['work']> {
  const { sampler } = inputs.choices;
  // All of a classic search's steps are equally wide, so one stands for them.
  if (sampler.kind === 'classic' || sampler.kind === 'none' || sampler.kind === 'hinges') {
    const walkers = sampler.kind === 'classic' ? sampler.runs : 1;
    return { stretches: [{ walkers, mutations: scheduleOf(inputs.project).maxIterations }], sampling: plain };
  }
  const { walkers, leastRuns, mostRuns } = effortFor(inputs, problem);
  const { calibrationLength, calibrationWalkers } = inputs.parameters.sampling;
  const schedule = sampler.kind === 'local' ? localScheduleFor(inputs) : scheduleFor(inputs);
  const calibration = sampler.kind === 'local' ? [] : scheduleFor(inputs, calibrationLength);
  return {
    stretches: [
      ...stretchesOf(calibration, calibrationWalkers * walkers),
      ...stretchesOf(schedule, walkers * (sampler.runs ?? Math.min(2 * leastRuns, mostRuns))),
    ],
    sampling: samplingsIn({ inputs, problem, likelihoods: wideLikelihoods({ inputs, problem }, []) }, schedule[1])[0],
  };
}
