// Brings a checkout up to date: installs the locked packages and builds, each only when needed.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';

const root = resolve(import.meta.dirname, '..');
const SOURCES = ['core', 'cli', 'main', 'renderer', 'shaders', 'examples', 'scripts', 'package.json'];

function modified(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  if (!stats.isDirectory()) return stats.mtimeMs;
  return Math.max(stats.mtimeMs, ...readdirSync(path).map((name) => modified(join(path, name))));
}

/** All output goes to stderr, since scripts read what `npm pack` prints. */
function run(command, args, options = {}) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['inherit', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

// npm writes its own record just before the lock file, hence the allowance.
const installed = modified(join(root, 'node_modules/.package-lock.json'));
if (installed + 5000 < modified(join(root, 'package-lock.json')) || !existsSync(join(root, 'node_modules/esbuild'))) {
  console.error('Installing packages…');
  // An npm that started this script hands its own flags down. Without scripts, `prepare` cannot start it again.
  const here = '--global=false --location=project --dry-run=false';
  run(`npm ci ${here} --include=dev --include=optional --ignore-scripts --loglevel=error`, [], { shell: true });
}

run(process.execPath, ['scripts/software-gpu.mjs']);

const stale = modified(join(root, 'dist/.built')) < Math.max(...SOURCES.map((name) => modified(join(root, name))));
if (stale && !process.argv.includes('--no-build')) {
  console.error('Building…');
  run(process.execPath, ['scripts/build.mjs']);
}
