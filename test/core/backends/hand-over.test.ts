// Searches that begin on the CPU while a made-up card compiles. Both devices are the CPU's kernel, so every result can be compared.
import { afterEach, expect, it, vi } from 'vitest';
import { openProject } from '../../../cli/files';
import { nodePlatform } from '../../../cli/platform';
import { onCpu, onGpu, untilChosen } from '../../../core/backends/engine';
import { gpuBackend } from '../../../core/backends/gpu/gpu-backend';
import { measureSpeed } from '../../../core/backends/speed-trial';
import { loadInputs } from '../../../core/run/load/load-inputs';
import { runProject } from '../../../core/run/run-project';
import { tinyProject } from '../../cli/search-support';
import { kernelBackend } from '../../support/problems';

vi.mock('../../../core/backends/gpu/gpu-backend');
vi.mock('../../../core/backends/speed-trial', async (original) => ({ ...(await original()), measureSpeed: vi.fn() }));
afterEach(() => vi.resetAllMocks());

const info = { vendor: 'acme', architecture: 'mk2' };
const platform = {
  ...nodePlatform(new URL('../../../dist/cli/worker.js', import.meta.url)),
  cache: undefined,
  gpu: async () => ({ requestAdapter: async () => ({ info, features: new Set() }) }),
};

/** The card is ready once the log has a line that matches `readyAt`, and is `speed` times as fast as the CPU. */
async function search(backend, { readyAt = /^Calibration/, speed = 10, stopAt, resume } = {}) {
  const search = { backend, seed: 1, threads: 1, effort: 'quick', runs: 1 };
  const { project, read } = await openProject(tinyProject({ search }));
  const [log, files, stopper, card] = [[], {}, new AbortController(), { advance: vi.fn(), dispose: vi.fn() }];
  let compiled;
  const compiling = new Promise((resolve) => (compiled = resolve));
  vi.mocked(gpuBackend).mockImplementation(async (_, packed) => {
    const { evaluate, advance, scan } = await kernelBackend(packed);
    card.advance.mockImplementation(advance);
    if (backend === 'auto') await compiling;
    return { evaluate, scan, advance: card.advance, capacity: 4096, fillWith() {}, dispose: card.dispose };
  });
  vi.mocked(measureSpeed).mockImplementation(async (device) => (device.capacity ? speed : 1));
  const summary = await runProject(await loadInputs(project, read), platform, {
    signal: stopper.signal,
    resume,
    write: async ({ path, text }) => void (files[path] = text),
    onLog(line) {
      log.push(line);
      if (readyAt?.test(line)) compiled();
      if (stopAt?.test(line)) stopper.abort();
    },
  });
  compiled();
  return { summary, files, card, devices: log.filter((line) => line.startsWith('Running on')) };
}

const modelsOf = ({ summary }) => summary.models.map(({ chi2, poses }) => ({ chi2, poses }));
let reference;
const onCpuAlone = async () => (reference ??= modelsOf(await search('cpu')));

it('moves to a GPU that wins its trial, loses nothing by it, and says so', async () => {
  const found = await search('auto');
  expect(found.devices).toEqual([
    'Running on CPU, because the GPU (acme mk2) was not yet ready.',
    expect.stringMatching(/^Running on GPU \(acme mk2\), because it should be 10 times .* began on the CPU/),
  ]);
  expect(found.summary).toMatchObject({ backend: 'gpu', backendReason: expect.stringMatching(/began on the CPU/) });
  expect(modelsOf(found)).toEqual(await onCpuAlone());
});

it('stays on the CPU, with its very result, if the GPU is slower', async () => {
  const found = await search('auto', { speed: 0.5 });
  expect(found.summary).toMatchObject({ backend: 'cpu', backendReason: expect.stringMatching(/only 0.5 times/) });
  expect(modelsOf(found)).toEqual(await onCpuAlone());
});

it('names the CPU if the search ends first, and closes the device untried once that opens', async () => {
  const { summary, card } = await search('auto', { readyAt: null });
  expect(summary).toMatchObject({ backend: 'cpu', backendReason: 'the GPU (acme mk2) was not yet ready' });
  await vi.waitFor(() => expect(card.dispose).toHaveBeenCalled(), 30_000);
  expect(card.advance).not.toHaveBeenCalled();
});

it('chooses anew when it is resumed, if it was stopped before the choice', async () => {
  const { files } = await search('auto', { readyAt: null, stopAt: /^Calibration/ });
  const found = await search('auto', { readyAt: /^Running on CPU/, resume: files['checkpoint.json'] });
  expect(found.summary.backend).toBe('gpu');
  expect(modelsOf(found)).toEqual(await onCpuAlone());
});

it('waits for a GPU that is asked for', async () => {
  expect((await search('gpu')).devices).toEqual(['Running on GPU (acme mk2), because it was asked for.']);
});

it('takes a long call from the CPU when the GPU is ready, and comes back if that fails', async () => {
  const waiting = (_, __, ___, signal) =>
    new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  const cpu = { advance: vi.fn(async () => 'CPU').mockImplementationOnce(waiting) };
  const gpu = { advance: vi.fn().mockResolvedValueOnce('GPU').mockRejectedValue(new Error('lost')), dispose() {} };
  const choice = Promise.resolve(onGpu(cpu, gpu, { device: 'GPU', reason: '', width: 512 }, () => {}));
  const engine = untilChosen(
    cpu,
    '',
    () => choice,
    () => {},
  );
  expect([await engine.backend.advance(), engine.kind, engine.width]).toEqual(['GPU', 'gpu', 512]);
  expect([await engine.backend.advance(), engine.kind, engine.width]).toEqual(['CPU', 'cpu', 0]);

  const [idle, onChosen] = [Promise.resolve(onCpu(cpu, 'it lost')), vi.fn()];
  const late = untilChosen(cpu, 'waiting', () => idle, onChosen);
  await idle;
  expect([late.reason, onChosen.mock.calls]).toEqual(['waiting', []]);
});
