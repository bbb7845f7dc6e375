// Bundles TypeScript for Node. `import text from './file?raw'` works as it does under Vite.
import { build } from 'esbuild';
import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';

export const root = resolve(import.meta.dirname, '..');

const rawImports = {
  name: 'raw',
  setup(bundler) {
    bundler.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.slice(0, -4)),
      suffix: '?raw',
    }));
    bundler.onLoad({ filter: /./ }, async ({ path, suffix }) =>
      suffix === '?raw' ? { contents: await readFile(path), loader: 'text' } : undefined,
    );
  },
};

// CommonJS packages inside an ES module still call require().
const REQUIRE =
  "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);";

export function bundleForNode({ format = 'esm', ...options }) {
  return build({
    absWorkingDir: root,
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: ['electron', 'webgpu'],
    plugins: [rawImports],
    logLevel: 'warning',
    banner: format === 'esm' ? { js: REQUIRE } : {},
    format,
    ...options,
    define: { BUILD_ID: JSON.stringify(randomUUID()), ...options.define },
  });
}
