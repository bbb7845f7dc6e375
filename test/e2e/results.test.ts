// What the app shows and saves of finished searches and rankings, and the forms of a series. The tests share one server.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { simulatedCurves } from '../../bench/simulated-faults';
import { scatterersOf } from '../../core/scattering/atomic-groups';
import { put, scratch } from '../main/support';
import { describeWith, ROOT } from '../support/requirements';
import { debyeCurve, measured, ubiquitins } from '../support/samples';
import { readText } from '../support/structures';
import { chooseFromMenu, CHROMIUM, colouredShare, COMMAND, describeInBrowser, downloaded, dragIn } from './support';
import { expectAccessible, field, follow, GRAPHICS, launch, openApp, press, readJson, settled, shows } from './support';

const rigidsas = (...words) => execFileSync(process.execPath, [COMMAND, ...words], { stdio: 'pipe' });
const archive = (version) => join(ROOT, `test/main/store/format-${version}.rigidsas`);

/** A bundled example, with its settings changed by `change`. */
function example(kind, name, change) {
  const folder = join(scratch(), name);
  rigidsas('example', folder, kind);
  const project = JSON.parse(readFileSync(join(folder, 'project.json'), 'utf8'));
  return put(folder, { 'project.json': { ...project, name, ...change(project) } });
}

const BRIEF = {
  search: { strategy: 'classic', runs: 1, seed: 1, backend: 'cpu' },
  annealing: { maxIterations: 300, maxSuccesses: 300, minSuccesses: 0, maxSteps: 10 },
};
const upTo = (qMax, curves) => curves.map((curve) => ({ ...curve, qMax }));

describeWith('Chromium (on PATH or in RIGIDSAS_CHROMIUM)', CHROMIUM !== undefined, 'results in the app', () => {
  let browser, app, page, toxin, series;
  const region = (name) => page.getByRole('region', { name, exact: true });
  const saved = (menu, item) => downloaded(page, () => chooseFromMenu(page, menu, item));
  async function openProject(name, screen) {
    await follow(page, 'Projects');
    await follow(page, name);
    await follow(page, screen);
  }

  beforeAll(async () => {
    toxin = example('complex', 'Toxin', ({ curves }) => ({
      ...{ contacts: undefined, curves: upTo(0.1, curves), penalties: { interface: 0 } },
      search: { effort: 'quick', runs: 3, seed: 1, backend: 'cpu' },
    }));
    const titration = example('mixture', 'Titration', ({ curves }) => ({
      ...BRIEF,
      curves: upTo(0.15, curves).map((curve) => ({ ...curve, concentration: undefined })),
    }));
    series = example('contrasts', 'Series', ({ curves }) => ({ curves: curves.map(({ file }) => ({ file })) }));
    const pair = ubiquitins([0, 0, 0], [26, 0, 0]);
    const [, dimers, clumps] = simulatedCurves(scatterersOf((await readText(pair)).structure, '').scatterers, 1);
    const curves = [{ file: 'dimers.dat' }, { file: 'clumps.dat' }];
    const faulty = put(join(scratch(), 'Faulty'), {
      ...{ 'pair.pdb': pair, 'dimers.dat': dimers, 'clumps.dat': clumps },
      'project.json': { name: 'Faulty', subunits: [{ file: 'pair.pdb' }], curves },
    });
    for (const folder of [toxin, titration, faulty]) rigidsas('run', folder);
    // A second search brings the list of them, which takes room from the table.
    cpSync(join(toxin, 'results/run-001'), join(toxin, 'results/run-002'), { recursive: true });
    browser = await launch(GRAPHICS.none);
    app = await openApp(browser, {
      projects: [toxin, titration, faulty, series, example('flexible', 'Linked', () => ({})), archive(2)],
      viewport: { width: 1024, height: 720 },
    });
    ({ page } = app);
  });
  afterEach(() => expect(app.faults.splice(0)).toEqual([]));
  afterAll(async () => {
    await app?.close();
    await browser?.close();
  });

  it('says what would explain a misfit, and acts on it in the set-up, where that can be undone', async () => {
    await openProject('Faulty', 'Results');
    await shows(region('Verdict'), /as well as known structures usually do.* For clumps.dat, aggregates that give/);
    expect(await region('Verdict').textContent()).not.toMatch(/% dimer/);
    await region('Verdict')
      .getByRole('button', { name: /^Details/ })
      .click();
    await shows(region('Verdict'), /For dimers.dat, about \d+% dimer.* would bring χ² from/);
    await expectAccessible(page);
    await page.getByRole('button', { name: /^Cut clumps.dat below/ }).click();
    await shows(page, /^clumps.dat is now fitted from 0.0\d+ 1\/Å/);
    await press(page.getByRole('status'), 'Undo');

    await follow(page, 'Results');
    await page.getByRole('button', { name: /^Cut clumps.dat below/ }).waitFor();
    await press(page, 'Fit a mixture with its dimer');
    await shows(page, /^Ready to search/);
    expect(await field(page, 'Symmetry').inputValue()).toBe('P2');
  });

  it('gives telling distances to the nearest chain of the pentamer', async () => {
    await openProject('Toxin', 'Results');
    await press(page, 'What would tell them apart?');
    const rows = page.getByRole('group', { name: 'Telling distances' }).locator('tbody tr');
    await shows(rows, /B pentamer.*, any of 5 copies/);
    const heads = await page.getByRole('columnheader', { name: /^In model/ }).allTextContents();
    const models = await Promise.all(
      heads.map((head) =>
        readText(readFileSync(join(toxin, `results/run-002/model-${head.split(' ')[2]}.cif`), 'utf8')),
      ),
    );
    for (const row of await rows.all()) {
      const [first, second, ...shown] = await row.getByRole('cell').allTextContents();
      const expected = models.map(({ structure: { atoms, xyz, trace } }) => {
        // The pentamer is written first, as chains A to E.
        const [from, to] = [first, second].map((text) => {
          const [, name, number] = /^(\w+) \w (\d+)/.exec(text);
          const isMeant = ({ residueName, residueNumber, chain }) =>
            residueName === name && residueNumber === Number(number) && chain <= 'E' === text.includes('pentamer');
          return [...trace].filter((i) => isMeant(atoms[i])).map((i) => xyz.slice(3 * i, 3 * i + 3));
        });
        const all = from.flatMap((a) => to.map((b) => Math.hypot(...a.map((value, axis) => value - b[axis]))));
        // Within 0.51 Å, since whole numbers are shown.
        return expect.closeTo(Math.min(...all), -0.01);
      });
      expect(shown.map(parseFloat)).toEqual(expected);
    }
  });

  it.each([960, 1024, 1180])('shows the whole table of models at %d px', async (width) => {
    await page.setViewportSize({ width, height: 720 });
    await openProject('Toxin', 'Results');
    const table = page.getByRole('group', { name: 'Models', exact: true });
    expect(await table.evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
    expect(await table.evaluate((box) => box.getBoundingClientRect().right)).toBeLessThan(width);
  });

  it('exports, refines and reports the chosen state, under the name that the project has now', async () => {
    await openProject('Format 2', 'Results');
    await page.getByRole('link', { name: /^Search 1/ }).click();
    await field(page, 'State 2').check();
    await field(page, 'Name of the project').fill('Tailed');
    const state = await saved('Export', 'State 2');
    expect([state.name, `${state.bytes}`]).toEqual([
      'Tailed-run-001-state-2.cif',
      expect.stringContaining('State 2 of 2'),
    ]);
    const report = `${(await saved('Export', 'Report')).bytes}`;
    expect(report).toMatch(/<h1>Tailed<.*State 1, view 1.*State 2, view 1/s);
    expect(report).not.toMatch(/Format 2|Model 1, view/);

    const results = join(app.library, 'format-2/results');
    const { ensemble, flexibility } = await readJson(results, 'run-001/summary.json');
    const rows = `${(await saved('Save the states plot', 'Numbers')).bytes}`.trim().split('\n').slice(1);
    expect(rows.map((row) => Number(row.split(',')[1]))).toEqual(
      flexibility.chi2.map(([chi2]) => expect.closeTo(chi2, 4)),
    );
    expect(`${(await saved('Save the Rg plot', 'SVG')).bytes}`).toMatch(/^<svg.*Pool, drawn without the data/s);
    await expectAccessible(page);

    await press(page, 'Refine from state 2');
    await page.getByRole('heading', { name: 'Search 3' }).waitFor();
    await region('Verdict').waitFor();
    const { project } = await readJson(results, 'run-003/summary.json');
    expect(project.subunits).toMatchObject(ensemble.states[1].poses);
  });

  it('refuses a link that is too long where it is typed, and keeps the project saved', async () => {
    await openProject('Linked', 'Set-up');
    await page.getByRole('button', { name: /^10 flexible residues/ }).click();
    await field(page, 'Link 1, residues').selectText();
    await field(page, 'Link 1, residues').pressSequentially('9999');
    await shows(page, '9999 was not taken. The limit is 2000 residues.');
    await field(page, 'Link 1, residues').blur();
    expect(await field(page, 'Link 1, residues').inputValue()).toBe('RLRGG');
    await page.getByText('Saved', { exact: true }).waitFor();
  });

  it("shows the concentrations in the curves' names, and saves the titration", async () => {
    await openProject('Titration', 'Set-up');
    const hints = () => field(page, 'Concentration (mg/mL)').evaluateAll((all) => all.map((one) => one.placeholder));
    await expect.poll(hints).toEqual([0.5, 1.5, 4, 12].map((value) => `${value}, by its name`));
    await follow(page, 'Results');
    const { bytes } = await saved('Save the titration plot', 'Numbers');
    const rows = `${bytes}`
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split(',').map(Number));
    const shown = await region('Mixture').locator('tbody td:nth-child(3)').allTextContents();
    expect(rows.map(([concentration, share]) => [concentration, Math.round(share)])).toEqual(
      [0.5, 1.5, 4, 12].map((concentration, i) => [concentration, parseFloat(shown[i])]),
    );
    expect(`${(await saved('Save the titration plot', 'PNG')).bytes.subarray(1, 4)}`).toBe('PNG');
  });

  it('sets a whole contrast series at once, and words a note that its curves share once', async () => {
    await openProject('Series', 'Set-up');
    await press(page, 'Contrast series…');
    await field(page, 'D₂O fraction of d2o-70.dat').fill('0.72');
    await field(page, 'Wavelength spread of them all').fill('0.1');
    await expectAccessible(page);
    await press(page, 'Set them all');
    await expect
      .poll(async () => (await readJson(series, 'project.json')).curves)
      .toMatchObject([0, 0.42, 0.72, 1].map((d2o) => ({ radiation: 'neutron', d2o, wavelengthSpread: 0.1 })));
    await shows(page, 'Neutrons, 72% D₂O');
    expect(await page.getByText(/the unit is 1\/Å/).count()).toBe(1);
    await press(page.locator('.notice', { hasText: 'the unit is' }), 'Likewise for 3 more curves');
    await shows(page, 'd2o-100.dat: the unit is 1/Å');
  });

  it('saves a ranking as it is shown, and tells long names apart', async () => {
    const predicted = (rank) => `dimer_a1b2c_unrelaxed_rank_00${rank}_alphafold2_multimer_v3_model_1_seed_000.pdb`;
    const files = {
      [predicted(1)]: ubiquitins([0, 0, 0], [45, 0, 0]),
      [predicted(2)]: ubiquitins([0, 0, 0], [27, 0, 0]),
      '=1+1.pdb': ubiquitins([0, 0, 0]),
    };
    const folder = put(scratch(), { ...files, 'curve.dat': measured([[1, await debyeCurve(files[predicted(2)])]]) });
    await follow(page, 'Projects');
    await press(page, 'Rank models');
    await dragIn(
      page,
      [...Object.keys(files), 'curve.dat'].map((name) => join(folder, name)),
    );
    await shows(page, 'No mixture fits better');
    const rows = page.getByRole('group', { name: 'Ranked models' }).locator('tbody tr');
    const shown = await Promise.all((await rows.all()).map((row) => row.getByRole('cell').allTextContents()));
    expect(shown.map(([name]) => name).sort()).toEqual([
      '=1+1.pdb',
      'dimer_a1b2c…rank_001…',
      'dimer_a1b2c…rank_002…best',
    ]);
    await expectAccessible(page);

    const { bytes } = await downloaded(page, () => press(page, 'Save the table'));
    const [heads, ...cells] = `${bytes}`
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const column = (name) => cells.map((row) => row[heads.indexOf(name)]);
    expect([column('model')[0], column('model').includes(`"'=1+1.pdb"`)]).toEqual([`"${predicted(2)}"`, true]);
    expect(column('fraction')).toEqual(['', '', '']);
    expect(column('atomsRg').map((rg) => `${Number(rg).toFixed(1)} Å`)).toEqual(shown.map((row) => row[2]));
    await press(page, 'Close');
  });
});

describeInBrowser('a search that an earlier release stored', {}, (open) => {
  it('is drawn and compared as it was, after its structure has been changed', async () => {
    const { page, library } = await open({ projects: [archive(1)] });
    async function seen() {
      await follow(page, 'Results');
      await page.getByRole('button', { name: 'Save the view as PNG' }).waitFor();
      await settled(page);
      const picture = await page.getByRole('application').screenshot();
      await press(page, 'Compare');
      return [picture, await page.getByText(/their best models lie/).textContent()];
    }
    const [picture, separation] = await seen();
    expect(await colouredShare(page, picture)).toBeGreaterThan(0.01);
    writeFileSync(join(library, 'format-1/subunit.pdb'), ubiquitins([0, 0, 0], [30, 0, 0]));
    await page.reload();
    const [again, same] = await seen();
    expect([again.equals(picture), same]).toEqual([true, separation]);
  });
});
