import fc from 'fast-check';
import { existsSync, mkdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'vitest';
import { listRuns } from '../../main/store/runs';
import { readText } from '../support/structures';
import { filesOf, readJson, resultIn, startRigidsas, STRATEGIES, succeeds, tinyProject } from './search-support';

/** A write makes about four changes to its folder. Counting them puts the kills where files are being written. */
const CHANGES = { searching: 24, finishing: 44 };

const moments = (seed) =>
  fc.sample(fc.noBias(fc.record({ share: fc.nat(999), delayMs: fc.constantFrom(0, 0, 0, 1, 5, 40) })), {
    seed,
    numRuns: 1000,
  });

async function runUntilKilled(args, folder, changes, delayMs) {
  const { child, ended } = startRigidsas(...args);
  const kill = () => child.kill('SIGKILL');
  const watcher = watch(folder, () => changes-- === 0 && (delayMs ? setTimeout(kill, delayMs) : kill()));
  return ended.finally(() => watcher.close());
}

describe('kill -9 at random moments', () => {
  it.concurrent.for([
    { strategy: 'classic', kills: 45, seed: 1 },
    { strategy: 'classic', kills: 45, seed: 2 },
    { strategy: 'auto', kills: 10, seed: 3 },
  ])('loses nothing: $kills kills of $strategy', { timeout: 600_000 }, async (row, { expect }) => {
    const [project, flags] = [tinyProject(), [...STRATEGIES[row.strategy], '--seed', `${row.seed}`]];
    await succeeds('run', project, ...flags);
    const first = join(project, 'results/run-001');
    const [older, unbroken] = [filesOf(first), resultIn(first)];
    const plan = moments(row.seed);

    for (let [number, kills] = [2, 0]; kills < row.kills; number++) {
      const folder = join(project, 'results', `run-${String(number).padStart(3, '0')}`);
      mkdirSync(folder);
      let [checkpoint, saved] = [undefined as { stop? } | undefined, 0];
      while (!existsSync(join(folder, 'summary.json'))) {
        const args = ['run', project, ...(checkpoint ? ['--resume'] : ['--out', folder, ...flags])];
        const [{ share, delayMs }] = plan.splice(0, 1);
        const changes = Math.floor((share / 1000) * CHANGES[checkpoint?.stop ? 'finishing' : 'searching']);
        const { code, output } = await runUntilKilled(args, folder, kills < row.kills ? changes : Infinity, delayMs);
        if (code === 'SIGKILL') kills++;
        else expect(code, output).toBe(0);

        const { 'best.cif': best, ...models } = filesOf(folder, /\.(cif|fit)$/);
        expect(unbroken.files).toMatchObject(models);
        if (!checkpoint && !existsSync(join(folder, 'checkpoint.json'))) continue;
        const { state } = (checkpoint = readJson(folder, 'checkpoint.json'));
        const evaluations = Object.values<number>(state.evaluations).reduce((a, b) => a + b, 0);
        expect(evaluations).toBeGreaterThanOrEqual(saved);
        saved = evaluations;
        if (best || saved > 0) expect((await readText(best)).structure.atoms).toHaveLength(70);
        const [latest] = await listRuns(project);
        expect(latest.state === 'finished' || latest.resumable).toBe(true);
      }
      expect(resultIn(folder)).toEqual(unbroken);
    }
    expect(filesOf(first)).toEqual(older);
  });
});
