import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    env: { RIGIDSAS_CACHE: resolve('.cache/prepared') },
    // Many tests wait on a child process or a browser, so no core is left spare.
    maxWorkers: '100%',
    include: ['test/**/*.test.ts'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
