// Real processes that all want one run at the same moment.
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { claimRun, releaseRun } from '../../../main/store/run-claim';
import { bundleForNode } from '../../../scripts/bundle.mjs';
import { put, scratch } from '../support';

const ROUNDS = 15;
let claimants;

beforeAll(async () => {
  const outfile = join(scratch(), 'claimant.mjs');
  await bundleForNode({ entryPoints: ['test/main/store/claimant-process.ts'], outfile });
  claimants = Array.from({ length: 5 }, () => {
    const child = spawn(process.execPath, [outfile], { stdio: ['pipe', 'pipe', 'inherit'] });
    const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    return { child, claim: async (folder) => (child.stdin.write(`${folder}\n`), (await answers.next()).value) };
  });
});
afterAll(() => claimants.forEach(({ child }) => child.kill()));

const deadProcess = spawnSync(process.execPath, ['-v']).pid;
const crashed = () => put(scratch(), { '.running': `${deadProcess} ${hostname()}\n` });

function killedWhileClaiming() {
  const folder = crashed();
  mkdirSync(join(folder, '..running.lock'));
  utimesSync(join(folder, '..running.lock'), 0, 0);
  return folder;
}

it.each([
  ['is free', scratch],
  ['was left by a crash', crashed],
  ['was left by a process that was killed while it claimed', killedWhileClaiming],
])('gives a run that %s to exactly one of five processes', async (_, prepare) => {
  for (let round = 0; round < ROUNDS; round++) {
    const folder = prepare();
    const answers = await Promise.all(claimants.map(({ claim }) => claim(folder)));
    const refusals = answers.filter((answer) => answer !== 'claimed');
    expect(refusals).toEqual(Array(4).fill(expect.stringContaining('is being written by another search')));
    const { pid } = claimants[answers.indexOf('claimed')].child;
    expect(readFileSync(join(folder, '.running'), 'utf8')).toBe(`${pid} ${hostname()}\n`);
    expect(readdirSync(folder)).toEqual(['.running']);
  }
});

it('leaves alone the claim of a process that took over while this one slept', async () => {
  const folder = scratch();
  await claimRun(folder);
  utimesSync(join(folder, '.running'), 0, 0);
  expect(await claimants[0].claim(folder)).toBe('claimed');
  await releaseRun(folder);
  expect(await claimants[1].claim(folder)).toContain('another search');
});
