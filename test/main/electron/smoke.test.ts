// The real app under the real Electron. It runs wherever Electron's binary is installed ("npx install-electron").
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../../support/requirements';
import { scratch } from '../support';
import { chooser, projectsIn, tour } from './desktop-tour';

// Importing the package would start a download.
const record = join(ROOT, 'node_modules/electron/path.txt');
const binary = existsSync(record) && join(ROOT, 'node_modules/electron/dist', readFileSync(record, 'utf8'));
const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
const missing = !binary || !existsSync(binary) ? "Electron's binary" : !hasDisplay && 'a display';
if (missing && process.env.RIGIDSAS_NEEDS_ELECTRON) throw new Error(`This test needs ${missing}, and may not skip.`);
if (missing) process.stderr.write(`Skipped the smoke test of the real app: it needs ${missing}.\n`);

const needing = missing ? ` (needs ${missing})` : '';

async function start() {
  const library = scratch();
  const app = await _electron.launch({
    executablePath: binary,
    args: [ROOT, `--user-data-dir=${scratch()}`],
    env: { ...process.env, RIGIDSAS_LIBRARY: library },
  });
  let closed = false;
  app.on('close', () => (closed = true));
  const [page, errors] = [await app.firstWindow(), []];
  page.on('pageerror', (error) => errors.push(error.message));
  onTestFinished(async () => {
    if (!closed) await app.close();
    expect(errors).toEqual([]);
  });
  return { page, library, inMain: (work, argument) => app.evaluate(work, argument), isClosed: () => closed };
}

it.skipIf(missing)(`checks itself and runs the example in the real app${needing}`, { timeout: 400_000 }, async () => {
  const { page, inMain } = await start();
  await page.getByRole('button', { name: 'Run the example' }).waitFor();
  expect(await page.evaluate(() => [location.protocol, isSecureContext, typeof require])).toEqual([
    'rigidsas:',
    true,
    'undefined',
  ]);

  const choose = chooser(inMain);
  await choose('Check This Installation…');
  await page.getByRole('button', { name: 'Copy as text for a report' }).waitFor({ timeout: 200_000 });
  expect(await page.getByRole('dialog').innerText()).toContain('Every check passed.');
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await choose('Open the Example');
  await page.getByRole('button', { name: 'Start the search' }).waitFor();
  await choose('Start');
  await expect
    .poll(async () => (await projectsIn(page))[0]?.lastRun?.state, { timeout: 150_000, interval: 1000 })
    .toBe('finished');
});

it.skipIf(missing)(
  `has its menus, saves, opens an export and quits during a search in the real app${needing}`,
  async () => tour(await start()),
);
