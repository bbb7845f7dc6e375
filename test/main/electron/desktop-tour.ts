// What only the desktop app does, as a user does it. The same steps run under the real Electron and under the stand-in.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratch } from '../support';

/** `inMain` calls a function in the main process, with the `electron` module and one argument. */
export const chooser = (inMain) => (label) =>
  inMain(({ Menu }, wanted) => {
    const items = Menu.getApplicationMenu().items.flatMap((menu) => menu.submenu?.items ?? []);
    items.find((item) => item.label === wanted).click();
  }, label);

export const projectsIn = async (page) => (await page.evaluate(() => window.rigidsas.call('listProjects', {}))).value;

/** It ends with the app closed. */
export async function tour({ page, inMain, library, isClosed }) {
  const choose = chooser(inMain);
  const shown = (role, name) => page.getByRole(role, { name, exact: true }).waitFor();
  /** No test can press a native dialog, so each gets its answer beforehand. The count says how often it was asked. */
  const answer = (method, value) =>
    inMain(
      ({ dialog }, [name, reply]) => {
        dialog.asked = 0;
        dialog[name] = async () => (dialog.asked++, reply);
      },
      [method, value],
    );
  const wasAsked = () => expect.poll(() => inMain(({ dialog }) => dialog.asked)).toBe(1);

  await shown('button', 'Run the example');
  await choose('Check This Installation…');
  await shown('dialog', 'Check this installation');
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  const theme = () => page.evaluate(() => document.documentElement.dataset.theme);
  const before = await theme();
  await choose('Switch Light and Dark');
  await expect.poll(theme).not.toBe(before);
  await choose('Open the Example');
  await shown('button', 'Start the search');

  const exported = join(scratch(), 'my toxin.rigidsas');
  for (const canceled of [true, false]) {
    await answer('showSaveDialog', { canceled, filePath: exported });
    // The menu takes a command again only once the last has ended.
    await expect
      .poll(async () => (await inMain(({ dialog }) => dialog.asked)) || (await choose('Export Project…'), 0), {
        interval: 1000,
      })
      .toBe(1);
    await expect.poll(() => existsSync(exported)).toBe(!canceled);
  }
  expect(`${readFileSync(exported).subarray(0, 2)}`).toBe('PK');

  await choose('Projects');
  await page.locator('.projects-screen').waitFor();
  await inMain(({ app }, path) => void app.emit('open-file', { preventDefault() {} }, path), exported);
  await shown('button', 'Start the search');
  expect(await projectsIn(page)).toHaveLength(2);

  await choose('Start');
  await shown('button', 'Pause');
  const close = () => inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await answer('showMessageBox', { response: 0 });
  await close();
  await wasAsked();
  expect(isClosed()).toBe(false);
  await answer('showMessageBox', { response: 1 });
  await close();
  await expect.poll(isClosed, { timeout: 60_000 }).toBe(true);
  const [summary, ...others] = readdirSync(library, { recursive: true }).filter((path) =>
    `${path}`.endsWith('summary.json'),
  );
  expect([JSON.parse(readFileSync(join(library, summary), 'utf8')).stop.reason, others]).toEqual(['interrupted', []]);
  expect(existsSync(join(library, summary, '../checkpoint.json'))).toBe(true);
}
