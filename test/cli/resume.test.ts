import { unzipSync } from 'fflate';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { listRuns } from '../../main/store/runs';
import { put, scratch } from '../main/support';
import { readText } from '../support/structures';
import { filesOf, paste, readJson, resultIn, RIGIDSAS, rigidsas, start, startRigidsas } from './search-support';
import { STRATEGIES, succeeds, tinyProject, unbrokenResult, until } from './search-support';

const LONGER = { annealing: { maxIterations: 2000, maxSuccesses: 2000, minSuccesses: 0, maxSteps: 12 } };
const ENDLESS = { annealing: { minSuccesses: 0, maxSteps: 100_000 } };

/** Sends the signal once the project's first run has a model, and has printed `cue`. */
async function interrupt(project, flags, signal = 'SIGINT', cue = '') {
  const { child, ended } = startRigidsas('run', project, ...flags);
  let printed = '';
  child.stdout.on('data', (text) => (printed += text));
  await until(
    () => child.exitCode !== null || (printed.includes(cue) && existsSync(join(project, 'results/run-001/best.cif'))),
  );
  child.kill(signal as NodeJS.Signals);
  return ended;
}

describe('a run that is stopped', () => {
  it.concurrent.for([
    ['classic', 'SIGTERM', 143, ''],
    ['classic', 'SIGINT', 130, ''],
    ['auto', 'SIGINT', 130, 'Run 1'],
  ] as const)('keeps its best model, and resumes to the unbroken result: %s, %s', async (row, { expect }) => {
    const [strategy, signal, code, cue] = row;
    const project = tinyProject(LONGER, "it's $HOME");
    const folder = join(project, 'results/run-001');
    const stopped = await interrupt(project, STRATEGIES[strategy], signal, cue);
    expect(stopped.code).toBe(code);
    expect(await listRuns(project)).toMatchObject([{ state: 'interrupted', resumable: true }]);
    const { files, summary } = resultIn(folder);
    expect((await readText(files['best.cif'])).structure.atoms).toHaveLength(70);
    expect(summary.models[0].chi2[0]).toBeGreaterThan(0);

    const unbroken = await unbrokenResult(project, ...STRATEGIES[strategy]);
    expect(summary.evaluations).toBeLessThan(unbroken.summary.evaluations);
    // Neither later edits of the project nor the number of threads matter.
    put(project, { 'project.json': { ...readJson(project, 'project.json'), symmetry: 'P3' } });
    put(folder, { 'model-99.cif': 'stale' });
    expect(await paste(`${/To go on: (.*)/.exec(stopped.output)?.[1]} --threads 2`)).toMatchObject({ code: 0 });
    expect(resultIn(folder)).toEqual(unbroken);
  });
});

describe('a resume that cannot reach the same result', () => {
  const project = tinyProject(ENDLESS);
  const folder = join(project, 'results/run-001');
  beforeAll(() => interrupt(project, STRATEGIES.classic));

  const editJson = (change) => (text) => JSON.stringify({ ...JSON.parse(text), ...change });
  const older = { program: { name: 'RigidSAS', version: '0.0.1' } };
  const checkpoint = 'results/run-001/checkpoint.json';
  it.each([
    ['a changed curve', 'curve.dat', (text) => text.replace(/ 0\.9/, ' 0.8'), /^curve\.dat has changed/],
    ['a moved atom', 'subunit.pdb', (text) => text.replace('1.200', '1.201'), /^subunit\.pdb has changed/],
    ['another version', checkpoint, editJson(older), /under RigidSAS 0\.0\.1/],
    ["another version's layout", checkpoint, editJson({ ...older, state: 1 }), /under RigidSAS 0\.0\.1/],
    ['a newer format', checkpoint, editJson({ formatVersion: 2 }), /format version 2/],
    ['a cut checkpoint', checkpoint, (text) => text.slice(0, 500), /checkpoint\.json is damaged/],
    ['a damaged chain', checkpoint, (text) => text.replace('"best":[', '"best":[null,'), /is damaged/],
    ['other flags', 'curve.dat', (text) => text, /other settings .*search\.seed/, '--seed=8'],
  ])('is refused, and changes nothing: %s', async (_, file, change, message, flag = '--seed=7') => {
    const original = readFileSync(join(project, file), 'utf8');
    put(project, { [file]: change(original) });
    const before = filesOf(folder);
    const outcome = await rigidsas('run', project, flag, '--resume');
    const after = filesOf(folder);
    put(project, { [file]: original });
    expect(outcome).toEqual({ code: 1, output: expect.stringMatching(message) });
    expect(after).toEqual(before);
  });
});

describe('older results', () => {
  // The first release wrote this archive, and was stopped after the first of three runs. It is never made anew.
  it('of an auto search by χ² that was interrupted still finish', async () => {
    const project = put(scratch(), unzipSync(readFileSync(join(import.meta.dirname, 'interrupted-format-1.zip'))));
    expect(await succeeds('run', project, '--resume')).toContain('its runs are made anew');
    const { stop, runs, seed, models, timings } = readJson(project, 'results/run-001/summary.json');
    expect([stop.reason, runs, seed, timings.sampling > 0]).toEqual(['runs', 3, 7, true]);
    // That release reached 0.64.
    expect(models[0].chi2[0]).toBeLessThan(0.7);
    expect(models[0].contacts).toMatchObject([{ met: true }]);
  });

  // Version 0.2 left these before its checkpoints kept stages. Its auto strategy had another likelihood.
  it.each([
    ['auto', /its runs are made anew/],
    ['classic', /^The search goes on from the stage "Searching"/],
  ])('of an interrupted %s search without stages go on to the models of an unbroken one', async (strategy, said) => {
    const archive = unzipSync(readFileSync(join(import.meta.dirname, 'interrupted-format-2.zip')));
    const project = join(put(scratch(), archive), strategy);
    expect(await succeeds('run', project, '--resume')).toMatch(said);
    const resumed = readJson(project, 'results/run-001/summary.json');
    await succeeds('run', put(project, { 'project.json': resumed.project }));
    const { models } = readJson(project, 'results/run-002/summary.json');
    expect(resumed.models.map(({ chi2 }) => chi2[0])).toEqual(models.map(({ chi2 }) => expect.closeTo(chi2[0], 6)));
  });

  it('are never overwritten', async () => {
    const project = tinyProject();
    const first = join(project, 'results/run-001');
    await succeeds('run', project, ...STRATEGIES.classic);
    const before = filesOf(first);
    await Promise.all(['8', '9'].map((seed) => succeeds('run', project, ...STRATEGIES.classic, '--seed', seed)));
    expect((await listRuns(project)).map(({ result }) => result?.seed).sort()).toEqual([7, 8, 9]);
    expect(await rigidsas('run', project, '--out', first)).toEqual({
      code: 1,
      output: expect.stringMatching(/already holds/),
    });
    expect(await succeeds('run', project, '--resume', first)).toMatch(/already finished/);
    expect((await rigidsas('run', project, '--resume')).output).toMatch(/no interrupted search/);
    expect(filesOf(first)).toEqual(before);
  });

  it('are safe from a second process while they are written', async () => {
    const [project, out] = [tinyProject(ENDLESS), scratch()];
    const { child, ended } = startRigidsas('run', project, '--out', out, ...STRATEGIES.classic);
    await until(() => existsSync(join(out, 'checkpoint.json')));
    const second = await rigidsas('run', project, '--resume', out);
    child.kill('SIGINT');
    expect((await ended).code).toBe(130);
    expect(second).toEqual({ code: 1, output: expect.stringMatching(/being written by another search/) });
    expect(readdirSync(project)).not.toContain('results');
  });
});

describe('a worker that crashes', () => {
  it.each([
    ['process.exit(3)', 'classic'],
    ["throw new Error('lost')", 'auto'],
  ])('ends the run with an error, and leaves it resumable: %s', async (fault, strategy) => {
    const project = tinyProject(ENDLESS);
    put(project, {
      'crash.mjs': `
        import { existsSync } from 'node:fs';
        import { isMainThread } from 'node:worker_threads';
        const best = new URL('results/run-001/best.cif', import.meta.url);
        if (!isMainThread) setInterval(() => { if (existsSync(best)) ${fault}; }, 5);`,
    });
    const preload = ['--import', pathToFileURL(join(project, 'crash.mjs')).href];
    const { ended } = start(process.execPath, [...preload, RIGIDSAS, 'run', project, ...STRATEGIES[strategy]]);
    expect(await ended).toEqual({ code: 1, output: expect.stringMatching(/A worker thread stopped/) });
    expect(await listRuns(project)).toMatchObject([{ state: 'crashed', resumable: true }]);
  });
});
