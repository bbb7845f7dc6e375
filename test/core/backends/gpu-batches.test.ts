// How work reaches the device: batches, dispatches, read-backs and allocations, counted on a real one.
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { Device } from '../../../core/backends/gpu/device';
import { Pacer } from '../../../core/backends/gpu/pacer';
import { describeWithGpu, gpuBackendFor } from '../../support/gpu';
import { DIMER, legOf, makeCase } from '../../support/problems';

describeWithGpu('batches on the GPU', () => {
  let made, gpu, requested, spies;
  beforeAll(async () => {
    made = await makeCase(DIMER);
    function onDevice(device, descriptor) {
      requested = descriptor;
      spies = {
        buffers: vi.spyOn(device, 'createBuffer'),
        bindGroups: vi.spyOn(device, 'createBindGroup'),
        uploads: vi.spyOn(device.queue, 'writeBuffer'),
        dispatches: vi.spyOn(GPUComputePassEncoder.prototype, 'dispatchWorkgroups'),
        readBacks: vi.spyOn(GPUBuffer.prototype, 'mapAsync'),
      };
    }
    gpu = await gpuBackendFor(made.packed, { onDevice });
  });
  afterAll(() => {
    gpu?.dispose();
    vi.restoreAllMocks();
  });

  it('asks for no more than the default limits', () => expect(requested.requiredLimits).toEqual({}));

  it('gives a chain the same bits alone and in a crowd, and whatever the length of a dispatch', async () => {
    const { plan, chainsWithin } = made;
    const [chains, leg] = [chainsWithin(18, 9), legOf(60, { successes: 15 })];
    const together = await gpu.advance(plan, chains, leg);
    expect(new Set(together.map(({ tried }) => tried)).size).toBeGreaterThan(2);
    for (const length of [1, 7, 60]) {
      const pace = vi.spyOn(Pacer.prototype, 'run').mockImplementation(async function (count, mutations) {
        for (let until = length; until < mutations + length; until += length) this.device.dispatch(0, count, until);
      });
      expect(await gpu.advance(plan, chains.slice(3, 5), leg)).toEqual(together.slice(3, 5));
      pace.mockRestore();
    }
  });

  it('joins overlapping calls into one batch, each with its own plan and leg', async () => {
    const { plan, chainsWithin } = made;
    const other = { ...plan, weights: { ...plan.weights, cross: 0 }, moves: plan.moves.slice(2) };
    const calls = [
      [plan, chainsWithin(18, 2), legOf(20)],
      [other, chainsWithin(10, 3), legOf(35, { temperature: 0.1, logarithmic: true })],
      [plan, chainsWithin(25, 1), legOf(0)],
    ];
    const apart = [];
    for (const call of calls) apart.push(await gpu.advance(...call));
    vi.clearAllMocks();
    expect(await Promise.all(calls.map((call) => gpu.advance(...call)))).toEqual(apart);
    expect(spies.readBacks).toHaveBeenCalledTimes(1);
  });

  it('reads back once for over 100,000 mutations, and neither allocates nor uploads a table', async () => {
    const { plan, chainsWithin } = made;
    // Leaps that break a heavily weighted contact are rejected at once, which keeps this quick on a software adapter.
    const leaping = {
      ...plan,
      weights: { ...plan.weights, contacts: 1e6 },
      moves: [{ ...plan.moves[0], spatialStep: 1e3 }],
    };
    const chains = chainsWithin(12, 64);
    await gpu.advance(leaping, chains, legOf(1));
    vi.clearAllMocks();
    const advanced = await gpu.advance(leaping, chains, legOf(1600, { successes: 1000 }));
    expect(advanced.reduce((sum, { tried }) => sum + tried, 0)).toBe(102_400);
    expect(spies.readBacks).toHaveBeenCalledTimes(1);
    expect(spies.buffers).not.toHaveBeenCalled();
    expect(spies.bindGroups).not.toHaveBeenCalled();
    // The chains and their legs, and then three words a dispatch.
    const sizes = spies.uploads.mock.calls.map((call) => call[4]);
    expect(sizes).toEqual([64 * 32, 64 * 160, ...spies.dispatches.mock.calls.map(() => 12)]);
  });

  it('splits what the buffers cannot hold into batches, with the same results', async () => {
    const { plan, chainsWithin, posesWithin } = made;
    const [chains, candidates] = [chainsWithin(18, 7), [1, 2, 3, 4].map((seed) => posesWithin(18, seed))];
    const both = () => Promise.all([gpu.advance(plan, chains, legOf(10)), gpu.evaluate(plan, candidates)]);
    const whole = await both();
    const capacity = vi.spyOn(Device.prototype, 'capacity', 'get').mockReturnValue(3);
    vi.clearAllMocks();
    expect(await both()).toEqual(whole);
    expect(Math.max(...spies.dispatches.mock.calls.flat())).toBe(3);
    capacity.mockRestore();
  });

  it('stops when told to, and goes on working', async () => {
    const { plan, chainsWithin } = made;
    const [chains, stop] = [chainsWithin(18, 2), new AbortController()];
    const before = await gpu.advance(plan, chains, legOf(10));
    vi.clearAllMocks();
    const endless = gpu.advance(plan, chains, legOf(1e9), stop.signal);
    await vi.waitUntil(() => spies.dispatches.mock.calls.length > 2, { timeout: 60_000 });
    stop.abort(new Error('enough'));
    await expect(endless).rejects.toThrow('enough');
    expect(await gpu.advance(plan, chains, legOf(10))).toEqual(before);
  });

  it('notices a driver that drops its work without a word', async () => {
    spies.dispatches.mockImplementation(() => {});
    await expect(gpu.advance(made.plan, made.chainsWithin(18, 2), legOf(10))).rejects.toThrow('damaged chain');
    spies.dispatches.mockReset();
  });

  it('gives no evaluation that is no number', async () => {
    const poses = made.posesWithin(18, 1).map((pose) => ({ ...pose, position: [NaN, 0, 0] }));
    await expect(gpu.evaluate(made.plan, [poses])).rejects.toThrow('no number');
  });

  it('does nothing for no chains', async () => {
    expect([await gpu.advance(made.plan, [], legOf(5)), await gpu.evaluate(made.plan, [])]).toEqual([[], []]);
  });
});

describe('a problem larger than a default binding', () => {
  async function open(allowed, requestDevice) {
    const large = new Uint32Array(2 ** 25 + 4);
    large.set((await makeCase({})).packed);
    const handle = { limits: { maxStorageBufferBindingSize: allowed, maxBufferSize: allowed }, requestDevice };
    return Device.open({ handle, workgroup: { threads: 64, subgroups: false } }, large);
  }

  it('asks for just the room that it needs', async () => {
    await expect(open(2 ** 31, (descriptor) => Promise.reject(descriptor.requiredLimits))).rejects.toEqual({
      maxStorageBufferBindingSize: 2 ** 27 + 16,
      maxBufferSize: 2 ** 27 + 16,
    });
  });

  it('is refused, with both sizes, by an adapter that has no more', async () => {
    await expect(open(2 ** 27)).rejects.toThrow('needs a buffer of 129 MB, and the device allows 128 MB');
  });
});

describe('the length of a dispatch', () => {
  /** A device on a clock of its own, where a mutation of every chain takes `cost(mutation)` ms. */
  function simulated({ inPairs = false } = {}) {
    const device = { now: 0, free: 0, until: 0, queued: 0, durations: [], depths: [], cost: () => 0 };
    device.dispatch = (_, __, until) => {
      const duration = 0.2 + (until - device.until) * device.cost(device.until);
      Object.assign(device, { until, free: Math.max(device.free, device.now) + duration });
      device.durations.push(duration);
      device.depths.push(++device.queued);
    };
    device.idle = async () => {
      const [own, early] = [device.free, inPairs && device.durations.length % 2 === 1];
      await new Promise((resolve) => setImmediate(resolve));
      const end = early ? device.free : own;
      device.queued--;
      device.now = end;
    };
    const pacer = new Pacer(device, () => device.now);
    return async (chains, mutations, cost) => {
      Object.assign(device, { until: 0, durations: [], depths: [], cost });
      await pacer.run(chains, mutations, () => true);
      return device;
    };
  }

  it.each([0.001, 0.05, 8])('settles near 30 ms at %d ms a mutation, with the next always queued', async (cost) => {
    const mutations = Math.round(3000 / cost);
    const { until, durations, depths } = await simulated()(100, mutations, () => cost);
    expect(until).toBe(mutations);
    expect(Math.max(...durations)).toBeLessThan(35);
    expect(durations.at(-5)).toBeGreaterThan(20);
    expect(depths.slice(1).every((depth) => depth === 2)).toBe(true);
  });

  it('stays under 100 ms when a leg is ten times as costly as the last, or has many more chains', async () => {
    const run = simulated();
    for (let leg = 0; leg < 10; leg++) await run(10, 20_000, () => 0.01);
    expect(Math.max(...(await run(10, 20_000, () => 0.1)).durations)).toBeLessThan(100);
    expect(Math.max(...(await run(1000, 200, () => 10)).durations)).toBeLessThan(100);
  });

  it('stays under 100 ms when dispatches are reported two at a time', async () => {
    const { durations } = await simulated({ inPairs: true })(10, 100_000, () => 0.05);
    expect(Math.max(...durations)).toBeLessThan(100);
  });

  it('covers the rest of a leg in a few dispatches once the chains have finished', async () => {
    const { durations } = await simulated()(10, 1e9, (mutation) => (mutation < 1000 ? 0.05 : 0));
    expect(durations.length).toBeLessThan(40);
  });
});
