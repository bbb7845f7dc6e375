// Programs run as on a server: in a folder of their own, with no display.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';

// npm hands its settings down to what it starts, the checkout's path among them.
const FOREIGN = /^(DISPLAY|WAYLAND_DISPLAY|NODE_PATH|npm_(config_local_prefix|package_.*))$/;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !FOREIGN.test(name)));

export const runIn = (cwd, program, ...args) =>
  promisify(execFile)(program, args, { cwd, env: { ...env, NO_UPDATE_NOTIFIER: '1' }, maxBuffer: 2 ** 26 });

/** The address at which `command` serves the GUI until the test ends. */
export async function serveWith(command, library) {
  const args = [command, 'serve', '--port', '0', '--library', library];
  const child = spawn(process.execPath, args, { cwd: library, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  onTestFinished(() => (child.kill(), exited));
  const [first] = await Promise.race([once(child.stdout, 'data'), exited]);
  return /http:\S+/.exec(first)[0];
}
