import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

/** What `npm run test:slow` runs. `npm test` runs every other file, and should take about four minutes on two cores. */
const SLOW = [
  'test/cli/{docking,doctor,flexible,kill,mixtures,polymers,real-data,resume,sasref,shards}.test.ts',
  'test/core/backends/{accuracy,chains,gpu-batches,gpu-browser,gpu-command,gpu-shaders,interface}.test.ts',
  'test/core/run/{distribution,pipeline,refine}.test.ts',
  'test/core/sasref/smearing.test.ts',
  'test/core/search/assembly.test.ts',
  'test/docs/commands.test.ts',
  'test/e2e/{check,example,library,results,runs,samples,setup,user-files}.test.ts',
  'test/main/electron/desktop.test.ts',
  'test/main/store/faults.test.ts',
  'test/package/*.test.ts',
];

/** These replace no module and no global, so they can share their imports, which take longer than most of their tests. */
const PURE = [
  'test/core/{analysis,checks,formats,maths,model,report,scattering,setup,target}/**/*.test.ts',
  'test/core/run/load/*.test.ts',
];

export default defineConfig({
  test: {
    env: { RIGIDSAS_CACHE: resolve('.cache/prepared') },
    // Many tests wait on a child process or a browser, so there is a worker more than there are cores.
    maxWorkers: availableParallelism() + 1,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000 } },
    projects: [
      { extends: true, test: { name: 'pure', include: PURE, isolate: false } },
      { extends: true, test: { name: 'quick', include: ['test/**/*.test.ts'], exclude: [...SLOW, ...PURE] } },
      { extends: true, test: { name: 'slow', include: SLOW } },
    ],
  },
});
