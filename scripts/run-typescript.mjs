// Bundles a TypeScript program, such as a benchmark, and runs it: node scripts/run-typescript.mjs FILE [ARGUMENTS]
import { spawnSync } from 'node:child_process';
import { join, parse } from 'node:path';
import { bundleForNode, root } from './bundle.mjs';

const [file, ...args] = process.argv.slice(2);
const outdir = join(root, '.cache', parse(file).name);
await bundleForNode({ entryPoints: { program: file, worker: 'cli/worker.ts' }, outdir });
process.exit(spawnSync(process.execPath, [join(outdir, 'program.js'), ...args], { stdio: 'inherit' }).status ?? 1);
