import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { checkPlatform } from '../../core/run/doctor/check-platform';
import { withoutFileNames } from '../../core/run/doctor/checks';
import { put, scratch } from '../main/support';
import { describeWithGpu } from '../support/gpu';
import { ROOT } from '../support/requirements';
import { testPlatform } from '../support/searches';

const doctor = (env, ...flags) =>
  spawnSync(process.execPath, [join(ROOT, 'dist/cli/rigidsas.js'), 'doctor', ...flags], {
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });

describeWithGpu('with an adapter', () => {
  it('tries each kernel on both back ends, and leaves nothing behind', () => {
    const home = scratch();
    const { stdout, status } = doctor({ RIGIDSAS_LIBRARY: join(home, 'new') }, '--json');
    const { checks } = JSON.parse(stdout);
    const kernels = ['rigid bodies and docking scans', 'mixtures', 'flexible chains'].flatMap((kind) => [
      `CPU, ${kind}`,
      `GPU, ${kind}`,
    ]);
    expect(checks.map(({ name }) => name)).toEqual([
      'Library folder',
      '3D view',
      'Workers',
      'WebAssembly',
      'Storage',
      'GPU',
      ...kernels,
    ]);
    expect([status, checks.filter(({ passed }) => !passed), readdirSync(home)]).toEqual([0, [], []]);
    expect(checks.at(-1).detail).toMatch(/evaluations a second, [\d.]+ times the CPU's/);
  });
});

it('passes without a GPU, fails for a library or a cache that cannot be used, and names no file', () => {
  const blocked = join(put(scratch(), { 'my secret': 'a file' }), 'my secret', 'folder');
  const { stdout, status } = doctor({ RIGIDSAS_LIBRARY: blocked, RIGIDSAS_CACHE: blocked, VK_ICD_FILENAMES: blocked });
  expect([status, stdout.match(/^FAILED {2}[\w ]+/gm)]).toEqual([1, ['FAILED  Library folder', 'FAILED  Storage']]);
  expect(stdout).toMatch(/ENOTDIR[^]*Searches run on the CPU[^]*2 of 9 checks failed/);
  expect(stdout).not.toMatch(/secret|\//);
});

it('goes on after workers that cannot start, and hides their file', async () => {
  const checks = [];
  const spawnWorker = () => {
    throw new Error("Cannot find module '/home/some one/rigidsas/worker.js'");
  };
  await checkPlatform({ ...testPlatform(), spawnWorker, gpu: async () => 'No GPU adapter was found.' }, (one) =>
    checks.push(one),
  );
  expect(checks.map(({ passed }) => Number(passed)).join('')).toBe('0111000');
  expect(checks[0].detail).toBe("Cannot find module '…'");
});

it('hides any path or address in a message', () => {
  const names = fc.array(fc.stringMatching(/^Q[A-Za-z0-9._ -]{0,8}Q$/), { minLength: 1, maxLength: 4 });
  const starts = fc.constantFrom(
    '/',
    '~/',
    './',
    'C:\\',
    'D:/',
    '\\\\',
    'file:///',
    'http://127.0.0.1:80/',
    'rigidsas://app/',
  );
  const check = (start, parts) => {
    const message = `At 1/Å and/or ${start}${parts.join('/')}: it failed.`;
    expect(withoutFileNames(message)).toBe('At 1/Å and/or …: it failed.');
  };
  fc.assert(fc.property(starts, names, check), { seed: 1 });
});
