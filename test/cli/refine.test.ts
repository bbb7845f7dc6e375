// `rigidsas refine` and `new --hinges`, from a user's files.
import { zipSync } from 'fflate';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bytes, put, scratch } from '../main/support';
import { ROOT } from '../support/requirements';
import { readJson, rigidsas, succeeds } from './search-support';

const example = (name) => join(ROOT, 'examples/hinges', name);
const CURVE = example('simulated.dat');

it('refines a structure in a folder of its own, and `fit` reproduces both χ²', async () => {
  const out = join(scratch(), 'job');
  await succeeds('refine', CURVE, example('conformer-1.cif'), '--out', out, '--seed', '1');
  const [{ file, chi2, start }] = readJson(out, 'summary.json').models;
  expect([start.file, chi2[0] < 1.3]).toEqual(['inputs/conformer-1.cif', true]);
  for (const [model, reported] of [
    [file, chi2[0]],
    [start.written, start.chi2[0]],
  ])
    expect(JSON.parse(await succeeds('fit', join(out, model), CURVE, '--json')).chi2 / reported).toBeCloseTo(1, 2);
  expect((await rigidsas('refine', CURVE, example('conformer-1.cif'), '--out', out)).output).toMatch(
    /already holds a project/,
  );
});

it('writes nothing for models of different molecules', async () => {
  const out = join(scratch(), 'job');
  const { code, output } = await rigidsas(
    'refine',
    CURVE,
    example('conformer-1.cif'),
    join(ROOT, 'examples/flexible/ubiquitin.cif'),
    '--out',
    out,
  );
  expect([code, existsSync(out), output]).toEqual([1, false, expect.stringContaining('is no other model of')]);
});

it('gives each sample of a prediction its own errors and ipTM', async () => {
  const pae = (error) => Array.from({ length: 152 }, () => Array(152).fill(error));
  const members = [0, 1].flatMap((k) => [
    [`job/seed-1_sample-${k}/model.cif`, readFileSync(example(`conformer-${k + 1}.cif`))],
    [`job/seed-1_sample-${k}/confidences.json`, bytes(JSON.stringify({ pae: pae(3 + k) }))],
    [
      `job/seed-1_sample-${k}/summary_confidences.json`,
      bytes(JSON.stringify({ chain_iptm: [0.1], iptm: 0.5 + k / 10 })),
    ],
  ]);
  const folder = put(scratch(), { 'job.zip': zipSync(Object.fromEntries(members)) });
  const output = await succeeds('new', join(folder, 'p'), join(folder, 'job.zip'), CURVE, '--hinges');
  expect(output).toMatch(/2 in all[^]*softest hinge/);
  const [{ alternatives, ...first }] = readJson(folder, 'p/project.json').subunits;
  expect([first, ...alternatives].map((one) => [one.file, one.iptm, readJson(folder, 'p', one.pae).pae[0][0]])).toEqual(
    [
      ['inputs/seed-1_sample-0_model.cif', 0.5, 3],
      ['inputs/seed-1_sample-1_model.cif', 0.6, 4],
    ],
  );
});
