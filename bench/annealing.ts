// Times the SIMD kernel on this thread, over the classic schedule.
import { openProject } from '../cli/files';
import { newChain, type Leg } from '../core/backends/backend';
import { Kernel } from '../core/backends/cpu/kernel';
import type { Project } from '../core/formats/project-schema';
import { sum } from '../core/maths/numbers';
import type { Inputs } from '../core/run/inputs';
import { loadInputs } from '../core/run/load-inputs';
import { plainPlan, type Prepared } from '../core/run/prepare';
import { classicLeg, scheduleOf } from '../core/search/classic';
import { keyFor } from '../core/search/random';
import { caseFolder } from './cases';

export async function loadCase(name: string, edit = (project: Project): Project => project): Promise<Inputs> {
  const { project, read } = await openProject(caseFolder(name));
  return loadInputs(edit(project), read);
}

async function stepper(inputs: Inputs, { problem, packed }: Prepared) {
  const kernel = await Kernel.load(packed);
  const plan = plainPlan(inputs, problem);
  let chain = newChain(
    keyFor(1),
    inputs.subunits.map(({ start }) => start),
  );
  const start = chain;
  return (leg: Leg, afresh = false) => {
    const advanced = kernel.advance(plan, afresh ? start : chain, leg);
    ({ chain } = advanced);
    return advanced;
  };
}

/** The share of one classic run's mutations that are evaluated in full. */
export async function completeShare(inputs: Inputs, prepared: Prepared): Promise<number> {
  const [advance, schedule] = [await stepper(inputs, prepared), scheduleOf(inputs.project)];
  const steps = [advance(classicLeg(schedule, 1))];
  while (steps.length < schedule.maxSteps && steps[steps.length - 1].accepted >= schedule.minSuccesses)
    steps.push(advance(classicLeg(schedule, steps.length + 1)));
  return sum(steps.map(({ complete }) => complete)) / sum(steps.map(({ tried }) => tried));
}

/**
 * Microseconds for a mutation that is evaluated in full: so hot that none is rejected, and with steps so small that the
 * arrangement stays as it starts. The least of several tries, since other work can only slow one.
 */
export async function fullMutationCost(inputs: Inputs, prepared: Prepared): Promise<number> {
  const tiny = inputs.project.subunits.map((settings) => ({ ...settings, spatialStep: 0.02, angularStep: 0.5 }));
  const advance = await stepper({ ...inputs, project: { ...inputs.project, subunits: tiny } }, prepared);
  const leg: Leg = { temperature: 1e30, logarithmic: false, mutations: 2000, successes: Infinity, sizes: [1, 1] };
  const tries = Array.from({ length: 12 }, () => {
    const began = performance.now();
    const { complete } = advance(leg, true);
    return (1000 * (performance.now() - began)) / complete;
  });
  return Math.min(...tries);
}
