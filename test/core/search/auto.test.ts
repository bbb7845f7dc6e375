// The auto strategy's scheduling, on devices of several widths that compute alike.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Kernel } from '../../../core/backends/cpu/kernel';
import { sum } from '../../../core/maths/numbers';
import { planned } from '../../../core/model/plan';
import { plainSampling, prepare } from '../../../core/run/workers/prepare';
import { searchAuto } from '../../../core/search/auto';
import { comparer } from '../../../core/search/compare';
import { rescore } from '../../../core/search/rescore';
import { kernelBackend, makeCase } from '../../support/problems';

const made = await makeCase({ symmetry: 'P2', residues: [8], qMax: 0.15 });
const { project } = made.inputs;
const subunits = project.subunits.map((subunit) => ({ ...subunit, start: 'origin' }));

/** Walks are cut to three mutations, which are counted as the full number. `atCall` may change the engine. */
async function search(width, settings = {}, atCall = undefined) {
  const search = { ...project.search, strategy: 'auto', effort: 'quick', ...settings } as const;
  const inputs = planned({ ...made.inputs, project: { ...project, subunits, search } });
  const { problem, packed } = prepare(inputs);
  const [cpu, compare] = [await kernelBackend(packed), comparer(inputs, problem.geometry)];
  const worker = { inputs, problem, compare, kernel: await Kernel.load(packed) };
  const [steps, calls, state] = [[], [], { runs: {}, evaluations: {} }];
  let atOnce = 0;
  const engine = {
    width,
    backend: {
      async advance(sampling, walkers, step, signal) {
        atOnce += walkers.length;
        const call = { atOnce, mutations: walkers.length * step.mutations };
        await nextTurn();
        atOnce -= walkers.length;
        signal.throwIfAborted();
        calls.push(call);
        atCall?.(calls.length, engine);
        const advanced = await cpu.advance(sampling, walkers, { ...step, mutations: 3 });
        return advanced.map((one) => ({ ...one, tried: step.mutations }));
      },
    },
  };
  const pool = { size: 1, run: async (job) => job({ rescore: (plain, poses) => rescore(worker, plain, poses) }) };
  const context = { ...worker, cpu, engine, pool, sampling: plainSampling(inputs, problem), startRadius: 15 };
  await searchAuto(context, inputs.choices.sampler, state, 1, {
    signal: new AbortController().signal,
    takes: () => true,
    step: async ({ activity, tried }) => void steps.push([activity, tried]),
    log() {},
  });
  return { state, steps, calls, widest: Math.max(...calls.map((call) => call.atOnce)) };
}

it('fills a wide device with runs, and does the same work with the same results and reports', async () => {
  const [narrow, wide] = [await search(0, { runs: 6 }), await search(1000, { runs: 6 })];
  expect([narrow.widest, wide.widest]).toEqual([2 * 200, 6 * 200]);
  expect([wide.state, wide.steps]).toEqual([narrow.state, narrow.steps]);
  for (const { calls, steps } of [narrow, wide])
    expect(sum(calls.map(({ mutations }) => mutations))).toBe(sum(steps.map(([, tried]) => tried)));
});

it('stops after the same run, however many more a wide device had begun', async () => {
  const [narrow, wide] = [await search(0, { effort: 'normal' }), await search(16 * 400, { effort: 'normal' })];
  expect(Object.keys(narrow.state.runs).length).toBeLessThan(1 + 16);
  expect(wide.widest).toBe(16 * 400);
  expect([wide.state, wide.steps]).toEqual([narrow.state, narrow.steps]);
});

it('gives up the runs that only filled a device once it is lost', async () => {
  const narrow = await search(0, { runs: 6 });
  // Two cohorts in each of the calibration's seven steps, and in the first step of six runs.
  const lost = await search(1000, { runs: 6 }, (count, engine) => count === 14 + 12 && (engine.width = 0));
  expect(lost.widest).toBe(6 * 200);
  expect(Math.max(...lost.calls.slice(14 + 12 + 12).map(({ atOnce }) => atOnce))).toBe(2 * 200);
  expect(lost.state).toEqual(narrow.state);
});
