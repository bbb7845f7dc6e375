// Loads a built main process and its preload under the stand-in.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import { expect, vi } from 'vitest';
import { scratch } from '../support';
import { standIn } from './stand-in';

// Each launch loads the bundle anew, with its listeners for the end of the process.
process.setMaxListeners(0);

function load(file, scope) {
  const all = { module: { exports: {} }, __dirname: dirname(file), ...scope };
  compileFunction(readFileSync(file, 'utf8'), Object.keys(all))(...Object.values(all));
}

export function launchFrom(dist, { args = [], env = {}, platform = 'linux', ...options } = {}) {
  const fake = standIn(options);
  const process = Object.create(globalThis.process, {
    argv: { value: ['electron', '--some-switch', '.', ...args] },
    defaultApp: { value: true },
    platform: { value: platform },
    env: { value: { RIGIDSAS_LIBRARY: scratch(), ...env } },
  });
  const require = (name) => (name === 'electron' ? fake.electron : createRequire(import.meta.url)(name));
  load(join(dist, 'main/electron.cjs'), { require, process });
  return fake;
}

/** Gives what the preload exposes, once the window has asked for its page. */
export async function bridgeOf(fake) {
  await vi.waitFor(() => expect(fake.state.url).toBeDefined(), 30_000);
  // A sandboxed preload has no module of Node's.
  const require = (name) => (expect(name).toBe('electron'), fake.electron);
  load(fake.state.window.options.webPreferences.preload, { require, process: undefined });
  return fake.state.exposed.rigidsas;
}
