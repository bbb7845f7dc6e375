// The `rigidsas` command and the API, beside the worker that both start. Every file in cli/commands is a subcommand.
import { chmod, readdir, writeFile } from 'node:fs/promises';
import { basename, join, parse } from 'node:path';
import { bundleForNode, root } from '../bundle.mjs';

export default async function buildCli() {
  const commands = (await readdir(join(root, 'cli/commands'))).map((file) => parse(file).name);
  const { metafile } = await bundleForNode({
    entryPoints: ['cli/rigidsas.ts', 'cli/api.ts', 'cli/worker.ts'],
    outdir: 'dist/cli',
    splitting: true,
    metafile: true,
    define: { COMMANDS: JSON.stringify(commands) },
  });
  await chmod(join(root, 'dist/cli/rigidsas.js'), 0o755);
  // The chunks of earlier builds stay, since a running search may yet load one. A package takes only this build's.
  const current = Object.keys(metafile.outputs).map((path) => `!${basename(path)}\n`);
  await writeFile(join(root, 'dist/cli/.npmignore'), `*\n${current.join('')}`);
}
