// Starts the built `rigidsas serve` on a library of its own, and drives it in a real Chromium.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { chromium } from 'playwright-core';

export const COMMAND = resolve(import.meta.dirname, '../../dist/cli/rigidsas.js');
const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));

export const CHROMIUM = process.env.RIGIDSAS_CHROMIUM ?? onPath.find(existsSync);

/** The app's own switches, as wiring.test.ts checks. With no graphics card, WebGL and WebGPU then run on SwiftShader. */
export const GRAPHICS = {
  webgl: ['--enable-unsafe-swiftshader'],
  webgpu: ['--enable-unsafe-swiftshader', '--enable-unsafe-webgpu'],
  none: ['--disable-gpu', '--disable-software-rasterizer', '--disable-3d-apis'],
};

/**
 * The first three would draw an address bar and start a spare process for each window, which takes longer than many tests.
 * This list replaces Playwright's own, so the others repeat those of it that keep the browser quiet and off the network.
 */
const UNWANTED_FEATURES = `WebUIOmniboxPopup WebUIOmniboxAimPopup SpareRendererForSitePerProcess AimEnabled
  AvoidUnnecessaryBeforeUnloadCheckSync DestroyProfileOnBrowserClose HttpsUpgrades LensOverlay MediaRouter
  NetworkTimeServiceQuerying OptimizationHints PaintHolding PreconnectToSearch`.split(/\s+/);

/** Playwright would add the switch for software WebGL by itself. */
export function launch(args = GRAPHICS.webgl) {
  const ignoreDefaultArgs = GRAPHICS.webgl.filter((flag) => !args.includes(flag));
  return chromium.launch({
    executablePath: CHROMIUM,
    args: [...args, `--disable-features=${UNWANTED_FEATURES}`],
    ignoreDefaultArgs,
  });
}

async function serve(library, paths, port = '0') {
  const child = spawn(process.execPath, [COMMAND, 'serve', '--port', port, '--library', library, ...paths], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const url = await new Promise((found, failed) => {
    child.stdout.on('data', (text) => /http:\S+/.test(text) && found(/http:\S+/.exec(text)[0]));
    exited.then(() => failed(new Error('rigidsas serve ended before it printed its address.')));
  });
  return { url, stop: (signal) => (child.kill(signal), exited) };
}

/** `faults` gathers console errors, uncaught exceptions, script dialogs and requests that leave the server. */
export async function openApp(browser, { projects = [], ...contextOptions } = {}) {
  const library = await mkdtemp(join(tmpdir(), 'rigidsas-gui-'));
  const app = { library, faults: [] };
  let server;

  async function start(paths) {
    server = await serve(library, paths);
    const { origin } = new URL(server.url);
    // Without a graphics card, a turning spinner takes much of a core.
    const usual = { viewport: { width: 1280, height: 720 }, reducedMotion: 'reduce' };
    const context = await browser.newContext({ ...usual, ...contextOptions });
    context.setDefaultTimeout(60_000);
    context.on('console', (message) => message.type() === 'error' && app.faults.push(message.text()));
    context.on('weberror', (event) => app.faults.push(event.error().stack));
    context.on(
      'request',
      (request) =>
        new URL(request.url()).origin === origin ||
        /^(data|blob):/.test(request.url()) ||
        app.faults.push(request.url()),
    );
    context.on('dialog', (dialog) => (app.faults.push(`A dialog: ${dialog.message()}`), dialog.accept()));
    app.page = await context.newPage();
    await app.page.goto(server.url);
  }

  async function stop(signal) {
    await app.page.context().close();
    await server.stop(signal);
  }

  /** Ends the page and the server without warning, does `meanwhile`, and starts both again. */
  app.restart = async (meanwhile) => {
    await stop('SIGKILL');
    await meanwhile?.();
    await start([]);
  };
  /** The same for the server alone, on the same port. Gives its new address. */
  app.restartServer = async (meanwhile) => {
    await server.stop('SIGKILL');
    await meanwhile?.();
    server = await serve(library, [], new URL(server.url).port);
    return server.url;
  };
  app.close = async () => {
    await stop();
    await rm(library, { recursive: true, force: true });
  };
  await start(projects);
  return app;
}

/** A page has loaded before the app has drawn its first screen, and until then a drop is lost. */
const takesDrops = (page) => page.locator('.projects-screen, .setup-screen, .idle-screen').waitFor();

/** Each file is a path, or a name and its bytes. */
export async function dropFiles(page, files) {
  const contents = [];
  for (const file of files) {
    const [name, bytes] = typeof file === 'string' ? [basename(file), await readFile(file)] : file;
    contents.push([name, Buffer.from(bytes).toString('base64')]);
  }
  await takesDrops(page);
  await page.evaluate((contents) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of contents) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))], name));
    }
    for (const type of ['dragenter', 'dragover', 'drop']) {
      document.body.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
    }
  }, contents);
}

/** Drags files and folders on disk over the window as a file manager would, and drops them once `hovering` is done. */
export async function dragIn(page, paths, hovering) {
  await takesDrops(page);
  const session = await page.context().newCDPSession(page);
  const drag = (type) =>
    session.send('Input.dispatchDragEvent', {
      type,
      x: 640,
      y: 360,
      data: { items: [], files: paths, dragOperationsMask: 1 },
    });
  await drag('dragEnter');
  await drag('dragOver');
  await hovering?.();
  await drag('drop');
}

export const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();
export const follow = (scope, name) => scope.getByRole('link', { name, exact: true }).click();
export const field = (scope, label) => scope.getByLabel(label, { exact: true });

export async function chooseFromMenu(page, menu, item) {
  await press(page, menu);
  await page.getByRole('menuitem', { name: item }).click();
}

/** The name and bytes of the file that `act` hands to the user. */
export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent('download'), act()]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

/** Waits until nothing is loading, and every plot and 3D view is drawn. */
export async function settled(page) {
  await page.waitForFunction(
    () => {
      const waiting = '.spinner, .plot[data-drawn=false], [aria-busy=true]';
      window.quietFrames = document.querySelector(waiting) ? 0 : (window.quietFrames ?? 0) + 1;
      return window.quietFrames > 3 && !(window.quietFrames = 0);
    },
    null,
    { polling: 50 },
  );
}
