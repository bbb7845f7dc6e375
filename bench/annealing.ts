// Times the SIMD kernel on this thread, over the classic schedule.
import { openProject } from '../cli/files';
import { newWalker, type TemperatureStep } from '../core/backends/backend';
import { Kernel } from '../core/backends/cpu/kernel';
import { sum } from '../core/maths/numbers';
import { keyFor } from '../core/maths/random';
import type { Inputs } from '../core/model/inputs';
import type { Project } from '../core/model/settings';
import { loadInputs } from '../core/run/load/load-inputs';
import { plainSampling } from '../core/run/workers/prepare';
import type { Prepared } from '../core/search/context';
import { classicStep, scheduleOf } from '../core/search/classic';
import { caseFolder } from './cases';

export async function loadCase(name: string, edit = (project: Project): Project => project): Promise<Inputs> {
  const { project, read } = await openProject(caseFolder(name));
  return loadInputs(edit(project), read);
}

async function stepper(inputs: Inputs, { problem, packed }: Prepared) {
  const kernel = await Kernel.load(packed);
  const sampling = plainSampling(inputs, problem);
  let walker = newWalker(
    keyFor(1),
    inputs.subunits.map(({ start }) => start),
  );
  const start = walker;
  return (step: TemperatureStep, afresh = false) => {
    const advanced = kernel.advance(sampling, afresh ? start : walker, step);
    ({ walker } = advanced);
    return advanced;
  };
}

/** The share of one classic run's mutations that are evaluated in full. */
export async function completeShare(inputs: Inputs, prepared: Prepared): Promise<number> {
  const [advance, schedule] = [await stepper(inputs, prepared), scheduleOf(inputs.project)];
  const steps = [advance(classicStep(schedule, 1))];
  while (steps.length < schedule.maxSteps && steps[steps.length - 1].accepted >= schedule.minSuccesses)
    steps.push(advance(classicStep(schedule, steps.length + 1)));
  return sum(steps.map(({ complete }) => complete)) / sum(steps.map(({ tried }) => tried));
}

/**
 * Microseconds for a mutation that is evaluated in full: so hot that none is rejected, and with steps so small that the
 * arrangement stays as it starts. The least of several tries, since other work can only slow one.
 */
export async function fullMutationCost(inputs: Inputs, prepared: Prepared): Promise<number> {
  const tiny = inputs.project.subunits.map((settings) => ({ ...settings, spatialStep: 0.02, angularStep: 0.5 }));
  const advance = await stepper({ ...inputs, project: { ...inputs.project, subunits: tiny } }, prepared);
  const step: TemperatureStep = {
    temperature: 1e30,
    mutations: 2000,
    successes: Infinity,
    sizes: [1, 1],
  };
  const tries = Array.from({ length: 12 }, () => {
    const began = performance.now();
    const { complete } = advance(step, true);
    return (1000 * (performance.now() - began)) / complete;
  });
  return Math.min(...tries);
}
