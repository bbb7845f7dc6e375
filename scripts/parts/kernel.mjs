// Compiles the SIMD kernel, and embeds it in a module so that no host has to find or fetch a .wasm file.
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from '../bundle.mjs';

const FLAGS =
  '--outFile kernel.wasm -O3 --noAssert --runtime stub --enable simd --use abort= --disableWarning 112 --runPasses inlining-optimizing';

export default async function buildKernel() {
  // V8 does not inline WebAssembly functions, so the small ones must be inlined here.
  binaryen.setAlwaysInlineMaxSize(250);
  let bytes;
  const { error, stderr } = await asc.main(
    ['core/backends/cpu/assembly/kernel.ts', '--baseDir', root, ...FLAGS.split(' ')],
    {
      writeFile: (_, contents) => void (bytes = contents),
    },
  );
  if (error) throw new Error(`The kernel does not compile.\n${stderr}`);
  const folder = join(root, 'core/backends/cpu/generated');
  await mkdir(folder, { recursive: true });
  await writeFile(
    join(folder, 'kernel.ts'),
    `export const KERNEL_BASE64: string = '${Buffer.from(bytes).toString('base64')}';\n`,
  );
}
