// `npm start`: opens the app. Where Electron cannot start, it says why and serves the GUI to the browser.
import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const root = resolve(import.meta.dirname, '..');
/** A failure later than this is a crash of the running app, not a failure to start. */
const START_MS = 20_000;
const DOWNLOAD_MS = 600_000;
// npm runs scripts in the package's folder, but the user's paths are relative to their own.
const given = process.argv
  .slice(2)
  .map((arg) => (arg.startsWith('-') ? arg : resolve(process.env.INIT_CWD ?? '', arg)));

/** Returns only if Electron cannot start, with the reason. */
function runElectron() {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return 'there is no display';

  // The package gives the path of its binary, which it downloads at first use.
  console.log('Starting RigidSAS. The first start downloads Electron, which takes a minute…');
  const options = { cwd: root, encoding: 'utf8', timeout: DOWNLOAD_MS };
  const found = spawnSync(process.execPath, ['-p', 'require("electron")'], options);
  if (found.status !== 0) return 'its program could not be downloaded ("npx install-electron" shows why)';

  const began = Date.now();
  // Terminals inside editors that are built on Electron set this, and it would turn ours into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const binary = found.stdout.trim().split(/\r?\n/).at(-1);
  const { status, signal, error } = spawnSync(binary, [root, ...given], { stdio: 'inherit', env });
  if (error) return `its program cannot be run (${error.message})`;
  if (status === 0 || signal === 'SIGINT' || Date.now() - began > START_MS) process.exit(status ?? 1);
  return `it ended at once with ${signal ?? `status ${status}`}, for the reason printed above`;
}

console.log(`Electron cannot start here: ${runElectron()}. The same app opens in your browser instead.\n`);
const command = join(root, 'dist/cli/rigidsas.js');
process.argv = [process.execPath, command, 'serve', '--open', ...given.filter((arg) => !arg.startsWith('-'))];
await import(pathToFileURL(command).href);
