// Builds everything into dist/. Name files of scripts/parts to build only those: node scripts/build.mjs kernel cli
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { root } from './bundle.mjs';

// The other parts embed the kernel, so it comes first.
const all = (await readdir(join(root, 'scripts/parts')))
  .map((file) => parse(file).name)
  .sort((a, b) => Number(b === 'kernel') - Number(a === 'kernel'));
const named = process.argv.slice(2);

await mkdir(join(root, 'dist'), { recursive: true });
for (const name of named.length > 0 ? named : all) await (await import(`./parts/${name}.mjs`)).default();
if (named.length === 0) await writeFile(join(root, 'dist/.built'), '');
