// The GUI. Its addresses are relative and nothing is inlined, so that either host serves it under a strict policy.
import react from '@vitejs/plugin-react';
import { join } from 'node:path';
import { build } from 'vite';
import { root } from '../bundle.mjs';

// Bundling the workers takes most of the time, which is no cause for a warning.
const rolldownOptions = { checks: { bundlerTimings: false } };

export default async function buildRenderer() {
  await build({
    configFile: false,
    root: join(root, 'renderer'),
    base: './',
    logLevel: 'warn',
    plugins: [react()],
    worker: { format: 'es', rolldownOptions },
    build: {
      outDir: join(root, 'dist/renderer'),
      emptyOutDir: true,
      target: 'es2023',
      assetsInlineLimit: 0,
      modulePreload: { polyfill: false },
      rolldownOptions,
      reportCompressedSize: false,
      // plotly is one chunk of about 5 MB, loaded when the first plot is near.
      chunkSizeWarningLimit: 6000,
    },
  });
}
