// `npm start` and `rigidsas serve` as built, with a shell script in the place of Electron's binary.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { decode, encode, HTTP } from '../../core/api/wire';
import { put, scratch } from '../main/support';
import { ROOT } from '../support/requirements';

const COMMAND = join(ROOT, 'dist/cli/rigidsas.js');

/** The PATH is empty, so that no browser opens. */
function run(args, env) {
  const child = spawn(process.execPath, args, { env: { RIGIDSAS_LIBRARY: scratch(), PATH: scratch(), ...env } });
  onTestFinished(() => void child.kill());
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  const address = () => vi.waitFor(() => new URL(/http:\S+(?=\n)/.exec(output)[0]), 60_000);
  return { child, address, output: () => output, status: once(child, 'close').then(([status]) => status) };
}

async function call(address, name) {
  const headers = { [HTTP.tokenHeader]: address.searchParams.get('token') };
  const response = await fetch(new URL(HTTP.call + name, address), { method: 'POST', headers, body: encode({}) });
  return decode(new Uint8Array(await response.arrayBuffer())).value;
}

describe('rigidsas serve', () => {
  it('prints its address, shows the project that it was given, and ends cleanly', async () => {
    const [library, project] = [scratch(), put(scratch(), { 'project.json': { name: 'Mine' } })];
    const server = run([COMMAND, 'serve', project, '--port', '0', '--library', library]);
    const address = await server.address();
    const [{ id, name }] = await call(address, 'listProjects');
    expect([name, await call(address, 'hostInfo')]).toMatchObject(['Mine', { library, initialProject: id }]);
    server.child.kill('SIGINT');
    expect(await server.status).toBe(0);
  });

  it.each([
    [['--port', 'http'], '--port must be'],
    [['no-such-project'], 'Cannot open no-such-project'],
  ])('refuses %j in one line', (args, message) => {
    const { status, stderr } = spawnSync(process.execPath, [COMMAND, 'serve', '--library', scratch(), ...args]);
    expect([status, String(stderr).trim().split('\n')]).toEqual([1, [expect.stringContaining(message)]]);
  });
});

describe.runIf(process.platform === 'linux')('npm start', () => {
  function start(script, env) {
    const folder = put(scratch(), { electron: `#!/bin/sh\n${script}\n`, 'p/project.json': {} });
    chmodSync(join(folder, 'electron'), 0o755);
    return {
      folder,
      ...run([join(ROOT, 'scripts/start.mjs'), 'p'], { ELECTRON_OVERRIDE_DIST_PATH: folder, INIT_CWD: folder, ...env }),
    };
  }

  it('opens Electron on the checkout, with the paths that were given', async () => {
    const { folder, status } = start('echo "$ELECTRON_RUN_AS_NODE" "$@" > "$0.args"', {
      DISPLAY: 'none',
      ELECTRON_RUN_AS_NODE: '1',
    });
    expect(await status).toBe(0);
    expect(readFileSync(join(folder, 'electron.args'), 'utf8')).toBe(` ${ROOT} ${join(folder, 'p')}\n`);
  });

  it.each([
    ['there is no display', {}],
    ['it ended at once with status 3', { DISPLAY: 'none' }],
  ])('serves the GUI instead when %s', async (reason, env) => {
    const { address, output } = start('exit 3', env);
    expect(await call(await address(), 'listProjects')).toHaveLength(1);
    expect(output()).toContain(`Electron cannot start here: ${reason}`);
  });
});
