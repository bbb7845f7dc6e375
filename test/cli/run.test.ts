import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { displayOn } from '../../cli/progress';
import { sum } from '../../core/maths/numbers';
import { put, scratch } from '../main/support';
import { filesOf, readJson, rigidsas, STRATEGIES, succeeds, tinyProject } from './search-support';

async function run(project, ...flags) {
  const out = scratch();
  const output = await succeeds('run', project, '--out', out, ...flags);
  return { out, output, summary: readJson(out, 'summary.json') };
}

describe.each(Object.entries(STRATEGIES))('rigidsas run, %s', (_, flags) => {
  it('writes the same files whatever the thread count, and others for another seed', async () => {
    const project = tinyProject();
    const timeless = async (...more) => {
      const files = filesOf((await run(project, ...flags, ...more)).out);
      return JSON.stringify(files).replace(
        /(timings|stageSeconds)[^}]+|(started|Seconds)\\": ?[^,]+|took [\d.]+ s/g,
        '',
      );
    };
    const one = await timeless('--threads', '1');
    expect(await timeless('--threads', '3')).toBe(one);
    expect(await timeless('--seed', '8')).not.toBe(one);
  });

  it('reports the χ² of the .fit file, which the written coordinates give again', async () => {
    const project = tinyProject();
    const { out, summary } = await run(project, ...flags, '--model-format', 'pdb');
    const [{ file, fits, chi2, target, penalties }] = summary.models;
    const rows = readFileSync(join(out, fits[0]), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => row.trim().split(/\s+/).map(Number));
    expect(
      sum(rows.map(([, data, sigma, fit]) => ((data - fit) / sigma) ** 2)) / (rows.length - 1) / chi2[0],
    ).toBeCloseTo(1, 4);
    const refit = JSON.parse(
      await succeeds('fit', join(out, file), join(project, 'curve.dat'), '--unit', '1/A', '--json'),
    );
    expect(refit.chi2 / chi2[0]).toBeCloseTo(1, 2);
    expect(target).toBeCloseTo(
      chi2[0] + sum(Object.entries(penalties).map(([name, value]) => summary.project.penalties[name] * value)),
      9,
    );
    const order = summary.models.map(({ probability, target }) => (probability === undefined ? target : -probability));
    expect(order).toEqual(order.toSorted((a, b) => a - b));
    expect(summary.models[0].interface).toEqual({ score: expect.any(Number), buriedArea: expect.any(Number) });
  });

  it('scores an arrangement in which nothing may move, and claims nothing for it', async () => {
    const subunits = [{ file: 'subunit.pdb', movement: 'F', position: [4, 1, 2], euler: [10, 20, 30] }];
    const { summary } = await run(tinyProject({ subunits }), ...flags);
    expect(summary.models[0].poses).toEqual([
      { position: [4, 1, 2], euler: [10, 20, 30].map((angle) => expect.closeTo(angle, 9)) },
    ]);
    expect(summary.verdict.kind).toBe('undecided');
  });
});

it("follows the classic schedule's limits", async () => {
  const steps = async (annealing) => (await run(tinyProject({ annealing }), '--strategy', 'classic')).summary;
  const capped = await steps({ temperature: 8, factor: 0.5, maxIterations: 30, minSuccesses: 0, maxSteps: 4 });
  expect(capped.evaluations).toBe(120);
  // The history closes with the fit of the first model, scored in full.
  expect(capped.history.slice(0, -1).map(({ temperature }) => temperature)).toEqual([8, 4, 2, 1]);
  expect(capped.history.at(-1).chi2[0]).toBeCloseTo(capped.models[0].chi2[0], 9);
  expect((await steps({ temperature: 1e9, maxSuccesses: 20, minSuccesses: 20, maxSteps: 3 })).evaluations).toBe(60);
  expect((await steps({ maxIterations: 30, minSuccesses: 31 })).evaluations).toBe(30);
});

it('leaves the overlap of fixed subunits out of the target, and warns of it', async () => {
  const fixed = { file: 'subunit.pdb', movement: 'F' };
  const project = tinyProject({ symmetry: 'P1', subunits: [fixed, fixed, { file: 'subunit.pdb' }] });
  const { summary } = await run(project, ...STRATEGIES.auto);
  expect(summary.models[0].penalties).toMatchObject({ cross: expect.closeTo(0, 0), disconnectivity: 0 });
  expect(summary.history.at(-1).penalty).toBeLessThan(5);
  expect(summary.warnings.join()).toMatch(/fixed subunits overlap badly/);
});

it('ends at a time budget with a model, and says so', async () => {
  const { summary } = await run(tinyProject(), '--runs', '100000', '--max-seconds', '0.3');
  expect(summary.stop.reason).toBe('time');
  expect(summary.models.length).toBeGreaterThan(0);
});

it('refines from the given poses without leaving them', async () => {
  const [found] = (await run(tinyProject(), ...STRATEGIES.auto)).summary.models;
  const { summary } = await run(
    tinyProject({ subunits: [{ file: 'subunit.pdb', ...found.poses[0] }] }),
    '--effort',
    'refine',
  );
  const [{ chi2, penalties, poses }] = summary.models;
  expect([chi2[0] < 1.02 * found.chi2[0], penalties.cross < 0.01]).toEqual([true, true]);
  // A shift along the axis changes nothing.
  expect(Math.hypot(...[0, 1].map((k) => poses[0].position[k] - found.poses[0].position[k]))).toBeLessThan(0.3);
  expect(summary.verdict.kind).toBe('undecided');
});

it.each([
  ['a missing file', { curves: [{ file: 'gone.dat' }] }, [], /gone\.dat/],
  ['an unknown setting', { symetry: 'P2' }, [], /symetry[^]*symmetry/],
  ['a residue out of range', { contacts: { file: 'far.cnd' } }, [], /far\.cnd, line 2[^]*no residue 99/],
  ['a flag out of range', {}, ['--runs', '0'], /--runs/],
  [
    'a particle too large',
    { subunits: [{ file: 'subunit.pdb', movement: 'F', position: [9000, 0, 0] }] },
    [],
    /spans \d+ Å[^]*qMax/,
  ],
])('answers %s with one message and no stack trace', async (_, settings, flags, message) => {
  const project = put(tinyProject(settings), { 'far.cnd': 'dist 5\n1 1 1 2 99 99\n' });
  const { code, output } = await rigidsas('run', project, '--out', scratch(), ...flags);
  expect(code).toBe(1);
  expect(output).toMatch(message);
  expect(output).not.toMatch(/^\s+at /m);
});

it('shows a bar on a terminal, and plain lines in a pipe', () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const shown = (isTTY) => {
    let text = '';
    const display = displayOn({ isTTY, columns: 60, write: (more) => (text += more) });
    for (const activity of ['Run 1', 'Run 2', 'Run 3']) {
      vi.advanceTimersByTime(2000);
      display.onProgress({ fraction: 0.5, secondsLeft: 65, activity });
    }
    display.onLog('a line');
    display.close();
    return text;
  };
  expect(shown(false)).toBe(' 50%  1:05 left  Run 2\na line\n');
  expect(shown(true)).toContain(`a line\n${'█'.repeat(10)}${'░'.repeat(10)}  50%  1:05 left`);
});
