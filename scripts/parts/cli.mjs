// The `rigidsas` command. Every file in cli/commands is one of its subcommands.
import { chmod, readdir } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { bundleForNode, root } from '../bundle.mjs';

export default async function buildCli() {
  const commands = (await readdir(join(root, 'cli/commands'))).map((file) => parse(file).name);
  await bundleForNode({
    entryPoints: ['cli/rigidsas.ts', 'cli/worker.ts'],
    outdir: 'dist/cli',
    splitting: true,
    define: { COMMANDS: JSON.stringify(commands) },
  });
  await chmod(join(root, 'dist/cli/rigidsas.js'), 0o755);
}
