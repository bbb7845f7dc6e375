import { expect, it } from 'vitest';
import { unpackPoses } from '../../../core/backends/backend';
import { Kernel } from '../../../core/backends/cpu/kernel';
import { keyFor } from '../../../core/maths/random';
import { planned } from '../../../core/model/plan';
import { prepare } from '../../../core/run/workers/prepare';
import { anneal } from '../../../core/search/anneal';
import { posteriorWeights, wideLikelihoods } from '../../../core/search/calibrate';
import { scheduleFor } from '../../../core/search/schedule';
import { penaltiesOf } from '../../../core/target/penalties';
import { makeCase } from '../../support/problems';

const made = await makeCase({ symmetry: 'P222', residues: [16], qMax: 0.2 });

async function annealed(weight) {
  const { project } = made.inputs;
  const penalties = { ...project.penalties, interface: weight };
  const inputs = planned({
    ...made.inputs,
    project: { ...project, penalties, search: { ...project.search, strategy: 'auto' } },
  });
  const { problem, packed } = prepare(inputs);
  const [kernel, calls] = [await Kernel.load(packed), []];
  const advance = async (sampling, walkers, step) => {
    calls.push(sampling.weights);
    return walkers.map((walker) => kernel.advance(sampling, walker, step));
  };
  // Data of no weight make a plateau of every arrangement.
  const likelihoods = wideLikelihoods({ inputs, problem }, []).map((one) => ({ ...one, data: one.data.map(() => 0) }));
  const starts = Array.from({ length: 36 }, (_, i) => ({ key: keyFor(i), poses: made.posesWithin(20, i) }));
  const ends = await anneal(
    { inputs, problem, backend: { advance }, likelihoods, schedule: inputs.parameters.sampling.schedule },
    starts,
  );
  const apart = ends.walkers.map(({ best }) => penaltiesOf(problem.geometry, unpackPoses(best)).disconnectivity > 0);
  return { ...ends, calls, inputs, penalties, apart };
}

it('keeps the walkers in one piece on data that say nothing, and never weighs an interface that has no weight', async () => {
  const { apart, calls, unguided } = await annealed(0);
  expect(apart).not.toContain(true);
  expect([calls.every((weights) => weights.interface === 0), unguided]).toEqual([true, []]);
});

it('ends on the weights that were given, with a few walkers that the interface never guided', async () => {
  const { calls, inputs, penalties, unguided } = await annealed(1);
  expect(calls.slice(-2)).toEqual([posteriorWeights(inputs), { ...penalties, interface: 0, shift: 0 }]);
  expect(unguided.length).toBeGreaterThan(0);
});

it('clones the best of several bodies while they are hot, and gives no two walkers the same random numbers', async () => {
  const { inputs: given, posesWithin } = await makeCase({ residues: [8, 9, 10], qMax: 0.15 });
  const inputs = planned(given);
  const [{ problem }, calls] = [prepare(inputs), []];
  // Nothing moves, so a walker's pose shows whom it descends from.
  const advance = async (_, walkers) => {
    calls.push(walkers);
    return walkers.map((walker) => ({ walker: { ...walker, best: walker.poses, bestTarget: walker.poses[4] } }));
  };
  const starts = Array.from({ length: 40 }, (_, i) => ({ key: keyFor(i), poses: posesWithin(20, i) }));
  const settings = {
    inputs,
    problem,
    likelihoods: wideLikelihoods({ inputs, problem }, []),
    schedule: scheduleFor(inputs),
  };
  const { walkers } = await anneal({ ...settings, backend: { advance } }, starts);
  const best = Math.fround(Math.min(...starts.map(({ poses }) => poses[0].position[0])));
  expect(walkers.filter(({ bestTarget }) => bestTarget === best).length).toBeGreaterThan(1);
  for (const some of calls) expect(new Set(some.map(({ key }) => `${key}`)).size).toBe(some.length);
});
