// For tests that share one server and one window: each starts on the list of projects, which is empty.
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { describeWith } from '../support/requirements';
import { CHROMIUM, GRAPHICS, launch, openApp } from './harness.mjs';

/** `body` gets an object that holds the app while a test runs. */
export function describeInOneApp(name, body) {
  describeWith('Chromium (on PATH or in RIGIDSAS_CHROMIUM)', CHROMIUM !== undefined, name, () => {
    const app = {};
    let browser;
    beforeAll(async () => {
      browser = await launch(GRAPHICS.none);
      Object.assign(app, await openApp(browser));
    });
    beforeEach(async () => {
      await app.page.evaluate(() => (location.hash = '#/'));
      // The list shows once every edit is saved.
      await app.page.locator('.welcome, .project-row').first().waitFor();
      for (const entry of readdirSync(app.library)) rmSync(join(app.library, entry), { recursive: true });
      await app.page.reload();
    });
    afterEach(() => expect(app.faults.splice(0)).toEqual([]));
    afterAll(async () => {
      await app.close();
      await browser.close();
    });
    body(app);
  });
}

/** Has the app look at the disk again, as it does when its window regains the focus. */
export const refocus = (page) => page.evaluate(() => dispatchEvent(new Event('focus')));

/** Copies a project's folder into the library. */
export async function shelve({ library, page }, folder, name) {
  cpSync(folder, join(library, name), { recursive: true });
  await page.reload();
  return join(library, name);
}

export const projectRows = (page) => page.getByRole('list', { name: 'Projects' }).getByRole('listitem');
export const foldersIn = (folder) => readdirSync(folder).filter((name) => !name.startsWith('.'));

/** As a person does it: the second click comes once the first has had its effect, wherever the pointer then is. */
export async function doubleClick(control, effect) {
  await control.hover();
  const { mouse } = control.page();
  for (const clickCount of [1, 2]) {
    await mouse.down({ clickCount });
    await mouse.up({ clickCount });
    if (clickCount === 1) await effect?.();
  }
}
