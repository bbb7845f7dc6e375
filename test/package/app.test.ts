// The desktop app, packaged from the present dist/ around a placeholder for Electron's program.
import { extractAll } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { getConfig } from 'app-builder-lib/out/util/config/config.js';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { EXPORT_ENDING } from '../../core/api/archives';
import { listFiles } from '../../main/store/folders';
import { CHROMIUM, colouredShare, downloaded, GRAPHICS, launch, press } from '../e2e/support';
import { resultsShown, runToResults, savedSummary, setSearch } from '../e2e/support';
import { put, scratch } from '../main/support';
import { describeWith, ROOT } from '../support/requirements';
import { runIn, serveWith } from './support';

/** How Electron's program holds its fuses: a marker, the format's version, their number, and a digit for each. */
const PLACEHOLDER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08' + '10110001';

const [release, app] = [scratch(), scratch()];
const unpacked = join(release, 'linux-unpacked');

beforeAll(async () => {
  const runtime = put(scratch(), { electron: PLACEHOLDER, 'resources/.keep': '' });
  const builder = [join(ROOT, 'node_modules/electron-builder/cli.js'), '--linux', 'dir', '--x64', '--publish', 'never'];
  await runIn(ROOT, process.execPath, ...builder, `-c.electronDist=${runtime}`, `-c.directories.output=${release}`);
  extractAll(join(unpacked, 'resources/app.asar'), app);
  // The command's server stands in for Electron's protocol. It finds the GUI and the example beside itself.
  cpSync(join(ROOT, 'dist/cli'), join(app, 'dist/cli'), { recursive: true });
});

it('holds the main process, the GUI, the example and the licences, and nothing else', async () => {
  const parts = ['example', 'main', 'renderer'].map((part) => listFiles(ROOT, `dist/${part}`));
  const packed = (await listFiles(app)).filter((path) => !path.startsWith('dist/cli/'));
  expect(packed).toEqual([...(await Promise.all(parts)).flat(), 'package.json']);
  expect(packed).toContain(JSON.parse(readFileSync(join(app, 'package.json'), 'utf8')).main);
  expect(readdirSync(join(unpacked, 'resources'))).toEqual(
    expect.arrayContaining(['LICENSE.txt', 'THIRD-PARTY-LICENCES.txt']),
  );
});

it('has its fuses set', async () => {
  const wire = await getCurrentFuseWire(join(unpacked, 'rigidsas-app'));
  const enabled = Object.keys(wire).filter((fuse) => wire[fuse] === '1'.charCodeAt(0));
  expect(enabled.map((fuse) => FuseV1Options[fuse])).toEqual([
    'EnableEmbeddedAsarIntegrityValidation',
    'OnlyLoadAppFromAsar',
  ]);
});

it("is associated with the ending of exports, and has the GUI's logo for its icon", () => {
  const read = (path) => readFileSync(join(ROOT, path), 'utf8');
  expect(read('electron-builder.yml')).toContain(`- ext: ${EXPORT_ENDING}\n`);
  expect(read('packaging/icon.svg')).toContain(read('renderer/shell/logo.svg').replace(/<svg.*?>/, ''));
});

it('asks for the AppImage runtime that needs no libfuse2', async () => {
  expect((await getConfig(ROOT, null, null)).toolsets.appimage).toMatch(/^[1-9]/);
});

describeWith('Chromium (on PATH or in RIGIDSAS_CHROMIUM)', CHROMIUM !== undefined, 'the GUI out of app.asar', () => {
  async function open() {
    const library = scratch();
    const url = await serveWith(join(app, 'dist/cli/rigidsas.js'), library);
    const browser = await launch(GRAPHICS.webgpu);
    const faults = [];
    onTestFinished(async () => {
      await browser.close();
      expect(faults).toEqual([]);
    });
    const page = await browser.newPage({ reducedMotion: 'reduce' });
    page.setDefaultTimeout(60_000);
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.stack));
    await page.goto(url);
    return { library, page };
  }

  it('solves the example, and draws it', async () => {
    const { library, page } = await open();
    await press(page, 'Run the example');
    await resultsShown(page);
    expect((await savedSummary({ library })).models[0].chi2[0]).toBeLessThan(2);
    const view = await downloaded(page, () => press(page, 'Save the view as PNG'));
    expect(await colouredShare(page, view.bytes)).toBeGreaterThan(0.03);
  });

  it('searches with its shaders', async () => {
    const { library, page } = await open();
    await press(page, 'Look at it first');
    await press(page, 'Classic annealing schedule');
    await setSearch(page, { Strategy: 'classic', Device: 'gpu', 'Most steps': 1, 'Most mutations a step': 20 });
    await runToResults(page);
    expect(await savedSummary({ library })).toMatchObject({ backend: 'gpu', evaluations: 20 });
  });
});
