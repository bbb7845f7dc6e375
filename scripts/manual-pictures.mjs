// Takes the pictures of the manual from the built app: npm run build && node scripts/manual-pictures.mjs
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND, field, launch, openApp, press, settled } from '../test/e2e/harness.mjs';
import { root } from './bundle.mjs';

const SEED = '1';
const RUNS_SHOWN = 3;

/** Each picture of a task, the example that it shows, and its card if not the whole window. */
const TASKS = [
  ['refine', 'hinges'],
  ['flexible', 'flexible', 'Distribution'],
  ['contrasts', 'contrasts'],
  ['mixture', 'mixture', 'Mixture'],
];

/** An example with its search. It is kept, so delete the folder after a change to the search. */
function searched(kind) {
  const folder = join(root, '.cache/pictures', kind);
  if (existsSync(folder)) return folder;
  execFileSync(process.execPath, [COMMAND, 'example', folder, kind]);
  execFileSync(process.execPath, [COMMAND, 'run', folder, '--seed', SEED]);
  return folder;
}

const browser = await launch();
const viewport = { width: 1440, height: 900 };
let app = await openApp(browser, { viewport });
app.page.setDefaultTimeout(300_000);

async function take(name, subject = app.page) {
  const { page } = app;
  await page.mouse.move(0, 0);
  await settled(page);
  // The 3D view reaches the screen a frame after it is drawn.
  await page.waitForTimeout(1500);
  await subject.screenshot({ path: join(root, 'docs/images', `${name}.png`) });
  if (app.faults.length > 0) throw new Error(app.faults.join('\n'));
}

try {
  const { page } = app;
  await press(page, 'Look at it first');
  await page.getByText('Ready to search.').waitFor();
  await take('setup');
  await take('curve', page.getByRole('listitem', { name: 'Curve 1' }));

  await press(page, 'Runs, seed and hardware');
  await field(page, 'Seed').fill(SEED);
  await field(page, 'Runs').fill(`${RUNS_SHOWN}`);
  await press(page, 'Start the search');
  await page.waitForFunction(
    (runs) => document.querySelector('[aria-label^="The probabilities"]')?.data?.[0].x.length >= runs,
    RUNS_SHOWN,
  );
  await press(page, 'Pause');
  await press(page, 'Dark theme');
  await take('run');
  await press(page, 'Light theme');
  await press(page, 'Continue');

  await page.getByRole('region', { name: 'Verdict' }).waitFor();
  await take('results');

  for (const [name, kind, card] of TASKS) {
    await app.close();
    app = await openApp(browser, { viewport, projects: [searched(kind)] });
    await app.page.getByRole('link', { name: /^Results/ }).click();
    await app.page.getByRole('region', { name: 'Verdict' }).waitFor();
    await take(
      name,
      card && app.page.locator('section', { has: app.page.getByRole('heading', { name: card }) }).last(),
    );
  }
} finally {
  await app.close();
  await browser.close();
}
