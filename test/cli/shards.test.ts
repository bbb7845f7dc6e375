import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { shellWord } from '../../cli/command-lines';
import { readSearch, shardsIn } from '../../cli/cluster/search-folder';
import { PROGRAM } from '../../core/program';
import { mergeShards, reviewShards } from '../../core/run/merge-shards';
import { listRuns } from '../../main/store/runs';
import { put, scratch } from '../main/support';
import { filesOf, paste, readJson, resultIn, rigidsas, startRigidsas, STRATEGIES } from './search-support';
import { succeeds, tinyProject, unbrokenResult, until } from './search-support';

const shard = (project, which, ...flags) => succeeds('run', project, '--shard', which, ...flags);
const refusal = (message) => ({ code: 1, output: expect.stringMatching(message) });

it('finishes a search that an earlier release split, and never ranks its runs with new ones', async () => {
  const project = tinyProject();
  const folder = join(project, 'results/shards-7');
  await Promise.all(['1/2', '2/2'].map((which) => shard(project, which, ...STRATEGIES.auto)));
  for (const file of ['search.json', 'shard-1-of-2/checkpoint.json', 'shard-2-of-2/checkpoint.json'])
    put(folder, { [file]: JSON.stringify(readJson(folder, file)).replace(`"${PROGRAM.version}"`, '"0.2.0"') });
  const lacking = async () => reviewShards(await readSearch(folder), await shardsIn(folder)).lacking;
  expect(await lacking()).toEqual([]);

  rmSync(join(folder, 'shard-2-of-2'), { recursive: true });
  expect(await lacking()).toMatchObject([{ fault: expect.stringMatching(/under version 0\.2\.0/) }, { index: 2 }]);
  await Promise.all(['1/2', '2/2'].map((which) => shard(project, which, '--resume', folder)));
  await succeeds('collect', folder);
  expect(readJson(project, 'results/run-001/summary.json').program).toEqual(PROGRAM);
});

describe('shards', () => {
  const project = tinyProject();
  const folder = join(project, 'results/shards-7');
  let unbroken, search, found;
  beforeAll(async () => {
    await Promise.all(['1/3', '2/3', '3/3'].map((which) => shard(project, which, ...STRATEGIES.classic)));
    unbroken = await unbrokenResult(project, ...STRATEGIES.classic);
    [search, found] = [await readSearch(folder), await shardsIn(folder)];
  });
  const copy = () => {
    const place = join(scratch(), 'the copy');
    cpSync(folder, place, { recursive: true });
    return place;
  };
  /** The shards as found, with the second one's checkpoint changed. */
  const withSecond = (change) => {
    const checkpoint = JSON.parse(found[1].text);
    change(checkpoint);
    return found.with(1, { ...found[1], text: JSON.stringify(checkpoint) });
  };

  it("merge once into a run of the project, equal to one machine's: classic", async () => {
    expect(found.map(({ text }) => Object.keys(JSON.parse(text).state.runs).join())).toEqual(['1,4', '2,5', '3']);
    await succeeds('collect', project);
    expect(await succeeds('collect', folder)).toMatch(/already merged/);
    expect(await listRuns(project)).toMatchObject([{ name: 'run-001', state: 'finished', result: { seed: 7 } }]);
    expect(resultIn(join(project, 'results/run-001'))).toEqual(unbroken);
  });

  it("merge from folders of their own, equal to one machine's: auto", async () => {
    const [project, parent, out] = [tinyProject(), scratch(), scratch()];
    const [unbroken] = await Promise.all([
      unbrokenResult(project, ...STRATEGIES.auto),
      ...[1, 2].map((i) => shard(project, `${i}/2`, ...STRATEGIES.auto, '--out', join(parent, `part ${i}`))),
    ]);
    renameSync(project, `${project}-moved`);
    expect(await rigidsas('collect', parent)).toEqual(refusal(/no longer at/));
    await succeeds('collect', `${project}-moved`, join(parent, 'part 2'), join(parent, 'part 1'), '--out', out);
    expect(resultIn(out)).toEqual(unbroken);
    expect(readdirSync(`${project}-moved`)).not.toContain('results');
  });

  it('that are missing or foreign are named, each with a command that mends it', async () => {
    const [place, other, out] = [copy(), scratch(), scratch()];
    await shard(project, '2/3', ...STRATEGIES.classic, '--seed', '8', '--out', other);
    cpSync(join(other, 'shard-2-of-3'), join(place, 'shard-2-of-3'), { recursive: true });
    rmSync(join(place, 'shard-3-of-3'), { recursive: true });
    const failed = await rigidsas('collect', place, '--out', out);
    expect(failed).toEqual(refusal(/lacks 2 of its 3.*\nShard 2 .*seed 8 instead of 7.*\n.*\nShard 3 is missing/));
    expect(readdirSync(out)).toEqual([]);

    const first = filesOf(join(place, 'shard-1-of-3'));
    await Promise.all([...failed.output.matchAll(/alone: (.*)/g)].map(([, line]) => paste(line)));
    expect(await shard(project, '1/3', '--resume', place)).toMatch(/already finished/);
    expect(filesOf(join(place, 'shard-1-of-3'))).toEqual(first);
    expect(readJson(place, 'shard-2-of-3/checkpoint.json.old').project.search.seed).toBe(8);
    expect(await succeeds('collect', place, other, folder, '--out', out)).toMatch(/repeated[^]*left out/);
    expect(resultIn(out)).toEqual(unbroken);
  });

  it.each([
    [/version 0\.0\.1/, (it) => (it.program.version = '0.0.1')],
    [/runs 6 instead of 5/, (it) => (it.project.search.runs = 6)],
    [/shard count 4 instead of 3/, (it) => (it.shard.count = 4)],
    [/settings of subunits\.1\.angularStep/, (it) => (it.project.subunits[0].angularStep = 3)],
    [/contents of curve\.dat/, (it) => (it.fingerprints['curve.dat'] = '0')],
    [/another back end/, (it) => (it.engine.kind = 'gpu')],
    [/copy of shard 1/, (it) => Object.assign(it, JSON.parse(found[0].text))],
    [/unfinished, with 1 of its 2 runs/, (it) => delete it.stop && delete it.state.runs[5]],
    [/lost some of its runs/, (it) => delete it.state.runs[5]],
    [/damaged/, (it) => (it.state.runs[2][0].target = null)],
    [/a whole search/, (it) => delete it.shard],
  ])('are not merged with the fault %s', (fault, change) => {
    expect(reviewShards(search, withSecond(change)).lacking).toEqual([
      { index: 2, fault: expect.stringMatching(fault), running: false },
    ]);
  });

  it('of a GPU search merge with those that were moved to the CPU, but not with those that fell back to it', () => {
    const forGpu = (checkpoint) => ({
      ...checkpoint,
      project: { ...checkpoint.project, search: { ...checkpoint.project.search, backend: 'gpu' } },
    });
    const [onGpu, moved, fellBack] = [{ engine: { kind: 'gpu', width: 0 } }, { movedToCpu: true }, {}];
    const lackingOf = (...changes) =>
      reviewShards(
        { ...search, start: forGpu(search.start) },
        found.map((it, i) => ({ ...it, text: JSON.stringify({ ...forGpu(JSON.parse(it.text)), ...changes[i] }) })),
      ).lacking.map(({ index }) => index);
    expect(lackingOf(onGpu, moved, fellBack)).toEqual([3]);
    expect(lackingOf(moved, moved, fellBack)).toEqual([]);
  });

  it('are refused when a repeat has other results', () => {
    const [, twin] = withSecond((it) => it.state.runs[2][0].target++);
    expect(() => reviewShards(search, [...found, twin])).toThrow(/different results/);
  });

  it('give the same checkpoint in any order, however often each is found', () => {
    const merged = (shards) => JSON.stringify(mergeShards(reviewShards(search, shards).finished));
    const orders = fc.shuffledSubarray([...found, ...found], { minLength: 5 });
    fc.assert(
      fc.property(orders, (shards) => merged(shards) === merged(found)),
      { seed: 1, numRuns: 20 },
    );
  });

  it('carry a warning when their calibration runs disagree', () => {
    const { finished } = reviewShards(search, found);
    for (const [i, { state }] of finished.entries()) state.runs[0] = [{ poses: [], found: 1, target: i < 2 ? 1 : 2 }];
    expect(mergeShards(finished).warnings.at(-1)).toMatch(/calibration runs of shard 3 differ/);
  });

  it.concurrent.for([
    [/same --runs/, ['--shard', '1/3']],
    [/such as 3\/8/, ['--shard', '0/3']],
    [/5 runs cannot be split into 6/, ['--shard', '1/6', ...STRATEGIES.classic]],
    [/another search: this one has runs 6/, ['--shard', '1/3', '--strategy', 'classic', '--runs', '6']],
    [/split into 3/, ['--shard', '1/2', '--resume', folder]],
    [/holds a split search/, ['--resume', folder]],
    [/holds one shard.* --shard 2\/3/, ['--resume', join(folder, 'shard-2-of-3')]],
  ] as const)('refuse to start with %s', async ([message, flags], { expect }) => {
    expect(await rigidsas('run', project, ...flags)).toEqual(refusal(message));
  });

  it('go on after a kill by the very same command, and are not merged with changed inputs', async () => {
    const project = tinyProject({ annealing: { maxIterations: 4000, minSuccesses: 0, maxSteps: 30 } });
    const [out, flags] = [scratch(), STRATEGIES.classic];
    const { child, ended } = startRigidsas('run', project, '--shard', '1/1', '--out', out, ...flags);
    await until(() => existsSync(join(out, 'shard-1-of-1/best.cif')));
    child.kill('SIGKILL');
    await ended;
    expect(await rigidsas('collect', out)).toEqual(refusal(/Shard 1 is unfinished/));
    expect(await shard(project, '1/1', '--out', out, ...flags)).toMatch(/goes on from its checkpoint/);

    const { 'curve.dat': curve } = filesOf(project);
    put(project, { 'curve.dat': curve.replace(/ 0\.9/, ' 0.8') });
    expect(await rigidsas('collect', out)).toEqual(refusal(/curve\.dat has changed/));
    put(project, { 'curve.dat': curve });
    const [unbroken] = await Promise.all([unbrokenResult(project, ...flags), succeeds('collect', out)]);
    expect(resultIn(join(project, 'results/run-001'))).toEqual(unbroken);
  });

  it('that end at a time budget merge into a result that says so', async () => {
    const project = tinyProject({ annealing: { maxIterations: 50, minSuccesses: 0, maxSteps: 100_000 } });
    // Each is stopped after a step, and then told that it has spent its share, so that the machine's speed does not matter.
    for (const index of [1, 2]) {
      const args = ['run', project, '--shard', `${index}/2`, ...STRATEGIES.classic, '--max-seconds', '2000'];
      const place = join(project, `results/shards-7/shard-${index}-of-2`);
      const { child, ended } = startRigidsas(...args);
      await until(() => existsSync(join(place, 'checkpoint.json')) && readJson(place, 'checkpoint.json').state.cohort);
      child.kill('SIGINT');
      await ended;
      put(place, { 'checkpoint.json': { ...readJson(place, 'checkpoint.json'), stageSeconds: { sample: 1900 } } });
      await succeeds(...args);
    }
    await succeeds('collect', project);
    const { stop, runs, models } = readJson(project, 'results/run-001/summary.json');
    expect([stop.reason, runs, models.length]).toEqual(['time', 0, 5]);
  });
});

it('any text is one word to the shell', () => {
  const unit = fc.oneof(fc.constantFrom(...`'"\\$\`\n\r\t %*?~#;&|<>(){}[]!=-é`), fc.string({ maxLength: 2 }));
  const words = fc.sample(fc.string({ unit }), { seed: 1, numRuns: 500 });
  const printed = execFileSync('sh', ['-c', `printf '%s\\0' ${words.map(shellWord).join(' ')}`], { cwd: scratch() });
  expect(printed.toString().split('\0').slice(0, -1)).toEqual(words);
});
