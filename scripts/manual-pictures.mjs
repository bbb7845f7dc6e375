// Takes the pictures of docs/tutorial.md from the built app: npm run build && node scripts/tutorial-pictures.mjs
import { join } from 'node:path';
import { field, launch, openApp, press, settled } from '../test/e2e/harness.mjs';
import { root } from './bundle.mjs';

const SEED = '1';
const RUNS_SHOWN = 3;

const browser = await launch();
const app = await openApp(browser, { viewport: { width: 1440, height: 900 } });
const { page } = app;
page.setDefaultTimeout(300_000);

async function take(name, subject = page) {
  await page.mouse.move(0, 0);
  await settled(page);
  // The 3D view reaches the screen a frame after it is drawn.
  await page.waitForTimeout(1500);
  await subject.screenshot({ path: join(root, 'docs/images', `${name}.png`) });
}

try {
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
  if (app.faults.length > 0) throw new Error(app.faults.join('\n'));
} finally {
  await app.close();
  await browser.close();
}
