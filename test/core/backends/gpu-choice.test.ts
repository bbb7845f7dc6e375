// The choice of a back end, among made-up adapters and on a made-up clock.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { checkBackend } from '../../../core/backends/agreement';
import { chooseBackend } from '../../../core/backends/choose-backend';
import { findAdapter } from '../../../core/backends/gpu/adapter';
import { gpuBackend } from '../../../core/backends/gpu/gpu-backend';
import { requestFor, stepOf } from '../../support/problems';

vi.mock('../../../core/backends/gpu/gpu-backend');
afterEach(() => {
  vi.restoreAllMocks();
  vi.resetAllMocks();
});

const CARD = { vendor: 'acme', architecture: 'mk2', device: '', description: '', isFallbackAdapter: false };
const offering = (info) => async () => ({
  wgslLanguageFeatures: new Set(),
  requestAdapter: async () => info && { info, features: new Set(['subgroups']) },
});

/** On the CPU a mutation takes 10 µs a thread. On the card it takes `microseconds`, for as many walkers as it `holds`. */
async function choose(wanted, info, { walkers = [2048], microseconds = 50, holds = Infinity } = {}) {
  const request = await requestFor(wanted, offering(info));
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const clocked = (cost) => ({
    evaluate: request.cpu.evaluate,
    async advance(sampling, some, step, signal) {
      signal?.throwIfAborted();
      now += (cost(some.length) * step.mutations) / 1000;
      return step.sizes[0] === 1 && step.mutations > 0
        ? some.map((walker) => ({ walker }))
        : request.cpu.advance(sampling, some, step);
    },
  });
  const card = {
    ...clocked((count) => microseconds * Math.max(1, count / holds)),
    capacity: 4096,
    fillWith: vi.fn(),
    dispose: vi.fn(),
  };
  // The two share the clock, so the card must not run while the CPU is timed.
  vi.mocked(gpuBackend).mockImplementation(() => new Promise((resolve) => setTimeout(resolve, 0, card)));
  const work = () => ({
    stretches: walkers.map((count) => ({ walkers: count, mutations: 100 })),
    sampling: request.sampling,
  });
  const engine = await chooseBackend({ ...request, work, cpu: clocked((count) => 10 * Math.ceil(count / 2)) });
  return { ...request, engine, card };
}

describe('auto', () => {
  it('takes a real GPU that wins the trial, and says how many walkers fill it', async () => {
    const { engine } = await choose('auto', CARD);
    expect(engine).toMatchObject({ kind: 'gpu', device: 'GPU (acme mk2)', width: 2048 });
    expect(engine.reason).toBe('it should be 200 times as fast as the CPU for this search, by a short trial');
    expect(vi.mocked(gpuBackend).mock.calls[0][0].workgroup).toEqual({ threads: 32, subgroups: false });
  });

  it.each([
    [100, 128],
    [480, 512],
    [600, 512],
    [900, 1024],
  ])('takes the width from the trial: a card that holds %i walkers gets %i', async (holds, width) => {
    for (const wanted of ['auto', 'gpu']) {
      const { engine, card } = await choose(wanted, CARD, { holds });
      expect([engine.kind, engine.width, card.fillWith.mock.calls]).toEqual(['gpu', width, [[width]]]);
    }
  });

  it.each([
    [{ vendor: 'amd', subgroupMinSize: 32, subgroupMaxSize: 64 }, 64],
    [{ vendor: 'nvidia', subgroupMinSize: 32, subgroupMaxSize: 128 }, 32],
    [{ vendor: 'intel', subgroupMinSize: 8, subgroupMaxSize: 32 }, 32],
    [{ vendor: 'qualcomm', subgroupMinSize: 64, subgroupMaxSize: 128 }, 64],
  ])('fills a subgroup with each workgroup: %o', async (info, threads) => {
    expect((await findAdapter({ gpu: offering({ ...CARD, ...info }) })).workgroup.threads).toBe(threads);
  });

  it('keeps a single run on the CPU, and gives many to the same GPU', async () => {
    const { engine, card } = await choose('auto', CARD, { walkers: [1] });
    expect([engine.kind, card.dispose.mock.calls.length]).toEqual(['cpu', 1]);
    expect(engine.reason).toMatch(/only 0.2 times as fast .* many runs/);
    expect((await choose('auto', CARD, { walkers: [16] })).engine.kind).toBe('gpu');
  });

  it('judges by the whole search, whose narrow parts cost a GPU as much as its wide ones', async () => {
    // The CPU needs 20 ms for a mutation of the wide part, and 1 ms for the narrow. The card needs 2 × 8 ms, and 8.
    const wide = await choose('auto', CARD, { microseconds: 8000, walkers: [4096] });
    expect(wide.engine).toMatchObject({ kind: 'gpu', reason: expect.stringContaining('1.3 times') });
    const both = await choose('auto', CARD, { microseconds: 8000, walkers: [200, 4096] });
    expect(both.engine).toMatchObject({ kind: 'cpu', width: 0, reason: expect.stringContaining('0.89 times') });
  });

  it.each([
    { isFallbackAdapter: true },
    { architecture: 'swiftshader' },
    { description: 'llvmpipe (LLVM 15.0.6, 256 bits)' },
    { description: 'Microsoft Basic Render Driver' },
  ])('never takes a software adapter: %o', async (info) => {
    const { engine } = await choose('auto', { ...CARD, ...info });
    expect(engine).toMatchObject({ kind: 'cpu', reason: expect.stringContaining('software') });
    expect(gpuBackend).not.toHaveBeenCalled();
  });

  it('says that there is no adapter, without a warning', async () => {
    const { engine, warn } = await choose('auto', null);
    expect([engine.kind, engine.reason, warn.mock.calls]).toEqual(['cpu', 'no GPU adapter was found', []]);
  });
});

describe('a back end that is asked for', () => {
  it('is the CPU, without a look for a GPU', async () => {
    const gpu = vi.fn();
    expect((await chooseBackend(await requestFor('cpu', gpu))).kind).toBe('cpu');
    expect(gpu).not.toHaveBeenCalled();
  });

  it('may be a software GPU, which is named as one', async () => {
    const { engine } = await choose('gpu', { ...CARD, isFallbackAdapter: true });
    expect(engine).toMatchObject({ kind: 'gpu', device: 'software GPU (acme mk2)', width: 0 });
  });

  it.each([
    [offering(null), 'no GPU adapter was found'],
    [async () => 'This browser does not offer WebGPU.', 'this browser does not offer WebGPU'],
    [() => Promise.reject(new Error('busy')), 'the search for a GPU adapter failed (busy)'],
  ])('gets one clear message when there is no GPU: %#', async (gpu, cause) => {
    await expect(chooseBackend(await requestFor('gpu', gpu))).rejects.toMatchObject({
      name: 'UserError',
      message: `The GPU back end cannot run: ${cause}. Choose the back end cpu or auto.`,
    });
  });

  it('does not take a stop for a fault', async () => {
    const { engine, sampling, walkersWithin, warn } = await choose('gpu', CARD);
    const stopped = AbortSignal.abort(new Error('enough'));
    await expect(engine.backend.advance(sampling, walkersWithin(15, 1), stepOf(5), stopped)).rejects.toThrow('enough');
    expect([engine.kind, warn.mock.calls]).toEqual(['gpu', []]);
  });
});

describe('the check against the reference', () => {
  const scaled = (factor) => (found) => ({
    intensities: found.intensities.map((values) => values.map((value, k) => value * (k === 0 ? factor : 1))),
  });

  it.each([
    ['nothing', {}, undefined],
    ['an intensity', { evaluation: scaled(1.02) }, /intensities are off by 2/],
    ['a NaN', { evaluation: scaled(NaN) }, /not numbers/],
    ['a penalty', { evaluation: ({ penalties }) => ({ penalties: { ...penalties, contacts: 0.1 } }) }, /contacts/],
    ['χ²', { evaluation: ({ chi2 }) => ({ chi2: [1.01 * chi2[0]] }) }, /χ²/],
    ['the target', { evaluation: () => ({ target: NaN }) }, /target is NaN/],
    ['the acceptance', { step: () => ({ temperature: 1e9 }) }, /lose track/],
    ['the steps', { step: () => ({ sizes: [2, 3] }) }, /mutations differ/],
  ])('notices an error in %s', async (_, { evaluation, step }, expected) => {
    const { cpu, problem, sampling, samples } = await requestFor('gpu');
    const faulty = {
      evaluate: async (...task) => (await cpu.evaluate(...task)).map((found) => ({ ...found, ...evaluation?.(found) })),
      advance: (sampling, walkers, given) => cpu.advance(sampling, walkers, { ...given, ...step?.() }),
    };
    const { disagreement } = await checkBackend(faulty, problem, sampling, samples);
    expect(disagreement).toEqual(expected && expect.stringMatching(expected));
  });
});
