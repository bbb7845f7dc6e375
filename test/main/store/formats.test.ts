// What each format version stored must open in every later release. The archives are never made anew.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { loadInputs } from '../../../core/run/load/load-inputs';
import { openPath } from '../../../main/store/open-path';
import { writeReport, writeViewerScripts } from '../../../main/store/report';
import { openStore } from '../support';

it('opens a project and its results of format version 1, whole', async () => {
  const { api, library } = openStore();
  const { id, file } = await openPath(library, join(import.meta.dirname, 'format-1.rigidsas'));
  const { project } = await api.openProject({ id });
  expect(project).toMatchObject({ name: 'Format 1', symmetry: 'P2', search: { seed: 7 }, annealing: { maxSteps: 10 } });
  const { subunits, curves, conditions } = await loadInputs(project, (path) => api.readFile({ id, path }));
  expect([subunits[0].structure.trace.length, curves[0].q.length, conditions[0].limit]).toEqual([7, 40, 12]);

  const chi2 = [expect.closeTo(0.6432, 4)];
  expect(await api.listRuns({ id })).toMatchObject([
    { name: 'run-002', state: 'finished', result: { chi2, verdict: 'unique', search: { strategy: 'auto' } } },
    { name: 'run-001', state: 'finished', result: { chi2, verdict: 'undecided', search: { strategy: 'classic' } } },
  ]);
  for (const run of ['run-001', 'run-002']) {
    const report = readFileSync(await writeReport(join(dirname(file), 'results', run)), 'utf8');
    expect(report).toContain('0.64');
    expect(report).not.toMatch(/undefined|NaN|could not/);
    // Neither search knew of the interface score, and a classic one has no use for it.
    expect(/Interface weight<\/td><td[^>]*>(\d+)/.exec(report)?.[1]).toBe(run === 'run-002' ? '0' : undefined);
  }
});

it('opens format version 2, with its links, cross-links, ensemble, mixture and neutrons', async () => {
  const { api, library } = openStore();
  const { id, file } = await openPath(library, join(import.meta.dirname, 'format-2.rigidsas'));
  const { project } = await api.openProject({ id });
  const { links, curves, conditions } = await loadInputs(project, (path) => api.readFile({ id, path }));
  expect([links[0].residues.length, curves[0].components.length]).toEqual([8, 2]);
  expect(conditions).toMatchObject([{ limit: 14, doubtful: true }]);
  expect(project).toMatchObject({
    subunits: [{ deuteration: 0.5 }],
    curves: [{ concentration: 2 }, { d2o: 0, weight: 2 }],
  });

  expect(await api.listRuns({ id })).toMatchObject([
    { name: 'run-002', state: 'finished', result: { chi2: [expect.closeTo(1.123, 3), expect.closeTo(12.03, 2)] } },
    { name: 'run-001', state: 'finished', result: { chi2: [expect.closeTo(0.596, 3)], verdict: 'ambiguous' } },
  ]);
  for (const [run, expected] of [
    ['run-001', /Conformations.*84 ± 32%/s],
    ['run-002', /Mixtures.*29 ± 6%.*5000 µM/s],
  ] as const) {
    const folder = join(dirname(file), 'results', run);
    const report = readFileSync(await writeReport(folder), 'utf8');
    expect(report).toMatch(expected);
    expect(report).not.toMatch(/undefined|NaN|cannot be drawn/);
    expect(await writeViewerScripts(folder)).toHaveLength(2);
  }
});

it('opens format version 3, with its disulfide, its stated protein, its sequence and what an edit removed', async () => {
  const { api, library } = openStore();
  const { id, file } = await openPath(library, join(import.meta.dirname, 'format-3.rigidsas'));
  const { project } = await api.openProject({ id });
  const { bonds, conditions, diagnostics } = await loadInputs(project, (path) => api.readFile({ id, path }));
  expect(bonds).toMatchObject([{ kind: 'disulfide', mate: 1, labels: ['CYS B 8', 'CYS B 8'] }]);
  expect(conditions[0].alternatives[0][0]).toMatchObject({ link: 0, first: 7 });
  expect(diagnostics.map(({ code }) => code)).toContain('edit-warning');
  expect(project.chainNames).toBe('given');
  expect(new TextDecoder().decode(await api.readFile({ id, path: project.sequences[0] }))).toContain('AAAGSAGCAGK');

  expect(await api.listRuns({ id })).toMatchObject([{ state: 'finished', result: { chi2: [expect.closeTo(1.5, 1)] } }]);
  const report = readFileSync(await writeReport(join(dirname(file), 'results', 'run-001')), 'utf8');
  expect(report).toMatch(/Clashes.*LYS B 11.*1\/B:8–1\/B:8/s);
  expect(report).not.toMatch(/undefined|NaN|cannot be drawn|object Object/);
});
