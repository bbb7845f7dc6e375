import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { shared } from '../support/requirements';
import { caseFiles, chooseFromMenu, describeInBrowser, dropFiles, expectAccessible, field, follow } from './support';
import { GRAPHICS, press, projectFolder, resultsShown, runToResults, savedProject, savedSummary } from './support';
import { downloaded, setSearch, shows } from './support';

const CLASSIC = { Strategy: 'classic', Seed: 5 };

async function dropSynthetase(page) {
  await dropFiles(
    page,
    caseFiles('synthetase-trna', 'trna.pdb', 'prot.pdb', 'trnadim.dat', 'complex.dat', 'contacts.cnd'),
  );
  await field(page, 'Symmetry').selectOption('P2');
  await field(page, 'trnadim.dat holds prot').uncheck();
  await shows(page, 'Ready to search.');
}

const searching = (page) => page.getByRole('img', { name: /^By step: / }).waitFor();

describeInBrowser('runs', { needsShared: true, graphics: GRAPHICS.none }, (open) => {
  it('solves a project built from dropped files, then refines and compares', async () => {
    const app = await open();
    const { page } = app;
    await dropSynthetase(page);
    await setSearch(page, { Effort: 'quick', Seed: 1 });
    expect(await savedProject(app)).toMatchObject({
      symmetry: 'P2',
      curves: [{ subunits: [1] }, { file: 'inputs/complex.dat' }],
    });
    await runToResults(page);
    await shows(page, '2 of 2 met');
    const { models } = await savedSummary(app);
    const model = join(await projectFolder(app), 'results/run-001', models[0].file);
    const score = spawnSync(process.execPath, [shared('tools/score.mjs'), shared('cases/synthetase-trna'), model]);
    expect(JSON.parse(score.stdout).rmsd).toBeLessThan(3);

    await press(page, 'Refine model 1');
    await page.getByRole('heading', { name: 'Search 2' }).waitFor();
    await resultsShown(page);
    // A refinement has a fresh seed, and does not minimise SASREF's target, in which a slight overlap weighs twenty times more.
    const [refined] = (await savedSummary(app, 'run-002')).models;
    for (const [i, chi2] of refined.chi2.entries()) expect(chi2).toBeLessThan(1.05 * models[0].chi2[i]);
    expect(refined.contacts).toMatchObject([{ met: true }, { met: true }]);
    await press(page, 'Compare');
    await page.getByRole('row', { name: 'Effort Refine the start Quick' }).waitFor();
    await shows(page, /best models lie 0\.\d Å RMSD apart/);
    await expectAccessible(page);
  });

  it('shows an assembly as it grows, and reports a model when it is stopped there', async () => {
    const app = await open();
    const { page } = app;
    const files = ['subunit-1.pdb.gz', 'subunit-2.pdb.gz', 'subunit-3.pdb.gz', 'complex.dat'];
    await dropFiles(
      page,
      files.map((file) => shared('assemblies/1JRH', file)),
    );
    await shows(page, 'Ready to search.');
    await press(page, 'Start the search');
    await page.getByRole('heading', { name: 'The assembly as it grows' }).waitFor();
    await shows(page, /docking subunit \d on \d/);
    await press(page, 'Stop');
    await resultsShown(page);
    const { plan, models, verdict } = await savedSummary(app);
    expect([plan.docking.kind, models[0].penalties.disconnectivity, verdict.kind]).toEqual([
      'assembly',
      0,
      'undecided',
    ]);
    await expectAccessible(page);
    const report = await downloaded(page, () => chooseFromMenu(page, 'Export', 'Report'));
    expect(report.bytes.toString()).toContain(verdict.headline);
  });

  it('pauses, queues, stops with the best so far, and resumes after a crash to the same result', async () => {
    const app = await open();
    let { page } = app;
    await press(page, 'Look at it first');
    await setSearch(page, { ...CLASSIC, Runs: 3, Threads: 1 });
    await press(page, 'Start the search');
    await searching(page);
    await press(page, 'Pause');
    await press(page, 'Queue another');
    await shows(page, 'Queue (1)');
    await expectAccessible(page);
    await follow(page, 'Set-up');
    await page.getByRole('link', { name: /^Paused/ }).click();
    await page.getByRole('button', { name: /off the queue$/ }).click();
    await press(page, 'Stop');
    await resultsShown(page);
    await shows(page, 'This search was stopped early');
    const stopped = await savedSummary(app);
    expect(stopped.stop.reason).toBe('interrupted');
    expect(existsSync(join(await projectFolder(app), 'results/run-001', stopped.models[0].file))).toBe(true);

    await chooseFromMenu(page, 'More for this search', 'Repeat with the same seed');
    const checkpoint = join(await projectFolder(app), 'results/run-002/checkpoint.json');
    await expect.poll(() => existsSync(checkpoint), { timeout: 60_000, interval: 20 }).toBe(true);
    await app.restart();
    ({ page } = app);
    await page.getByRole('list', { name: 'Projects' }).getByRole('link').click();
    await shows(page, 'Search 2 was cut short');
    await press(page, 'Resume');
    await resultsShown(page);
    await page.getByRole('link', { name: /^Search 1/ }).click();
    await press(page, 'Resume');
    await searching(page);
    await resultsShown(page);
    const [first, second] = await Promise.all(['run-001', 'run-002'].map((run) => savedSummary(app, run)));
    expect([first.runs, first.stop.reason]).toEqual([3, 'runs']);
    expect(first.models.map(({ poses }) => poses)).toEqual(second.models.map(({ poses }) => poses));
  });
});
