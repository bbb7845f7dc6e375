// The `rigidsas` command and the API, beside the worker that both start.
import { chmod, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { bundleForNode, root } from '../bundle.mjs';

export default async function buildCli() {
  const { metafile } = await bundleForNode({
    entryPoints: ['cli/rigidsas.ts', 'cli/api.ts', 'cli/worker.ts'],
    outdir: 'dist/cli',
    splitting: true,
    metafile: true,
  });
  await chmod(join(root, 'dist/cli/rigidsas.js'), 0o755);
  // The chunks of earlier builds stay, since a running search may yet load one. A package takes only this build's.
  const current = Object.keys(metafile.outputs).map((path) => `!${basename(path)}\n`);
  await writeFile(join(root, 'dist/cli/.npmignore'), `*\n${current.join('')}`);
}
