// The cooling steps of a run of the auto strategy, scaled to its problem.
import { pointGroup } from '../maths/point-groups';
import type { CoolingStep } from '../model/parameters/sampling';
import type { Planned } from '../model/plan';

/** How much longer a hot walk must be to close a ring or a shell of many mates. */
export const crowdingOf = ({ project, parameters }: Planned): number =>
  Math.max(1, (pointGroup(project.symmetry).operations.length / 2) ** parameters.sampling.crowdingPower);

/**
 * More bodies need longer walks. Few walkers get them all right at once, so the best are cloned again and again while they are
 * hot: a part that one has found is then tried with many places for the rest. `length` scales all the steps.
 */
export function scheduleFor(inputs: Planned, length = 1): CoolingStep[] {
  const { complexity } = inputs;
  const { schedule, complexityPower, clonedShare, coldShare } = inputs.parameters.sampling;
  return schedule.flatMap((step, index): CoolingStep[] => {
    const crowding = step.leaps ? crowdingOf(inputs) : 1;
    const mutations = Math.ceil(length * step.mutations * complexity ** complexityPower * crowding);
    if (complexity === 1 || index === 0) return [{ ...step, mutations }];
    if (!step.leaps) return [{ ...step, mutations, keep: step.keep * (schedule[index - 1].leaps ? coldShare : 1) }];
    const half = { ...step, mutations: Math.ceil(mutations / 2), parents: clonedShare };
    return [index === 1 ? { ...half, parents: undefined } : half, half];
  });
}

/** The cold steps alone, for walkers that start near their goal. They grow with this power of the complexity. */
export const localScheduleFor = ({ complexity, parameters }: Planned, power = 2): CoolingStep[] =>
  parameters.sampling.schedule
    .filter(({ leaps }) => !leaps)
    .map((step) => ({ ...step, mutations: Math.ceil(step.mutations * complexity ** power) }));
