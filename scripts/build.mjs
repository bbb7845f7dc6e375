// Builds everything into dist/. Name parts to build only those: node scripts/build.mjs kernel cli
import { chmod, mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { bundleForNode, root } from './bundle.mjs';

const PARTS = {
  async cli() {
    await rm(join(root, 'dist/cli'), { recursive: true, force: true });
    await bundleForNode({ entryPoints: ['cli/rigidsas.ts'], outdir: 'dist/cli', splitting: true });
    await chmod(join(root, 'dist/cli/rigidsas.js'), 0o755);
  },
};

const named = process.argv.slice(2);
await mkdir(join(root, 'dist'), { recursive: true });
for (const name of named.length > 0 ? named : Object.keys(PARTS)) await PARTS[name]();
if (named.length === 0) await writeFile(join(root, 'dist/.built'), '');
