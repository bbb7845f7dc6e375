import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { renderReport } from '../../../core/report';
import { writeReport } from '../../../main/store/report';
import { sampleRun } from '../../core/report/sample-run';
import { put, scratch } from '../support';

const { summary, files, readText } = sampleRun();

it("writes the app's own report, for a run or for a project's newest result", async () => {
  const project = put(scratch(), { 'results/run-002/checkpoint.json': {} });
  const run = put(join(project, 'results/run-001'), { ...files, 'summary.json': summary });
  for (const path of [project, run, join(run, 'summary.json')])
    expect(await writeReport(path)).toBe(join(run, 'report.html'));
  const out = await writeReport(run, join(scratch(), 'new/a.html'));
  expect(readFileSync(out, 'utf8')).toBe(await renderReport(summary, readText));
});

it("heads the report with the project's present name, unless another project in the folder made the search", async () => {
  const project = put(scratch(), { 'project.json': { name: 'Renamed', description: 'Now described' } });
  put(join(project, 'results/run-001'), { ...files, 'summary.json': summary });
  const report = async () => readFileSync(await writeReport(project), 'utf8');
  expect(await report()).toMatch(/<title>Renamed.*<h1>Renamed<.*Now described/s);
  put(project, { 'other.json': { name: 'Another' } });
  expect(await report()).toContain('<h1>sample<');
});

it("reads nothing outside the search's folder", async () => {
  const models = summary.models.map((model) => ({ ...model, file: '../model-1.cif' }));
  const folder = put(scratch(), { ...files, 'run/summary.json': { ...summary, models } });
  expect(readFileSync(await writeReport(join(folder, 'run')), 'utf8')).toContain('leads outside');
});

it.each([
  ['holds no summary.json', {}],
  ['is damaged', { 'summary.json': '{' }],
  ['is damaged', { 'summary.json': { formatVersion: 1 } }],
  ['the version that wrote it', { 'summary.json': { ...summary, formatVersion: 2 } }],
])('refuses a folder with "%s"', async (message, content) => {
  await expect(writeReport(put(scratch(), content))).rejects.toMatchObject({
    name: 'UserError',
    message: expect.stringContaining(message),
  });
});
