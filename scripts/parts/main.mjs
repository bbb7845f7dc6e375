// Electron's main process and its preload. Both are CommonJS, which a sandboxed preload must be.
import { bundleForNode } from '../bundle.mjs';

export default function buildMain(outdir = 'dist/main') {
  return bundleForNode({
    entryPoints: { electron: 'main/electron/main.ts', preload: 'main/electron/preload.ts' },
    outdir,
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    define: { 'import.meta.dirname': '__dirname' },
  });
}
