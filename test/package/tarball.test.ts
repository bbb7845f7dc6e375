// The npm package, packed from the present dist/ and installed outside the checkout.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { put, scratch } from '../main/support';
import { ROOT } from '../support/requirements';
import { runIn, serveWith } from './support';

const home = put(scratch(), { 'package.json': { type: 'module' } });
const installed = join(home, 'node_modules/rigidsas');
const command = join(home, 'node_modules/.bin/rigidsas');
const read = (...path) => readFileSync(join(...path), 'utf8');
const SHORT = { search: { strategy: 'classic', seed: 1 }, annealing: { maxSteps: 3, maxIterations: 100 } };

/** Runs the body of a program that has the API and the example's `project`, and gives what it returns. */
async function withApi(body) {
  const program = `import * as api from 'rigidsas';
    const project = await api.loadProject('toxin');
    const refusal = (promise) => promise.catch((error) => api.isUserError(error) && error.message);
    console.log(JSON.stringify(await (async () => { ${body} })()));`;
  put(home, { 'program.js': program });
  return JSON.parse((await runIn(home, process.execPath, 'program.js')).stdout);
}

beforeAll(async () => {
  const { stdout } = await runIn(ROOT, 'npm', 'pack', '--ignore-scripts', '--pack-destination', home);
  const tarball = join(home, stdout.trim().split('\n').at(-1));
  await runIn(home, 'npm', 'install', '--omit=optional', '--offline', '--no-audit', tarball);
  await runIn(home, 'npm', 'install', '--global', '--prefix', 'global', '--omit=optional', '--offline', tarball);
  await runIn(home, join(home, 'global/bin/rigidsas'), 'example', 'toxin');
});

it('needs no other package, and holds no chunk of an earlier build', () => {
  const modules = readdirSync(join(home, 'node_modules'), { recursive: true });
  expect(modules.filter((path) => path.endsWith('package.json'))).toEqual(['rigidsas/package.json']);
  const reached = new Set(['rigidsas.js', 'api.js', 'worker.js']);
  for (const file of reached)
    for (const [, name] of read(installed, 'dist/cli', file).matchAll(/(?:from |import |import\()"\.\/(.+?\.js)"/g))
      reached.add(name);
  expect(readdirSync(join(installed, 'dist/cli')).sort()).toEqual([...reached].sort());
});

it('holds the licences of what it bundles', () => {
  const text = read(installed, 'dist/THIRD-PARTY-LICENCES.txt');
  for (const name of ['molstar', 'plotly.js-dist', 'react-dom', '@fontsource-variable/inter', 'zod', 'commander'])
    expect(text).toContain(read(ROOT, 'node_modules', name, 'LICENSE').trim());
});

it('serves the GUI', async () => {
  const url = await serveWith(command, scratch());
  const first = await fetch(url, { redirect: 'manual' });
  const headers = { cookie: first.headers.get('set-cookie')?.split(';')[0] ?? '' };
  const get = async (path) => (await fetch(new URL(path, url), { headers })).text();
  const [, script] = /<script[^>]* src="(.+?)"/.exec(await get('/'));
  expect(await get(script)).toBe(read(ROOT, 'dist/renderer', script));
});

it("writes the example, and solves it by the manual's use of the API", async () => {
  put(home, { 'model.mjs': /```js\n(.+?)```/s.exec(read(ROOT, 'docs/api.md'))[1] });
  const { stdout, stderr } = await runIn(home, process.execPath, 'model.mjs');
  const [whole, part] = [...stdout.matchAll(/has χ² = (\S+)/g)].map(([, value]) => Number(value));
  // The curve is simulated from the whole toxin, with noise of the stated size.
  expect(whole).toBeLessThan(1.1);
  expect(part).toBeGreaterThan(10);
  const [, model] = /model, (.+), has/.exec(stdout);
  const [{ contacts }] = JSON.parse(read(model, '../summary.json')).models;
  expect([existsSync(model), ...contacts.map(({ met }) => met)]).toEqual([true, true, true]);
  expect(stderr).toMatch(/^0% [^]*^100% /m);
});

it('gives the same run by the command and by the API, and overwrites neither', async () => {
  put(home, { 'toxin/short.json': { ...JSON.parse(read(home, 'toxin/project.json')), ...SHORT } });
  await runIn(home, command, 'run', 'toxin/short.json', '--out', 'by-command');
  const before = read(home, 'by-command/summary.json');
  const [{ summary }, refused] = await withApi(`
    const short = await api.loadProject('toxin/short.json');
    return [await api.runProject(short, { out: 'by-api' }), await refusal(api.runProject(short, { out: 'by-command' }))];`);
  expect(summary.models).toEqual(JSON.parse(before).models);
  expect(refused).toMatch(/already holds a search's results/);
  expect(read(home, 'by-command/summary.json')).toBe(before);
});

it('makes, inspects, ranks, refines and compares by the API as the commands do', async () => {
  await runIn(home, command, 'example', 'models', 'hinges');
  const [curve, ...models] = ['simulated.dat', 'conformer-1.cif', 'conformer-2.cif'].map((name) => `models/${name}`);
  const printed = async (...args) => JSON.parse((await runIn(home, command, ...args, '--json')).stdout);
  const [made, inspected, ranked, refined, compared, ...refused] = await withApi(`
    const [curve, models] = ${JSON.stringify([curve, models])};
    const made = await api.createProject('made', [models[0], curve], { symmetry: 'P2' });
    return [
      made,
      await api.inspect(curve),
      await api.rank(curve, models, { qMax: 0.2 }),
      await api.refine(curve, models.slice(0, 1), { out: 'refined', search: { seed: 1 } }),
      await api.oligomers(made, { symmetries: ['P1'], search: { seed: 1, runs: 1 } }),
      await refusal(api.createProject('made', models)),
      await refusal(api.createProject('other', models, { hinges: true, whole: true })),
      await refusal(api.rank(curve, models, { qMax: -1 })),
      await refusal(api.oligomers(made, { symmetries: ['P99'] })),
    ];`);
  expect(made.settings).toMatchObject({ symmetry: 'P2', subunits: [{ file: 'inputs/conformer-1.cif' }] });
  expect(inspected).toEqual(await printed('inspect', curve));
  expect(ranked).toEqual(await printed('rank', curve, ...models, '--q-max', '0.2'));
  const [best] = refined.summary.models;
  expect([best.chi2[0] < best.start.chi2[0] / 2, existsSync(join(home, 'refined', best.file))]).toEqual([true, true]);
  // The curve is of one copy.
  expect(compared.oligomers.map(({ symmetry }) => symmetry)).toEqual(['P1', 'P2']);
  expect(refused).toEqual(
    [/already holds a project/, /hinges cannot go with whole/, /qMax/, /symmetry/].map((one) =>
      expect.stringMatching(one),
    ),
  );
});

it('resolves when it is cancelled, at the start or in the search', async () => {
  const [early, late] = await withApi(`
    const stopper = new AbortController();
    const onProgress = ({ point }) => point && stopper.abort();
    project.settings.search.effort = 'thorough';
    return [
      await api.runProject(project, { out: 'early', signal: AbortSignal.abort() }),
      await api.runProject(project, { out: 'late', signal: stopper.signal, onProgress }),
    ];`);
  expect([early, late].map(({ summary }) => summary.stop.reason)).toEqual(['interrupted', 'interrupted']);
  expect(readdirSync(late.folder)).toEqual(expect.arrayContaining(['checkpoint.json', late.summary.models[0].file]));
});

it('fits within a range, and refuses bad settings by name', async () => {
  const [{ q, intensity, sigma, fit, chi2 }, ...refusals] = await withApi(`
    const fit = (options) => api.fitStructure('toxin/a-subunit.cif', 'toxin/simulated.dat', options);
    project.settings.search.runs = 0;
    return [await fit({ qMax: 0.1 }), await refusal(fit({ qmax: 0.1 })), await refusal(api.runProject(project))];`);
  expect(q.at(-1)).toBeCloseTo(0.1, 2);
  const squares = fit.reduce((sum, value, i) => sum + ((value - intensity[i]) / sigma[i]) ** 2, 0);
  expect(squares / (q.length - 1) / chi2).toBeCloseTo(1, 6);
  expect(refusals).toEqual([expect.stringContaining('qmax'), expect.stringContaining('runs')]);
});

it('exports its functions and the schema', async () => {
  const [names, schema] = await withApi(
    `return [Object.keys(api), import.meta.resolve('rigidsas/project.schema.json')];`,
  );
  expect(names).toEqual(
    'createProject fitStructure inspect isUserError loadProject oligomers rank refine runProject'.split(' '),
  );
  expect(readFileSync(new URL(schema), 'utf8')).toBe(read(ROOT, 'project.schema.json'));
});

it('has types that stand on their own and catch mistakes', async () => {
  put(home, {
    'typed.ts': `import { loadProject, runProject, type Summary } from 'rigidsas';
      const project = await loadProject('toxin');
      project.settings.search.backend = 'cpu';
      project.settings.search.strategy = 'fast';
      const summary: Summary = (await runProject(project, { onProgress: ({ fraction }) => fraction.length })).summary;`,
  });
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--noEmit', '--strict', '--skipDefaultLibCheck'];
  const { stdout } = await runIn(home, process.execPath, ...tsc, '--module', 'nodenext', 'typed.ts').catch((e) => e);
  expect(stdout.match(/^\S+?\(\d+/gm)).toEqual(['typed.ts(4', 'typed.ts(5']);
});
