// A ubiquitin dimer, pure and in a titration, from Debye sums.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { put, scratch } from '../main/support';
import { debyeCurve, measured, ubiquitinAt } from '../support/samples';
import { pdbText } from '../support/structures';
import { readJson, resultIn, startRigidsas, succeeds, tinyProject, unbrokenResult, until } from './search-support';

const centred = ubiquitinAt().map((atom, _, all) => ({
  ...atom,
  xyz: atom.xyz.map((x, axis) => x - all.reduce((sum, { xyz }) => sum + xyz[axis], 0) / all.length),
}));
const halves = [1, -1].map((sign, i) =>
  centred.map(({ xyz: [x, y, z], ...atom }) => ({ ...atom, chain: 'AB'[i], xyz: [sign * (x + 13), sign * y, z] })),
);
const [monomer, dimer] = await Promise.all([pdbText(centred), pdbText(...halves)].map(debyeCurve));
const COMPONENTS = [{}, { symmetry: 'P1' }];

const projectOf = (files, settings) =>
  put(scratch(), {
    ...{ ...files, 'u.pdb': pdbText(centred) },
    'project.json': {
      ...{ symmetry: 'P2', subunits: [{ file: 'u.pdb' }], solvent: { contrast: 0 }, penalties: { interface: 0 } },
      ...{ search: { seed: 1, backend: 'cpu', effort: 'quick', runs: 2 }, ...settings },
    },
  });

async function reportOf(project) {
  const html = readFileSync((await succeeds('report', project), join(project, 'results/run-001/report.html')), 'utf8');
  expect(html).not.toMatch(/NaN|undefined|Infinity|cannot be drawn/);
  return html;
}

it('finds the shares of a titration and its Kd, and reports them', async () => {
  const [kd, micromolar] = [100, [30, 150, 1000]];
  const shares = micromolar.map((total) => 1 - (Math.sqrt(kd * kd + 8 * kd * total) - kd) / (4 * total));
  const files = Object.fromEntries(
    shares.map((share, i) => [
      `${micromolar[i]}uM.dat`,
      measured(
        [
          [share / 2, dimer],
          [1 - share, monomer],
        ],
        i + 1,
      ),
    ]),
  );
  const project = projectOf(files, { curves: Object.keys(files).map((file) => ({ file, components: COMPONENTS })) });
  await succeeds('run', project);
  const { models, dissociation } = readJson(project, 'results/run-001/summary.json');
  shares.forEach((share, i) => expect(Math.abs(models[0].fractions[i][0] - share)).toBeLessThan(0.05));
  expect(Math.abs(Math.log(dissociation[0].kdMicromolar / kd))).toBeLessThan(Math.log(1.3));
  expect(await reportOf(project)).toMatch(
    /Mixtures.*Law of mass action.*Concentration \(mg\/mL\)<\/td><td[^>]*>0\.24/s,
  );
});

it('makes no mixture of a pure dimer, and names the one cross-link that is false', async () => {
  const alphas = halves.map((half) => half.filter(({ name }) => name === ' CA'));
  const pairs = alphas[0]
    .flatMap((a) => alphas[1].map((b) => ({ row: `u,${a.number},u,${b.number}`, a, b })))
    .map((pair) => ({ ...pair, apart: Math.hypot(...pair.a.xyz.map((x, axis) => x - pair.b.xyz[axis])) }))
    .filter(({ a, b }) => a.number === b.number)
    .sort((one, other) => one.apart - other.apart);
  const [near, far] = [pairs.filter(({ apart }) => apart < 13), pairs.at(-1)];
  const project = projectOf(
    { 'pure.dat': measured([[1, dimer]]), 'links.csv': [...near, far].map(({ row }) => row).join('\n') },
    { curves: [{ file: 'pure.dat', components: COMPONENTS }], crossLinks: { file: 'links.csv', limit: 15 } },
  );
  await succeeds('run', project);
  const {
    models: [first],
    verdict,
  } = readJson(project, 'results/run-001/summary.json');
  expect([near.length > 3, first.fractions[0][0] > 0.9, first.chi2[0] < 1.5]).toEqual([true, true, true]);
  const named = new RegExp(`this one is false: \\w+ A ${far.a.number} of u to \\w+ B ${far.b.number} of u`);
  expect(verdict.details.join(' ')).toMatch(named);
  expect(await reportOf(project)).toMatch(named);
});

it('compares oligomers, and puts the dimer first', async () => {
  const project = projectOf({ 'pure.dat': measured([[1, dimer]]) }, { symmetry: 'P1', curves: [{ file: 'pure.dat' }] });
  const output = await succeeds('oligomers', project, '--symmetries', 'P1,P2,P3', '--json');
  const { oligomers, finding } = JSON.parse(output.slice(output.indexOf('{')));
  expect(oligomers.filter(({ competitive }) => competitive)).toMatchObject([{ symmetry: 'P2', copies: 2 }]);
  expect([oligomers.length, finding]).toEqual([3, 'Of these, the dimer in P2 fits best.']);
});

it.each([[[]], [['--symmetries', 'P2']]])("compares the dimer with the project's monomer: %j", async (flags) => {
  const project = projectOf({ 'pure.dat': measured([[1, dimer]]) }, { symmetry: 'P1', curves: [{ file: 'pure.dat' }] });
  const output = await succeeds('oligomers', project, ...flags, '--runs', '1');
  expect(output).toMatch(/\* P2 +2 .*\n +P1 +1 [^]*the dimer in P2 fits best[^]*Set "symmetry" to "P2"/);
});

it.each([
  ['a mixture with a tail', { curves: [{ file: 'curve.dat', unit: '1/A', components: COMPONENTS }] }],
  ['two states', { search: { seed: 7, backend: 'cpu', threads: 1, states: 2 } }],
])('reaches one result unbroken, resumed and in shards: %s', async (_, settings) => {
  const annealing = { maxIterations: 2000, maxSuccesses: 2000, minSuccesses: 0, maxSteps: 12 };
  const project = tinyProject({ links: [{ from: 1, residues: 'GSA' }], annealing, ...settings });
  const [flags, stopped, merged] = [['--strategy', 'classic', '--runs', '2'], scratch(), scratch()];
  async function stopAndResume() {
    const { child, ended } = startRigidsas('run', project, '--out', stopped, ...flags);
    await until(() => child.exitCode !== null || existsSync(join(stopped, 'best.cif')));
    child.kill('SIGINT');
    expect((await ended).code).toBe(130);
    await succeeds('run', project, '--resume', stopped);
  }
  const shards = ['1/2', '2/2'].map((which) => succeeds('run', project, '--shard', which, ...flags));
  const [unbroken] = await Promise.all([unbrokenResult(project, ...flags), stopAndResume(), ...shards]);
  await succeeds('collect', project, '--out', merged);
  expect(unbroken.summary.models[0].fractions ?? unbroken.summary.flexibility).toBeDefined();
  expect(resultIn(stopped)).toEqual(unbroken);
  expect(resultIn(merged)).toEqual(unbroken);
});
