// The built command, with a GPU and without.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeWithGpu } from '../../support/gpu';
import { ROOT } from '../../support/requirements';
import { makeCase } from '../../support/problems';

const folder = mkdtempSync(join(tmpdir(), 'rigidsas-gpu-'));
beforeAll(async () => {
  const { files } = await makeCase({ symmetry: 'P2' });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const project = { ...JSON.parse(files['project.json']), search: { strategy: 'classic', runs: 2 } };
  const annealing = { maxSteps: 3, maxIterations: 40, minSuccesses: 0 };
  writeFileSync(join(folder, 'project.json'), JSON.stringify({ ...project, annealing }));
});
afterAll(() => rmSync(folder, { recursive: true }));

const rigidsas = (words, env) =>
  spawnSync(process.execPath, [join(ROOT, 'dist/cli/rigidsas.js'), ...words], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
    timeout: 150_000,
  });

describeWithGpu('rigidsas bench', () => {
  it('finds an adapter by itself, checks both back ends, and exits without noise', () => {
    const { status, stdout, stderr } = rigidsas(['bench', folder, '--json'], { VK_ICD_FILENAMES: undefined });
    expect([status, stderr]).toEqual([0, '']);
    const { cpu, gpu, verdict } = JSON.parse(stdout);
    for (const { agrees, deviation, evaluationsPerSecond } of [cpu, gpu])
      expect([agrees, deviation < 3e-3, evaluationsPerSecond > 0]).toEqual([true, true, true]);
    // The search that was timed is the one that `run` makes.
    rigidsas(['run', folder, '--backend', 'cpu', '--seed', '1', '--out', join(folder, 'same')]);
    const { evaluations, models } = JSON.parse(readFileSync(join(folder, 'same/summary.json'), 'utf8'));
    expect(cpu.answer).toEqual({ seconds: expect.any(Number), finished: true, evaluations, chi2: models[0].chi2 });
    expect(typeof gpu.answer).toBe(gpu.software ? 'string' : 'object');
    expect(verdict).toContain('Both back ends agree');
    expect(verdict.includes('emulated')).toBe(gpu.software);
  });
});

describeWithGpu('the flexible example on a GPU', () => {
  it('is solved by the shader of chains', () => {
    const out = join(folder, 'flexible');
    const { status, stderr } = rigidsas([
      'run',
      join(ROOT, 'examples/flexible'),
      '--backend',
      'gpu',
      '--seed',
      '1',
      '--states',
      '1',
      '--out',
      out,
    ]);
    expect([status, stderr]).toEqual([0, '']);
    const { backend, distribution, warnings } = JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'));
    expect([backend, warnings, distribution.poolChi2[0] > 2, distribution.chi2[0] < 1.3]).toEqual([
      'gpu',
      [],
      true,
      true,
    ]);
  });
});

// Only where WebGPU goes through Vulkan can its drivers be hidden.
describe.runIf(process.platform === 'linux')('with no adapter', () => {
  const NO_DRIVER = { VK_ICD_FILENAMES: join(folder, 'none.json') };

  it('bench times the CPU alone, and says why', () => {
    const { status, stdout, stderr } = rigidsas(['bench', folder], NO_DRIVER);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/CPU, \d+ thread.*\n +[\d,]+ evaluations a second[^]*GPU\n +(No GPU|The optional package)/);
    expect(stdout).toMatch(/1 subunit with 150 atoms in P2, 1 curve; classic strategy, 2 runs[^]* s to an answer/);
  });

  it('run --backend gpu ends with one message', () => {
    const { status, stderr } = rigidsas(['run', folder, '--backend', 'gpu', '--out', join(folder, 'out')], NO_DRIVER);
    expect(status).toBe(1);
    expect(stderr).toMatch(/The GPU back end cannot run: .*\. Choose the back end cpu or auto\.\n$/);
    expect(stderr).not.toMatch(/vulkan|^\s+at /im);
  });
});
