// Writes the example into example-run/, unless it is there, and runs it. Further arguments go to `rigidsas run`.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

function rigidsas(...args) {
  const { status } = spawnSync(process.execPath, ['dist/cli/rigidsas.js', ...args], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync('example-run/project.json')) rigidsas('example', 'example-run');
rigidsas('run', 'example-run/project.json', ...process.argv.slice(2));
