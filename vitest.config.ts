import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** What `npm run test:slow` runs, about in the order of their length. `npm test` runs every other file. */
const SLOW = `
  e2e/samples e2e/runs cli/real-data cli/docking core/search/assembly docs/commands e2e/results e2e/example cli/kill
  core/backends/accuracy package/app e2e/library cli/mixtures cli/polymers package/tarball main/store/faults
  core/backends/gpu-shaders core/backends/interface cli/shards e2e/setup core/run/pipeline cli/resume core/run/distribution
  cli/sasref core/backends/chains core/backends/gpu-command cli/doctor e2e/check core/run/refine core/sasref/smearing
  e2e/user-files core/backends/gpu-batches main/electron/desktop cli/flexible core/backends/gpu-browser`
  .trim()
  .split(/\s+/)
  .map((name) => `test/${name}.test.ts`);

/** These replace a module or a global, or load WebGPU. The other quick tests share their imports, which take longer than most of them. */
const ISOLATED = [
  'test/cli/{amplitudes,fit,inputs,run}.test.ts',
  'test/core/backends/{gpu-*,hand-over,scan}.test.ts',
  'test/core/run/{stopwatch,time-to-answer}.test.ts',
  'test/core/sasref/dialog.test.ts',
  'test/main/{electron,server}/*.test.ts',
  'test/main/store/full-disk.test.ts',
  'test/renderer/**/*.test.ts',
];

/** So that no long file is left to run alone at the end. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const place = ({ moduleId }: TestSpecification): number => SLOW.findIndex((file) => moduleId.endsWith(file));
    return (await super.sort(files)).sort((a, b) => place(a) - place(b));
  }
}

export default defineConfig({
  test: {
    env: { RIGIDSAS_CACHE: resolve('.cache/prepared') },
    globalSetup: 'test/support/scratch-root.ts',
    sequence: { sequencer: LongestFirst },
    // Many tests wait on a child process or a browser, so there is a worker more than there are cores.
    maxWorkers: availableParallelism() + 1,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000 } },
    projects: [
      { extends: true, test: { name: 'isolated', include: ISOLATED, exclude: SLOW } },
      {
        extends: true,
        test: { name: 'shared', include: ['test/**/*.test.ts'], exclude: [...SLOW, ...ISOLATED], isolate: false },
      },
      { extends: true, test: { name: 'slow', include: SLOW } },
    ],
  },
});
