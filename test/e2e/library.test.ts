// The list of projects, the trash, the queue, and clicks that come twice.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, it, vi } from 'vitest';
import { admitProject } from '../../main/store/library';
import { readJson, startRigidsas, succeeds, tinyProject } from '../cli/search-support';
import { put } from '../main/support';
import { pdbText, peptide } from '../support/structures';
import { describeInOneApp, doubleClick, foldersIn, projectRows, refocus, shelve } from './one-app';
import { chooseFromMenu, dropFiles, expectAccessible, field, follow, press, savedProject, shows } from './support';

const classic = (runs) => ({ strategy: 'classic', runs, seed: 7, backend: 'cpu', threads: 1 });
const button = (scope, name) => scope.getByRole('button', { name, exact: true });
const heading = (page, name) => page.getByRole('heading', { name, exact: true }).waitFor();
const searching = (page) => page.getByRole('img', { name: /^By step: / }).waitFor();
const queued = (page) => page.getByRole('region', { name: /^Queue/ }).getByRole('listitem');
const runsIn = (folder) => foldersIn(join(folder, 'results'));

describeInOneApp('the library and the queue', (app) => {
  /** One has a finished search. The other's search would go on for hours, and was killed. */
  let finished, killed;
  beforeAll(async () => {
    finished = tinyProject({ name: 'Short', search: classic(1) });
    killed = tinyProject({ name: 'Long', search: classic(100_000) });
    const search = startRigidsas('run', killed);
    try {
      await succeeds('run', finished);
      await vi.waitUntil(() => existsSync(join(killed, 'results/run-001/checkpoint.json')), 60_000);
    } finally {
      search.child.kill('SIGKILL');
    }
    await search.ended;
  });

  async function resumeLong() {
    const folder = await shelve(app, killed, 'long');
    await follow(app.page, 'Long');
    await press(app.page, 'Resume');
    await searching(app.page);
    return folder;
  }

  async function stop() {
    await press(app.page, 'Stop');
    await shows(app.page, 'This search was stopped early');
  }

  it('duplicates a project with its results, or says that it leaves them out', async () => {
    const { page, library } = app;
    await shelve(app, finished, 'short');
    await chooseFromMenu(page, 'Actions for Short', 'Duplicate');
    await shows(page, 'Made “Short (copy)”, with its 1 search.');
    const [original, copy] = ['short', 'short-copy'].map((name) =>
      readJson(library, name, 'results/run-001/summary.json'),
    );
    expect(copy).toEqual(original);
    await chooseFromMenu(page, 'Actions for Short', 'Copy the set-up only');
    await shows(page, 'Made “Short (copy)”, without the results.');
    expect(foldersIn(join(library, 'short-copy-2'))).toEqual(['curve.dat', 'project.json', 'subunit.pdb']);
  });

  it('lists a search that is running or was cut short, and resumes it from the set-up', async () => {
    const { page } = app;
    const folder = await shelve(app, killed, 'long');
    put(folder, { 'results/run-001/.running': `${process.pid} ${hostname()}\n` });
    await refocus(page);
    await shows(projectRows(page), 'Running');
    await follow(page, 'Long');
    await shows(page, 'Search 1 is still going');
    await follow(page, 'Set-up');
    await shows(page, 'Search 1 is running in another window');

    rmSync(join(folder, 'results/run-001/.running'));
    await follow(page, 'Projects');
    await shows(projectRows(page), 'Cut short');
    await follow(page, 'Long');
    await shows(page, 'It can go on from its last checkpoint, to the result');
    await follow(page, 'Set-up');
    await shows(page, 'Search 1 was cut short. It can go on');
    await press(page, 'Resume');
    await searching(page);
    await follow(page, 'Projects');
    await shows(projectRows(page), 'Running');
    await follow(page, 'Long');
    await stop();
    expect(runsIn(folder)).toEqual(['run-001']);
  });

  it('tells namesakes apart in the trash, and promises no deletion outside the library', async () => {
    const { page, library } = app;
    const outside = tinyProject({ name: 'Short' });
    await admitProject(library, outside);
    await shelve(app, finished, 'searched');
    await shelve(app, tinyProject({ name: 'Short', symmetry: 'P3' }), 'trimer');
    for (const [text, item] of [
      [outside, 'Take off the list'],
      ['in searched', 'Move to the trash'],
      ['P3', 'Move to the trash'],
    ]) {
      const row = projectRows(page).filter({ hasText: text });
      await press(row, 'Actions for Short');
      await row.getByRole('menuitem', { name: item }).click();
      await row.waitFor({ state: 'detached' });
    }
    await press(page, 'Trash (3)');
    const rows = page.getByRole('dialog').getByRole('group');
    expect(await rows.allTextContents()).toEqual([
      expect.stringContaining('P3 · 1 curve · 0 searches · was in trimer'),
      expect.stringContaining('P2 · 1 curve · 1 search · was in searched'),
      expect.stringContaining(`still in ${outside}`),
    ]);
    await expectAccessible(page);
    expect(await rows.last().textContent()).not.toContain('Delete');
    await press(rows.last(), 'Forget…');
    await shows(page, `No file is deleted: the project and its results stay in ${outside}`);
    await press(page, 'Forget it');
    await expect.poll(() => rows.count()).toBe(2);
    expect(foldersIn(outside)).toEqual(['curve.dat', 'project.json', 'subunit.pdb']);

    // The second click finds the next project's button.
    await doubleClick(button(rows.first(), 'Restore'), () => expect.poll(() => rows.count()).toBe(1));
    await press(rows, 'Delete for good…');
    await press(page, 'Delete for good');
    await shows(page, 'The trash is empty.');
    expect([foldersIn(library), readdirSync(join(library, '.trash'))]).toEqual([['trimer'], []]);
  });

  it('closes the errors of a dialog with it', async () => {
    const { page, library } = app;
    await shelve(app, finished, 'short');
    await chooseFromMenu(page, 'Actions for Short', 'Move to the trash');
    await press(page, 'Trash (1)');
    rmSync(join(library, '.trash'), { recursive: true });
    await press(page, 'Restore');
    await shows(page.getByRole('dialog').getByRole('alert'), 'no longer in the trash');
    await press(page, 'Close');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  it('makes one project for a double click, and for two presses while the first is under way', async () => {
    const { page, library } = app;
    // The server answers only once both presses are in.
    async function slowly(call, presses) {
      let answer;
      const held = new Promise((resolve) => (answer = resolve));
      let calls = 0;
      await page.route(`**/${call}`, (route) => (calls++, held.then(() => route.continue())));
      await presses();
      answer();
      await field(page, 'Name of the project').waitFor();
      await follow(page, 'Projects');
      await projectRows(page).first().waitFor();
      await page.unrouteAll();
      expect(calls).toBe(1);
    }
    await slowly('createExample', () => button(page, 'Look at it first').dblclick());
    await slowly('createProject', () => button(page, 'New project').dblclick());
    await slowly('createProject', async () => {
      await button(page, 'New project').press('Enter');
      await page.keyboard.press('Enter');
    });
    expect(foldersIn(library)).toEqual(['enterotoxin-example', 'untitled', 'untitled-2']);
  });

  it('adds missing residues once for a double click, but undoes twice', async () => {
    const { page } = app;
    await dropFiles(page, [
      ['a.pdb', pdbText(peptide(20))],
      ['a.fasta', `>a\nMKKHHH${'A'.repeat(20)}\n`],
    ]);
    await button(page, 'Add them').dblclick();
    await shows(page, 'The model has all of');
    expect(await page.locator('.toasts .notice-text').allTextContents()).toEqual(['Added 6 residues in 1 place.']);
    expect((await savedProject(app)).links).toEqual([{ to: 1, residues: 'MKKHHH' }]);
    await button(page.getByRole('banner'), 'Undo').dblclick();
    expect(await savedProject(app)).toEqual({ formatVersion: 3, chainNames: 'given' });
  });

  it('resumes and refines once for a double click, and takes a deleted search off the queue', async () => {
    const { page } = app;
    const short = await shelve(app, finished, 'short');
    const other = await shelve(app, killed, 'other');
    put(other, { 'project.json': { ...readJson(other, 'project.json'), name: 'Other' } });
    await shelve(app, killed, 'long');
    await follow(page, 'Long');
    await doubleClick(button(page, 'Resume'));
    await searching(page);
    await doubleClick(button(page, 'Pause'), () => button(page, 'Continue').waitFor());
    expect([await button(page, 'Continue').count(), await queued(page).count()]).toEqual([1, 0]);

    await follow(page, 'Projects');
    await follow(page, 'Other');
    await button(page, 'Resume').dblclick();
    await shows(page, 'Waiting its turn');
    expect(await queued(page).count()).toBe(1);
    await follow(page, 'Results');
    await press(page, 'Delete it');
    await shows(page, 'Deleted search 1.');
    await follow(page, 'Search');
    await shows(page, 'Nothing is running here');

    await follow(page, 'Projects');
    await follow(page, 'Short');
    await button(page, 'Refine model 1').dblclick();
    await shows(page, 'Waiting its turn');
    expect(await queued(page).count()).toBe(1);
    await page.getByRole('button', { name: /off the queue$/ }).click();
    await press(page, 'Watch that search');
    await doubleClick(button(page, 'Queue another'), () => queued(page).waitFor());
    await doubleClick(page.getByRole('button', { name: /off the queue$/ }));
    await stop();
    expect(runsIn(short)).toEqual(['run-001']);
  });

  it('goes on with the search and the queue after a reload', async () => {
    const { page } = app;
    const short = await shelve(app, tinyProject({ name: 'Short', search: classic(1) }), 'short');
    const long = await resumeLong();
    await press(page, 'Pause');
    await follow(page, 'Projects');
    await follow(page, 'Short');
    await press(page, 'Add to the queue');
    await follow(page, 'Projects');
    await shows(projectRows(page), 'In the queue');
    await page.reload();
    expect(app.faults.splice(0)).toEqual(['A dialog: ']);

    await shows(projectRows(page), 'Paused');
    await follow(page, 'Long');
    await heading(page, 'Search 1');
    expect(await queued(page).allTextContents()).toEqual([expect.stringContaining('Short')]);
    await press(page, 'Continue');
    await searching(page);

    // A copy of the tab has the same storage, and must not run the same searches.
    const [copy] = await Promise.all([page.waitForEvent('popup'), page.evaluate(() => void open(location.href))]);
    await shows(copy, 'The queue holds 2 searches from before this window was opened.');
    await press(copy, 'Empty the queue');
    await copy.close();

    await press(page, 'Stop');
    await shows(page, 'Search 1 of “Short” has finished.');
    expect([runsIn(long), runsIn(short)]).toEqual([['run-001'], ['run-001']]);
  });

  it('waits for a server that is started again, and then goes on from the checkpoint', async () => {
    const { page } = app;
    const folder = await resumeLong();
    await press(page, 'Queue another');
    await queued(page).waitFor();
    const address = await app.restartServer(() => shows(page, 'The connection to “rigidsas serve” is lost'));
    await shows(page, 'The queue holds 2 searches, and will go on by itself once the server is back.');
    expect(await page.getByText('Failed').count()).toBe(0);
    await queued(page).last().getByRole('button').click();
    const checkpoint = () => readFileSync(join(folder, 'results/run-001/checkpoint.json'), 'utf8');
    const before = JSON.parse(checkpoint());

    const tab = await page.context().newPage();
    await tab.goto(address);
    await projectRows(tab).waitFor();
    await tab.close();
    await searching(page);
    await stop();
    const after = JSON.parse(checkpoint());
    expect([runsIn(folder), after.started]).toEqual([['run-001'], before.started]);
    expect(after.annealSeconds).toBeGreaterThan(before.annealSeconds);
    expect(app.faults.splice(0).filter((fault) => !fault.startsWith('Failed to load resource'))).toEqual([]);
  });
});
