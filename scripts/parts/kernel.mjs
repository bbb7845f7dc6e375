// Compiles the SIMD kernels, and embeds each in a module so that no host has to find or fetch a .wasm file.
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from '../bundle.mjs';

const FLAGS =
  '--outFile kernel.wasm -O3 --noAssert --runtime stub --enable simd --use abort= --disableWarning 112 --runPasses inlining-optimizing';

async function compile(home) {
  let bytes;
  const { error, stderr } = await asc.main([`${home}/assembly/kernel.ts`, '--baseDir', root, ...FLAGS.split(' ')], {
    writeFile: (_, contents) => void (bytes = contents),
  });
  if (error) throw new Error(`The kernel of ${home} does not compile.\n${stderr}`);
  const folder = join(root, home, 'generated');
  await mkdir(folder, { recursive: true });
  await writeFile(
    join(folder, 'kernel.ts'),
    `export const KERNEL_BASE64: string = '${Buffer.from(bytes).toString('base64')}';\n`,
  );
}

export default async function buildKernel() {
  // V8 does not inline WebAssembly functions, so the small ones must be inlined here.
  binaryen.setAlwaysInlineMaxSize(250);
  for (const home of ['core/scattering', 'core/backends/cpu', 'core/backends/chains']) await compile(home);
}
